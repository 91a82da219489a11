import type { SimilarityDocument } from './document.ts';
import { HASH_RANGE, hashPair, hashText } from './hash.ts';
import { kindOf, linesOf, type LineKind } from './lines.ts';
import type { Vector } from './matrix.ts';
import { termsOf, wordsOf } from './terms.ts';

/** Four views of an issue. A phrase is two neighbouring words. */
export interface Profile {
  words: Vector;
  title: Vector;
  phrases: Vector;
  /** The phrases of error messages, and of the frames next to them. */
  errors: Vector;
}

export type View = keyof Profile;

/** `timesSeen` says how many older issues hold a line. */
export type Profiler = (document: SimilarityDocument, timesSeen: (line: number) => number) => Profile;

const TITLE_WEIGHT = 3;
const LINE_WEIGHTS: Record<LineKind, number> = { prose: 1, error: 1, code: 0.5, frame: 0.2 };
/** A line counts half once this many issues hold it. So boilerplate fades even where no template is known. */
const BOILERPLATE_HALVING = 5;
/** Frames further from the error are the framework's. */
const TELLING_FRAMES = 3;

export function createProfiler(): Profiler {
  const known = new Map<string, number[]>();
  const [words, title, phrases, errors] = [new Tally(), new Tally(), new Tally(), new Tally()];

  function read(line: string, weight: number, isError: boolean): void {
    let previous: number | undefined;
    for (const word of wordsOf(line)) {
      let terms = known.get(word);
      if (!terms) known.set(word, (terms = termsOf(word).map(hashText)));
      for (const term of terms) words.add(term, weight);
      const [whole] = terms;
      if (whole === undefined) continue;
      if (previous !== undefined) {
        const phrase = hashPair(previous, whole);
        phrases.add(phrase, weight);
        if (isError) errors.add(phrase, 1);
      }
      previous = whole;
    }
  }

  return (document, timesSeen) => {
    read(document.title, TITLE_WEIGHT, false);
    for (const word of wordsOf(document.title)) for (const term of known.get(word) ?? []) title.add(term, 1);

    const repeated = new Set<string>();
    let framesLeft = 0;
    for (const line of linesOf(document.text)) {
      if (repeated.has(line.text)) continue;
      repeated.add(line.text);
      const kind = kindOf(line);
      if (kind === 'error') framesLeft = TELLING_FRAMES;
      const isError = kind === 'error' || (kind === 'frame' && framesLeft-- > 0);
      read(line.text, LINE_WEIGHTS[kind] / (1 + timesSeen(line.hash) / BOILERPLATE_HALVING), isError);
    }
    return { words: words.take(), title: title.take(), phrases: phrases.take(), errors: errors.take() };
  };
}

class Tally {
  private readonly counts = new Float32Array(HASH_RANGE);
  private terms: number[] = [];

  add(term: number, weight: number): void {
    const count = this.counts[term] ?? 0;
    if (count === 0) this.terms.push(term);
    this.counts[term] = count + weight;
  }

  /** Empties the tally. Repeats of a term count less and less. */
  take(): Vector {
    const { terms, counts } = this;
    this.terms = [];
    const weights = terms.map((term) => {
      const count = counts[term] ?? 0;
      counts[term] = 0;
      return count > 1 ? 1 + Math.log(count) : count;
    });
    return { terms, weights };
  }
}
