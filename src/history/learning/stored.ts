import { gunzipSync, gzipSync } from 'node:zlib';
import { isRecord } from '../../files/is-record.ts';
import type { Family } from './families.ts';

/** Raise it with any change to how text becomes clues, or to what is stored. */
export const MODEL_VERSION = 1;

const MAX_UNPACKED_BYTES = 2 ** 28;

export interface StoredModel {
  /** A digest of the repository and the settings that it was trained for. */
  settings: string;
  /** A digest of the examples. */
  history: string;
  families: Family[];
}

/** Gzipped JSON. It holds label names, hashes and weights, and none of the issues' text. */
export function packModel(model: StoredModel): Buffer {
  const json = JSON.stringify({ version: MODEL_VERSION, ...model }, (_, value: unknown) =>
    isNumbers(value)
      ? Array.from(value, (number, at) => number - (isWide(value) ? (value[at - 1] ?? 0) : 0))
      : value,
  );
  return gzipSync(json);
}

/** Throws if the bytes are damaged, which gzip's checksum shows, or of another version. */
export function unpackModel(bytes: Uint8Array): StoredModel {
  const data: unknown = JSON.parse(gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES }).toString());
  if (!isRecord(data) || data.version !== MODEL_VERSION) throw new Error('it is of another version');
  const { settings, history, families } = data as unknown as StoredModel;
  for (const { vocabulary, labels } of families.map(({ classifier }) => classifier)) {
    vocabulary.clues = runningSums(vocabulary.clues);
    vocabulary.rarities = Uint8Array.from(vocabulary.rarities);
    for (const label of labels) {
      label.columns = runningSums(label.columns);
      label.steps = Int8Array.from(label.steps);
    }
  }
  return { settings, history, families };
}

const isNumbers = (value: unknown): value is Int32Array | Int8Array | Uint8Array => ArrayBuffer.isView(value);

/** The wide lists mostly ascend, so their differences are short. */
const isWide = (list: { BYTES_PER_ELEMENT: number }) => list.BYTES_PER_ELEMENT > 1;

function runningSums(differences: ArrayLike<number>): Int32Array {
  let sum = 0;
  return Int32Array.from(differences).map((difference) => (sum += difference));
}
