import * as fc from 'fast-check';
import { fuzzOptions } from './support/fuzz.js';
import { FAULT_KINDS } from './support/github/faults.js';
import { lines, many, numbered, useGitHub } from './support/github/session.js';

const start = useGitHub();
const comment = { kind: 'comment', body: 'Hello\n' };
const label = { kind: 'add-label', label: 'a' };
const later = { name: 'TryLaterError' };

describe.each(FAULT_KINDS)('%s', (kind) => {
  const settings = kind.startsWith('hang') ? { patience: { timeoutMs: 400, attempts: 20 } } : {};

  test('a read gets through, and a comment is written once', async () => {
    const { github, write } = await start({ issues: numbered(1) }, settings);
    const times = kind.startsWith('hang') ? 1 : 2;
    github.fail(kind, { on: /graphql/, times });
    github.fail(kind, { on: /POST .*comments/, times });
    const results = await write(1, [comment]);
    const { comments } = github.issue(1);
    expect(comments).toHaveLength(1);
    expect(results).toEqual([{ outcome: 'done', id: comments[0].id }]);
  });
});

test("a lost comment is not mistaken for an earlier one, or for a person's copy", async () => {
  const { github, write } = await start({ issues: numbered(1) });
  github.as('github-actions[bot]').comment(1, 'Hello');
  github.before(/POST .*comments/, () => github.as('ann').comment(1, 'Hello'));
  github.fail('dropped', { on: /POST .*comments/ });
  const [{ id }] = await write(1, [comment]);
  expect(github.issue(1).comments).toMatchObject([{}, { user: 'ann' }, { id }]);
});

test('a comment is found behind a page of newer ones', async () => {
  const { github, write } = await start({ issues: numbered(1) });
  github.before(/POST .*comments/, () => many(100, () => github.as('ann').comment(1, '+1')));
  github.fail('lost-reply', { on: /POST .*comments/ });
  await write(1, [comment]);
  expect(github.issue(1).comments).toHaveLength(101);
});

test('a comment that cannot be checked is not sent again', async () => {
  const { github, write } = await start({ issues: numbered(1) });
  github.fail('lost-reply', { on: /comments/, times: Infinity });
  expect(await write(1, [comment, label])).toMatchObject([{ outcome: 'later' }, { outcome: 'not-tried' }]);
  expect(github.writes).toHaveLength(1);
});

test('under seeded faults each write is carried out exactly once', async () => {
  async function run(faults) {
    const issues = [{ labels: ['old'] }, { pull_request: {}, labels: ['old'] }];
    const { github, write } = await start({ issues, faults }, { patience: { attempts: 20 } });
    const shared = [comment, label, { kind: 'remove-label', label: 'old' }, { kind: 'title', title: 'New' }];
    const last = [{ kind: 'assign', login: 'bo' }, { kind: 'close', reason: 'completed' }, { kind: 'lock' }];
    const results = [
      await write(1, [...shared, { kind: 'type', type: 'Bug' }, ...last], [{ name: 'a', color: 'ff0000' }]),
      await write(2, [...shared, { kind: 'request-review', reviewer: 'bo' }, ...last]),
    ];
    return {
      results,
      issues: github.issues().map((issue) => ({ ...issue, events: [] })),
      writes: lines(github.writes),
    };
  }
  const clean = await run();
  await fc.assert(
    fc.asyncProperty(fc.integer(), async (seed) => expect(await run({ rate: 0.3, seed })).toEqual(clean)),
    fuzzOptions(8),
  );
});

test('a batch that times out is halved until it passes', async () => {
  const { github, repository } = await start({ issues: numbered(100) });
  const size = ({ body }) => body.query.split('issueOrPullRequest').length - 1;
  github.fail('timeout', { on: (request) => size(request) > 40, times: Infinity });
  expect((await repository.readItems(many(100, Number))).map(({ title }) => title)).toEqual(
    many(100, (number) => `Item ${number}`),
  );
  expect(github.requests.map(size)).toEqual([100, 50, 25, 28, 31, 16]);
});

