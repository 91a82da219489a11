import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, issueEvent, pullEvent, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

const FORM = `
name: Bug
description: A bug
body:
  - { type: textarea, id: what, attributes: { label: What happened } }
  - { type: dropdown, id: platform, attributes: { label: Platform, options: [Windows, Linux] } }
`;
const CONFIG = `
signature: Posted by a bot.
labels:
  os/windows: { color: 0078d4, description: On Windows }
fields:
  platform: { Windows: os/windows }
questions:
  bug: Is something broken?
  support: Is this a request for help?
rules:
  - { name: bug, if: bug and not has_label("kind/*"), add: kind/bug }
  - name: support
    if: support
    add: kind/question
    comment: "@{{ author }}, please ask in Discussions."
    close: not-planned
`;
const files = { '.github/triage.yml': CONFIG, '.github/ISSUE_TEMPLATE/bug.yml': FORM };
const body = '### What happened\n\nHow do I install it?\n\n### Platform\n\nWindows';

let github;
let model;
const event = issueEvent(1);

beforeEach(async () => {
  github = await startGitHub({
    files,
    refs: { release: { '.github/triage.yml': 'rules: [{ add: from-release }]' } },
  });
  model = await startModelServer({ answers: { bug: false, support: true } });
  github.as('reporter').open({ title: 'Help', body });
});

afterEach(() => Promise.all([github.close(), model.close()]));

test('labels, comments on and closes an issue with no checkout, and a second run writes nothing', async () => {
  const first = await runAction({ github, model, event });
  expect(first.status).toBe(0);
  expect(github.issue(1)).toMatchObject({ state: 'closed', labels: ['os/windows', 'kind/question'] });
  expect(github.issue(1).comments.map((comment) => comment.body)).toEqual([
    '@reporter, please ask in Discussions.\n\n<!-- triage:v1 {"key":"rule:support"} -->\n\nPosted by a bot.',
  ]);
  expect(first.outputs).toMatchObject({
    'new-labels': 'os/windows,kind/question',
    'all-labels': 'os/windows,kind/question',
    changed: '1',
    deferred: '0',
  });
  expect(first.summary).toMatch(/<code>close not-planned<\/code> rule support/);
  expect(model.requests.map((request) => [request.model, request.questions])).toEqual([
    ['gemini-3.5-flash-lite', ['bug', 'support']],
    ['gemini-pro-latest', ['support']],
  ]);
  const writes = github.takeWrites();
  expect(writes[0].body).toMatchObject({ name: 'os/windows', color: '0078d4' });
  expect(writes.at(-1).body).toEqual({ state: 'closed', state_reason: 'not_planned' });

  const second = await runAction({ github, model, event });
  expect([second.status, second.outputs.changed, github.writes]).toEqual([0, '0', []]);
});

test('a dry run writes nothing, and leaves the artifacts', async () => {
  const { status, stdout, workspace, plan } = await runAction({
    github,
    model,
    event,
    inputs: { enabled: 'false' },
  });
  expect([status, github.writes]).toEqual([0, []]);
  expect(stdout).toContain('[dry-run] #1 add-label os/windows: field platform: "Windows"');
  expect(plan.items[0]).toMatchObject({
    status: 'planned',
    form: { template: 'bug.yml', fields: { platform: ['Windows'] } },
    answers: { support: { value: true } },
  });
  const perModel = ['gemini-3.5-flash-lite', 'gemini-pro-latest'].flatMap((name) => [
    `1-input-user-${name}.md`,
    `1-output-${name}.json`,
    `1-analysis-${name}.json`,
  ]);
  expect(readdirSync(join(workspace, 'artifacts')).sort()).toEqual(
    ['plan.json', '1-operations.json', '1-input-system.md', ...perModel].sort(),
  );
});

test('with no key the form still labels, nothing closes, and one notice says what was skipped', async () => {
  const { status, stdout, plan } = await runAction({ github, event });
  expect([status, plan.items[0].status]).toEqual([0, 'applied']);
  expect(github.issue(1)).toMatchObject({ state: 'open', labels: ['os/windows'], comments: [] });
  expect(stdout.match(/^::notice::.*/gm)).toEqual([
    expect.stringContaining('the question bug, the question support'),
  ]);
});

