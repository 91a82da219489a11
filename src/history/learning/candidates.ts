import { TITLE, viewOf } from './clues.ts';
import { placeOf } from './vocabulary.ts';

/** What is known of a label before the item is read. */
export interface Standing {
  examples: number;
  /** Log of how much more it has been used of late than over the whole history. */
  trend: number;
  nameClues: readonly number[];
}

export interface Candidate {
  label: number;
  /** What the calibration turns into a score. */
  signs: number[];
}

const MAX_CANDIDATES = 10;
/** Where the calibration starts from, and stays while there is little history. One for each sign. */
export const USUAL_SLOPES = [0, 3, 0, 0, -0.5, 0, 0, 0.5, 0.5, 0.3];

/** The labels with the best margins. A margin alone says too little: it also matters what else fits. */
export function candidatesOf(
  margins: ArrayLike<number>,
  standings: readonly Standing[],
  clues: Int32Array,
): Candidate[] {
  const ranked = standings
    .map((standing, label) => ({ standing, label, margin: margins[label] ?? -1 }))
    .sort((left, right) => right.margin - left.margin)
    .slice(0, MAX_CANDIDATES);
  return ranked.map(({ standing, label, margin }, rank) => {
    const rival = ranked[rank === 0 ? 1 : 0]?.margin ?? -1;
    const named = standing.nameClues.filter((clue) => placeOf(clues, clue) >= 0);
    return {
      label,
      signs: [
        1,
        margin,
        Math.max(0, margin),
        Math.min(0, margin + 0.5),
        Math.min(0.5, rival),
        Math.log1p(rank),
        Math.log((1 + standing.examples) / 50),
        standing.trend,
        Number(named.some((clue) => viewOf(clue) === TITLE)),
        Number(named.length > 0),
      ],
    };
  });
}
