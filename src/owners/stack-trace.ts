export type Language = 'javascript' | 'python' | 'java' | 'go' | 'ruby' | 'rust' | 'dotnet';

export interface Frame {
  language: Language;
  /** With `/` between folders, as on the reporter's machine. For an installed package, from its root. */
  file: string;
  line: number | null;
  /** The installed package that the file is in. It is someone else's, unless the repository publishes it. */
  package: string | null;
}

type Place = Pick<Frame, 'file' | 'line'>;

/** A longer line is no frame. The cap also keeps the work linear, whatever the patterns do within a line. */
const MAX_LINE_LENGTH = 500;
const MAX_FRAMES = 200;

const RUNTIME =
  /^(node:|internal\/|<)|^\/rustc\/|\/rustlib\/src\/|^\/usr\/(local|lib)\/go[^/]*\/src\/|\/(go\/[\d.]+(\/x64)?|libexec|toolchain@[^/]+)\/src\/|^(runtime|testing|reflect|net\/http)\/\w+\.go$|\/lib(64)?\/(python|ruby\/)\d[\d.]*\/|\/python\d*\/lib\//i;
const VENDORED = /(^|\/)(_?vendor|third[_-]party|bower_components)\//;
const JAVA_PLATFORM = /^(javax?|jdk|sun|com\.sun|kotlinx?|scala|android|dalvik)\./;
const DOTNET_PLATFORM = /^(System|Microsoft)\./;

/** Each gives the package's name and the path inside it. */
const INSTALLED = [
  /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?([^/]+)\/(.+)$/,
  /^(?:.*\/)?(?:site|dist)-packages\/(?=([^/.]+))(.+)$/,
  /^.*\/gems\/([^/]+?)-[\da-f][^/-]*\/(.+)$/,
  /^.*\/registry\/src\/[^/]+\/([^/]+?)-\d[^/]*\/(.+)$/,
  /^.*\/git\/checkouts\/([^/]+)-[\da-f]+\/[^/]+\/(.+)$/,
  /^(?:[^@]*?\/)?([^/@]+)(?:\/v\d+)?@v\d[^/]*\/(.+)$/,
];

const READERS: [Language, (line: string) => Place | undefined][] = [
  ['python', (line) => placeOf(/^File "([^"]+\.py)", line (\d+)/.exec(line))],
  ['java', javaPlace],
  ['dotnet', dotnetPlace],
  [
    'ruby',
    (line) => placeOf(/^(?:\d+: )?(?:from |# )?((?:\w:)?[^:]+\.(?:rb|rake|erb)):(\d+):in /.exec(line)),
  ],
  ['go', (line) => placeOf(/^((?:\w:)?[^:]+\.go):(\d+)(?: \+0x| fp=|$)/.exec(line))],
  ['rust', rustPlace],
  ['javascript', javaScriptPlace],
];

/** The frames of every stack trace in a text, nearest the fault first, without the runtime's and vendored ones. */
export function stackFrames(text: string): Frame[] {
  const traces: Frame[][] = [[]];
  for (const source of text.split('\n')) {
    if (source.length > MAX_LINE_LENGTH) continue;
    const line = source.replace(/^[\s>|]+/, '').trimEnd();
    // Java prints the root cause last.
    if (line.startsWith('Caused by:')) traces.push([]);
    const frame = frameOf(line);
    if (frame) traces.at(-1)?.push(frame);
  }
  const frames = traces.reverse().flat();
  // Python prints the innermost call last.
  const python = frames.filter((frame) => frame.language === 'python').reverse();
  const ordered = [...python, ...frames.filter((frame) => frame.language !== 'python')];
  const distinct = new Map(ordered.map((frame) => [`${frame.package}:${frame.file}:${frame.line}`, frame]));
  return [...distinct.values()].slice(0, MAX_FRAMES);
}

function frameOf(line: string): Frame | undefined {
  for (const [language, read] of READERS) {
    const place = read(line);
    if (!place) continue;
    const file = place.file.replaceAll('\\', '/');
    for (const pattern of INSTALLED) {
      const [, name, inside] = pattern.exec(file) ?? [];
      if (name === undefined || inside === undefined || name === 'toolchain') continue;
      return VENDORED.test(inside) ? undefined : { language, file: inside, line: place.line, package: name };
    }
    // To Go, `internal/` is a folder of the project; to Node, it is the runtime.
    const own = language !== 'javascript' && file.startsWith('internal/');
    if ((!own && RUNTIME.test(file)) || VENDORED.test(file)) return undefined;
    return { language, file, line: place.line, package: null };
  }
  return undefined;
}

function placeOf(match: RegExpExecArray | null): Place | undefined {
  return match?.[1] === undefined ? undefined : { file: match[1], line: Number(match[2]) };
}

function javaPlace(line: string): Place | undefined {
  const [, method, file, number] =
    /^at (?:[^\s(/]*\/){0,2}([^\s(/]+)\(([\w$-]+\.(?:java|kt|scala|groovy))(?::(\d+))?\)/.exec(line) ?? [];
  if (method === undefined || file === undefined || JAVA_PLATFORM.test(method)) return undefined;
  const folders = method.split('.').slice(0, -2);
  return { file: [...folders, file].join('/'), line: number === undefined ? null : Number(number) };
}

function dotnetPlace(line: string): Place | undefined {
  // The words "at", "in" and "line" come in the reporter's language.
  const [, method, rest] = /^\S{1,8} ([A-Z]\w*\.[^\s(]+) ?\([^)]*\)(.*)$/.exec(line) ?? [];
  if (method === undefined || rest === undefined) return undefined;
  const place = placeOf(/^ \S+ (.+\.(?:cs|fs|vb|razor|cshtml)):\S+ (\d+)/.exec(rest));
  if (place) return place;
  if (rest !== '' || !line.startsWith('at ') || DOTNET_PLATFORM.test(method) || /:\d+\)$/.test(line))
    return undefined;
  // A release build names no files, but a class usually has one of its own name.
  const type = method.replace(/\.(<|\.ctor).*/, '.').replace(/[`+][^.]*/g, '');
  const names = type.split('.').slice(0, -1);
  return names.length < 2 ? undefined : { file: `${names.join('/')}.cs`, line: null };
}

function rustPlace(line: string): Place | undefined {
  return placeOf(
    /^at ((?:\w:)?[^:]+\.rs):(\d+)/.exec(line) ??
      (/\b(panicked|failed) at /.test(line) ? / ((?:\w:)?[^\s:']+\.rs):(\d+)[\d:]*$/.exec(line) : null),
  );
}

function javaScriptPlace(line: string): Place | undefined {
  const location = line.startsWith('at ')
    ? (/ \((.+)\)$/.exec(line)?.[1] ?? line.replace(/^at (async )?/, ''))
    : /^[^\s@]*@(\w[\w-]*:\/\/.+)$/.exec(line)?.[1];
  const place = placeOf(
    /^([^?]+\.(?:[cm]?[jt]sx?|vue|svelte))(?:\?[^:]*)?:(\d+)(?::\d+)?$/.exec(location ?? ''),
  );
  return place && { ...place, file: place.file.replace(/^[\w-]+:\/\/[^/]*/, '') };
}
