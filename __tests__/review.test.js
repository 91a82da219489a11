import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, issueEvent, runAction, runCli } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

const CONFIG = `
labels: { spam: { color: "000000" } }
questions: { spam: Is this spam? }
rules:
  - name: spam
    if: spam
    add: spam
    remove: new
    title: "[spam] {{ title }}"
    type: Bug
    assign: ann
    comment: Closing as spam.
    close: true
  - { name: lock, if: 'has_label("spam") and number == 3', lock: true }
`;

let github;
let model;
let cwd;
const triage = (...args) => runCli(args, { cwd, servers: [github, model] });
const states = () =>
  [1, 2, 3]
    .map((number) => github.issue(number))
    .map(({ title, state, labels, assignees, comments, type, locked }) => ({
      title,
      state,
      labels,
      assignees,
      comments,
      type,
      locked,
    }));

beforeEach(async () => {
  github = await startGitHub({ files: { '.github/triage.yml': CONFIG }, types: ['Bug'] });
  model = await startModelServer({ answers: { spam: true } });
  for (const title of ['One', 'Two', 'Three'])
    github.as('github-actions[bot]').label(github.as('reporter').open({ title, body: 'Buy now' }), 'new');
  github.advance('2d');
  cwd = folderWith();
});

afterEach(() => Promise.all([github.close(), model.close()]));

async function dryRun() {
  const { stdout } = await triage('run', '--repo', 'o/r', '--json');
  writeFileSync(join(cwd, 'plan.json'), stdout);
  expect(github.writes).toEqual([]);
  model.requests.length = 0;
}

test('a reviewed plan is applied exactly, with no model call, but not to an item that changed since', async () => {
  await dryRun();
  github.as('reporter').comment(2, 'Not spam!');
  expect((await triage('apply', 'plan.json')).stdout).toContain('2 would change, 1 skipped');
  expect(github.writes).toEqual([]);

  const { status, json } = await triage('apply', 'plan.json', '--apply', '--json');
  expect([status, model.requests, json.items.map((item) => item.status)]).toEqual([
    0,
    [],
    ['applied', 'skipped', 'applied'],
  ]);
  expect(states()).toMatchObject([
    { title: '[spam] One', state: 'closed', labels: ['spam'], type: 'Bug', assignees: ['ann'] },
    { title: 'Two', state: 'open' },
    { locked: true },
  ]);
  expect(github.takeWrites().map(({ body }) => body)).toContainEqual({ name: 'spam', color: '000000' });
  await triage('apply', 'plan.json', '--apply');
  expect(github.writes).toEqual([]);
});

test('the action applies a plan-path, also one saved as UTF-16, within max-changes', async () => {
  await dryRun();
  writeFileSync(join(cwd, 'plan.json'), `\uFEFF${readFileSync(join(cwd, 'plan.json'), 'utf8')}`, 'utf16le');
  const { status, outputs } = await runAction({
    github,
    model,
    workspace: cwd,
    inputs: { 'plan-path': 'plan.json', 'max-changes': 2 },
  });
  expect([status, outputs.changed, outputs.deferred, model.requests]).toEqual([0, '2', '1', []]);
});

test('issue-numbers narrows a plan-path, and the item of an event does not', async () => {
  await dryRun();
  const changed = async (inputs, event) => {
    const { plan } = await runAction({
      github,
      workspace: cwd,
      event,
      inputs: { 'plan-path': 'plan.json', enabled: false, ...inputs },
    });
    return plan.items.map(({ number }) => number);
  };
  expect(await changed({ 'issue-numbers': '2' })).toEqual([2]);
  expect(await changed({}, issueEvent(2))).toEqual([1, 2, 3]);
});

test('the action warns if no named item exists', async () => {
  const { status, stdout } = await runAction({ github, inputs: { 'issue-number': 999 } });
  expect([status, stdout]).toEqual([0, expect.stringContaining('::warning::None of the named items')]);
});

test('undo restores every kind of change, names the rules, and does nothing the second time', async () => {
  const before = states();
  await triage('run', '--repo', 'o/r', '--apply');
  github.takeWrites();
  expect((await triage('undo', 'artifacts/plan.json')).stdout).toContain('22 operations would be taken back');
  expect(github.writes).toEqual([]);

  const { status, stdout } = await triage('undo', 'artifacts/plan.json', '--apply');
  expect([status, states()]).toEqual([0, before]);
  expect(stdout).toContain('rule spam (3 items)\n  rule lock (1 item)');
  github.takeWrites();
  await triage('undo', 'artifacts/plan.json', '--apply');
  expect(github.writes).toEqual([]);
});

