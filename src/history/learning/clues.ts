import { termsOf, wordsOf } from '../similarity/terms.ts';
import type { Wording } from './example.ts';

/**
 * A clue is a term or a pair of neighbouring terms, kept as a hash. Its two lowest bits give its view: the
 * title, every word, or every pair. Each view is normalised alone, so that a long log cannot drown the title.
 */
export const [TITLE, WORDS, PAIRS] = [0, 1, 2];
export const viewOf = (clue: number) => clue & 3;

const MAX_TEXT_LENGTH = 10_000;
/** Further down, pairs are mostly from logs. */
const MAX_PAIRS = 300;
const SYMBOLS = /[?!&<*@$%]|::|#\[|=>|->|```/g;
const TITLE_START = 1;

export type ClueVisitor = (clue: number, word: string, wordBefore?: string) => void;

/** Remembers how words split and stem, which is most of the work of reading. */
export class ClueReader {
  private readonly known = new Map<string, number[]>();

  cluesOf(wording: Wording): Int32Array {
    const clues = new Set<number>();
    this.visit(wording, (clue) => clues.add(clue));
    return Int32Array.from(clues).sort();
  }

  visit({ title, text }: Wording, found: ClueVisitor): void {
    this.read(title.slice(0, MAX_TEXT_LENGTH), true, found);
    this.read(text.slice(0, MAX_TEXT_LENGTH), false, found);
  }

  /** The ways to write a label's name, each a clue in every view: `area/dev-ui` is "dev ui" or "devui". */
  cluesOfName(label: string): number[] {
    const words = wordsOf(label.replace(/^.*[/:]|^\p{Lu}-/u, ''));
    const terms = words.flatMap((word) => this.hashesOf(word).slice(0, 1));
    const pairs = terms.slice(1).map((term, at) => pair(terms[at] ?? 0, term));
    return [...this.hashesOf(words.join('')).slice(0, 1), ...pairs].flatMap((term) =>
      [TITLE, WORDS, PAIRS].map((view) => clue(term, view)),
    );
  }

  private read(text: string, isTitle: boolean, found: ClueVisitor): void {
    let previous = isTitle ? TITLE_START : undefined;
    let previousWord: string | undefined;
    let pairs = 0;
    for (const word of wordsOf(text)) {
      const terms = this.hashesOf(word);
      for (let at = 0; at < terms.length; at++) {
        const term = terms[at] ?? 0;
        found(clue(term, WORDS), word);
        if (isTitle) found(clue(term, TITLE), word);
        // An identifier comes whole, then in parts. Its parts make the pairs.
        if (at === 0 && terms.length > 1) continue;
        if (previous !== undefined && pairs++ < MAX_PAIRS) {
          const before = at > 1 ? undefined : previousWord;
          found(clue(pair(previous, term), PAIRS), word, before);
          if (isTitle) found(clue(pair(previous, term), TITLE), word, before);
        }
        [previous, previousWord] = [term, word];
      }
    }
    for (const symbol of new Set(text.match(SYMBOLS))) found(clue(hash(symbol), isTitle ? TITLE : WORDS), '');
  }

  private hashesOf(word: string): number[] {
    let hashes = this.known.get(word);
    // Bare numbers are versions and line numbers: they date an item, and say nothing of the next one.
    if (!hashes) this.known.set(word, (hashes = /^\d+$/.test(word) ? [] : termsOf(word).map(hash)));
    return hashes;
  }
}

/** Thirty bits, which V8 keeps unboxed. */
const clue = (term: number, view: number) => (term & 0x3ffffffc) | view;

function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return mix(state);
}

const pair = (first: number, second: number) => mix(Math.imul(first, 0x9e3779b1) ^ second);

function mix(state: number): number {
  const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 2;
}
