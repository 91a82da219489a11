import { gunzipSync } from 'node:zlib';
import { decodeBytes } from '../files/decode.ts';
import { codeOf, InputError, messageOf, type Fault } from '../files/fault.ts';
import { readBytes } from '../files/read-bytes.ts';
import type { Item } from '../item/item.ts';
import { itemFromRecord } from './item-from-record.ts';
import { splitRecords } from './split-records.ts';

export { itemFromRecord };

const MAX_SNAPSHOT_BYTES = 2 ** 30;
const TOO_LARGE = 'The snapshot is over the limit of 1 GiB, unpacked. Split it.';
/** Issues pack to about a fifth. What unpacks to a hundred times its size is refused before it fills the memory. */
const MAX_PACKING = 100;
const ALWAYS_UNPACKED_BYTES = 2 ** 26;
const MAX_FAULTS = 10;

/** The items of a snapshot file, in its order. Throws an `InputError` that lists the first faults. */
export function readSnapshot(file: string): Item[] {
  const items = new Map<number, { item: Item; line: number }>();
  const faults: Fault[] = [];
  for (const { bytes, line } of splitRecords(readUnpacked(file), file)) {
    try {
      const item = itemFromRecord(parseJson(decodeBytes(bytes)));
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
function readUnpacked(file: string): Buffer {
  const refuse = (message: string) => new InputError({ file, message });
  let limit = MAX_SNAPSHOT_BYTES;
  try {
    const stored = readBytes(file, MAX_SNAPSHOT_BYTES);
    if (!stored) throw refuse(TOO_LARGE);
    if (stored.toString('latin1', 0, 4) === 'PK\x03\x04')
      throw refuse('This is a zip file. Unpack it first.');
    const isPacked = stored[0] === 0x1f && stored[1] === 0x8b;
    limit = Math.min(limit, Math.max(ALWAYS_UNPACKED_BYTES, stored.length * MAX_PACKING));
    const bytes = isPacked ? gunzipSync(stored, { maxOutputLength: limit }) : stored;
    return bytes.subarray(0, 4).includes(0) ? Buffer.from(decodeBytes(bytes, file)) : bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const code = codeOf(error);
    if (code === 'ENOENT') throw refuse('There is no such snapshot file.');
    if (code === 'EISDIR') throw refuse('This is a folder. Name a snapshot file.');
    if (code === 'ERR_BUFFER_TOO_LARGE')
      throw refuse(
        limit < MAX_SNAPSHOT_BYTES
          ? `The snapshot unpacks to over ${MAX_PACKING} times its size. If it is sound, unpack it first.`
          : TOO_LARGE,
      );
    if (code?.startsWith('Z_')) throw refuse(`The gzip data is damaged or cut short: ${messageOf(error)}.`);
    throw refuse(`The snapshot cannot be read: ${messageOf(error)}`);
  }
}
