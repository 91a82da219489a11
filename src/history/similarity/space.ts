import { HASH_RANGE } from './hash.ts';
import { countAmong, WEIGHT_UNIT, type Matrix } from './matrix.ts';

/** A query's terms in one view, with their weights and how rare each was at the time. */
export interface WeighedQuery {
  terms: Int32Array;
  /** Weight times rarity squared: what a match on the term adds, for each unit of the other's weight. */
  gains: Float64Array;
  length: number;
}

/** Issues imagined before the first, so that rarity means something in a new tracker. */
const PRIOR_ISSUES = 10;
/** An issue's length is worked out anew each time that the history has grown by this factor. */
const EPOCH_GROWTH = 2;
/** A length of an earlier epoch is too far off where a few issues change the statistics: for copies, and early on. */
const EXACT_FROM_COSINE = 0.4;
const EXACT_UP_TO_ISSUES = 128;
const FILTER_MASK = 2 ** 14 - 1;

/** One view of every issue as TF-IDF vectors, with term statistics as they stood at any point of the history. */
export class Space {
  private readonly lengthsByEpoch = new Map<number, Float32Array>();
  // The query in hand. `present` fits in the processor's cache, and spares most look-ups in `gainOf`.
  private readonly present = new Uint8Array(FILTER_MASK + 1);
  private readonly gainOf = new Float32Array(HASH_RANGE);

  constructor(
    readonly rows: Matrix,
    readonly postings: Matrix,
  ) {}

  /** `row` is a matrix of one row. */
  weigh(row: Matrix, older: number): WeighedQuery {
    const gains = new Float64Array(row.columns.length);
    let squares = 0;
    for (let at = 0; at < gains.length; at++) {
      const rarity = this.rarity(row.columns[at] ?? 0, older);
      const weight = (row.values[at] ?? 0) * WEIGHT_UNIT * rarity;
      gains[at] = weight * rarity * WEIGHT_UNIT;
      squares += weight * weight;
    }
    return { terms: row.columns, gains, length: lengthOf(squares) };
  }

  /** The cosine of the query with each candidate. */
  compare({ terms, gains, length }: WeighedQuery, candidates: number[], older: number): number[] {
    const { starts, columns, values } = this.rows;
    const epoch = Math.floor(EPOCH_GROWTH ** Math.floor(Math.log(older) / Math.log(EPOCH_GROWTH)));
    const { present, gainOf } = this;
    terms.forEach((term, at) => {
      present[term & FILTER_MASK] = 1;
      gainOf[term] = gains[at] ?? 0;
    });
    const cosines = candidates.map((candidate) => {
      let product = 0;
      for (let at = starts[candidate] ?? 0, end = starts[candidate + 1] ?? 0; at < end; at++) {
        const term = columns[at] ?? 0;
        if (present[term & FILTER_MASK]) product += (gainOf[term] ?? 0) * (values[at] ?? 0);
      }
      if (product === 0) return 0;
      const rough = product / length / this.roughLength(candidate, epoch);
      const isWorthExactness = rough >= EXACT_FROM_COSINE || older <= EXACT_UP_TO_ISSUES;
      return Math.min(1, isWorthExactness ? product / length / this.length(candidate, older) : rough);
    });
    for (const term of terms) present[term & FILTER_MASK] = gainOf[term] = 0;
    return cosines;
  }

  /** From 0, for a term that every issue holds, to 1. */
  private rarity(term: number, older: number): number {
    const issues = older + PRIOR_ISSUES;
    return 1 - Math.log(Math.max(1, countAmong(this.postings, term, older))) / Math.log(issues);
  }

  private roughLength(position: number, epoch: number): number {
    let lengths = this.lengthsByEpoch.get(epoch);
    if (!lengths) this.lengthsByEpoch.set(epoch, (lengths = new Float32Array(this.rows.starts.length)));
    lengths[position] ||= this.length(position, Math.max(epoch, position + 1));
    return lengths[position] ?? 1;
  }

  private length(position: number, older: number): number {
    const { starts, columns, values } = this.rows;
    let squares = 0;
    for (let at = starts[position] ?? 0, end = starts[position + 1] ?? 0; at < end; at++)
      squares += ((values[at] ?? 0) * WEIGHT_UNIT * this.rarity(columns[at] ?? 0, older)) ** 2;
    return lengthOf(squares);
  }
}

/** Without this floor, two views that hold nothing but the same boilerplate would match perfectly. */
const MIN_LENGTH = 0.8;

function lengthOf(squares: number): number {
  return Math.max(MIN_LENGTH, Math.sqrt(squares));
}
