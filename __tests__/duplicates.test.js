import { readFileSync } from 'node:fs';
import { Unknown } from '../src/conditions/verdict.ts';
import { clustersOf } from '../src/features/duplicates/clusters.ts';
import { visibleText } from '../src/item/markers.ts';
import { BOT, issue, pullRequest, setUp, story } from './support/planner.js';

const CLOSING = { label: 'duplicate?', 'close-after': '3d' };
const link = (number, fields) => ({
  number,
  createdAt: 0,
  state: 'open',
  closeReason: null,
  isSame: true,
  fromModel: false,
  why: 'is alike',
  ...fields,
});

async function found(duplicates, links, { item = issue({ number: 9 }), config, ...signal } = {}) {
  const told = await story({ duplicates, ...config }, item);
  told.signals = { duplicates: { links, mayClose: true, originalIsOpen: true, ...signal } };
  return told;
}

function kindsOfRun(told) {
  told.run();
  return told.last.operations.map(({ kind }) => kind);
}

const commentOf = (told) => visibleText(told.last.operations.find(({ kind }) => kind === 'comment').body);

describe('the comment', () => {
  test('has at most `max` links, each with its state, and is written once', async () => {
    const told = await found({ max: 2 }, [
      link(3),
      link(2, { state: 'closed', closeReason: 'not-planned' }),
      link(1),
    ]);
    expect(kindsOfRun(told)).toEqual(['comment']);
    expect(commentOf(told)).toBe(
      'This may already be reported:\n\n- #3 (open)\n- #2 (closed as not planned)',
    );
    told.signals.duplicates.links = [link(5)];
    expect(told.edit('Other words').wait(30).run()).toEqual([]);
  });

  test.each([
    ['Seen before:\n{{ issues }}\nThanks, @{{ author }}.', 'Seen before:\n- #3 (open)\nThanks, @reporter.'],
    ['Seen before.', 'Seen before.\n\n- #3 (open)'],
  ])('can be worded as %j', async (comment, expected) => {
    const told = await found({ comment }, [link(3)]);
    told.run();
    expect(commentOf(told)).toBe(expected);
  });

  test.each([
    ['no strong match', CLOSING, [], {}, []],
    ['a closed issue', CLOSING, [link(3)], { item: issue({ state: 'closed' }) }, []],
    ['a verdict that is unknown', CLOSING, [link(3)], { hangsOn: new Unknown(['the verdict']) }, []],
    ['an `if` that does not hold', { ...CLOSING, if: 'is_bot' }, [link(3)], {}, []],
    ['`max: 0`', { max: 0, label: 'duplicate?' }, [link(3)], {}, ['add-label']],
  ])('is not written for %s', async (_, duplicates, links, more, expected) => {
    expect(kindsOfRun(await found(duplicates, links, more))).toEqual(expected);
  });

  test.each([
    ['a match that nothing confirms', [link(3, { isSame: false })], {}],
    ['an original that is closed', [link(3, { state: 'closed' })], {}],
    ['a pull request', [link(3)], { item: pullRequest() }],
  ])('only says "related" for %s, with no label and no close', async (_, links, more) => {
    const told = await found({ ...CLOSING, for: 'both' }, links, more);
    expect(kindsOfRun(told)).toEqual(['comment']);
    expect(commentOf(told)).toMatch(/^This may be related to:\n\n- #3 \(\w+\)$/);
    expect(told.wait(30).run()).toEqual([]);
  });
});

describe('close-after', () => {
  const groups = { state: { labels: ['accepted', 'done'], transitions: { accepted: 'done' } } };
  async function warned(more) {
    const told = await found(CLOSING, [link(3)], more);
    expect(kindsOfRun(told)).toEqual(['add-label', 'comment']);
    return told;
  }

  test("counts from the comment, however old the issue, and the author's reply reopens for good", async () => {
    const told = (await found(CLOSING, [link(3)])).wait(100);
    expect(kindsOfRun(told)).toEqual(['add-label', 'comment']);
    expect(commentOf(told)).toContain('closed as a duplicate of #3 in 3 days');
    expect(told.wait(2.9).run()).toEqual([]);
    told.wait(0.1).run();
    expect(told.last.operations).toMatchObject([{ kind: 'close', reason: 'duplicate', original: 3 }]);
    expect(told.comment('Me too', 'passer-by').run()).toEqual([]);
    expect(kindsOfRun(told.comment('It is another problem'))).toEqual(['reopen', 'remove-label']);
    expect(told.wait(30).run()).toEqual([]);
  });

  test('is not vetoed by a label that only sorts the issue', async () => {
    const told = await warned({ config: { groups } });
    expect(kindsOfRun(told.label('area/db').wait(4))).toEqual(['close']);
  });

  test("under a person's token and with no db, the author's reply still reopens", async () => {
    const told = await found(CLOSING, [link(3)]);
    told.identity = { logins: [BOT], person: 'ann' };
    told.run();
    expect(kindsOfRun(told.wait(4))).toEqual(['edit-comment', 'close']);
    expect(kindsOfRun(told.wait(1).comment())).toEqual(['reopen', 'remove-label']);
  });

  test.each([
    ["the author's reply", (told) => told.comment(), 'someone replied'],
    ["anyone's reply", (told) => told.comment('Not the same', 'maintainer'), 'someone replied'],
    ["the author's edit", (told) => told.edit('More detail'), 'someone replied'],
    ['a 👎', (told) => (told.item.timeline.find(({ kind }) => kind === 'commented').thumbsDown = 1), '👎'],
    ['a removed label', (told) => told.unlabel('duplicate?'), 'took duplicate? off'],
    [
      'an original that is closed or gone',
      (told) => (told.signals.duplicates.originalIsOpen = false),
      '#3 is no longer open',
    ],
    ['an assignment', (told) => told.does('ann', { kind: 'assign', login: 'bo' }), 'triaged it'],
    ['a new state', (told) => told.label('Accepted'), 'triaged it'],
    ['a never-close label', (told) => told.label('hold'), 'never-close'],
    [
      "a person's reopening",
      (told) => told.does('ann', { kind: 'close', reason: 'completed' }).does('ann', { kind: 'reopen' }),
      'reopened',
    ],
  ])('is vetoed by %s', async (_, object, why) => {
    const told = await warned({ config: { 'never-close': 'hold', groups } });
    object(told);
    expect(told.wait(4).run()).toEqual([]);
    expect(told.held).toEqual([expect.stringContaining(why)]);
  });

  test.each([
    ['a person', 'maintainer', 'duplicate'],
    ['another rule', BOT, 'not-planned'],
  ])('does not reopen what %s closed', async (_, actor, reason) => {
    const told = await warned();
    expect(told.does(actor, { kind: 'close', reason }).comment().run()).toEqual([]);
  });

  test('does not act on a comment that gave no warning', async () => {
    const told = await found({ label: 'duplicate?' }, [link(3)]);
    told.run();
    told.setup = await setUp({ duplicates: CLOSING });
    expect(told.wait(30).run()).toEqual([]);
  });

  test("does not act on a stranger's copy of the marker", async () => {
    const { body } = (await warned()).last.operations.at(-1);
    expect((await found(CLOSING, [])).comment(body, 'stranger').wait(30).run()).toEqual([]);
  });

  test('needs a comment to count from', async () => {
    await expect(setUp('duplicates:\n  max: 0\n  close-after: 3d')).rejects.toThrow(
      /triage.yml:3: .*Raise "max"/,
    );
  });
});

test('pairs join into clusters, oldest first', () => {
  const pairs = [
    [8, 7],
    [4, 2],
    [5, 1],
    [5, 4],
    [2, 1],
  ].map((pair) => pair.map((number) => ({ number, createdAt: number })));
  expect(clustersOf(pairs)).toEqual([
    [1, 2, 4, 5],
    [7, 8],
  ]);
});

test.each([
  [
    'a report of the known problem',
    { number: 200, body: 'The proxy timed out.' },
    [expect.stringContaining('See #123')],
  ],
  ['the pinned issue', { number: 123, title: 'ETIMEDOUT' }, []],
  ['another report', { number: 200 }, []],
])('the known-issue example, on %s', async (_, fields, bodies) => {
  const told = await story(
    readFileSync(new URL('../examples/known-issue.yml', import.meta.url), 'utf8'),
    issue(fields),
  );
  told.run();
  expect(told.last.operations.map(({ body }) => body)).toEqual(bodies);
});
