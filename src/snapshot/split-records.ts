import { InputError } from '../files/fault.ts';

export const MAX_RECORD_BYTES = 16 * 2 ** 20;
const MAX_DEPTH = 64;

export interface RawRecord {
  bytes: Buffer;
  /** Where it starts. */
  line: number;
}

const [NEWLINE, QUOTE, BACKSLASH, OPEN, CLOSE, OPEN_LIST, CLOSE_LIST, COMMA] = Buffer.from('\n"\\{}[],');
const SPACE = 0x20;

/**
 * Finds the objects of JSON Lines, of an array, or of several arrays in a row (`gh api --paginate`), without
 * parsing them: so no string is ever as long as the file, and each record has its line.
 */
export function* splitRecords(bytes: Buffer, file: string): Generator<RawRecord> {
  let line = 1;
  let lists = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === OPEN) {
      const { end, lines, tooDeep } = measureObject(bytes, at);
      if (tooDeep)
        throw new InputError({ file, line, message: `The record is nested over ${MAX_DEPTH} deep.` });
      if (end === undefined)
        throw new InputError({ file, line, message: whyUnclosed(bytes.length - at, lines) });
      yield { bytes: bytes.subarray(at, end + 1), line };
      line += lines;
      at = end;
    } else if (byte === NEWLINE) line++;
    else if (byte === OPEN_LIST) lists++;
    else if (byte === CLOSE_LIST && lists > 0) lists--;
    else if (byte === 0xef && bytes.toString('utf8', at, at + 3) === '\uFEFF') at += 2;
    else if (byte > SPACE && byte !== COMMA) {
      const found = JSON.stringify(bytes.toString('utf8', at, at + 30).split(/[\r\n]/)[0]);
      const message = `Expected a record such as {"number": 1, "title": "…"}, and found ${found}. A snapshot is JSON Lines or a JSON array.`;
      throw new InputError({ file, line, message });
    }
  }
  if (lists > 0)
    throw new InputError({ file, line, message: 'The array is not closed. Is the file cut short?' });
}

function measureObject(bytes: Buffer, start: number): { end?: number; lines: number; tooDeep?: true } {
  const limit = Math.min(bytes.length, start + MAX_RECORD_BYTES);
  let depth = 0;
  let lists = 0;
  let lines = 0;
  for (let at = start; at < limit; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < limit && bytes[at] !== QUOTE; at++) {
        // No JSON string spans lines: stop here, and let the parser say what is wrong.
        if (bytes[at] === NEWLINE) return { end: at - 1, lines };
        if (bytes[at] === BACKSLASH) at++;
      }
    } else if (byte === OPEN) depth++;
    else if (byte === CLOSE && --depth === 0) return { end: at, lines };
    else if (byte === OPEN_LIST) lists++;
    else if (byte === CLOSE_LIST) lists--;
    else if (byte === NEWLINE) lines++;
    if (depth + lists > MAX_DEPTH) return { lines, tooDeep: true };
  }
  return { lines };
}

function whyUnclosed(bytesLeft: number, lines: number): string {
  if (bytesLeft <= MAX_RECORD_BYTES)
    return 'The record is not closed. Is a } missing, or the file cut short?';
  return `The record is over the limit of 16 MiB${lines > 0 ? ', or a } is missing' : ''}.`;
}
