import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { decodeText } from '../files/decode.ts';
import { codeOf, InputError, messageOf, type Fault } from '../files/fault.ts';
import type { Item } from '../item/item.ts';
import { itemFromRecord } from './item-from-record.ts';
import { splitRecords } from './split-records.ts';

export { itemFromRecord };

const MAX_SNAPSHOT_BYTES = 2 ** 30;
const TOO_LARGE = 'The snapshot is over the limit of 1 GiB, unpacked. Split it.';
const MAX_FAULTS = 10;

/** The items of a snapshot file, in its order. Throws an `InputError` that lists the first faults. */
export function readSnapshot(file: string): Item[] {
  const items = new Map<number, { item: Item; line: number }>();
  const faults: Fault[] = [];
  for (const { bytes, line } of splitRecords(readBytes(file), file)) {
    try {
      const item = itemFromRecord(parseJson(decodeText(bytes)));
      const earlier = items.get(item.number);
      // An export repeats an item when a new one shifts the pages under it.
      if (!earlier) items.set(item.number, { item, line });
      else if (JSON.stringify(earlier.item) !== JSON.stringify(item))
        throw new InputError(
          `#${item.number} is also on line ${earlier.line}, and differs. Keep one of the two.`,
        );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ file, line, message: error.message });
      // After broken JSON, where the next record starts is a guess.
      if (error.cause || faults.length === MAX_FAULTS) break;
    }
  }
  if (faults.length > 0) throw new InputError(faults);
  return Array.from(items.values(), ({ item }) => item);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw Object.assign(new InputError(`The record is not valid JSON: ${messageOf(cause)}.`), { cause });
  }
}

/** The file unpacked, in an encoding where JSON's punctuation is one byte. */
function readBytes(file: string): Buffer {
  const refuse = (message: string) => new InputError({ file, message });
  try {
    if (statSync(file).size > MAX_SNAPSHOT_BYTES) throw refuse(TOO_LARGE);
    const stored = readFileSync(file);
    const isPacked = stored[0] === 0x1f && stored[1] === 0x8b;
    const bytes = isPacked ? gunzipSync(stored, { maxOutputLength: MAX_SNAPSHOT_BYTES }) : stored;
    return bytes.subarray(0, 4).includes(0) ? Buffer.from(decodeText(bytes)) : bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const code = codeOf(error);
    if (code === 'ENOENT') throw refuse('There is no such snapshot file.');
    if (code === 'EISDIR') throw refuse('This is a folder. Name a snapshot file.');
    if (code === 'ERR_BUFFER_TOO_LARGE') throw refuse(TOO_LARGE);
    if (code?.startsWith('Z_')) throw refuse(`The gzip data is damaged or cut short: ${messageOf(error)}.`);
    throw refuse(`The snapshot cannot be read: ${messageOf(error)}`);
  }
}
