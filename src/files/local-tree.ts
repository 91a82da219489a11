import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { decodeText } from './decode.ts';
import { InputError, messageOf } from './fault.ts';
import { findEntry, type FileTree, type TextFile } from './file-tree.ts';

export const MAX_FILE_BYTES = 2 ** 20;

/** The files under a folder on disk. A path may also be absolute. */
export function localTree(root: string, description = root): FileTree {
  const base = resolve(root);

  function readAt(found: string): TextFile | null {
    const stats = statSync(found);
    if (stats.isDirectory()) return null;
    const inside = relative(base, found);
    const path = inside.startsWith('..') || isAbsolute(inside) ? found : inside.split(sep).join('/');
    if (stats.size > MAX_FILE_BYTES)
      throw new InputError({ file: path, message: 'The file is over the limit of 1 MiB.' });
    try {
      return { path, text: decodeText(readFileSync(found)) };
    } catch (error) {
      throw new InputError({ file: path, message: `The file cannot be read: ${messageOf(error)}` });
    }
  }

  return {
    description,
    async read(path) {
      const found = locate(resolve(base, path));
      return found === undefined ? null : readAt(found);
    },
    async readFolder(path) {
      const folder = locate(resolve(base, path));
      if (folder === undefined) return [];
      return entriesOf(folder)
        .filter((name) => /\.(ya?ml|md|json|txt|prompt)$/i.test(name) && exists(join(folder, name)))
        .sort()
        .flatMap((name) => readAt(join(folder, name)) ?? []);
    },
  };
}

function locate(path: string): string | undefined {
  if (exists(path)) return path;
  const parent = dirname(path) === path ? undefined : locate(dirname(path));
  if (parent === undefined) return undefined;
  const entry = findEntry(entriesOf(parent), basename(path));
  return entry !== undefined && exists(join(parent, entry)) ? join(parent, entry) : undefined;
}

function exists(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

function entriesOf(folder: string): string[] {
  return statSync(folder).isDirectory() ? readdirSync(folder) : [];
}
