import { lines, many, numbered, useGitHub } from './support/github/session.js';

const start = useGitHub();
const outcomes = (results) => results.map(({ outcome }) => outcome);
const comment = { kind: 'comment', body: 'Hello' };
const add = (label) => ({ kind: 'add-label', label });
const close = { kind: 'close', reason: 'not-planned' };

test('writes go in a safe order, and results come in the order given', async () => {
  const { github, write } = await start({ issues: [{ labels: ['area/old one', 'kept'] }] });
  const results = await write(1, [
    { kind: 'lock' },
    close,
    { kind: 'remove-label', label: 'area/old one' },
    add('a'),
    { kind: 'title', title: 'New' },
    add('b'),
    { kind: 'type', type: 'bug' },
    { kind: 'assign', login: 'ann' },
    comment,
  ]);
  expect(lines(github.writes)).toEqual([
    'POST /issues/1/comments',
    'PATCH /issues/1',
    'PATCH /issues/1',
    'POST /issues/1/assignees',
    'POST /issues/1/labels',
    'DELETE /issues/1/labels/area%2Fold%20one',
    'PATCH /issues/1',
    'PUT /issues/1/lock',
  ]);
  const issue = github.issue(1);
  expect(results).toEqual([
    ...Array(8).fill({ outcome: 'done' }),
    { outcome: 'done', id: issue.comments[0].id },
  ]);
  expect(issue).toMatchObject({
    ...{ title: 'New', type: 'Bug', assignees: ['ann'], labels: ['kept', 'a', 'b'] },
    ...{ state: 'closed', stateReason: 'not_planned', locked: true },
  });
});

test('taking back starts with the lock', async () => {
  const { github, write } = await start({
    issues: [{ state: 'closed', locked: true, type: 'Bug', assignees: ['ann', 'bo'] }],
  });
  const [first, second] = ['one', 'two'].map((text) => github.as('github-actions[bot]').comment(1, text));
  await write(1, [
    { kind: 'reopen' },
    { kind: 'delete-comment', id: first },
    { kind: 'edit-comment', id: second, body: 'as before' },
    { kind: 'clear-type' },
    { kind: 'unassign', login: 'ann' },
    { kind: 'unlock' },
  ]);
  expect(lines(github.writes)[0]).toBe('DELETE /issues/1/lock');
  expect(github.issue(1)).toMatchObject({
    ...{ state: 'open', locked: false, type: null, assignees: ['bo'] },
    comments: [{ body: 'as before' }],
  });
});

test('reviewers and teams are asked and withdrawn', async () => {
  const { github, write } = await start({
    issues: [{ pull_request: {} }],
    teams: { 'o/docs': [] },
    permissions: { 'pull-requests': 'write', members: 'read' },
  });
  const all = (kind) => ['ann', 'o/docs'].map((reviewer) => ({ kind, reviewer }));
  await write(1, all('request-review'));
  expect(github.issue(1).reviewers).toEqual(['ann', 'o/docs']);
  await write(1, all('withdraw-review-request'));
  expect(github.issue(1).reviewers).toEqual([]);
});

test.each([
  ['names its original', {}, 1, { state: 'closed', stateReason: 'duplicate', duplicateOf: 1 }],
  ['stays open if the original is gone', {}, 9, { state: 'open' }],
  ['is not planned on an older server', { oldServer: true }, 1, { stateReason: 'not_planned' }],
])('a duplicate %s', async (_, seed, original, expected) => {
  const { github, write } = await start({ issues: numbered(2), ...seed });
  await write(2, [{ kind: 'close', reason: 'duplicate', original }]);
  expect(github.issue(2)).toMatchObject(expected);
});

const pull = { issues: [{ pull_request: {} }] };
test.each([
  ['an outsider as assignee', { people: {} }, { kind: 'assign', login: 'ann' }],
  ['an eleventh assignee', { issues: [{ assignees: many(10, String) }] }, { kind: 'assign', login: 'ann' }],
  ['an unknown type', {}, { kind: 'type', type: 'Epic' }],
  ['a type without push access', { viewer: 'ann', people: { ann: 'triage' } }, { kind: 'type', type: 'Bug' }],
  ['a type on an older server', { oldServer: true }, { kind: 'type', type: 'Bug' }],
  ['a type on a pull request', pull, { kind: 'type', type: 'Bug' }],
  ['the author as reviewer', pull, { kind: 'request-review', reviewer: 'reporter' }],
  ['a team that the token cannot see', pull, { kind: 'request-review', reviewer: 'o/docs' }],
  ['a reviewer of an issue', {}, { kind: 'request-review', reviewer: 'ann' }],
])('%s is ignored, and the rest goes on', async (_, seed, change) => {
  const { write } = await start({ issues: numbered(1), ...seed });
  expect(outcomes(await write(1, [change, add('a')]))).toEqual(['ignored', 'done']);
});

