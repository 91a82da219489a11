import { eventsOf, type Item } from '../item/item.ts';
import type { Repository } from '../source/repository.ts';
import { fold } from '../text/names.ts';

/** The reads of a run, answered from a snapshot. Its labels are those seen on its items and their timelines. */
export function snapshotRepository(items: Item[]): Repository {
  const byNumber = new Map(items.map((item) => [item.number, item]));
  return {
    name: null,
    items,
    viewer: async () => null,
    files: () => null,
    async listOpen(since) {
      return items
        .filter((item) => item.state === 'open' && item.createdAt >= (since ?? -Infinity))
        .map(({ number, pull, createdAt, updatedAt }) => ({
          number,
          isPull: pull !== null,
          createdAt,
          updatedAt,
        }))
        .sort((left, right) => left.createdAt - right.createdAt || left.number - right.number);
    },
    async readItems(numbers) {
      return numbers.map(
        (number) => byNumber.get(number) ?? { number, unread: 'missing', why: 'It is not in the snapshot.' },
      );
    },
    async labels() {
      const past = items.flatMap((item) => eventsOf(item, 'labeled', 'unlabeled').map(({ label }) => label));
      // The last spelling wins, and a label's name on an item is newer than in an event.
      const names = new Set([...past, ...items.flatMap((item) => item.labels)]);
      return [...new Map([...names].map((name) => [fold(name), { name }])).values()];
    },
  };
}
