import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { decodeText } from './decode.ts';
import { InputError, messageOf } from './fault.ts';
import { findEntry, MAX_FILE_BYTES, readEach, tooLarge, type FileTree, type TextFile } from './file-tree.ts';
import { readBytes } from './read-bytes.ts';

/** The files under a folder on disk. A path may also be absolute. */
export function localTree(root: string, description = root): FileTree {
  const base = resolve(root);

  async function readAt(found: string): Promise<TextFile | null> {
    if (!exists(found) || statSync(found).isDirectory()) return null;
    const inside = relative(base, found);
    const path = inside.startsWith('..') || isAbsolute(inside) ? found : inside.split(sep).join('/');
    let bytes;
    try {
      bytes = readBytes(found, MAX_FILE_BYTES);
    } catch (error) {
      throw new InputError({ file: path, message: `The file cannot be read: ${messageOf(error)}` });
    }
    if (!bytes) throw tooLarge(path);
    return { path, text: decodeText(bytes, path) };
  }

  return {
    description,
    async read(path) {
      const found = locate(resolve(base, path));
      return found === undefined ? null : readAt(found);
    },
    async readFolder(path, unreadable) {
      const folder = locate(resolve(base, path));
      if (folder === undefined) return [];
      const entries = entriesOf(folder).map((name) => ({ name }));
      return readEach(entries, ({ name }) => readAt(join(folder, name)), unreadable);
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