describe('waiting', () => {
  test('`retry-after` is honoured', async () => {
    const { github, read } = await start({ issues: numbered(1) });
    const times = [];
    github.fail('secondary-limit', { on: () => times.push(Date.now()), seconds: 0.2 });
    await read(1);
    times.push(Date.now());
    expect(times.at(-1) - times[0]).toBeGreaterThanOrEqual(200);
  });

  test.each([
    ['rate-limit', 1800, /30 min: the token's rate limit/],
    ['secondary-limit', 600, /10 min: GitHub's secondary/],
    ['secondary-limit', null, /1 min: GitHub's secondary/],
  ])('a %s of %s seconds defers, and nothing more is sent', async (kind, seconds, message) => {
    const { github, read } = await start({ now: '2001-01-01' }, { patience: { longestWaitMs: 30_000 } });
    github.fail(kind, { seconds });
    await expect(read(1)).rejects.toThrow(message);
    await expect(read(1)).rejects.toMatchObject(later);
    expect(github.requests).toHaveLength(1);
  });

  test("REST's spent limit does not stop GraphQL", async () => {
    const { github, write, read } = await start({ issues: numbered(1) });
    github.fail('rate-limit', { on: /labels/, seconds: 1800 });
    expect(await write(1, [label])).toMatchObject([{ outcome: 'later' }]);
    expect(await read(1)).toMatchObject({ labels: [] });
  });

  test('an outage is given up on, and soon without asking', async () => {
    const { github, read } = await start();
    github.fail('server-error', { times: Infinity });
    for (let tries = 0; tries < 5; tries++) await expect(read(1)).rejects.toMatchObject(later);
    expect(github.requests).toHaveLength(15);
  });

  test('comments past the allowance are deferred, and labels go on', async () => {
    const patience = { creations: [{ count: 2, ms: 3_600_000 }] };
    const { write } = await start({ issues: numbered(3) }, { patience });
    const results = await Promise.all([1, 2, 3].map((number) => write(number, [comment])));
    expect(results.flat().map(({ outcome }) => outcome)).toEqual(['done', 'done', 'later']);
    expect(await write(3, [label])).toEqual([{ outcome: 'done' }]);
  });
});

describe('cancelling', () => {
  test.each(['hang', 'secondary-limit'])('a read that met a %s ends', async (kind) => {
    const controller = new AbortController();
    const { github, read } = await start({}, { signal: controller.signal });
    github.fail(kind, { seconds: 80 });
    github.before(/graphql/, () => setTimeout(() => controller.abort(), 30));
    await expect(read(1)).rejects.toThrow('The run was cancelled.');
  });

  test('a write under way is finished and reported, and no other starts', async () => {
    const controller = new AbortController();
    const { github, write } = await start({ issues: numbered(1) }, { signal: controller.signal });
    github.before(/comments/, () => controller.abort());
    expect(await write(1, [comment, label])).toMatchObject([{ outcome: 'done' }, { outcome: 'later' }]);
    expect(github.writes).toHaveLength(1);
  });
});

test('a bad token is refused at once, and is not shown', async () => {
  const expectation = { numbers: [1], files: ['a'], folders: ['b'] };
  const { github, read } = await start({}, { token: 'expired-secret', expect: expectation });
  const error = await read(1).catch((caught) => caught);
  expect(error).toMatchObject({ name: 'RefusedError', message: expect.stringMatching(/Bad credentials/) });
  expect(error.message).not.toContain('expired-secret');
  expect(github.requests).toHaveLength(1);
});

test('a classic token without read:org does all but what needs a team', async () => {
  const { github, repository, read, write } = await start({
    issues: [{}, { pull_request: {} }],
    teams: { 'o/docs': ['ann'] },
    scopes: ['repo'],
  });
  github.as('ann').requestReview(2, 'bo');
  expect(await Promise.all([read(1), read(2), repository.live.teamMembers('o/docs')])).toMatchObject([
    { title: 'Item 1' },
    { pull: { requestedReviewers: ['bo'] } },
    null,
  ]);
  expect(github.requests).toHaveLength(2);
  expect(await write(2, [{ kind: 'request-review', reviewer: 'o/docs' }, label])).toEqual([
    { outcome: 'ignored', why: expect.stringContaining('read:org') },
    { outcome: 'done' },
  ]);
});

test('the wait for a limit that names no time doubles, until it is too long', async () => {
  const { github, read } = await start({}, { patience: { unstatedWaitMs: 40, longestWaitMs: 100 } });
  github.fail('secondary-limit', { seconds: null, times: Infinity });
  await expect(read(1)).rejects.toThrow(/Try again in .*secondary/);
  expect(github.requests.map(({ status }) => status)).toEqual([200, 403, 200]);
});
