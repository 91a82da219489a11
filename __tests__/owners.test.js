import { Roster } from '../src/run/gatherers/owners/roster.ts';
import { Workload } from '../src/run/gatherers/owners/workload.ts';
import { planSnapshot } from './support/bundle.js';
import { calendar, event } from './support/calendar.js';
import { startFileServer } from './support/file-server.js';
import { BOT, DAY, issue, OPENED, setUp, story } from './support/planner.js';

const TEAMS = {
  storage: { labels: 'area/db*', add: 'team/storage', members: 'ann' },
  frontend: { labels: 'area/ui', add: 'team/frontend', members: 'bo' },
};
const settingsOf = async (owners) => (await setUp({ owners })).config.features[0].settings;

/** Plans with the look-ups done: no stack trace, and bo as the best-placed person. */
async function routed(config, fields) {
  const life = await story(config, issue(fields));
  const teams =
    life.setup.config.features.at(-1).settings.teams?.filter(({ name }) => name === 'frontend') ?? [];
  life.signals.routing = {
    byTrace: null,
    authorised: [],
    owner: { login: 'bo', reasons: ['knows @all <b>'], teams },
  };
  return life;
}
const kindsOf = (life) => (
  life.run(),
  life.last.operations.map(({ kind, label, login }) => label ?? login ?? kind)
);
const assigning = (more) => ({ action: 'assign', teams: TEAMS, ...more });

test.each([
  ['a label', { owners: assigning() }, { labels: ['area/ui'] }, ['team/frontend', 'bo']],
  [
    'a label that a rule has just added',
    { rules: [{ add: 'area/ui' }], owners: assigning() },
    {},
    ['area/ui', 'team/frontend', 'bo'],
  ],
  [
    "two teams' labels",
    { owners: assigning() },
    { labels: ['area/db/sql', 'area/ui'] },
    ['team/frontend', 'bo'],
  ],
  [
    'an ignored label',
    { owners: assigning({ 'ignore-labels': 'stale' }) },
    { labels: ['area/ui', 'stale'] },
    [],
  ],
  ['an assignee', { owners: assigning() }, { labels: ['area/ui'], assignees: ['di'] }, []],
  ["a rule's assignee", { rules: [{ assign: 'di' }], owners: assigning() }, { labels: ['area/ui'] }, ['di']],
  [
    'a rule that closes it',
    { rules: [{ close: true }], owners: assigning() },
    { labels: ['area/ui'] },
    ['close'],
  ],
  ['a condition that fails', { owners: assigning({ if: 'is_maintainer' }) }, { labels: ['area/ui'] }, []],
  ['no teams in the config', { owners: {} }, {}, ['comment']],
])('an issue with %s', async (_, config, fields, expected) => {
  expect(kindsOf(await routed(config, fields))).toEqual(expected);
});

test('once a person has taken an assignee off, nobody is put on', async () => {
  const life = await routed({ owners: { action: 'assign' } });
  life
    .does(BOT, { kind: 'assign', login: 'ann' })
    .happens('di', { kind: 'unassigned', login: 'ann' }, { assignees: [] });
  expect(life.run()).toEqual([]);
});

test('evidence cannot mention anyone, and a forged suggestion is not applied', async () => {
  const life = await routed({ owners: {} });
  life.run();
  const [{ body }] = life.last.operations;
  expect(body).not.toMatch(/@all|<b>/);
  life.comment(body.replaceAll('bo', 'mallory'), 'mallory').comment('/triage assign', 'di');
  life.signals.routing.authorised = ['di'];
  expect(kindsOf(life)).toEqual(['bo']);
});

test('a team that takes the rest waits while a label is in doubt', async () => {
  const teams = { ...TEAMS, rest: { add: 'team/rest' } };
  const life = await routed({
    questions: { db: 'Is it about data?' },
    rules: [{ if: 'db', add: 'area/db' }],
    owners: { teams },
  });
  life.signals.routing.owner = null;
  expect(kindsOf(life)).toEqual([]);
  life.answers.db = false;
  expect(kindsOf(life)).toEqual(['team/rest']);
});

test.each([
  [{ teams: { a: { labels: 'x' } } }, 'The team "a" would do nothing'],
  [{ teams: { a: { members: [{ output: 'U1' }] } } }, 'A member needs the key "login"'],
  [{ teams: { a: { members: 'ann, bo' } } }, '"ann, bo" cannot be a member'],
  [{ comment: '{{ ownr }}' }, 'owner'],
  [{ 'min-absence': 'long' }, 'a duration such as'],
])('a bad config is refused in case %#', async (owners, message) => {
  await expect(setUp({ owners })).rejects.toThrow(message);
});

