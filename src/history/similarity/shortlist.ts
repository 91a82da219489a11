import { countAmong } from './matrix.ts';
import type { Space, WeighedQuery } from './space.ts';

const SHORTLIST_LENGTH = 60;
/** The postings that a query may read for each older issue. The most telling terms are read first. */
const POSTINGS_PER_ISSUE = 2;
const MIN_POSTINGS = 5_000;

/** `favour` scales an issue's score, by 1 at most. */
export type Shortlister = (
  query: WeighedQuery,
  older: number,
  limit: number,
  favour: (position: number) => number,
) => number[];

/** The cheap first pass: the positions of the older issues that are worth comparing in full. */
export function createShortlister({ rows, postings }: Space): Shortlister {
  const totals = new Float32Array(rows.starts.length - 1);
  const scales = totals.map((_, position) => {
    const weights = rows.values.subarray(rows.starts[position], rows.starts[position + 1]);
    return 1 / Math.sqrt(weights.reduce((sum, weight) => sum + weight * weight, 1));
  });

  function accumulate({ terms, gains }: WeighedQuery, older: number): void {
    const { starts, columns, values } = postings;
    let budget = MIN_POSTINGS + POSTINGS_PER_ISSUE * older;
    for (const index of [...terms.keys()].sort((left, right) => (gains[right] ?? 0) - (gains[left] ?? 0))) {
      const term = terms[index] ?? 0;
      const gain = gains[index] ?? 0;
      const count = countAmong(postings, term, older);
      if (count > budget) return;
      budget -= count;
      for (let at = starts[term] ?? 0, end = at + count; at < end; at++) {
        const position = columns[at] ?? 0;
        totals[position] = (totals[position] ?? 0) + gain * (values[at] ?? 0);
      }
    }
  }

  return (query, older, limit, favour) => {
    accumulate(query, older);
    const length = Math.max(SHORTLIST_LENGTH, 2 * limit);
    const positions: number[] = [];
    const scores: number[] = [];
    let least = 0;
    // Newest first: they are favoured, so the bar rises early.
    for (let position = older - 1; position >= 0; position--) {
      const plain = (totals[position] ?? 0) * (scales[position] ?? 0);
      if (plain <= least) continue;
      const score = plain * favour(position);
      if (score <= least) continue;
      let place = Math.min(scores.length, length - 1);
      for (; place > 0 && (scores[place - 1] ?? 0) < score; place--) {
        scores[place] = scores[place - 1] ?? 0;
        positions[place] = positions[place - 1] ?? 0;
      }
      scores[place] = score;
      positions[place] = position;
      if (scores.length === length) least = scores[length - 1] ?? 0;
    }
    totals.fill(0, 0, older);
    return positions;
  };
}