test('undo leaves what a person has acted on since', async () => {
  await dryRun();
  await triage('apply', 'plan.json', '--apply');
  const maintainer = github.as('maintainer');
  github.as('reporter').comment(1, 'Why?');
  maintainer.unlabel(2, 'spam');
  maintainer.label(2, 'spam');
  maintainer.reopen(2);
  maintainer.close(2);
  await triage('undo', 'plan.json', '--apply');
  expect(states()).toMatchObject([
    { state: 'open', labels: ['new'], comments: [{ user: 'github-actions[bot]' }, { user: 'reporter' }] },
    { state: 'closed', labels: ['spam'], comments: [], title: 'Two' },
    { state: 'open', locked: false },
  ]);
});

test('a plan made offline from a snapshot applies to the repository', async () => {
  expect((await triage('snapshot', '--repo', 'o/r', '--output', 'saved.jsonl.gz')).status).toBe(0);
  writeFileSync(join(cwd, 'triage.yml'), CONFIG);
  writeFileSync(
    join(cwd, 'plan.json'),
    (await triage('run', '--snapshot', 'saved.jsonl.gz', '--config', 'triage.yml', '--json')).stdout,
  );
  expect((await triage('apply', 'plan.json', '--apply')).stderr).toContain('Add --repo');
  await triage('apply', 'plan.json', '--repo', 'o/r', '--apply');
  expect(states().map(({ state }) => state)).toEqual(['closed', 'closed', 'closed']);
});

const entry = { number: 1, status: 'planned', fingerprint: 'x', operations: [] };
const plan = (changes) => JSON.stringify({ version: 1, repository: 'o/r', items: [entry], ...changes });

test.each([
  ['apply', '{\n"version": 1,\n}', 'plan.json:3: The plan is not valid JSON'],
  ['apply', '[]', 'This is not a plan'],
  ['apply', plan({ version: 2 }), 'Update triage'],
  ['apply', plan({ repository: 'o/other' }), 'The plan is for o/other, not o/r'],
  ['apply', plan({ items: [entry, entry] }), '#1 is in the plan twice'],
  [
    'apply',
    plan({ items: [{ ...entry, operations: [{ kind: 'delete', because: '' }] }] }),
    '/items/0/operations/0 has a "kind" that is not an operation',
  ],
  [
    'apply',
    plan({ items: [{ ...entry, operations: [{ kind: 'add-label', because: '' }] }] }),
    "must have required property 'label'",
  ],
  ['undo', plan(), 'Nothing in this plan was applied'],
])('%s refuses a bad plan (%#)', async (name, text, message) => {
  writeFileSync(join(cwd, 'plan.json'), text);
  const { status, stderr } = await triage(name, 'plan.json', '--repo', 'o/r', '--apply');
  expect([status, github.writes]).toEqual([2, []]);
  expect(stderr).toContain(message);
});

test("a token that expires among an item's writes leaves those that were made in the plan, for undo", async () => {
  const before = states();
  github.before(/POST .*\/1\/labels/, () => github.revoke());
  const { status, stdout, stderr, json } = await triage('run', 1, '--repo', 'o/r', '--apply', '--json');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/does not accept the token/)]);
  const [{ operations, ...entry }] = json.items;
  const made = operations.filter(({ applied }) => applied).map(({ kind }) => kind);
  expect([entry.status, made.sort()]).toEqual(['failed', ['assign', 'comment', 'title', 'type']]);

  writeFileSync(join(cwd, 'plan.json'), stdout);
  const env = { GITHUB_TOKEN: github.addToken() };
  const undone = await runCli(['undo', 'plan.json', '--apply'], { cwd, servers: [github], env });
  expect([undone.status, states()]).toEqual([0, before]);
});

test('a refusal after the last write does not lose the plan', async () => {
  const config = 'rules: { add: seen }\nlearn: { for: pull-requests }';
  github.state().setFiles({ '.github/triage.yml': config });
  // With no pull request to label, learn reads its history only at the end.
  github.before(
    ({ body }) => body?.query?.includes('UPDATED_AT'),
    () => github.revoke(),
  );
  const { status, json } = await triage('run', '--repo', 'o/r', '--db-path', 'db.json', '--apply', '--json');
  expect([status, json.items.map((item) => item.status)]).toEqual([1, ['applied', 'applied', 'applied']]);
});

test('a later run does not cost an earlier one its undo', async () => {
  const first = await triage('run', 1, '--repo', 'o/r', '--apply');
  const second = await triage('run', 1, '--repo', 'o/r', '--apply');
  expect(first.stdout).toContain('takes it back');
  expect(second.stdout).not.toContain('takes it back');
  expect(second.stderr).toContain(join('artifacts', 'plan-1.json'));
  await triage('undo', 'artifacts/plan-1.json', '--apply');
  expect(github.issue(1)).toMatchObject({ state: 'open', title: 'One', labels: ['new'] });
});
