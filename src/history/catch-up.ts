import type { Item } from '../item/item.ts';
import type { LiveReads } from '../source/live-reads.ts';
import type { Repository } from '../source/repository.ts';
import type { HistoryStore } from './store.ts';

/** A change can reach GitHub's lists after a later one. */
const LIST_LAG = 60_000;
const CHECKPOINT_PAGES = 10;
export const PAGE_SIZE = 100;

/** Reads what changed since the store last looked. False if it had to stop, at `maxPages`. */
export async function catchUp(
  store: HistoryStore,
  live: Pick<LiveReads, 'changedSince'>,
  maxPages: number,
): Promise<boolean> {
  let pages = 0;
  for await (const page of live.changedSince(
    store.readTo === undefined ? undefined : store.readTo - LIST_LAG,
  )) {
    const readTo = Math.max(store.readTo ?? 0, ...page.map((item) => item.updatedAt));
    // A bulk edit can fill many pages within the lag. Were they counted, no run would get past them.
    if (readTo !== store.readTo) pages++;
    store.put(page, readTo);
    if (pages % CHECKPOINT_PAGES === CHECKPOINT_PAGES - 1) store.checkpoint();
    if (pages >= maxPages) return false;
  }
  return true;
}

/**
 * A deletion or a transfer is no change that GitHub lists, but it shows in the count. The numbers then say
 * which issues have left, and which came with their old dates.
 */
export async function reconcile(
  store: HistoryStore,
  live: Pick<LiveReads, 'issueNumbers'>,
  repository: Pick<Repository, 'readItems'>,
): Promise<void> {
  const numbers = new Set(await live.issueNumbers());
  store.forget([...store.issues.keys()].filter((number) => !numbers.has(number)));
  const lacking = [...numbers].filter((number) => !store.issues.has(number));
  for (let start = 0; start < lacking.length; start += PAGE_SIZE) {
    const read = await repository.readItems(lacking.slice(start, start + PAGE_SIZE));
    store.put(read.filter((item): item is Item => !('unread' in item)));
  }
}
