import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith, issueEvent } from './support/bundle.js';
import { calendar, event } from './support/calendar.js';
import { PNG, startFileServer } from './support/file-server.js';
import { startModelServer } from './support/model-server.js';
import { closeAll, kept, repositoryWith } from './support/owners.js';

afterEach(closeAll);

const TEAMS = {
  storage: {
    owns: 'Databases and backups',
    labels: 'area/db',
    paths: 'src/db/**',
    add: 'team/storage',
    members: ['ann'],
  },
  frontend: { owns: 'Pages and buttons', add: 'team/frontend', members: ['bo', 'cy'] },
};
const SOURCES = { 'src/db/pool.js': '', 'src/ui/view.js': '', 'src/net/socket.js': '', 'ci/run.js': '' };
const trace = (...paths) =>
  ['```', 'TypeError', ...paths.map((path) => `    at f (/app/${path}:12:1)`), '```'].join('\n');
const assigning = (teams, more) => ({ owners: { action: 'assign', teams, ...more } });

function artifactsOf({ workspace }) {
  const folder = join(workspace, 'artifacts');
  return readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
}

test('a stack trace reaches its team by paths, CODEOWNERS or blame, with no model call', async () => {
  const { github, report, run } = await repositoryWith(assigning(TEAMS, { exclude: 'o/infra' }), {
    files: { ...SOURCES, CODEOWNERS: '/src/ui/ @o/frontend\n/ci/ @o/infra' },
    blame: { 'src/net/socket.js': [{ from: 1, to: 20, author: 'cy', at: '2026-12-01T00:00:00Z' }] },
  });
  const model = await kept(startModelServer());
  const byPath = await report({ body: trace('node_modules/x/src/ui/view.js', 'src/db/pool.js') }, { model });
  expect(byPath.issue).toMatchObject({ labels: ['team/storage'], assignees: ['ann'], comments: [] });
  expect(byPath.stdout).toContain('the stack trace runs through src/db/pool.js');
  expect(byPath.outputs.assignee).toBe('ann');

  const byBlame = await report({ body: trace('src/net/socket.js') }, { model });
  expect(byBlame.issue).toMatchObject({ labels: ['team/frontend'], assignees: ['cy'] });
  const byOwners = await report({ body: trace('ci/run.js', 'src/ui/view.js') }, { model });
  expect(byOwners.issue).toMatchObject({ labels: ['team/frontend'], assignees: ['bo'] });
  await run({ model });
  expect([github.writes, model.requests]).toEqual([[], []]);
});

test('the model sees what teams own and never their names; below confidence there is no team', async () => {
  const { report } = await repositoryWith({ ...assigning(TEAMS), model: { review: 'never' } });
  const model = await kept(startModelServer({ answers: { owning_team: 't1' } }));
  expect((await report({}, { model })).issue).toMatchObject({ labels: ['team/storage'], assignees: ['ann'] });
  const sent = JSON.stringify(model.requests.map(({ body }) => body));
  expect(sent).toContain('Databases and backups');
  expect(sent).not.toMatch(/storage|frontend/);

  model.answers = { owning_team: { value: 't1', confidence: 0.5 } };
  expect((await report({}, { model })).issue).toMatchObject({ labels: [], assignees: [] });
});

test("a model's team is reviewed before it leads to a comment", async () => {
  const { report } = await repositoryWith({ owners: { teams: TEAMS } });
  const answers = ({ model }) => ({ owning_team: model.includes('pro') ? 't1' : 't2' });
  const { issue } = await report({}, { model: await kept(startModelServer({ answers })) });
  expect(issue.comments[0].body).toContain('`ann` (storage)');
});

