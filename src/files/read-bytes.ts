import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const PIPE_CHUNK_BYTES = 2 ** 16;

/** Undefined past `maxBytes`. It counts as it reads, because a pipe states no size. */
export function readBytes(path: string, maxBytes: number): Buffer | undefined {
  const file = openSync(path, 'r');
  try {
    const stated = fstatSync(file).size;
    const chunks: Buffer[] = [];
    for (let size = 0; Math.max(size, stated) <= maxBytes;) {
      const chunk = Buffer.allocUnsafe(Math.max(stated - size, PIPE_CHUNK_BYTES));
      const length = readSync(file, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(
        length < PIPE_CHUNK_BYTES ? Buffer.from(chunk.subarray(0, length)) : chunk.subarray(0, length),
      );
      size += length;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}
