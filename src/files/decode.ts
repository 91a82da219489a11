import { isUtf8 } from 'node:buffer';
import { InputError } from './fault.ts';

// Node 20's decoder reads Windows-1252 as Latin-1, which loses these, the bytes 0x80 to 0x9f.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes as any editor saves them, to text with `\n` line ends and composed accents. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  return normalizeText(decodeBytes(bytes, file));
}

// Composing a pile of accents takes quadratic time, so a joiner breaks it up (Unicode's stream-safe text).
const MARK_PILE = /[^\P{M}\u034F]{30}(?=[^\P{M}\u034F])/gu;

export function normalizeText(text: string): string {
  return text
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .replace(MARK_PILE, '$&\u034F')
    .normalize('NFC');
}

/**
 * Every file passes here. Throws an `InputError` for an encoding that could only be guessed.
 * JSON is normalised after parsing, as an accent would otherwise join the n of a `\n` before it.
 */
export function decodeBytes(given: Uint8Array, file?: string): string {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.byteLength);
  const refuse = (line: number, what: string) =>
    new InputError({
      ...(file !== undefined && { file, line }),
      message: `The text is ${what}. Save the file as UTF-8.`,
    });
  if (/^(fffe0000|0000feff)/.test(bytes.toString('hex', 0, 4))) throw refuse(1, 'in UTF-32');
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const start = bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
  if (isUtf8(bytes)) return bytes.toString('utf8', start);

  const text = bytes.toString('latin1', start);
  for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
    if (isOtherCodePage(run))
      throw refuse(text.slice(0, index).split('\n').length, 'not in UTF-8, UTF-16 or Windows-1252');
  }
  // A few letters pasted into a UTF-8 file must not garble all the others.
  const isMostlyUtf8 = (text.match(UTF_8)?.length ?? 0) >= strayBytes(text).length;
  return text.replace(
    isMostlyUtf8 ? new RegExp(`${UTF_8.source}|[\x80-\x9f]`, 'g') : /[\x80-\x9f]/g,
    (found) =>
      found.length > 1
        ? Buffer.from(found, 'latin1').toString()
        : WINDOWS_1252_EXTRAS.charAt(found.charCodeAt(0) - 0x80),
  );
}

/** One character's bytes. The end of “CAFÉ” in Windows-1252 would be one by chance. */
const UTF_8 =
  /(?:[\xc2-\xc5]|(?<![A-Z])[\xc6-\xdf])[\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

const strayBytes = (text: string) => text.replace(UTF_8, '').replace(/[^\x80-\xff]+/g, '');

/** Bytes that Windows-1252 lacks, and the quotes and accents of the Chinese and Korean code pages. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\xa1\xa8][\xa2-\xba]/;

/** Western text has its accents and signs between plain letters. Chinese, Japanese or Russian has long runs. */
function isOtherCodePage(run: string): boolean {
  const strays = strayBytes(run);
  return NOT_WESTERN.test(strays) || (strays.length > 1 && new Set(run.replaceAll('\xa0', '')).size >= 4);
}

function wideEncoding([first, second]: Buffer): string | undefined {
  // Without a byte-order mark, a leading ASCII character gives UTF-16 away by its zero byte.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}
