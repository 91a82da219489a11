import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sortedIssue } from '../src/features/learn/examples.ts';
import { pastIssueOf } from '../src/history/past-issue.ts';
import { Ledger } from '../src/item/ledger.ts';
import { itemFromRecord } from '../src/snapshot/item-from-record.ts';
import { folderWith, issueEvent, planSnapshot, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { madeUpRecords } from './support/made-up-history.js';

const CONFIG = 'learn: { labels: ["area/*"] }';
const US = 'github-actions[bot]';
const HISTORY = madeUpRecords(60);
const DATABASE = { title: 'Postgres migration drops the schema' };
const DIALOG = { title: 'The dialog button has the wrong font' };

const event = (kind, actor, label) => ({ event: kind, actor, label, created_at: '2026-01-01T00:00:00Z' });
const added = ({ operations }) => operations.map(({ label }) => label);
const opened = (...records) =>
  records.map((record, at) => ({ number: 101 + at, created_at: '2026-01-01T00:00:00Z', ...record }));

describe('on a snapshot', () => {
  test('a sweep fills only an empty family, says which words decided, and lets people win', async () => {
    const takenOff = [event('labeled', US, 'area/db'), event('unlabeled', 'ann', 'area/db')];
    const { json, stderr } = await planSnapshot(CONFIG, [
      ...HISTORY,
      ...opened(
        DATABASE,
        { title: 'Zebra quilt' },
        { title: 'Slow query in a transaction on an index', labels: ['area/ui'] },
        { ...DATABASE, timeline: takenOff },
        { ...DATABASE, pull_request: {} },
      ),
    ]);
    expect(json.items.map(added)).toEqual([['area/db'], [], [], [], []]);
    const [fresh, , labelled, corrected, pull] = json.items;
    expect(fresh.operations[0].because).toMatch(/^learn: the words .*"Postgres".* \(score .*, threshold/);
    expect(fresh.learned).toHaveLength(3);
    expect(labelled.learned[0].label).toBe('area/db');
    expect(corrected.held).toMatchObject([{ label: 'area/db', why: 'a person took it off' }]);
    expect(pull.learned).toBeUndefined();
    expect(stderr).toContain('trained on 61 issues');
  });

  test("a named issue's own labels do not reach its scores", async () => {
    const scoresWith = async (labels) => {
      const records = [...HISTORY, ...opened({ ...DATABASE, state: 'closed', labels })];
      return (await planSnapshot(CONFIG, records, { args: [101] })).json.items[0].learned;
    };
    const scores = await scoresWith(['area/ui']);
    expect(scores[0].label).toBe('area/db');
    expect(await scoresWith([])).toEqual(scores);
  });

  test.each([
    ['a person', 'ann', ['area/db']],
    ['the action', US, []],
  ])('labels that only %s has put on', async (_, actor, expected) => {
    const records = HISTORY.map((record) => ({
      ...record,
      state: 'open',
      closed_at: null,
      timeline: [event('labeled', actor, record.labels[0])],
    }));
    const { json } = await planSnapshot(CONFIG, [...records, ...opened(DATABASE)], { args: [101] });
    expect(added(json.items[0])).toEqual(expected);
  });
});

describe('what an issue teaches', () => {
  const ours = event('labeled', US, 'area/db');
  const closedBy = (actor) => ({ state: 'closed', timeline: [ours, event('closed', actor)] });
  test.each([
    ['a label with no event', {}, ['area/db']],
    ['our label alone', { timeline: [ours] }, undefined],
    ['our label, and a maintainer closed it', closedBy('ann'), ['area/db']],
    ['our label, and its author closed it', closedBy('reporter'), []],
    ['our label, and we closed it', closedBy(US), undefined],
    ['our label, and another bot closed it', closedBy('stale[bot]'), undefined],
    [
      'our label, and a person added one beside it',
      { labels: ['area/db', 'area/ui'], timeline: [ours, event('labeled', 'ann', 'area/ui')] },
      ['area/db', 'area/ui'],
    ],
    [
      'our label, and a person added another kind',
      { labels: ['area/db', 'bug'], timeline: [ours, event('labeled', 'ann', 'bug')] },
      undefined,
    ],
    ['no label, open', { labels: [] }, undefined],
    ['no label, closed', { labels: [], state: 'closed' }, []],
  ])('%s', (_, record, labels) => {
    const item = itemFromRecord({ number: 1, title: 'a', user: 'reporter', labels: ['area/db'], ...record });
    const ledger = new Ledger(item, { logins: [US], person: null });
    expect(sortedIssue(pastIssueOf(item, []), ledger, ['area/*'])?.labels).toEqual(labels);
  });
});

describe('on GitHub', () => {
  let github, db;
  const start = async (config = CONFIG) => {
    github = await startGitHub({ issues: HISTORY, files: { '.github/triage.yml': config } });
    db = join(folderWith(), 'db.json');
  };
  afterEach(() => github.close());

  const run = (trigger) =>
    runAction({ github, event: trigger, inputs: { 'db-path': db }, now: github.now() });
  const readsHistory = () => github.requests.some(({ body }) => /\bissues\(/.test(body?.query ?? ''));
  async function open(report) {
    const number = github.as('bo').open(report);
    github.requests.length = 0;
    const { status, stdout } = await run(issueEvent(number));
    return { status, stdout, labels: github.issue(number).labels };
  }

  test('an event run only predicts, from what a sweep has stored', async () => {
    await start();
    expect((await run()).stdout).toContain('trained on 60 issues');
    expect((await run()).stdout).not.toContain('trained on');

    expect(await open(DATABASE)).toMatchObject({ status: 0, labels: ['area/db'] });
    expect(readsHistory()).toBe(false);

    github.state().labels.delete('area/ui');
    expect((await open(DIALOG)).labels).toEqual([]);

    github.state().setFiles({ '.github/triage.yml': 'learn: { labels: ["area/*"], precision: 0.7 }' });
    expect(await open(DATABASE)).toMatchObject({
      labels: [],
      stdout: expect.stringContaining('no trained model for these settings'),
    });
  });

  test('with no model it says what to schedule, and the rest of the config runs', async () => {
    await start(`${CONFIG}\nrules: [{ add: new }]`);
    const { status, stdout, labels } = await open(DATABASE);
    expect([status, labels, readsHistory()]).toEqual([0, ['new'], false]);
    expect(stdout).toMatch(/::notice::learn has no trained model.*db-path.*schedule a sweep/);
  });

  test('a damaged model is trained anew', async () => {
    await start();
    await run();
    writeFileSync(db, readFileSync(db, 'utf8').replace(/(learn-v\d+":".{200}).{8}/, '$1AAAAAAAA'));
    const number = github.as('bo').open(DIALOG);
    expect((await run()).stdout).toMatch(/is damaged[^]*trained on 60 issues/);
    expect(github.issue(number).labels).toEqual(['area/ui']);
  });

  test('a history that cannot be read defers the item, and the rest of the config runs', async () => {
    await start(`${CONFIG}\nrules: [{ add: new }]`);
    const number = github.as('bo').open(DATABASE);
    const on = ({ body }) => body?.query?.includes('nodes { ...issue }');
    github.fail('rate-limit', { on, times: Infinity, seconds: 3600 });
    const { status, plan } = await run();
    expect([status, github.issue(number).labels]).toEqual([0, ['new']]);
    expect(plan.items).toMatchObject([{ status: 'deferred', note: expect.stringMatching(/^learn cannot/) }]);
  });
});
