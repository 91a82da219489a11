import { stem } from 'porter2';

/** Scripts that are written without spaces: their runs are cut into overlapping pairs of characters. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー`;
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, 'u');
const SCRIPT_RUNS = new RegExp(`[${UNSPACED}]+|[^${UNSPACED}]+`, 'gu');
const WORDS = /[\p{L}\p{M}\p{N}_]+/gu;
const ASCII_WORDS = /\w+/g;
const IDENTIFIER_PARTS = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{N}+/gu;
/** Addresses, hashes and ids, which differ between two reports of one fault. */
const ACCIDENTAL = /^(?:0x[\da-f]{9,}|(?=\D*\d)[\da-f]{12,})$/i;
const MAX_WORD_LENGTH = 80;

/** Terms that say nothing by themselves. */
export const FILLER = new Set(
  'a an the is are be it its my i in on at of to for with when while if and again still'
    .split(' ')
    .flatMap(termsOf),
);

export function wordsOf(line: string): string[] {
  if (!/[^\0-\x7f]/.test(line)) return line.match(ASCII_WORDS) ?? [];
  return (line.normalize('NFKC').match(WORDS) ?? [])
    .flatMap((word) => word.match(SCRIPT_RUNS) ?? [])
    .flatMap((run) => (HAS_UNSPACED.test(run) ? characterPairs(run) : run));
}

/** The terms that a word stands for: `readConfigFile` gives itself, `read`, `config` and `file`. */
export function termsOf(word: string): string[] {
  if (HAS_UNSPACED.test(word)) return [word];
  if (word.length > MAX_WORD_LENGTH || ACCIDENTAL.test(word)) return [];
  const parts = word.match(IDENTIFIER_PARTS) ?? [];
  if (parts.length === 0) return [];
  const whole = root(parts.join(''));
  return parts.length === 1 ? [whole] : [whole, ...parts.filter((part) => part.length > 1).map(root)];
}

function root(word: string): string {
  const lower = word.toLowerCase();
  if (/^[a-z]+$/.test(lower)) return stem(lower);
  // Accents are often left out. Other alphabets inflect at the end, so a prefix serves as their stem.
  const plain = lower.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  if (/^[a-z]+$/.test(plain)) return stem(plain);
  return /^[\p{sc=Cyrillic}\p{sc=Greek}]+$/u.test(plain) ? plain.slice(0, 5) : plain;
}

function characterPairs(run: string): string[] {
  const characters = Array.from(run);
  return characters.length === 1
    ? characters
    : characters.slice(1).map((next, at) => `${characters[at] ?? ''}${next}`);
}
