export interface Word {
  /** In lower case, without its hyphens and underscores. */
  text: string;
  /** What those joined. */
  pieces: string[];
  /** How many words come before it. */
  position: number;
  /** Written with a leading dot, as `.net` is. */
  dotted: boolean;
  /** No line end or punctuation parts it from the word before. */
  continues: boolean;
}

// In these scripts no space ends a word (Korean joins particles on), so each character stands as one.
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .join('')
  .concat('ー');
const wordPattern = (letter: string) => `${letter}+(?:[\\-_]${letter}+)*(?:\\+\\+|[+#](?!${letter}))?`;
const ASCII_WORD = new RegExp(wordPattern('[a-zA-Z0-9]'), 'g');
// Compiled when first needed: Unicode classes are slow to build.
let anyWord: RegExp | undefined;

const ADDRESS = /\bhttps?:\/\/[^\s)>\]]+/g;
const BREAK = /[\n,;!?。、]|[.:]\s/;

/** The words of a text, web addresses aside. `c++` and `c#` keep their symbols, and `aws-s3` is one word. */
export function splitWords(written: string): Word[] {
  const isAscii = !/[\u0080-\uffff]/.test(written);
  const text = (isAscii ? written : written.normalize('NFKC')).replace(ADDRESS, ',');
  const pattern = isAscii
    ? ASCII_WORD
    : (anyWord ??= new RegExp(
        `([${UNSPACED}]|\\p{Extended_Pictographic})|${wordPattern(`[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}\\uFE0F]]`)}`,
        'gv',
      ));
  const words: Word[] = [];
  let position = 0;
  let end = 0;
  for (const { 0: word, 1: character, index } of text.matchAll(pattern)) {
    const gap = text.slice(end, index);
    const lower = word.toLowerCase();
    const pieces = lower.includes('-') || lower.includes('_') ? lower.split(/[-_]/) : [lower];
    // ASP.NET is about .NET, and example.net is not.
    const isName = gap !== '.' || index === 1 || word === word.toUpperCase();
    words.push({
      text: pieces.length > 1 ? pieces.join('') : lower,
      pieces,
      position,
      dotted: gap.endsWith('.') && !gap.endsWith('..') && isName,
      continues: gap === ' ' || !BREAK.test(gap),
    });
    position += character === undefined ? 1 : 0.5;
    end = index + word.length;
  }
  return words;
}
