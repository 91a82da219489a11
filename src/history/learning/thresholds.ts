/** A held-back prediction. */
export interface Outcome {
  score: number;
  right: boolean;
  weight: number;
}

const MIN_HITS = 3;
/** A label's own record is blended with this many predictions that are as right as their scores say. */
const BLEND = 5;
/** A long run of sure hits must not pay for guesses: no threshold is further below the precision than this share of it. */
const MAX_DISCOUNT = 0.25;
/** Under this, `balanced` would label by chance in a history that teaches nothing. */
const MIN_BALANCED = 0.2;

const bestFirst = (outcomes: readonly Outcome[]) =>
  outcomes.toSorted((left, right) => right.score - left.score);

/** The lowest score down to which one label's held-back predictions were right often enough, or null. */
export function thresholdForPrecision(outcomes: readonly Outcome[], precision: number): number | null {
  const floor = precision * (1 - MAX_DISCOUNT);
  const sorted = bestFirst(outcomes).filter(({ score }) => score >= floor);
  let threshold: number | null = null;
  let [count, hits, expected] = [0, 0, 0];
  for (const [at, { score, right, weight }] of sorted.entries()) {
    count += weight;
    hits += right ? weight : 0;
    expected += score * weight;
    const next = sorted[at + 1]?.score ?? floor;
    if (next === score || hits < MIN_HITS || hits < precision * count) continue;
    // No blend reaches 1, so that precision is left to the record alone.
    const blended = (hits + (BLEND * expected) / count) / (count + BLEND);
    if (blended >= Math.min(precision, 0.95))
      threshold = Math.min((score + next) / 2, Math.max(next, precision));
  }
  return threshold;
}

/** For calibrated scores, F1 peaks at a threshold of half that peak. `wanted` is how many labels people put on. */
export function thresholdForF1(outcomes: readonly Outcome[], wanted: number): number {
  let [count, hits, best] = [0, 0, 0];
  for (const { right, weight } of bestFirst(outcomes)) {
    count += weight;
    hits += right ? weight : 0;
    best = Math.max(best, (2 * hits) / (count + wanted));
  }
  return Math.max(MIN_BALANCED, best / 2);
}
