import { gunzipSync, gzipSync } from 'node:zlib';
import type { Database } from '../db/database.ts';
import { isRecord } from '../files/is-record.ts';
import type { Item, Time } from '../item/item.ts';
import { readComment } from '../item/markers.ts';
import { itemFromRecord } from '../snapshot/item-from-record.ts';
import { snapshotRecord } from '../snapshot/write-snapshot.ts';

export const HISTORY_VERSION = 1;

const SECTION = 'history';
/** Issues are packed in blocks by number, so that a run packs anew only the blocks that it changed. */
const BLOCK_SIZE = 500;

const blockOf = (number: number) => String(Math.floor(number / BLOCK_SIZE));

interface Contents {
  issues: Map<number, Item>;
  /** Each is a gzipped list of snapshot records, in base64. */
  blocks: Map<string, string>;
  readTo?: Time;
}

/** A repository's issues, as a section of the db. It is a cache: what cannot be read is fetched again. */
export class HistoryStore {
  private readonly contents: Contents;
  private readonly changedBlocks = new Set<string>();

  constructor(private readonly db: Database) {
    this.contents = db.get(SECTION, unpack) ?? { issues: new Map(), blocks: new Map() };
  }

  get issues(): ReadonlyMap<number, Item> {
    return this.contents.issues;
  }

  /** Every change up to this time has been read. */
  get readTo(): Time | undefined {
    return this.contents.readTo;
  }

  put(items: readonly Item[], readTo = this.readTo): void {
    for (const item of items.map(withoutConversation)) {
      const known = this.issues.get(item.number);
      if (!known || spell(known) !== spell(item)) this.noteChange(item.number);
      this.contents.issues.set(item.number, item);
    }
    this.contents.readTo = readTo;
  }

  forget(numbers: readonly number[]): void {
    for (const number of numbers) if (this.contents.issues.delete(number)) this.noteChange(number);
  }

  /** Writes the db now, so that a run that is killed keeps what it has read. */
  checkpoint(): void {
    this.db.save();
  }

  private noteChange(number: number): void {
    this.changedBlocks.add(blockOf(number));
    this.db.set(SECTION, () => this.pack());
  }

  private pack(): unknown {
    const { issues, blocks, readTo } = this.contents;
    const records = new Map([...this.changedBlocks].map((block) => [block, [] as string[]]));
    for (const item of issues.values()) records.get(blockOf(item.number))?.push(spell(item));
    for (const [block, list] of records)
      blocks.set(block, gzipSync(`[${list.join(',')}]`).toString('base64'));
    this.changedBlocks.clear();
    return { version: HISTORY_VERSION, readTo, blocks: Object.fromEntries(blocks) };
  }
}

const spell = (item: Item) => JSON.stringify(snapshotRecord(item));

/** It may throw: the db takes that for damage. */
function unpack(stored: unknown): Contents | undefined {
  if (!isRecord(stored)) return undefined;
  const contents: Contents = { issues: new Map(), blocks: new Map() };
  if (stored.version !== HISTORY_VERSION) return contents;
  if (!isRecord(stored.blocks)) return undefined;
  for (const [block, packed] of Object.entries(stored.blocks)) {
    const records = JSON.parse(gunzipSync(Buffer.from(String(packed), 'base64')).toString()) as unknown[];
    for (const item of records.map(itemFromRecord)) contents.issues.set(item.number, item);
    contents.blocks.set(block, String(packed));
  }
  return typeof stored.readTo === 'number' ? { ...contents, readTo: stored.readTo } : contents;
}

/** Comments are most of a tracker's bytes. Only those with markers matter later: they say which writes were ours. */
function withoutConversation(item: Item): Item {
  return {
    ...item,
    timeline: item.timeline.map((event) =>
      event.kind === 'commented' && !readComment(event.body) ? { ...event, body: '' } : event,
    ),
  };
}
