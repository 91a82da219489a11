import { dot, sumAt, type Row } from './vocabulary.ts';

export interface TrainingRow {
  row: Row;
  /** Places in the list of labels. */
  labels: readonly number[];
  /** How much a mistake on this row costs, from 0 to 1. */
  weight: number;
}

export interface Separator {
  /** By column, each already multiplied by its clue's rarity. */
  weights: Float32Array;
  bias: number;
}

const COST = 0.5;
const PASSES = 3;
/** The bias is in every row. At a full step it would swing with the last few, and need many passes to settle. */
const BIAS_STEP = 0.1;
/** Rows this far on the right side are left out of the later passes. */
const SETTLED_MARGIN = 0.03;
/** How far a clue's weight depends on how much more often it comes with the label than without. */
const LIFT_SHARE = 0.6;
const LIFT_SMOOTHING = 1.5;
const NAME_BOOST = 6;

/**
 * Fits one label against the rest: a linear SVM with squared hinge loss, by dual coordinate descent. Clues are
 * scaled by their naive Bayes log ratio, so that the few that mark a label are cheap to lean on.
 * The function that it returns takes the label, and the columns that spell its name.
 */
export function separatorsFor(rows: readonly TrainingRow[], rarities: Uint8Array) {
  const width = rarities.length;
  const holders = countColumns(rows, width);
  const plainScales = Float32Array.from(rarities, (rarity) => rarity * rarity * (1 - LIFT_SHARE) ** 2);
  const total = sumOfWeights(rows);

  return (label: number, nameColumns: Int32Array): Separator => {
    const positives = rows.filter((row) => row.labels.includes(label));
    const weights = new Float32Array(width);
    if (positives.length === 0) return { weights, bias: -1 };
    const scales = plainScales.slice();
    lift(scales, countColumns(positives, width), holders, positives.length / rows.length);
    for (const column of nameColumns) scales[column] = (scales[column] ?? 0) * NAME_BOOST;
    const positiveCost = Math.max(1, total / sumOfWeights(positives) - 1) ** 0.5;

    const states = rows.map(({ row, labels, weight }) => {
      const sign = labels.includes(label) ? 1 : -1;
      const slack = 0.5 / (COST * weight * (sign > 0 ? positiveCost : 1));
      return { row, sign, slack, alpha: 0, curvature: 0 };
    });
    const shuffle = createShuffler();
    // Most rows lack the label: from here they need no step until one that has it comes near them.
    let bias = -1;
    let active = states;
    for (let pass = 0; pass < PASSES; pass++) {
      active = shuffle(active).filter((state) => {
        const { row, sign, slack, alpha } = state;
        const gradient = sign * (dot(row, weights) + bias) - 1 + slack * alpha;
        if (alpha === 0 && gradient >= 0) return gradient < SETTLED_MARGIN;
        state.curvature ||= row.reduce(
          (sum, part) => sum + part.scale ** 2 * sumAt(part.columns, scales),
          BIAS_STEP + slack,
        );
        state.alpha = Math.max(0, alpha - gradient / state.curvature);
        const step = (state.alpha - alpha) * sign;
        addScaled(weights, row, scales, step);
        bias += BIAS_STEP * step;
        return true;
      });
    }
    return { weights, bias };
  };
}

const sumOfWeights = (rows: readonly TrainingRow[]) => rows.reduce((sum, row) => sum + row.weight, 0);

function countColumns(rows: readonly TrainingRow[], width: number): Float32Array {
  const counts = new Float32Array(width);
  for (const { columns } of rows.flatMap(({ row }) => row))
    for (const column of columns) counts[column] = (counts[column] ?? 0) + 1;
  return counts;
}

function lift(scales: Float32Array, withLabel: Float32Array, holders: Float32Array, share: number): void {
  for (let column = 0; column < scales.length; column++) {
    const inside = withLabel[column] ?? 0;
    const all = holders[column] ?? 0;
    if (inside <= all * share) continue;
    const more = (inside + LIFT_SMOOTHING) / (all * share + LIFT_SMOOTHING);
    const less = (all - inside + LIFT_SMOOTHING) / (all * (1 - share) + LIFT_SMOOTHING);
    const factor = 1 + (LIFT_SHARE / (1 - LIFT_SHARE)) * Math.log(more / less);
    scales[column] = (scales[column] ?? 0) * factor * factor;
  }
}

function addScaled(weights: Float32Array, row: Row, scales: Float32Array, step: number): void {
  for (const { columns, scale } of row) {
    const size = step * scale;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] ?? 0;
      weights[column] = (weights[column] ?? 0) + size * (scales[column] ?? 0);
    }
  }
}

/** Seeded, so that the same history gives the same model. */
function createShuffler() {
  let seed = 1;
  return <Value>(values: readonly Value[]): Value[] => {
    const shuffled: Value[] = [];
    for (const value of values) {
      seed = (seed * 48271) % 2147483647;
      const place = seed % (shuffled.length + 1);
      shuffled.push(shuffled[place] ?? value);
      shuffled[place] = value;
    }
    return shuffled;
  };
}
