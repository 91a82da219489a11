import { viewOf } from './clues.ts';

/** A clue's place here is its column. Common clues come first, which keeps training within the CPU's cache. */
export interface Vocabulary {
  clues: Int32Array;
  /** Inverse document frequency, in sixteenths. */
  rarities: Uint8Array;
}

/**
 * An item as a TF-IDF vector, one part for each view. A clue counts once, and its rarity is folded into the
 * weights that the row is multiplied by, so a part needs no values but one scale.
 */
export type Row = { columns: Int32Array; scale: number }[];

/** Title, words, pairs. Their squares add up to 1. */
const VIEW_WEIGHTS = [0.46, 0.76, 0.46];

/** The clues that two or more items hold. */
export function buildVocabulary(items: readonly Int32Array[]): Vocabulary {
  const all = new Int32Array(items.reduce((sum, clues) => sum + clues.length, 0));
  let filled = 0;
  for (const clues of items) {
    all.set(clues, filled);
    filled += clues.length;
  }
  all.sort();
  const entries: { clue: number; rarity: number }[] = [];
  for (let start = 0, end = 1; start < all.length; start = end++) {
    while (all[end] === all[start]) end++;
    if (end - start < 2) continue;
    const rarity = Math.round(16 * (1 + Math.log((1 + items.length) / (1 + end - start))));
    entries.push({ clue: all[start] ?? 0, rarity });
  }
  entries.sort((left, right) => left.rarity - right.rarity);
  return {
    clues: Int32Array.from(entries, ({ clue }) => clue),
    rarities: Uint8Array.from(entries, ({ rarity }) => rarity),
  };
}

export function indexVocabulary({ clues: known, rarities }: Vocabulary) {
  const places = new Map<number, number>();
  known.forEach((clue, column) => places.set(clue, column));
  const columnsOf = (clues: Iterable<number>) => {
    const columns: number[] = [];
    for (const clue of clues) {
      const column = places.get(clue);
      if (column !== undefined) columns.push(column);
    }
    return Int32Array.from(columns).sort();
  };
  const rowOf = (clues: Int32Array): Row =>
    VIEW_WEIGHTS.map((weight, view) => {
      const columns = columnsOf(clues.filter((clue) => viewOf(clue) === view));
      const squares = columns.reduce((sum, column) => sum + (rarities[column] ?? 0) ** 2, 0);
      return { columns, scale: weight / Math.sqrt(squares || 1) };
    });
  return { columnsOf, rowOf };
}

export function dot(row: Row, weights: Float32Array): number {
  let sum = 0;
  for (const { columns, scale } of row) sum += scale * sumAt(columns, weights);
  return sum;
}

/** Most of the training time is spent here. Four terms a turn let the additions overlap. */
export function sumAt(columns: Int32Array, values: Float32Array): number {
  let sum = 0;
  let at = 0;
  for (const end = columns.length - 3; at < end; at += 4) {
    const first = (values[columns[at] ?? 0] ?? 0) + (values[columns[at + 1] ?? 0] ?? 0);
    const second = (values[columns[at + 2] ?? 0] ?? 0) + (values[columns[at + 3] ?? 0] ?? 0);
    sum += first + second;
  }
  for (; at < columns.length; at++) sum += values[columns[at] ?? 0] ?? 0;
  return sum;
}

/** Where a value is in an ascending list, or -1. */
export function placeOf(sorted: Int32Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}
