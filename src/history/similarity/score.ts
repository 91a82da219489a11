import type { SimilarityDocument } from './document.ts';

/** Cosines between a query and an older issue. */
export interface Resemblance {
  words: number;
  /** The query's title against the other's words, and the reverse. */
  titleInWords: number;
  wordsInTitle: number;
  phrases: number;
  errors: number;
}

// Rounded from a softmax fit on the older 60% of one tracker's duplicates; docs/duplicates.md has the figures.
const WEIGHTS: Resemblance = { words: 6.5, titleInWords: 4.5, wordsInTitle: 4, phrases: 4, errors: 3.5 };
const AGE_WEIGHT = 0.15;
const CLOSED_WEIGHT = 0.55;

const DAY = 86_400_000;
/** Past these, more days make no difference: an old issue that matches well must still be found. */
const MAX_AGE_DAYS = 1000;
const MAX_CLOSED_DAYS = 200;

const MAX_STALENESS = AGE_WEIGHT * Math.log1p(MAX_AGE_DAYS) + CLOSED_WEIGHT * Math.log1p(MAX_CLOSED_DAYS);
const MAX_EVIDENCE = Object.values(WEIGHTS).reduce((sum, weight) => sum + weight, MAX_STALENESS);

/** What an issue loses for being old, and for having been closed, when the query was opened. */
export function staleness(query: SimilarityDocument, { createdAt, closedAt }: SimilarityDocument): number {
  const age = (query.createdAt - createdAt) / DAY;
  const closed = Math.max(0, query.createdAt - (closedAt ?? Infinity)) / DAY;
  return (
    AGE_WEIGHT * Math.log1p(Math.min(age, MAX_AGE_DAYS)) +
    CLOSED_WEIGHT * Math.log1p(Math.min(closed, MAX_CLOSED_DAYS))
  );
}

/** Log-odds, up to a constant, that this is the original. */
export function evidenceOf(cosines: Resemblance, stale: number): number {
  return (
    WEIGHTS.words * Math.sqrt(cosines.words) +
    WEIGHTS.titleInWords * Math.sqrt(cosines.titleInWords) +
    WEIGHTS.wordsInTitle * Math.sqrt(cosines.wordsInTitle) +
    WEIGHTS.phrases * Math.sqrt(cosines.phrases) +
    WEIGHTS.errors * Math.sqrt(cosines.errors) +
    (MAX_STALENESS - stale)
  );
}

/** Evidence on the scale of a cosine. */
export function scoreOf(evidence: number): number {
  return (evidence / MAX_EVIDENCE) ** 2;
}
