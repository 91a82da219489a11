import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Database } from '../src/db/database.ts';
import { formatFault } from '../src/files/fault.ts';
import { connectGitHub } from '../src/github/connect.ts';
import { loadHistory } from '../src/history/load-history.ts';
import { itemFromRecord } from '../src/snapshot/item-from-record.ts';
import { snapshotRepository } from '../src/snapshot/snapshot-repository.ts';
import { startGitHub } from './support/github-server.js';

const HOUR = 3_600_000;
const EVENT = { named: [1] };

let github, db, folder, file, said;

async function start(count) {
  const issues = Array.from({ length: count }, (_, at) => ({
    number: at + 1,
    title: at === 0 ? 'Zeppelin export hangs' : `Topic ${at + 1}`,
    created_at: new Date(Date.UTC(2026, 0) + at * HOUR).toISOString(),
  }));
  github = await startGitHub({ issues });
}

async function load({ path = file, ...source } = {}) {
  said = [];
  github?.requests.splice(0);
  const say = (message) => said.push(typeof message === 'string' ? message : formatFault(message));
  const log = { info() {}, secret() {}, notice: say, warning: say };
  const repository = source.repository ?? connectGitHub({ ...github.settings, log }).repository;
  db = new Database(path ?? undefined, repository.name, log);
  const history = await loadHistory({ repository, templates: [], log, db, named: undefined, ...source });
  db.save();
  return history;
}

const numbersOf = (history) => history.issues.map(({ number }) => number);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'history-'));
  file = join(folder, 'db.json');
});

afterEach(async () => {
  rmSync(folder, { recursive: true });
  await github?.close();
  github = undefined;
});

test("a snapshot's history is its issues, oldest first, with their closers", async () => {
  const items = [
    { number: 1, title: 'Moved here', created_at: '2026-03-01T00:00:00Z', body: 'Text <!-- hint -->' },
    {
      number: 2,
      title: 'Old',
      created_at: '2026-01-01T00:00:00Z',
      closed_at: '2026-01-02T00:00:00Z',
      closed_by: { login: 'ann' },
    },
    { number: 3, title: 'A pull request', pull_request: {} },
  ].map(itemFromRecord);
  const history = await load({ repository: snapshotRepository(items) });
  expect(history.issues).toMatchObject([
    { number: 2, closedBy: 'ann' },
    { number: 1, text: 'Text', closedBy: null },
  ]);
});

describe('the store', () => {
  test('is filled once, and then costs one request and no write', async () => {
    await start(150);
    const first = await load();
    const saved = readFileSync(file, 'utf8');
    const second = await load(EVENT);
    expect(second.issues).toEqual(first.issues);
    expect([second.issues.length, second.isWhole, github.requests.length, said]).toEqual([150, true, 1, []]);
    expect(readFileSync(file, 'utf8')).toBe(saved);
  });

  test('follows edits, labels, closes, deletions and transfers', async () => {
    await start(5);
    await load();
    const ann = github.as('ann');
    ann.edit(1, { title: 'Renamed', body: 'New text' });
    ann.label(2, 'bug');
    ann.comment(2, 'A long conversation');
    ann.close(2);
    ann.delete(3);
    ann.transfer(4);
    ann.open({ title: 'New' });
    await load(EVENT);
    github.advance('1d');
    const history = await load();
    expect(numbersOf(history)).toEqual([1, 2, 5, 6]);
    expect(history.find(1)).toMatchObject({ title: 'Renamed', text: 'New text' });
    expect(history.find(2).closedBy).toBe('ann');
    expect(history.find(2).item.timeline[0]).toMatchObject({ kind: 'labeled', label: 'bug', actor: 'ann' });
    expect(JSON.stringify(history.issues)).not.toContain('conversation');
  });

  test('of a large tracker is filled over several event runs, which then check only what they link', async () => {
    await start(620);
    expect((await load(EVENT)).isWhole).toBe(false);
    expect(said).toEqual([expect.stringContaining('not complete yet')]);
    expect((await load(EVENT)).isWhole).toBe(true);
    expect(github.requests).toHaveLength(2);

    github.as('ann').delete(7);
    const history = await load(EVENT);
    expect(github.requests).toHaveLength(1);
    expect(await history.gone([6, 7])).toEqual([7]);
    db.save();
    expect((await load(EVENT)).find(7)).toBeUndefined();
  });

  test.each([
    ['cut short', (text) => text.slice(0, -40), [expect.stringContaining('damaged')]],
    ['garbled', (text) => text.replace('H4sI', 'AAAA'), [expect.stringContaining('damaged')]],
    ['of a later version', (text) => text.replace('{"version":1,"readTo"', '{"version":99,"readTo"'), []],
  ])('that is %s is filled again', async (_, damage, warnings) => {
    await start(3);
    await load();
    writeFileSync(file, damage(readFileSync(file, 'utf8')));
    expect(numbersOf(await load())).toEqual([1, 2, 3]);
    expect(said).toEqual(warnings);
    expect(readFileSync(file, 'utf8')).toContain('{"version":1,"readTo"');
  });
});

describe('with no store', () => {
  test('an event run takes the newest pages and a search, and says so', async () => {
    await start(320);
    const history = await load({ ...EVENT, path: null });
    expect([history.issues.length, history.isWhole, history.find(1).title]).toEqual([
      201,
      false,
      'Zeppelin export hangs',
    ]);
    expect(github.requests).toHaveLength(5);
    expect(said).toEqual([expect.stringMatching(/no history store.*search.*db-path/)]);
  });

  test('a sweep reads every issue', async () => {
    await start(210);
    expect((await load({ path: null })).issues).toHaveLength(210);
  });
});
