import { Minimatch } from 'minimatch';
import { escapeRegex } from '../text/escape-regex.ts';
import type { ScopeAt } from './scope.ts';

const MAX_GLOB_LENGTH = 4000;

/** An entry that is a list asks that one file match every glob of it. */
export type GlobEntry = string | string[];

export type FileTest = (path: string) => boolean;

/** A file is in the set if it matches some plain entry, or there is none, and no `!glob` rules it out. */
export function fileSet(entries: readonly GlobEntry[], dot: boolean): FileTest {
  const isExclusion = (entry: GlobEntry) => typeof entry === 'string' && entry.startsWith('!');
  const compile = (entry: GlobEntry): FileTest => {
    const tests = [entry].flat().map((glob) => globTest(glob, dot));
    return (path) => tests.every((test) => test(path));
  };
  const plain = entries.filter((entry) => !isExclusion(entry));
  const wanted = plain.map(compile);
  // One search for a word of each entry rules out most paths, however many entries there are.
  const words = plain.map((entry) => literalsOf([entry].flat()[0] ?? '')[0] ?? '');
  const mayBeWanted = new RegExp(words.map((word) => escapeRegex(word.slice(0, 40))).join('|'));
  const allowed = entries.filter(isExclusion).map(compile);
  return (stored) => {
    // Git keeps a name as the file system gave it, and the config's accents are composed.
    const path = stored.normalize('NFC');
    if (!mayBeWanted.test(path)) return false;
    return (wanted.length === 0 || wanted.some((test) => test(path))) && allowed.every((test) => test(path));
  };
}

export function checkGlobs(entries: GlobEntry[] | undefined, at: ScopeAt): void {
  entries?.forEach((entry, index) => {
    const { fault, warn } = at(entries, index);
    for (const glob of [entry].flat()) {
      // Spellings from .gitignore, CODEOWNERS or a shell.
      const meant = (/\\(\w|\*\*)/.test(glob) ? glob.replaceAll('\\', '/') : glob)
        .replace(/^(!?)\.?\//, '$1')
        .replace(/\/$/, '/**');
      if (glob.length > MAX_GLOB_LENGTH)
        fault(`The glob is over ${MAX_GLOB_LENGTH} characters. Split it into a list.`);
      else if (meant !== glob) warn(`The glob "${glob}" fits no file's path. Write "${meant}".`);
    }
  });
}

function globTest(glob: string, dot: boolean): FileTest {
  const negated = /^![^!]/.test(glob);
  const needles = literalsOf(negated ? glob.slice(1) : glob);
  let matcher: Minimatch | undefined;
  // Most paths lack the glob's literal text, and that is far quicker to see than a match.
  return (path) =>
    needles.every((needle) => path.includes(needle))
      ? (matcher ??= new Minimatch(glob, { dot })).match(path)
      : negated;
}

/** Texts that every matching path holds, the last first. Only what lies outside all brackets is sure to be literal. */
function literalsOf(glob: string): string[] {
  if (/^[!#]|\\|\.\./.test(glob)) return [];
  const pieces = glob.replace(/[!+@]?[{[(](?:.*[}\])])?/s, '*').split(/[*?/{[(]/);
  return pieces.filter((piece) => piece.length > 1).reverse();
}
