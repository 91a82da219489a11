import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asItStood } from '../src/backtest/past.ts';
import { pastIssueOf } from '../src/history/past-issue.ts';
import { itemFromRecord } from '../src/snapshot/item-from-record.ts';
import { backtestSnapshot, closedIssues, day } from './support/backtest.js';
import { folderWith, runCli } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { madeUpRecords } from './support/made-up-history.js';
import { startModelServer } from './support/model-server.js';

const EXPORT = {
  title: 'PDF export hangs on large projects',
  body: 'Open a project with fifty pages and choose Export, then PDF. The progress bar stops at ninety percent.',
};
const THEME = { title: 'Dark theme', body: 'White backgrounds hurt my eyes at night.' };
const LEARN = 'learn: { labels: ["area/*"] }';

let github, model;
afterEach(async () => {
  await Promise.all([github?.close(), model?.close()]);
  github = model = undefined;
});

describe('rules', () => {
  const config = `rules:
  - { name: crash, if: { title: crash }, add: kind/bug }
  - { name: spam, if: { title: casino }, close: true }
  - { name: idle, if: { title: zebra }, add: kind/zoo }`;
  const records = closedIssues(
    { title: 'Crash on start', labels: ['kind/bug'] },
    { title: 'Crash course in the docs', labels: ['kind/docs'] },
    { title: 'Crash that nobody sorted' },
    { title: 'Freeze', labels: ['kind/bug'] },
    { title: 'Hang', labels: ['kind/bug'] },
    { title: 'The casino demo is slow', state_reason: 'completed' },
    { title: 'Crash that is still open', state: 'open', closed_at: null },
    { title: 'Crash fix', pull_request: {} },
  );

  test('are scored against what people did', async () => {
    const { json } = await backtestSnapshot(config, records);
    const figures = { added: 3, right: 1, wanted: 3, precision: 0.333, precisionWhereSorted: 0.5 };
    expect(json).toMatchObject({
      issues: 6,
      total: { ...figures, recall: 0.333, coverage: 0.5 },
      rules: [
        { rule: 'rule crash', issues: 3, ...figures },
        { rule: 'rule spam', issues: 1, added: 0, coverage: 0.167 },
        { rule: 'rule idle', issues: 0, precision: null },
      ],
      labels: [{ label: 'kind/bug', ...figures }],
      closes: [{ number: 6, afterWarning: false, outcome: 'completed' }],
      duplicates: null,
      owners: null,
      model: { asked: false, calls: 0 },
    });
    expect(json.misses.map(({ kind, number }) => `${kind} ${number}`)).toEqual([
      'wrong-close 6',
      'wrong-label 2',
      'missed-label 5',
      'missed-label 4',
    ]);
  });

  test('are shown as tables, in which a title cannot steer the terminal', async () => {
    const hostile = records.with(5, { ...records[5], title: 'casino\n::error::\x1b[2J' });
    const { status, stdout } = await backtestSnapshot(config, hostile, { args: [] });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^6 closed issues from 2025-01-01 to 2025-01-06/);
    expect(stdout).toMatch(/^rule crash +3 +3 +3 +33\.3% +50\.0% +33\.3% +50\.0%$/m);
    expect(stdout).toMatch(/^#6 +casino .* at once +rule spam.* completed$/m);
    expect([stdout.includes('\x1b'), /^::/m.test(stdout)]).toEqual([false, false]);
  });

  test('see each issue as it was opened', async () => {
    const rename = { from: 'Help', to: 'Crash' };
    const { json } = await backtestSnapshot(
      `rules:
  - { name: new-title, if: { title: crash }, add: a }
  - { name: later, if: 'has_label("fixed") or comments > 0 or assignees > 0 or age_days > 0', add: b }
  - { name: old-title, if: { title: help }, add: bug }`,
      closedIssues({
        title: 'Crash',
        labels: ['bug', 'fixed'],
        assignees: ['ann'],
        comments: 4,
        timeline: [{ event: 'renamed', actor: 'ann', created_at: day(2), rename }],
      }),
    );
    expect(json.rules.map(({ issues }) => issues)).toEqual([0, 0, 1]);
    expect(json.total.precision).toBe(1);
  });
});