test('an absent member is passed over, and no calendar shows anywhere', async () => {
  const holiday = calendar(event('DTSTART;VALUE=DATE:20261221', 'SUMMARY:Private surgery'));
  const feeds = await kept(
    startFileServer({ '/private-1.ics': holiday, '/private-2.ics': 'Private surgery' }),
  );
  const members = [
    { login: 'ann', calendar: 'ANN_CALENDAR' },
    { login: 'bo', calendar: 'BO_CALENDAR', output: 'U123' },
  ];
  const { github, run } = await repositoryWith(
    assigning({ core: { members } }, { comment: '@{{ owner }} {{ evidence }}' }),
  );
  for (const title of ['One', 'Two']) github.as('visitor').open({ title });
  const result = await run({
    env: { ANN_CALENDAR: `${feeds.url}/private-1.ics`, BO_CALENDAR: `${feeds.url}/private-2.ics` },
  });

  expect(github.issues().map(({ assignees }) => assignees)).toEqual([['bo'], ['bo']]);
  expect(github.issue(1).comments[0].body).toMatch(/^@bo has /);
  expect(result.outputs.assignee).toBe('U123');
  expect(result.stdout).toContain('The calendar in BO_CALENDAR cannot be read');
  expect(feeds.requests.map(({ authorization }) => authorization)).toEqual([undefined, undefined]);
  expect(JSON.stringify([result, artifactsOf(result), github.issues()])).not.toMatch(/private-\d|surgery/);
});

test.each(['assign', 'suggest'])('%s spreads 30 issues evenly over three equal members', async (action) => {
  const { github, run } = await repositoryWith({
    owners: { action, teams: { core: { members: ['ann', 'bo', 'cy', 'gone'] } } },
  });
  const shares = () => {
    const owners = github
      .issues()
      .map(({ assignees, comments }) => assignees[0] ?? /`(\w+)`/.exec(comments[0].body)[1]);
    return ['ann', 'bo', 'cy'].map((login) => owners.filter((owner) => owner === login).length);
  };
  // Numbers that are all alike modulo three, so that only the load can spread them.
  const open = (count) => {
    for (let made = 0; made < count; made++)
      github
        .state()
        .add({ number: github.state().lastNumber + 3, title: 'Backup fails', created_at: github.now() });
  };
  open(28);
  await run();
  for (let event = 0; event < 2; event++) {
    open(1);
    await run({ event: issueEvent(github.state().lastNumber) });
  }
  expect(shares()).toEqual([10, 10, 10]);
});

test('a suggestion is applied once, and only on the word of someone with triage rights', async () => {
  const { github, report, run, say } = await repositoryWith({ owners: { teams: TEAMS } });
  const { number, issue } = await report({ labels: ['area/db'] });
  expect(issue.assignees).toEqual([]);
  expect(issue.comments[0].body).toMatch(
    /^Suggested owner: `ann` \(storage\), who has no active issues\.[^@]*$/,
  );

  say('visitor', number, '/triage assign');
  say('reader', number, '/triage assign');
  await run(say('tri', number, '> /triage assign\n\nNot yet.'));
  expect(github.writes).toEqual([]);

  const command = say('tri', number, '/triage assign');
  expect((await run(command)).outputs.assignee).toBe('ann');
  expect(github.issue(number).assignees).toEqual(['ann']);
  await run(command);
  expect(github.writes).toEqual([]);
  github.as('di').unassign(number, 'ann');
  await run(command);
  expect(github.writes).toEqual([]);
});

test("/triage runs triage again, once, and a stranger's does not", async () => {
  const { github, run, say } = await repositoryWith({ owners: { teams: TEAMS } });
  const number = github.as('visitor').open({ title: 'It broke', labels: ['area/db'] });
  await run(say('visitor', number, '/triage'));
  expect(github.writes).toEqual([]);
  await run(say('tri', number, '/triage'));
  expect(github.issue(number).comments.at(-1).body).toContain('`ann`');

  github.as('di').label(number, 'team/frontend');
  const again = say('tri', number, '/triage');
  await run(again);
  const ours = github.issue(number).comments.filter(({ body }) => body.includes('Suggested'));
  expect(ours.map(({ body }) => /\((\w+)\)/.exec(body)[1])).toEqual(['frontend']);
  expect(github.issue(number).labels).toEqual(['area/db', 'team/frontend']);
  await run(again);
  expect(github.writes).toEqual([]);
});

const closed = (number, title, assignee) => ({
  number,
  title,
  state: 'closed',
  assignees: [assignee],
  created_at: '2026-11-01T00:00:00Z',
});

