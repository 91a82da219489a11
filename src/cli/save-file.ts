import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../files/fault.ts';
import type { TextFile } from '../files/file-tree.ts';

/** Writes a file under `root`. One that exists is an error, unless `replace` is set. */
export function saveFile(root: string, { path, text }: TextFile, { replace = false } = {}): void {
  const target = resolve(root, path);
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text, { flag: replace ? 'w' : 'wx' });
  } catch (error) {
    throw new Error(`${path} cannot be written: ${messageOf(error)}`, { cause: error });
  }
}
