import { Minimatch } from 'minimatch';
import type { FileTree, TextFile } from '../files/file-tree.ts';

export interface CodeOwnersRule {
  line: number;
  /** As the file has it. */
  pattern: string;
  /** The same paths as globs, for `files` and `paths`: a path is meant if any of them matches. */
  globs: string[];
  /** Logins and `org/team`s, without the `@`. Empty where the rule takes ownership away. */
  owners: string[];
}

/** In the order in which GitHub looks. */
const PLACES = ['.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];
const MAX_PATTERN_LENGTH = 1024;
const HANDLE = /^@[\w-]+(\/[\w.-]+)?$/;
const ADDRESS = /^[^@]+@[^@]+$/;

export async function readCodeOwners(files: FileTree): Promise<TextFile | null> {
  for (const place of PLACES) {
    const file = await files.read(place);
    if (file) return file;
  }
  return null;
}

/** Skips the lines that GitHub skips. Owners given by e-mail address are dropped, as they name no login. */
export function parseCodeOwners(text: string): CodeOwnersRule[] {
  return text.split('\n').flatMap((source, index) => {
    const words = source.match(/(?:\\ |\S)+/g) ?? [];
    const comment = words.findIndex((word) => word.startsWith('#'));
    const [pattern, ...owners] = comment < 0 ? words : words.slice(0, comment);
    if (pattern === undefined || pattern.length > MAX_PATTERN_LENGTH || pattern.startsWith('!')) return [];
    if (!owners.every((owner) => HANDLE.test(owner) || ADDRESS.test(owner))) return [];
    const handles = owners.filter((owner) => HANDLE.test(owner)).map((owner) => owner.slice(1));
    return { line: index + 1, pattern, globs: globsOf(pattern), owners: handles };
  });
}

/** Finds the rule that decides a path: the last that matches. */
export function codeOwnersMatcher(
  rules: readonly CodeOwnersRule[],
): (path: string) => CodeOwnersRule | undefined {
  const options = { dot: true, nobrace: true, nocomment: true };
  const compiled = rules.map((rule) => rule.globs.map((glob) => new Minimatch(glob, options)));
  return (path) =>
    rules.findLast((_, index) => compiled[index]?.some((glob) => glob.match(path.normalize('NFC'))));
}

function globsOf(pattern: string): string[] {
  // Only `*` and `?` are special to GitHub, so `[id]` and `(group)` are folder names.
  const literal = pattern.replace(/\\(.)/g, '$1').replace(/[[\]{}()!#\\]/g, '\\$&');
  const parts = literal.split('/').filter(Boolean);
  if (parts.length === 0) return [];
  const anchored = literal.startsWith('/') || parts.length > 1;
  if (!anchored && !literal.endsWith('/') && /^\*+$/.test(literal)) return ['**'];
  const glob = (anchored ? parts : ['**', ...parts]).join('/');
  if (literal.endsWith('/')) return [`${glob}/**`];
  // Unlike in .gitignore, `docs/*` does not reach into the folders of docs.
  return /^\*+$/.test(parts.at(-1) ?? '') ? [glob] : [glob, `${glob}/**`];
}
