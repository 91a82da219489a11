/**
 * Terms, phrases and lines are kept as hashes, so that there is no vocabulary to store. The range is fixed:
 * if it grew with the history, later issues would change an earlier one's matches.
 */
export const HASH_RANGE = 2 ** 20;

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

export function hashText(text: string): number {
  let hash = FNV_OFFSET;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return finish(hash);
}

export function hashPair(first: number, second: number): number {
  return finish(Math.imul(first + 1, 0x9e3779b1) ^ second);
}

/** The same for lines that differ only in spacing or in their numbers. */
export function hashLine(line: string): number {
  let hash = FNV_OFFSET;
  for (let at = 0; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code > 0x20 && (code < 0x30 || code > 0x39)) hash = Math.imul(hash ^ code, FNV_PRIME);
  }
  return finish(hash);
}

function finish(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 12) % HASH_RANGE;
}