describe('only the past is in view', () => {
  test('a label is learned once people have put it on, and not before', async () => {
    const labelledAt = (timeOf) =>
      madeUpRecords(60).map((record) => ({
        ...record,
        timeline: [{ event: 'labeled', actor: 'ann', label: record.labels[0], created_at: timeOf(record) }],
      }));
    const atOnce = await backtestSnapshot(
      LEARN,
      labelledAt(({ created_at }) => created_at),
    );
    expect(atOnce.json.total).toMatchObject({ wanted: 60, precision: 1 });
    expect(atOnce.json.periods.map(({ coverage }) => Math.round(coverage))).toEqual([0, 1, 1]);
    const yearsLater = await backtestSnapshot(
      LEARN,
      labelledAt(() => day(1)),
    );
    expect(yearsLater.json.total).toMatchObject({ wanted: 60, added: 0 });
  });

  test('--last learns from all that is older, and leaves the stored model alone', async () => {
    const topics = { 'area/print': ['printer', 'toner', 'paper'], 'area/mail': ['smtp', 'inbox', 'bounce'] };
    const newer = madeUpRecords(230, { topics }).slice(200);
    const db = '{"format":"triage-db","version":1,\n"snapshot learn-v1":"kept"\n}\n';
    const { json, cwd } = await backtestSnapshot(LEARN, [...madeUpRecords(200), ...newer], {
      args: ['--json', '--last', 4, '--db-path', 'db.json'],
      files: { 'db.json': db },
    });
    expect(json).toMatchObject({ issues: 4, total: { added: 4, right: 4 } });
    expect(readFileSync(join(cwd, 'db.json'), 'utf8')).toBe(db);
  });

  test('an original is not found by a title that it got later', async () => {
    const recallIf = async (timeline) => {
      const records = closedIssues({ title: EXPORT.title, timeline }, { ...EXPORT, duplicate_of: 1 });
      return (await backtestSnapshot('duplicates: {}', records)).json.duplicates.recallAt10;
    };
    const rename = { from: 'Help', to: EXPORT.title };
    expect([await recallIf([]), await recallIf([{ event: 'renamed', created_at: day(9), rename }])]).toEqual([
      1, 0,
    ]);
  });

  test('an older issue is as it stood', () => {
    const later = { actor: 'ann', created_at: day(8) };
    const item = itemFromRecord({
      ...closedIssues({ title: 'a', closed_at: day(9), closed_by: 'ann', labels: ['old', 'new'] })[0],
      assignees: ['ann'],
      timeline: [
        { event: 'labeled', label: 'old', actor: 'ann', created_at: day(2) },
        { event: 'labeled', label: 'new', ...later },
        { event: 'assigned', assignee: 'ann', ...later },
      ],
    });
    expect(asItStood(pastIssueOf(item, []), Date.parse(day(5)))).toMatchObject({
      closedAt: null,
      closedBy: null,
      item: { state: 'open', labels: ['old'], assignees: [], updatedAt: Date.parse(day(2)) },
    });
  });
});

test('duplicates are scored from GitHub, with the closes that would follow, and nothing is written', async () => {
  github = await startGitHub({
    issues: closedIssues(
      { ...EXPORT, closed_at: day(30) },
      { ...THEME, duplicate_of: 6 },
      { ...EXPORT, duplicate_of: 1, state_reason: 'duplicate' },
      { title: 'Drucken bleibt stehen', duplicate_of: 1, state_reason: 'duplicate' },
      EXPORT,
      { title: 'Schwarze Farben' },
    ),
    files: { '.github/triage.yml': 'duplicates: { close-after: 3d }' },
  });
  const cwd = folderWith();
  const args = ['backtest', '--repo', 'o/r', '--json', '--html', 'out/page.html'];
  const { json } = await runCli(args, { servers: [github], cwd });
  expect(json.duplicates).toMatchObject({
    marked: 2,
    recallAt5: 0.5,
    commentsOnMarked: 1,
    commentPrecision: 1,
    exactCommentPrecision: 1,
    commentsOnOthers: 1,
  });
  expect(json.closes).toMatchObject([
    { number: 3, afterWarning: true, outcome: 'duplicate' },
    { number: 5, afterWarning: true, outcome: 'completed' },
  ]);
  expect(json.misses.at(-1)).toMatchObject({ kind: 'missed-duplicate', number: 4 });
  expect(readFileSync(join(cwd, 'out/page.html'), 'utf8')).toContain(`href="${github.apiUrl}/o/r/issues/4"`);
  expect(github.writes).toEqual([]);
});

test('owners are scored with and without self-assigned issues, and a newcomer is not foreseen', async () => {
  const handlers = { 'area/db': 'ann', 'area/ui': 'bo', 'area/auth': 'cy' };
  const records = madeUpRecords(50).map((record, at) => ({
    ...record,
    assignees: [at >= 48 ? 'newcomer' : handlers[record.labels[0]]],
    ...(at >= 40 && at < 45 && { user: handlers[record.labels[0]] }),
  }));
  const { json } = await backtestSnapshot('owners: {}', records);
  expect(json.owners.newest).toEqual({
    assigned: { issues: 10, topThree: 0.8 },
    withoutSelfAssigned: { issues: 5, topThree: 0.6 },
  });
  expect(json.owners.all.assigned.issues).toBe(50);
});

test('model calls are only counted, even with a key, unless --ask-model', async () => {
  model = await startModelServer({ answers: { bug: true } });
  const config = `questions: { bug: Is it broken? }
duplicates: { embeddings: gemini-embedding-001, max: 0 }
rules: [{ if: { all: [{ title: app }, bug] }, add: bug }]`;
  const records = closedIssues({ title: 'App fails', labels: ['bug'] }, { title: 'App idea' }, THEME);
  const replay = (...args) => backtestSnapshot(config, records, { servers: [model], args });

  const { stdout, stderr } = await replay();
  expect(stdout).toContain('would take 2 model calls on 2 issues');
  expect([model.requests, stderr]).toEqual([[], '']);
  expect((await replay('--json', '--ask-model')).json).toMatchObject({
    model: { asked: true, calls: 2, issues: 2 },
    total: { added: 2, right: 1 },
  });
  expect(model.requests.filter(({ api }) => api !== 'embed')).toHaveLength(2);
});

test.each([
  ['no closed issue', [], [{ number: 1, title: 'a' }], 'no closed issue to replay'],
  ['--last 0', ['--last', 0], undefined, '--last is "0". Write a whole number'],
  ['--ask-model with no key', ['--ask-model'], undefined, 'needs a key'],
  ['a folder for --html', ['--html', '.github'], undefined, 'it is a folder'],
  ['an item', [1], undefined, '"1"'],
])('%s is refused', async (_, args, records, message) => {
  const { status, stdout, stderr } = await backtestSnapshot(LEARN, records ?? closedIssues(THEME), { args });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
});
