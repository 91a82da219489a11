import * as fc from 'fast-check';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '../src/files/fault.ts';
import { itemFromRecord, readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { snapshotRepository } from '../src/snapshot/snapshot-repository.ts';
import { MAX_RECORD_BYTES } from '../src/snapshot/split-records.ts';
import { snapshotRecord } from '../src/snapshot/write-snapshot.ts';
import { dataPath, describeWithData, readJsonLines } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';

const folder = mkdtempSync(join(tmpdir(), 'snapshot-'));
const file = join(folder, 'items.jsonl');
afterAll(() => rmSync(folder, { recursive: true }));

function read(content) {
  writeFileSync(file, content);
  return readSnapshot(file);
}
const day = (n) => `2026-01-0${n}T00:00:00Z`;
const at = (n) => Date.parse(day(n));
const item = (record) => itemFromRecord({ number: 1, title: 'A', ...record });

describe('the file', () => {
  const records = [
    { number: 1, title: 'Café', body: 'a "}" \\' },
    { number: 2, title: '[{' },
  ];
  const lines = records.map((record) => `${JSON.stringify(record)}\n`).join('');

  test.each([
    ['JSON Lines', lines],
    ['CRLF, blank lines and a byte-order mark', `\uFEFF${lines.replaceAll('\n', '\r\n\r\n')}`],
    ['an array', JSON.stringify(records)],
    ['an indented array', JSON.stringify(records, null, 2)],
    ['an array for each page', records.map((record) => JSON.stringify([record])).join('')],
    ['a record repeated exactly', lines + lines],
    ['gzip', gzipSync(lines)],
    ['UTF-16', Buffer.from(`\uFEFF${lines}`, 'utf16le')],
    ['big-endian UTF-16, gzipped', gzipSync(Buffer.from(lines, 'utf16le').swap16())],
    ['Windows-1252', Buffer.from(lines, 'latin1')],
    ['decomposed accents', lines.normalize('NFD')],
  ])('may be %s', (_, content) => {
    expect(read(content)).toEqual(records.map(itemFromRecord));
  });

  test.each(['', '[]\n'])('may be empty: %j', (content) => expect(read(content)).toEqual([]));

  test.each([
    ['broken JSON', '{"number": 3, title: "A"}', /:3: The record is not valid JSON/],
    [
      'an unclosed string',
      '{"number": 3, "title": "A}\n{"number": 4, "title": "B"}',
      /:3: The record is not valid/,
    ],
    ['a cut record', '{"number": 3', /:3: The record is not closed/],
    ['a cut array', '[{"number": 3, "title": "A"},', /:3: The array is not closed/],
    ['CSV', 'number,title', /:3: Expected a record .* found "number,title"/],
    ['no title', '{"number": 3}', /:3: "title" is missing/],
    ['a number as text', '{"number": "3", "title": "A"}', /:3: "number" must be a whole number, not "3"/],
    [
      'a local date',
      '{"number": 3, "title": "A", "created_at": "01/02/2026"}',
      /:3: "created_at" must be a time/,
    ],
    [
      'a day that does not exist',
      '{"number": 3, "title": "A", "created_at": "2026-02-30"}',
      /must be a time/,
    ],
    [
      'an unknown state',
      '{"number": 3, "title": "A", "state": "done"}',
      /:3: "state" must be open or closed/,
    ],
    ['labels as text', '{"number": 3, "title": "A", "labels": "a,b"}', /:3: "labels" must be a list/],
    [
      'an event with no time',
      '{"number": 3, "title": "A", "timeline": [{"event": "closed"}]}',
      /timeline\[0\].created_at/,
    ],
    ['a later version', '{"snapshot_version": 2}', /:3: .*version 2/],
    ['two different records of a number', '{"number": 2, "title": "B"}', /:3: #2 is also on line 2/],
    ['several faults', '{"number": 3}\n{"title": "A"}', /:3: "title".*\n.*:4: "number"/],
    ['a record over the limit', `{"body": "${'a'.repeat(MAX_RECORD_BYTES)}"}`, /:3: .*limit of 16 MiB/],
  ])('is refused for %s', (_, tail, message) => {
    expect(() => read(lines + tail)).toThrow(message);
  });

  test('is refused if it is missing, a folder or damaged', () => {
    expect(() => readSnapshot(join(folder, 'none'))).toThrow(/no such snapshot/);
    expect(() => readSnapshot(folder)).toThrow(/folder/);
    expect(() => read(gzipSync(lines).subarray(0, 30))).toThrow(/cut short/);
  });
});

describe('a record', () => {
  test.each([
    [
      'with only a number and a title',
      {},
      { body: '', state: 'open', author: null, labels: [], timeline: [], pull: null },
    ],
    [
      'with a time that has no zone',
      { created_at: '2026-01-02 00:00' },
      { createdAt: at(2), updatedAt: at(2) },
    ],
    [
      'from REST',
      {
        body: 'a\r\nb',
        user: { login: 'renovate[bot]', type: 'Bot' },
        state: 'closed',
        state_reason: 'not_planned',
        labels: [{ name: 'bug' }],
        assignees: [{ login: 'ann' }],
        type: { name: 'Bug' },
        comments: 3,
        reactions: { total_count: 2 },
      },
      {
        body: 'a\nb',
        authorIsBot: true,
        closeReason: 'not-planned',
        labels: ['bug'],
        assignees: ['ann'],
        type: 'Bug',
        comments: 3,
        reactions: 2,
      },
    ],
    [
      'from gh issue list',
      {
        author: { login: 'app/dependabot', is_bot: true },
        state: 'OPEN',
        stateReason: '',
        closedAt: '0001-01-01T00:00:00Z',
        reactionGroups: [{ content: 'HEART', users: { totalCount: 4 } }],
        comments: [
          {
            id: 'IC_x',
            url: 'https://example.com/1#issuecomment-7',
            author: { login: 'bo' },
            body: 'Hi',
            createdAt: day(2),
          },
        ],
      },
      {
        author: 'dependabot[bot]',
        closedAt: null,
        reactions: 4,
        comments: 1,
        timeline: [{ kind: 'commented', id: 7, actor: 'bo', at: at(2) }],
      },
    ],
    [
      'from gh pr list',
      {
        author: { login: 'ann' },
        state: 'MERGED',
        headRefName: 'fix',
        files: [{ path: 'a.js' }],
        changedFiles: 101,
        additions: 3,
        deletions: 4,
        reviewRequests: [{ login: 'bo' }, { name: 'Docs', slug: 'org/docs' }],
        reviews: [{ author: { login: 'bo' }, state: 'CHANGES_REQUESTED', submittedAt: day(3) }],
        commits: [{ oid: 'abc', committedDate: day(2) }],
      },
      {
        state: 'closed',
        pull: {
          headBranch: 'fix',
          merged: true,
          files: ['a.js'],
          filesComplete: false,
          changedLines: 7,
          requestedReviewers: ['bo', 'org/docs'],
        },
        timeline: [
          { kind: 'pushed', actor: 'ann' },
          { kind: 'reviewed', state: 'changes-requested' },
        ],
      },
    ],
    [
      'of a pull request',
      { pull_request: {}, files: ['a', 'b'], head: { ref: 'x' }, base: { ref: 'main' } },
      {
        pull: {
          headBranch: 'x',
          baseBranch: 'main',
          filesComplete: true,
          changedFiles: 2,
          changedLines: null,
        },
      },
    ],
    [
      'of a pull request without its files',
      { pull_request: {} },
      { pull: { files: [], filesComplete: false } },
    ],
    [
      "with REST's timeline, out of order",
      {
        timeline: [
          { event: 'subscribed' },
          { event: 'commented', id: 5, user: { login: 'bo' }, created_at: day(2), updated_at: day(4) },
          { event: 'labeled', label: { name: 'bug' }, actor: null, created_at: day(1) },
          {
            event: 'review_requested',
            requested_team: { slug: 'docs', html_url: 'https://example.com/orgs/o/teams/docs' },
            created_at: day(3),
          },
        ],
      },
      { timeline: [{ label: 'bug', actor: null }, { id: 5, editedAt: at(4) }, { reviewer: 'o/docs' }] },
    ],
  ])('%s', (_, record, expected) => {
    expect(item(record)).toMatchObject(expected);
  });

  test('of any shape is read or refused, and never crashes', () => {
    const event = { event: 'commented', created_at: day(1) };
    const keys = [
      ...Object.keys(snapshotRecord(item({ pull_request: {} }))),
      'author',
      'reviews',
      'reactionGroups',
    ];
    fc.assert(
      fc.property(
        fc.constantFrom(...keys),
        fc.constantFrom('id', 'actor', 'reactions', 'body'),
        fc.jsonValue({ maxDepth: 2 }),
        (key, inner, value) => {
          for (const record of [{ [key]: value }, { timeline: [{ ...event, [inner]: value }] }]) {
            try {
              expect(item(record).number).toBeGreaterThan(0);
            } catch (error) {
              expect(error).toBeInstanceOf(InputError);
            }
          }
        },
      ),
      fuzzOptions(600),
    );
  });
});

test('an item reads back from its record unchanged', () => {
  const shape = (model, optional = []) =>
    fc.record(model, {
      noNullPrototype: true,
      requiredKeys: Object.keys(model).filter((key) => !optional.includes(key)),
    });
  const one = fc.constantFrom;
  const [text, count, time] = [fc.string(), fc.nat(), fc.integer({ min: 0, max: 2e12 })];
  const login = one('ann', 'Bo', 'renovate[bot]');
  const reviewer = one('ann', 'org/docs');
  const reason = one('completed', 'not-planned', 'duplicate', null);
  const event = (model, optional) => shape({ ...model, at: time, actor: fc.option(login) }, optional);
  const events = fc.oneof(
    event({ kind: one('labeled', 'unlabeled'), label: text }),
    event({ kind: one('commented'), id: count, body: text, editedAt: time, thumbsDown: count }, [
      'editedAt',
      'thumbsDown',
    ]),
    event({ kind: one('edited', 'pushed', 'drafted', 'readied', 'reopened', 'locked', 'unlocked') }),
    event({ kind: one('comment-deleted'), author: login }),
    event({ kind: one('renamed'), from: text, to: text }),
    event({ kind: one('typed'), type: fc.option(text) }),
    event({ kind: one('assigned', 'unassigned'), login }),
    event({ kind: one('review-requested', 'review-request-removed'), reviewer }),
    event({ kind: one('reviewed'), state: one('approved', 'changes-requested', 'commented', 'dismissed') }),
    event({ kind: one('closed'), reason }),
  );
  const pull = shape({
    ...{
      headBranch: text,
      baseBranch: text,
      headCommit: fc.option(text),
      draft: fc.boolean(),
      merged: fc.boolean(),
    },
    ...{
      files: fc.array(text),
      filesComplete: fc.boolean(),
      changedFiles: count,
      changedLines: fc.option(count),
    },
    requestedReviewers: fc.array(reviewer),
  });
  const items = shape(
    {
      ...{
        number: fc.integer({ min: 1 }),
        title: text,
        body: text,
        author: fc.option(login),
        authorIsBot: fc.boolean(),
      },
      ...{
        association: one('NONE', 'MEMBER'),
        state: one('open', 'closed'),
        closeReason: reason,
        locked: fc.boolean(),
      },
      ...{
        createdAt: time,
        updatedAt: time,
        closedAt: fc.option(time),
        labels: fc.array(text),
        assignees: fc.array(login),
      },
      ...{
        type: fc.option(text),
        reactions: count,
        comments: count,
        pull: fc.option(pull),
        duplicateOf: count,
      },
      timeline: fc.array(events).map((list) => list.sort((left, right) => left.at - right.at)),
    },
    ['duplicateOf'],
  ).map((any) => ({
    ...any,
    authorIsBot: any.authorIsBot || any.author === 'renovate[bot]',
    closeReason: any.state === 'open' ? null : any.closeReason,
  }));
  fc.assert(
    fc.property(items, (original) => {
      expect(itemFromRecord(JSON.parse(JSON.stringify(snapshotRecord(original))))).toEqual(original);
    }),
    fuzzOptions(150),
  );
});

test('a snapshot of version 1 still opens', () => {
  const stored = join('__tests__', 'fixtures', 'snapshot-v1.jsonl');
  expect(readSnapshot(stored)).toMatchObject([
    {
      number: 1,
      closeReason: 'not-planned',
      labels: ['bug'],
      timeline: [
        { kind: 'labeled' },
        { kind: 'edited' },
        { kind: 'commented', editedAt: at(4), thumbsDown: 1 },
      ],
    },
    {
      number: 2,
      pull: { files: ['a.js'], filesComplete: false, changedLines: 9, requestedReviewers: ['org/docs'] },
    },
  ]);
});

test('a snapshot answers as a repository does', async () => {
  const timeline = [{ event: 'unlabeled', label: { name: 'old' }, created_at: day(3) }];
  const repository = snapshotRepository([
    item({ number: 1, created_at: day(3), labels: ['Bug'], timeline }),
    item({ number: 2, created_at: day(2), pull_request: {} }),
    item({ number: 3, created_at: day(1) }),
    item({ number: 4, created_at: day(2), state: 'closed', labels: ['bug'] }),
  ]);
  expect(await repository.listOpen(at(2))).toMatchObject([{ number: 2, isPull: true }, { number: 1 }]);
  expect(await repository.readItems([9, 4])).toMatchObject([
    { number: 9, unread: 'missing' },
    { state: 'closed' },
  ]);
  expect(await repository.labels()).toEqual([{ name: 'old' }, { name: 'bug' }]);
});

describeWithData('real exports', () => {
  test('each is read whole', () => {
    for (const name of readdirSync(dataPath('issues')).filter((set) => !/^(rust|quarkus)/.test(set))) {
      const sizes = (list) => list.map(({ number, timeline = [] }) => `${number}:${timeline.length}`).join();
      expect(sizes(readSnapshot(dataPath('issues', name)))).toBe(sizes(readJsonLines('issues', name)));
    }
  });
});