test('without teams, it ranks past assignees, committers and code owners who can be assigned', async () => {
  const { report } = await repositoryWith(
    { owners: { exclude: 'di' } },
    {
      files: { CODEOWNERS: '* @cy' },
      issues: ['gone', 'di', 'ann'].map((login, index) => closed(index + 1, 'Backup hangs', login)),
      commits: ['bo', 'renovate[bot]'].map((author) => ({
        author,
        title: 'Speed up the backup',
        at: '2026-11-02T00:00:00Z',
      })),
    },
  );
  const { plan } = await report({ title: 'Backup is slow' });
  expect(plan.items[0].owners.map(({ login }) => login).sort()).toEqual(['ann', 'bo', 'cy']);
});

test("a duplicate goes to the original's owner", async () => {
  const text = {
    title: 'Backup of a large table hangs for ever',
    body: 'Start a nightly backup of a table with a million rows, and watch the progress bar stop.',
  };
  const { report } = await repositoryWith(
    { duplicates: {}, owners: { teams: TEAMS } },
    { issues: [{ number: 1, ...text, assignees: ['di'], created_at: '2026-12-20T00:00:00Z' }] },
  );
  const { issue } = await report(text);
  expect(
    issue.comments.map(
      ({ body }) => body.includes('`di`, who has') && body.includes('which this duplicates'),
    ),
  ).toEqual([true]);
});

test('an assignment that GitHub ignores is reported, and is no output', async () => {
  const { github, report } = await repositoryWith(assigning(TEAMS));
  github.before(/POST .*assignees/, () => delete github.state().people.ann);
  const { issue, outputs, stdout } = await report({ labels: ['area/db'] });
  expect([issue.assignees, outputs.assignee]).toEqual([[], '']);
  expect(stdout).toMatch(/::warning::.*ann/);
});

test('a run that was cut short after assigning is finished by the next', async () => {
  const { github, run } = await repositoryWith(assigning(TEAMS), { files: SOURCES });
  const number = github.as('visitor').open({ title: 'It broke', body: trace('src/db/pool.js') });
  github.as('github-actions[bot]').assign(number, 'ann');
  await run();
  expect(github.issue(number)).toMatchObject({ labels: ['team/storage'], assignees: ['ann'] });
});

test('without owners, and for an assigned issue, nothing more is asked', async () => {
  const requestsFor = async (config, record) => {
    const { github, report } = await repositoryWith(config, { files: SOURCES });
    await report({ body: trace('src/db/pool.js'), ...record });
    return github.requests.length;
  };
  expect(await requestsFor({ version: 1 })).toBe(1);
  expect(await requestsFor(assigning(TEAMS), { assignees: ['di'] })).toBe(1);
});

test('without owners, none of its code is loaded', async () => {
  const loadsOwners = async (config) => {
    const coverage = folderWith();
    await (await repositoryWith(config)).report({}, { env: { NODE_V8_COVERAGE: coverage } });
    return readdirSync(coverage)
      .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), 'utf8')).result)
      .filter(({ url }) => url.startsWith('file:'))
      .some(({ url }) =>
        /Suggested owner|CODEOWNERS|x-wr-timezone|user-attachments/.test(
          readFileSync(fileURLToPath(url), 'utf8'),
        ),
      );
  };
  expect([await loadsOwners({ rules: [{ add: 'new' }] }), await loadsOwners({ owners: {} })]).toEqual([
    false,
    true,
  ]);
});

test.each([
  [true, 1],
  [false, 0],
])(
  'with images: %s, the model gets %i screenshots, and a missing one does no harm',
  async (images, count) => {
    const web = await kept(startFileServer({ '/user-attachments/assets/a': PNG }));
    const model = await kept(startModelServer({ answers: { bug: true } }));
    const config = {
      questions: { bug: 'Is it a bug?' },
      rules: [{ if: 'bug', add: 'bug' }],
      model: { images, review: 'always' },
    };
    const { report } = await repositoryWith(config);
    const body = ['a', 'missing'].map((id) => `![](${web.url}/user-attachments/assets/${id})`).join('\n');
    const { issue } = await report({ body }, { model, env: { GITHUB_SERVER_URL: web.url } });
    expect(issue.labels).toEqual(['bug']);
    expect(model.requests.map((request) => request.images.length)).toEqual([count, count]);
    expect(web.requests).toHaveLength(2 * count);
  },
);
