import type { Separator } from './separate.ts';

/** Only the weights that matter, in a byte each. */
export interface CompactSeparator {
  bias: number;
  /** A weight is the signed square of its step, times this: small weights keep their detail. */
  unit: number;
  /** Ascending. */
  columns: Int32Array;
  steps: Int8Array;
}

const MIN_WEIGHT = 0.012;
const MAX_STEP = 127;

export const weightOf = (step: number) => step * Math.abs(step);

export function compact({ weights, bias }: Separator, rarities: Uint8Array): CompactSeparator {
  const columns: number[] = [];
  let largest = 0;
  for (let column = 0; column < weights.length; column++) {
    const size = Math.abs(weights[column] ?? 0);
    if (size < MIN_WEIGHT * (rarities[column] ?? 0)) continue;
    columns.push(column);
    largest = Math.max(largest, size);
  }
  const unit = largest / MAX_STEP ** 2;
  const steps = Int8Array.from(columns, (column) => {
    const weight = weights[column] ?? 0;
    return Math.sign(weight) * Math.round(Math.sqrt(Math.abs(weight) / unit));
  });
  return { bias, unit, columns: Int32Array.from(columns), steps };
}

/** `values` is an item's row, spread out by column. */
export function marginOf({ bias, unit, columns, steps }: CompactSeparator, values: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < columns.length; at++)
    sum += weightOf(steps[at] ?? 0) * (values[columns[at] ?? 0] ?? 0);
  return bias + unit * sum;
}
