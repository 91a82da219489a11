import { createHash } from 'node:crypto';
import type { Database } from '../db/database.ts';
import { isRecord } from '../files/is-record.ts';

const SECTION = 'embeddings';
const VECTORS_VERSION = 1;
const DIMENSIONS = 768;
const KEY_BYTES = 16;
const RECORD_BYTES = KEY_BYTES + DIMENSIONS;

/** A byte for each dimension: a quarter of the size, for an error of about 0.001 in a cosine. */
export interface Embedding {
  values: Int8Array;
  length: number;
}

export function cosine(left: Embedding, right: Embedding): number {
  return dot(left.values, right.values) / (left.length * right.length || 1);
}

export function contentKey(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, KEY_BYTES);
}

/** One model's embeddings by `contentKey`, as a section of the db: records of a fixed size, in base64. */
export class VectorStore {
  private readonly embeddings: Map<string, Embedding>;

  /** Only the embeddings that `isWanted` are saved. */
  constructor(
    private readonly db: Database,
    private readonly model: string,
    private readonly isWanted: (key: string) => boolean,
  ) {
    this.embeddings = db.get(SECTION, (stored) => unpack(stored, model)) ?? new Map();
  }

  get(key: string): Embedding | undefined {
    return this.embeddings.get(key);
  }

  set(key: string, vector: readonly number[]): void {
    const largest = Math.max(...vector.map(Math.abs)) || 1;
    const values = Int8Array.from({ length: DIMENSIONS }, (_, at) =>
      Math.round(((vector[at] ?? 0) / largest) * 127),
    );
    this.embeddings.set(key, embeddingOf(values));
    this.db.set(SECTION, () => this.pack());
  }

  private pack(): unknown {
    const records = [...this.embeddings].flatMap(([key, { values }]) =>
      this.isWanted(key) ? [Buffer.from(key), Buffer.from(values.buffer, values.byteOffset, DIMENSIONS)] : [],
    );
    return {
      version: VECTORS_VERSION,
      model: this.model,
      records: Buffer.concat(records).toString('base64'),
    };
  }
}

function unpack(stored: unknown, model: string): Map<string, Embedding> | undefined {
  if (!isRecord(stored)) return undefined;
  const embeddings = new Map<string, Embedding>();
  if (stored.version !== VECTORS_VERSION || stored.model !== model) return embeddings;
  const bytes = Buffer.from(String(stored.records), 'base64');
  if (bytes.length % RECORD_BYTES !== 0) return undefined;
  for (let at = 0; at < bytes.length; at += RECORD_BYTES) {
    const values = new Int8Array(bytes.buffer, bytes.byteOffset + at + KEY_BYTES, DIMENSIONS);
    embeddings.set(bytes.toString('latin1', at, at + KEY_BYTES), embeddingOf(values));
  }
  return embeddings;
}

function embeddingOf(values: Int8Array): Embedding {
  return { values, length: Math.sqrt(dot(values, values)) };
}

function dot(left: Int8Array, right: Int8Array): number {
  let sum = 0;
  for (let at = 0; at < DIMENSIONS; at++) sum += (left[at] ?? 0) * (right[at] ?? 0);
  return sum;
}
