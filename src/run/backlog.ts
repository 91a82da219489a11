import type { ItemTable } from '../db/item-table.ts';
import type { Time } from '../item/item.ts';
import type { Listing } from '../source/repository.ts';

/** Its multiples spread evenly over a circle, however many there are. */
const GOLDEN_RATIO = 0.6180339887498949;

/**
 * The order of a sweep: first what was never triaged, was deferred or has changed, then the rest, longest unseen
 * first. Each turn starts the first kind somewhere else, so that capped runs reach every item even with no db.
 */
export function sweepOrder(open: Listing[], triaged: Pick<ItemTable<Time>, 'get'>, turn: number): number[] {
  const lastSeen = ({ number }: Listing) => triaged.get(number) ?? -Infinity;
  const due = open.filter((listing) => listing.updatedAt > lastSeen(listing));
  const rest = open
    .filter((listing) => listing.updatedAt <= lastSeen(listing))
    .sort((left, right) => lastSeen(left) - lastSeen(right));
  const start = Math.floor((((turn % 2 ** 32) * GOLDEN_RATIO) % 1) * due.length);
  return [...due.slice(start), ...due.slice(0, start), ...rest].map(({ number }) => number);
}
