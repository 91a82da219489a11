import { forEachItem } from '../src/run/pipeline.ts';
import { RefusedError, TryLaterError } from '../src/source/repository.ts';

const NUMBERS = Array.from({ length: 300 }, (_, index) => index + 1);

test.each([
  ['a rate limit defers the rest unread', new TryLaterError('Limited.'), 2, { planned: 100, deferred: 200 }],
  ['a refusal ends the run', new RefusedError('No token.'), 2, { planned: 100, failed: 100, deferred: 100 }],
  ['any other fault costs only that page', new Error('Bad page.'), 3, { planned: 200, failed: 100 }],
])('when the second page cannot be read, %s', async (_, error, pages, statuses) => {
  let reads = 0;
  async function readItems(numbers) {
    await new Promise(setImmediate);
    if (++reads === 2) throw error;
    return numbers.map((number) => ({ number }));
  }
  const surroundings = {
    repository: { readItems },
    log: { info() {} },
    signal: new AbortController().signal,
  };
  const { items, refusal } = await forEachItem(NUMBERS, surroundings, 8, async ({ number }) => ({
    number,
    status: 'planned',
  }));

  const counts = {};
  for (const { status } of items) counts[status] = (counts[status] ?? 0) + 1;
  expect([items.map(({ number }) => number), reads, counts]).toEqual([NUMBERS, pages, statuses]);
  expect([items[100].note, refusal]).toEqual([
    error.message,
    error instanceof RefusedError ? error.message : undefined,
  ]);
});