test("a calendar's address in the config is refused, and not repeated", async () => {
  const members = [{ login: 'ann', calendar: 'https://calendar.test/private-key' }];
  const { message } = await setUp({ owners: { teams: { a: { members } } } }).catch((error) => error);
  expect(message).toContain('takes the name of an environment variable');
  expect(message).not.toContain('private-key');
});

test('load counts active issues, and idle ones only as a fraction', async () => {
  const now = OPENED + 30 * DAY;
  const ann = (number, more) => issue({ number, assignees: ['Ann'], updatedAt: now - DAY, ...more });
  const idle = Array.from({ length: 20 }, (_, index) => ann(10 + index, { updatedAt: OPENED }));
  const items = [ann(1), ann(2), ann(3, { state: 'closed' }), ann(4, { labels: ['stale'] }), ...idle];
  const workload = new Workload(
    await settingsOf({ 'ignore-labels': 'stale' }),
    items,
    { logins: [BOT], person: null },
    now,
  );
  expect([workload.of('ann', 99), workload.of('ann', 1)]).toEqual([2.5, 1.5]);
  workload.give(2, 'bo');
  expect([workload.of('ann', 99), workload.of('bo', 99)]).toEqual([1.5, 1]);
});

describe('the roster', () => {
  const groups = { 'o/infra': ['ann', 'ops'], 'o/web': ['bo', 'ops'] };
  const live = { teamMembers: async (name) => groups[name] ?? null, assignable: async (logins) => logins };
  async function rosterOf(owners, variables = {}) {
    const [settings, warnings] = [await settingsOf(owners), []];
    const log = { warning: (message) => warnings.push(message) };
    return {
      roster: new Roster(settings, { live, log, now: OPENED, variable: (name) => variables[name] }),
      settings,
      warnings,
    };
  }

  test('an excluded team keeps out its members, but not one who is listed by login', async () => {
    const { roster, settings, warnings } = await rosterOf({
      exclude: '@o/infra',
      teams: { a: { members: ['ann', 'o/web', 'o/hidden'] } },
    });
    expect(await roster.eligible(await roster.membersOf(settings.teams))).toEqual(['ann', 'bo']);
    expect(warnings).toEqual([expect.stringContaining('The members of o/hidden are not known')]);
  });

  test('min-absence says how long an absence is', async () => {
    const feeds = await startFileServer({
      '/a': calendar(event('DTSTART:20260601T000000Z', 'DURATION:PT3H')),
    });
    const teams = { a: { members: [{ login: 'ann', calendar: 'A' }] } };
    const present = async (more) =>
      (await rosterOf({ teams, ...more }, { A: `${feeds.url}/a` })).roster.available(['ann']);
    const results = [await present({}), await present({ 'min-absence': '2h' })];
    await feeds.close();
    expect(results).toEqual([['ann'], []]);
  });

  test.each([
    [undefined, 'the variable is not set'],
    ['some-token', 'the variable holds no https:// address'],
  ])('a calendar variable of %s means available', async (A, why) => {
    const { roster, warnings } = await rosterOf(
      { teams: { a: { members: [{ login: 'ann', calendar: 'A' }] } } },
      { A },
    );
    expect(await roster.available(['ann'])).toEqual(['ann']);
    expect(warnings).toEqual([`The calendar in A cannot be read, as ${why}. Its owner counts as available.`]);
  });
});

test('a snapshot has no list of files, and a stack trace still reaches its team', async () => {
  const owners = {
    action: 'assign',
    teams: { storage: { paths: 'src/db/**', members: 'ann' }, web: { members: 'bo', labels: 'ui' } },
  };
  const records = ['db/pool.py', 'ui/view.py', 'other.py'].map((path, index) => ({
    number: index + 1,
    title: 'Crash',
    body: `File "/srv/src/${path}", line 3, in f`,
  }));
  const { json } = await planSnapshot(JSON.stringify({ owners }), records, {
    files: { CODEOWNERS: '/src/ui/ @o/web' },
  });
  expect(json.items.map(({ operations }) => operations.map(({ login }) => login))).toEqual([
    ['ann'],
    ['bo'],
    [],
  ]);
});