test.each([
  ['a comment that is too long', { kind: 'comment', body: 'x'.repeat(65_537) }],
  ['an edit of a deleted comment', { kind: 'edit-comment', id: 7, body: 'x' }],
  ['a label that is too long', add('x'.repeat(51))],
  ['a label that no address can name', { kind: 'remove-label', label: '.' }],
])('after %s nothing is closed', async (_, change) => {
  const { github, write } = await start({ issues: [{ labels: ['.', 'kept'] }] });
  expect(outcomes(await write(1, [close, change]))).toEqual(['not-tried', 'failed']);
  expect(github.writes).toEqual([]);
});

test('what is already gone counts as removed', async () => {
  const { write } = await start({ issues: numbered(1) });
  const removals = [
    { kind: 'remove-label', label: 'a' },
    { kind: 'delete-comment', id: 7 },
  ];
  expect(outcomes(await write(1, removals))).toEqual(['done', 'done']);
});

test.each([
  ['delete', 'deleted'],
  ['transfer', 'transferred'],
])('after a %s mid-run nothing is written anywhere', async (act, word) => {
  const { github, write } = await start({ issues: numbered(1), repositories: { 'o/other': {} } });
  github.before(/comments/, () => github.as('ann')[act](1, 'o/other'));
  expect(await write(1, [comment, close])).toEqual([
    { outcome: 'gone', why: expect.stringContaining(word) },
    { outcome: 'not-tried' },
  ]);
  expect(lines(github.requests)).toEqual(['POST /graphql', 'POST /issues/1/comments']);
});

test('a renamed repository is written to under its new name', async () => {
  const { github, write } = await start(
    { issues: numbered(1), formerNames: ['o/old'] },
    { repository: 'o/old' },
  );
  await write(1, [add('a')]);
  expect(github.issue(1).labels).toEqual(['a']);
});

describe('label definitions', () => {
  const red = { name: 'Red', color: 'ff0000', description: 'Warm' };

  test('a label is created once for many items', async () => {
    const { github, repository, write } = await start({ issues: numbered(3) });
    await Promise.all([1, 2, 3].map((number) => write(number, [add('red')], [red])));
    expect(lines(github.requests).filter((line) => line === 'POST /labels')).toHaveLength(1);
    expect([github.labels(), await repository.labels()]).toEqual([[red], [red]]);
  });

  test('one on a later page is found, and left as it is', async () => {
    const { github, write } = await start({ issues: numbered(1), labels: [...many(100, String), 'red'] });
    await write(1, [add('Red')], [red]);
    expect(lines(github.writes)).toEqual(['POST /issues/1/labels']);
  });

  test('one that someone else has just created is no fault', async () => {
    const { github, write, logged } = await start({ issues: numbered(1) });
    github.before(/r\/labels/, () => github.state().label('red'));
    expect([outcomes(await write(1, [add('Red')], [red])), logged]).toEqual([['done'], []]);
  });

  test('an update changes only what is defined', async () => {
    const { github, repository, writer } = await start({ labels: [red] });
    await repository.labels();
    await writer.updateLabel({ name: 'red', color: '990000' });
    const expected = [{ ...red, color: '990000' }];
    expect([github.labels(), await repository.labels()]).toEqual([expected, expected]);
  });

  test('creating one for a pull request takes `issues: write`, which is found before any write', async () => {
    const { github, write } = await start({ ...pull, permissions: { 'pull-requests': 'write' } });
    expect(await write(1, [comment, add('Red')], [red])).toEqual([
      { outcome: 'not-tried' },
      { outcome: 'refused', why: expect.stringContaining('`issues: write`') },
    ]);
    expect(github.writes).toEqual([]);
  });
});

test.each([
  ['an issue', {}, /add `issues: write`\.$/],
  ['a pull request', { pull_request: {} }, /add `pull-requests: write`\.$/],
  ["a fork's pull request", { pull_request: {}, fork: true }, /from a fork.*pull_request_target/],
])('a read-only token on %s is told the fix', async (_, record, message) => {
  const { write } = await start({
    issues: [record],
    permissions: { issues: 'read', 'pull-requests': 'read' },
  });
  expect(await write(1, [add('a'), close])).toEqual([
    { outcome: 'refused', why: expect.stringMatching(message) },
    { outcome: 'not-tried' },
  ]);
});
