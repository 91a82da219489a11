import type { Frame } from './stack-trace.ts';

/** A frame's place in the repository. */
export interface SourceLine {
  path: string;
  /** Null if the trace does not say, or counts the lines of a compiled file. */
  line: number | null;
}

const BUILD_FOLDERS = new Set(['dist', 'lib', 'build', 'out', 'esm', 'cjs', 'src']);
const SCRIPT_EXTENSION = /\.[cm]?[jt]sx?$/;

/** The form in which two paths are compared: `dist/a.js` may be `src/a.ts`, and `Acme.Db/` is `Acme/Db/`. */
function comparable(path: string): string[] {
  const folders = path.toLowerCase().split('/');
  const name = (folders.pop() ?? '').replace(SCRIPT_EXTENSION, '.js');
  const parts = folders.flatMap((folder) => folder.split('.')).filter(Boolean);
  const isScript = name.endsWith('.js');
  return [...parts.map((part) => (isScript && BUILD_FOLDERS.has(part) ? 'src' : part)), name];
}

function sharedEnding(left: string[], right: string[]): number {
  let count = 0;
  while (count < Math.min(left.length, right.length) && left.at(-1 - count) === right.at(-1 - count)) count++;
  return count;
}

const packageSpelling = (name: string) => name.toLowerCase().replaceAll('_', '-');

function isOwnPackage(name: string, path: string, repository: string | null): boolean {
  const names = [repository?.split('/').at(-1) ?? '', ...path.split('/').slice(0, -1)];
  return names.some((candidate) => packageSpelling(candidate) === packageSpelling(name));
}

/** Finds the file whose path ends most like a frame's. A frame that fits two files equally well fits none. */
export function frameLocator(
  paths: readonly string[],
  repository: string | null,
): (frame: Frame) => SourceLine | undefined {
  const byName = new Map<string, string[]>();
  for (const path of paths) {
    const name = comparable(path.slice(path.lastIndexOf('/') + 1)).join();
    const namesakes = byName.get(name);
    if (namesakes) namesakes.push(path);
    else byName.set(name, [path]);
  }

  return (frame) => {
    const wanted = comparable(frame.file);
    // A Java frame gives the whole package, so anything less is another project's class.
    const needed = frame.language === 'java' || frame.package !== null ? wanted.length : 2;
    const [best, second] = (byName.get(wanted.at(-1) ?? '') ?? [])
      .filter((path) => frame.package === null || isOwnPackage(frame.package, path, repository))
      .flatMap((path) => {
        const parts = comparable(path);
        const shared = sharedEnding(wanted, parts);
        if (shared < Math.min(needed, wanted.length, parts.length)) return [];
        const inPackage = frame.package !== null && isOwnPackage(frame.package, path, null);
        const exact = `/${frame.file}`.endsWith(`/${path}`);
        // The source beats a build that is committed beside it.
        const built = /(^|\/)(dist|build|out)\//.test(path);
        return { path, fit: 8 * shared + 4 * Number(inPackage) - 2 * Number(built) + Number(exact) };
      })
      .sort((a, b) => b.fit - a.fit);
    if (!best || best.fit === second?.fit) return undefined;
    const compiled = frame.language === 'javascript' && !sameEnding(frame.file, best.path);
    return { path: best.path, line: compiled ? null : frame.line };
  };
}

function sameEnding(file: string, path: string): boolean {
  const [left, right] = [file.split('/'), path.split('/')];
  return sharedEnding(left, right) >= Math.min(2, left.length, right.length);
}

/** Where the list of files is not known: the paths that a frame may have, longest first. */
export function possiblePaths(frame: Frame, repository: string | null): string[] {
  if (frame.package !== null && !isOwnPackage(frame.package, '', repository)) return [];
  const parts = frame.file.split('/').filter((part) => !/^\.*$/.test(part));
  if (frame.language === 'java') {
    const language = frame.file.endsWith('.kt') ? 'kotlin' : frame.file.split('.').at(-1);
    return [`src/main/${language}/${frame.file}`, `src/${frame.file}`, frame.file];
  }
  return parts.map((_, start) => parts.slice(start).join('/')).slice(-12);
}
