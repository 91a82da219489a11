import { undoingsOf } from '../src/plan/reverse.ts';
import { BOT, OPENED, pullRequest, story } from './support/planner.js';

const edit = { kind: 'edit-comment', id: 1000, body: 'New.', previous: 'Old.' };
const closed = { state: 'closed', closeReason: 'completed' };

// The operation, the item before it, the write that takes it back, and what someone might do to keep it.
test.each([
  [
    { kind: 'remove-label', label: 'a' },
    { labels: ['a'] },
    { kind: 'add-label', label: 'a' },
    { kind: 'labeled', label: 'b' },
  ],
  [
    { kind: 'type', type: 'Bug', previous: 'Task' },
    { type: 'Task' },
    { kind: 'type', type: 'Task', previous: 'Bug' },
    { kind: 'typed', type: 'Bug' },
  ],
  [
    { kind: 'title', title: 'B', previous: 'A' },
    {},
    { kind: 'title', title: 'A', previous: 'B' },
    { kind: 'renamed', from: 'B', to: 'B' },
  ],
  [
    { kind: 'assign', login: 'ann' },
    {},
    { kind: 'unassign', login: 'ann' },
    { kind: 'commented', id: 1, body: 'On it.' },
  ],
  [
    { kind: 'request-review', reviewer: 'ann' },
    {},
    { kind: 'withdraw-review-request', reviewer: 'ann' },
    { kind: 'review-requested', reviewer: 'ann' },
  ],
  [
    { kind: 'reopen', previous: 'completed' },
    closed,
    { kind: 'close', reason: 'completed' },
    { kind: 'edited' },
  ],
  [{ kind: 'reopen', previous: null }, closed, { kind: 'close', reason: 'not-planned' }, { kind: 'edited' }],
  [{ kind: 'lock' }, {}, { kind: 'unlock' }, { kind: 'locked' }],
])('%j is taken back unless someone went on from it', async (operation, fields, write, event) => {
  const told = (await story({}, pullRequest({}, fields))).does(BOT, operation);
  expect(undoingsOf(told.item, [operation], OPENED)).toEqual([{ write }]);
  expect(undoingsOf(told.happens('ann', event).item, [operation], OPENED)).toEqual([
    { why: 'someone has acted on it since' },
  ]);
});

test('an edit of a comment is taken back only while the comment says what was written', async () => {
  const told = await story({});
  expect(undoingsOf(told.item, [edit], OPENED)).toEqual([{ why: 'the comment is gone' }]);
  told.comment('Old.', BOT);
  expect(undoingsOf(told.item, [edit], told.now)).toEqual([{ why: 'the comment has been edited since' }]);
  expect(undoingsOf(told.does(BOT, edit).item, [edit], told.now)).toEqual([
    { write: { ...edit, body: 'Old.', previous: 'New.' } },
  ]);
});