test.each([
  ['both models are down', () => 'unavailable'],
  ['only the review is down', (request) => (request.model.includes('lite') ? undefined : 'unavailable')],
])('when %s, the form still labels, nothing closes, and the item is deferred', async (_, fault) => {
  model.fault = fault;
  const { status, stdout, outputs } = await runAction({ github, model, event });
  expect([status, outputs.deferred]).toEqual([0, '1']);
  expect(stdout).toContain('::warning::');
  expect(github.issue(1)).toMatchObject({ state: 'open', labels: ['os/windows'], comments: [] });
});

test('a config fault is an annotation on its line, before any write', async () => {
  const workspace = folderWith({
    '.github/triage.yml': 'rules:\n  - add: x\n    coment: Hello\n  - if: is_boot\n',
  });
  const { status, stdout } = await runAction({ github, event, workspace });
  expect([status, github.writes]).toEqual([1, []]);
  expect(stdout).toMatch(/^::error file=.github\/triage.yml,line=3::.*Did you mean "comment"\?/m);
  expect(stdout).toMatch(/^::error file=.github\/triage.yml,line=4::.*Did you mean "is_bot"\?/m);
});

test.each([
  [{ enabled: 'flase' }, 'enabled cannot be "flase". Write true or false.'],
  [{ 'issue-numbers': '12 abc' }, 'issue-numbers cannot be "abc"'],
  [{ 'issue-number': 'https://github.com/other/one/issues/1' }, 'which is not in o/r'],
  [{ 'max-triages': '-1', shard: '3/2' }, 'shard cannot be "3/2"'],
  [{ 'github-token': '' }, 'There is no GitHub token'],
  [{ 'config-path': 'nope.yml' }, 'There is no nope.yml in o/r'],
])('refuses %j', async (inputs, message) => {
  const { status, stdout } = await runAction({ github, event, inputs });
  expect([status, github.writes]).toEqual([1, []]);
  expect(stdout).toContain(message);
});

test('a missing permission is named', async () => {
  const token = github.addToken({ permissions: { contents: 'read', issues: 'read' } });
  const { status, stdout } = await runAction({ github, event, inputs: { 'github-token': token } });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^::error::.*issues: write/m);
});

test('a dispatch takes numbers, ranges and addresses; another event with no item does nothing', async () => {
  for (const title of ['Two', 'Three', 'Four', 'Five']) github.as('reporter').open({ title, body: null });
  const inputs = { 'issue-numbers': '#1, 3-4\nhttps://github.com/o/r/issues/5 99' };
  const { status, plan } = await runAction({
    github,
    event: { name: 'workflow_dispatch', payload: {} },
    inputs,
  });
  expect(status).toBe(0);
  expect(plan.items.map((item) => `${item.number} ${item.status}`)).toEqual([
    '1 applied',
    '3 applied',
    '4 applied',
    '5 applied',
    '99 skipped',
  ]);
  const requests = github.requests.length;
  expect((await runAction({ github, event: { name: 'push', payload: {} } })).status).toBe(0);
  expect(github.requests).toHaveLength(requests);
});

test("a checkout's config is used, but on a pull request only the base branch's is", async () => {
  const workspace = folderWith({ '.github/triage.yml': 'rules: [{ add: from-workspace }]' });
  await runAction({ github, event, workspace });
  expect(github.issue(1).labels).toEqual(['from-workspace']);

  const number = github
    .as('reporter')
    .open({ title: 'A change', pull_request: {}, files: ['a.txt'], base: { ref: 'release' } });
  await runAction({ github, event: pullEvent(number, 'release'), workspace });
  expect(github.issue(number).labels).toEqual(['from-release']);
  github.takeWrites();
  await runAction({
    github,
    event: { name: 'issue_comment', payload: { issue: { number, pull_request: {} } } },
    workspace,
  });
  expect(github.writes).toEqual([]);
});

test('a token that is pasted into an issue reaches no log, summary or artifact', async () => {
  const server = await startGitHub({
    files: { '.github/triage.yml': 'rules: [{ comment: "{{ title }}" }]' },
  });
  const number = server.as('reporter').open({ title: `Leaked ${server.token}` });
  const { stdout, summary, plan } = await runAction({
    github: server,
    event: issueEvent(number),
    inputs: { enabled: false },
  });
  await server.close();
  for (const text of [stdout, summary, JSON.stringify(plan)])
    expect([text.includes('Leaked ***'), text.includes(server.token)]).toEqual([true, false]);
});
