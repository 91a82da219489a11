import { HASH_RANGE } from './hash.ts';

export interface Vector {
  terms: ArrayLike<number>;
  weights: ArrayLike<number>;
}

/** Weights are kept in a byte each, as multiples of this. */
export const WEIGHT_UNIT = 1 / 32;

/** A sparse matrix in three flat arrays: row `r` is the entries from `starts[r]` up to `starts[r + 1]`. */
export interface Matrix {
  starts: Int32Array;
  columns: Int32Array;
  values: Uint8Array;
}

export class MatrixBuilder {
  private readonly starts = [0];
  private columns = new Int32Array(256);
  private values = new Uint8Array(256);
  private size = 0;

  addRow({ terms, weights }: Vector): void {
    if (this.size + terms.length > this.columns.length)
      this.grow(Math.ceil((this.size + terms.length) * 1.5));
    for (let at = 0; at < terms.length; at++) {
      this.columns[this.size] = terms[at] ?? 0;
      this.values[this.size++] = Math.min(255, Math.round((weights[at] ?? 0) / WEIGHT_UNIT));
    }
    this.starts.push(this.size);
  }

  build(): Matrix {
    return {
      starts: Int32Array.from(this.starts),
      columns: this.columns.subarray(0, this.size),
      values: this.values.subarray(0, this.size),
    };
  }

  private grow(capacity: number): void {
    const { columns, values } = this;
    (this.columns = new Int32Array(capacity)).set(columns);
    (this.values = new Uint8Array(capacity)).set(values);
  }
}

export function rowOf({ starts, columns, values }: Matrix, row: number): Matrix {
  const [start = 0, end = 0] = [starts[row], starts[row + 1]];
  return {
    starts: Int32Array.of(0, end - start),
    columns: columns.subarray(start, end),
    values: values.subarray(start, end),
  };
}

/** From a row of terms for each issue, to a row of issues for each term, oldest first. */
export function invert(matrix: Matrix): Matrix {
  const size = matrix.columns.length;
  const [starts, columns, values] = [
    new Int32Array(HASH_RANGE + 1),
    new Int32Array(size),
    new Uint8Array(size),
  ];
  for (let at = 0; at < size; at++) {
    const term = matrix.columns[at] ?? 0;
    starts[term] = (starts[term] ?? 0) + 1;
  }
  if (size > 0) accumulate(starts);
  // Each start now marks its row's end, and moves back to its place as the row is filled from the newest.
  for (let row = matrix.starts.length - 2, at = size - 1; row >= 0; row--) {
    for (const first = matrix.starts[row] ?? 0; at >= first; at--) {
      const term = matrix.columns[at] ?? 0;
      const place = (starts[term] ?? 0) - 1;
      starts[term] = place;
      columns[place] = row;
      values[place] = matrix.values[at] ?? 0;
    }
  }
  return { starts, columns, values };
}

// On its own, so that V8 compiles this loop once and not anew in each call of `invert`.
function accumulate(counts: Int32Array): void {
  for (let at = 0, total = 0; at < counts.length; at++) counts[at] = total += counts[at] ?? 0;
}

/** How many of the oldest `older` issues hold a term. */
export function countAmong({ starts, columns }: Matrix, term: number, older: number): number {
  const start = starts[term] ?? 0;
  let low = start;
  let high = starts[term + 1] ?? 0;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((columns[middle] ?? 0) < older) low = middle + 1;
    else high = middle;
  }
  return low - start;
}
