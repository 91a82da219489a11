import { distance } from 'fastest-levenshtein';
import { splitWords, type Word } from './words.ts';

/** A keyword with or without affixes, run together. */
interface Spelling<Owner> {
  owner: Owner;
  text: string;
  /** The most words that it may be written as: `command-line` is also `command line`. */
  span: number;
  dotted: boolean;
  letters: number;
}

/** The words from `first` to `last` spell a keyword of `owner`. */
export interface Hit<Owner> {
  owner: Owner;
  first: number;
  last: number;
  exact: boolean;
}

const MAX_REMEMBERED = 50_000;

/** Finds many keywords in a text at once, allowing for typos. */
export class KeywordIndex<Owner> {
  readonly #similarity: number;
  readonly #byText = new Map<string, Spelling<Owner>[]>();
  readonly #byLength: Spelling<Owner>[][] = [];
  readonly #phrasePieces = new Set<string>();
  readonly #remembered = new Map<string, Spelling<Owner>[]>();
  readonly #span: number = 0;

  /** `similarity` is the edit distance allowed, as a share of the mean length of word and keyword. */
  constructor(keywords: [keyword: string, owner: Owner][], similarity: number) {
    this.#similarity = similarity;
    for (const [keyword, owner] of keywords) {
      const words = splitWords(keyword);
      const text = words.map((word) => word.text).join('');
      const pieces = words.flatMap((word) => word.pieces);
      const span = pieces.length;
      if (span > 1) for (const piece of pieces) this.#phrasePieces.add(piece);
      const spelling = { owner, text, span, dotted: words[0]?.dotted ?? false, letters: letterSet(text) };
      const same = this.#byText.get(text) ?? [];
      same.push(spelling);
      this.#byText.set(text, same);
      (this.#byLength[text.length] ??= []).push(spelling);
      this.#span = Math.max(this.#span, span);
    }
  }

  /** Every match in the text's order. None includes a word whose index is in `skipped`. */
  find(words: Word[], skipped?: ReadonlySet<number>): Hit<Owner>[] {
    const hits: Hit<Owner>[] = [];
    if (this.#span === 0) return hits;
    const longest = this.#byLength.length * (1 + 2 * this.#similarity);
    const inPhrase = words.map(({ pieces }) => pieces.some((piece) => this.#phrasePieces.has(piece)));
    words.forEach(({ dotted }, first) => {
      let text = '';
      let strangers = 0;
      for (let last = first; last < first + this.#span; last++) {
        const word = words[last];
        if (!word || skipped?.has(last) || (last > first && !word.continues)) break;
        text += word.text;
        // A phrase may have its typos in one of its words only, which ends most searches here.
        if ((!inPhrase[last] && ++strangers > 1) || text.length > longest) break;
        const span = last - first + 1;
        const fits = (spelling: Spelling<Owner>) => spelling.span >= span && (dotted || !spelling.dotted);
        const exact = this.#byText.get(text)?.filter(fits) ?? [];
        // A word that is one keyword is no typo of another.
        for (const spelling of exact.length > 0 ? exact : this.#near(text)) {
          if (fits(spelling)) hits.push({ owner: spelling.owner, first, last, exact: exact.length > 0 });
        }
      }
    });
    return hits;
  }

  #near(text: string): Spelling<Owner>[] {
    let near = this.#remembered.get(text);
    if (near) return near;
    if (this.#remembered.size >= MAX_REMEMBERED) this.#remembered.clear();
    this.#remembered.set(text, (near = this.#search(text)));
    return near;
  }

  #search(text: string): Spelling<Owner>[] {
    const near: Spelling<Owner>[] = [];
    const reach = Math.floor((this.#similarity * text.length) / (1 - this.#similarity / 2));
    if (reach === 0) return near;
    const letters = letterSet(text);
    for (let length = text.length - reach; length <= text.length + reach; length++) {
      const allowed = Math.floor((this.#similarity * (text.length + length)) / 2);
      if (allowed === 0 || Math.abs(text.length - length) > allowed) continue;
      for (const spelling of this.#byLength[length] ?? []) {
        // Each letter that only one of them has costs an edit, which rules most out cheaply.
        if (
          hasMoreBits(spelling.letters & ~letters, allowed) ||
          hasMoreBits(letters & ~spelling.letters, allowed)
        )
          continue;
        if (distance(text, spelling.text) <= allowed) near.push(spelling);
      }
    }
    return near;
  }
}

function letterSet(text: string): number {
  let set = 0;
  for (let at = 0; at < text.length; at++) set |= 1 << (text.charCodeAt(at) % 30);
  return set;
}

function hasMoreBits(bits: number, count: number): boolean {
  let left = bits;
  for (let cleared = 0; cleared < count; cleared++) left &= left - 1;
  return left !== 0;
}
