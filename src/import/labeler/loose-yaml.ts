import type { TextFile } from '../../files/file-tree.ts';
import { parseYaml, type YamlFile } from '../../files/yaml-file.ts';

const MAX_INDENT = 100;
const OPENS_LIST = /^[ -]*(?:(?:"[^"]*"|'[^']*'|[^\s#"'[-][^:]*): +)?(?:&\S+ +)?(?=\[)/;
const IN_LIST = /"(?:[^"\\]|\\.)*"?|'[^']*'?|(?:^|\s)#.*|[[\]]/g;

/** A file is read once to recognise it, and again to convert it. */
const parsed = new WeakMap<TextFile, YamlFile>();

/** Also takes a `[ … ]` list that goes on at or left of its key's column, as js-yaml did before version 5. */
export function parseLooseYaml(file: TextFile): YamlFile {
  const yaml = parsed.get(file) ?? parseAnew(file);
  parsed.set(file, yaml);
  return yaml;
}

function parseAnew(file: TextFile): YamlFile {
  try {
    return parseYaml(file);
  } catch {
    return parseYaml({ path: file.path, text: indentLists(file.text) });
  }
}

/** Only adds spaces, so every line keeps its number. */
function indentLists(text: string): string {
  let depth = 0;
  let indent = '';
  return text
    .split('\n')
    .map((line) => {
      const continued = depth > 0;
      const start = continued ? 0 : OPENS_LIST.exec(line)?.[0].length;
      if (start === undefined) return line;
      if (!continued) indent = ' '.repeat(Math.min(line.search(/[^ -]/) + 1, MAX_INDENT));
      for (const [token] of line.slice(start).matchAll(IN_LIST)) {
        if (token === '[') depth++;
        if (token === ']' && depth > 0) depth--;
      }
      return continued ? indent + line : line;
    })
    .join('\n');
}
