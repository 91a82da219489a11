// Node 20's decoder reads Windows-1252 as Latin-1, which loses these, the bytes 0x80 to 0x9f.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes as any editor saves them, to text with `\n` line ends and composed accents. Every file passes here. */
export function decodeText(bytes: Uint8Array): string {
  return normalizeText(decodeBytes(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)));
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

function decodeBytes(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_EXTRAS.charAt(byte.charCodeAt(0) - 0x80));
  }
}

function wideEncoding([first, second]: Buffer): string | undefined {
  // Without a byte-order mark, a leading ASCII character gives UTF-16 away by its zero byte.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}
