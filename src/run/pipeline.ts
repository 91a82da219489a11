import pLimit from 'p-limit';
import { messageOf } from '../files/fault.ts';
import type { Item } from '../item/item.ts';
import type { ItemPlan, ItemStatus } from '../plan/plan.ts';
import { RefusedError, TryLaterError, type Repository, type Unread } from '../source/repository.ts';
import type { Surroundings } from './options.ts';

const PAGE_SIZE = 100;
const LARGE_BATCH = 2000;
const PROGRESS_EVERY = 5000;

export interface Batch {
  items: ItemPlan[];
  /** A bad token or a missing permission, which ended the work early. */
  refusal?: string;
}

/** A refusal that came among an item's writes. Its entry says which were made, and `undo` needs that. */
export class RefusedMidway extends RefusedError {
  constructor(readonly entry: ItemPlan) {
    super(entry.note);
  }
}

export function bareEntry(number: number, status: ItemStatus, note: string): ItemPlan {
  return {
    number,
    title: '',
    status,
    note,
    fingerprint: '',
    form: { template: null, fields: {} },
    answers: {},
    operations: [],
    held: [],
  };
}

/**
 * Reads items in pages and works on several at a time, the next page arriving while this one is worked on. Every
 * number gets an entry: a failed item does not stop the others, and what a cancelled run did not reach is deferred.
 */
export async function forEachItem(
  numbers: number[],
  { repository, log, signal }: Surroundings & { repository: Repository },
  concurrency: number,
  work: (item: Item, readAt: number) => Promise<ItemPlan>,
): Promise<Batch> {
  if (numbers.length >= LARGE_BATCH) (await import('./heap.ts')).keepHeapSmall();
  const batch: Batch = { items: [] };
  const limit = pLimit(concurrency);
  let reported = performance.now();
  let pause: string | undefined;
  const whyStopped = () => batch.refusal ?? (signal.aborted ? 'the run was cancelled' : pause);

  function failure(number: number, error: unknown): ItemPlan {
    if (error instanceof RefusedError) batch.refusal ??= error.message;
    if (error instanceof RefusedMidway) return error.entry;
    return bareEntry(
      number,
      error instanceof TryLaterError || signal.aborted ? 'deferred' : 'failed',
      signal.aborted ? 'the run was cancelled' : messageOf(error),
    );
  }

  async function handle(read: Item | Unread, readAt: number): Promise<ItemPlan> {
    if ('unread' in read)
      return bareEntry(read.number, read.unread === 'failed' ? 'failed' : 'skipped', read.why);
    const stopped = batch.refusal ?? (signal.aborted && 'the run was cancelled');
    if (stopped) return { ...bareEntry(read.number, 'deferred', stopped), title: read.title };
    return work(read, readAt).catch((error: unknown) => ({
      ...failure(read.number, error),
      title: read.title,
    }));
  }

  function record(entry: ItemPlan): void {
    batch.items.push(entry);
    if (performance.now() - reported < PROGRESS_EVERY) return;
    reported = performance.now();
    log.info(`${batch.items.length} of ${numbers.length} items done.`);
  }

  let previous: Promise<unknown> = Promise.resolve();
  for (let start = 0; start < numbers.length; start += PAGE_SIZE) {
    const page = numbers.slice(start, start + PAGE_SIZE);
    const stopped = whyStopped();
    let reads: (Item | Unread)[] = [];
    try {
      if (stopped) for (const number of page) record(bareEntry(number, 'deferred', stopped));
      else reads = await repository.readItems(page);
    } catch (error) {
      if (error instanceof TryLaterError) pause = error.message;
      for (const number of page) record(failure(number, error));
    }
    const readAt = performance.now();
    const current = Promise.all(reads.map((read) => limit(async () => record(await handle(read, readAt)))));
    await previous;
    // Work on a snapshot never waits for the network, and would keep a signal from being heard.
    if (start + PAGE_SIZE < numbers.length) await new Promise((resolve) => setImmediate(resolve));
    previous = current;
  }
  await previous;
  batch.items.sort((left, right) => left.number - right.number);
  return batch;
}
