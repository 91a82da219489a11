import { folderWith, jsonLines, pullEvent, runAction, runCli } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

const CONFIG = '.github/triage.yml';
const FORM = '.github/ISSUE_TEMPLATE/bug.yml';
const form = (id) =>
  `name: Bug\ndescription: A bug\nbody: [{ type: dropdown, id: ${id}, attributes: { label: System, options: [Linux] } }]`;

let servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

describe('triage validate', () => {
  const validate = (config, args = [], options = {}) =>
    runCli(['validate', ...args], { cwd: folderWith({ [CONFIG]: config }), ...options });

  test.each([
    ['a passing test', 'rules: { add: a }\ntests: { labels: a }', [], 0, /is valid. 1 test passed/],
    ['a warning', 'questions: { bug: Is it? }', [], 0, /warning: .github\/triage.yml:1: .*with 1 warning/s],
    ['a warning under --strict', 'questions: { bug: Is it? }', ['--strict'], 2, /--strict/],
    ['a failed test', 'tests: { labels: a }', [], 2, /error: .*Expected \[a\], got \[\].*fails 1 of 1 test/s],
  ])('%s', async (_, config, args, expected, words) => {
    const { status, stdout, stderr } = await validate(config, args);
    expect([status, stderr + stdout]).toEqual([expected, expect.stringMatching(words)]);
  });

  test('--repo finds a label that does not exist', async () => {
    servers = [await startGitHub({ labels: ['bug'] })];
    const { stderr } = await validate('rules: { add: bgu }', ['--repo', 'o/r'], { servers });
    expect(stderr).toMatch(/no label "bgu", so a run would create it. Did you mean "bug"/);
  });
});

describe('triage explain', () => {
  const files = {
    [FORM]: form('os'),
    [CONFIG]: `
skip: is_bot
questions: { bug: Is it?, idle: Is it? }
rules:
  - { name: late, if: has_label("linux"), add: unix }
  - { name: pulls, for: pull-requests, add: pull }
  - { name: "off", enabled: false }
  - { name: small, if: reactions > 3 or is_draft, add: liked }
  - { name: bug, if: bug, add: [bug, refused] }
  - { name: linux, if: field("os") == "Linux", add: linux, stop: true }
  - { name: last, if: idle, add: last }
`,
  };
  const timeline = [
    {
      event: 'unlabeled',
      label: { name: 'refused' },
      actor: { login: 'ann' },
      created_at: '2026-01-02T00:00:00Z',
    },
  ];
  const record = { number: 1, title: 'Crash\u001b[2J', body: '### System\n\nLinux', timeline };
  const explain = (...args) =>
    runCli(['explain', ...args, '--snapshot', 'items.jsonl'], {
      cwd: folderWith({ ...files, 'items.jsonl': jsonLines([record]) }),
    });

  test('gives each step its outcome, and each part its value', async () => {
    const { json } = await explain(1, '--json');
    expect(json.steps.map(({ title, outcome, why }) => [title, outcome, why])).toEqual([
      ['skip', 'not-matched', undefined],
      ['rule late', 'matched', expect.stringMatching(/once the other changes/)],
      ['rule pulls', 'not-for-item', 'it is for pull requests'],
      ['rule off', 'disabled', undefined],
      ['rule small', 'not-matched', undefined],
      ['rule bug', 'unknown', undefined],
      ['rule linux', 'matched', undefined],
      ['rule last', 'not-reached', 'rule linux stops the later rules'],
    ]);
    expect(
      json.steps.flatMap(({ title, changes }) => changes.map((change) => `${title}: ${change}`)),
    ).toEqual(['rule late: add-label unix', 'rule linux: add-label linux']);
    expect(json.steps[4]).toMatchObject({
      line: 8,
      conditions: [
        { value: false, parts: [{ parts: [{ source: 'reactions', value: 0 }] }, { value: false }] },
      ],
    });
    expect(json).toMatchObject({
      facts: { form: 'bug.yml' },
      notAsked: ['idle'],
      answers: { bug: { value: null } },
    });
  });

  test('shows what the priority matrix was looked up with', async () => {
    const cwd = folderWith({
      [FORM]: form('os'),
      [CONFIG]: 'priority: { rows: \'field("os")\', columns: is_bot, matrix: { Linux: { "yes": p1 } } }',
      'items.jsonl': jsonLines([record]),
    });
    const { stdout } = await runCli(['explain', 1, '--snapshot', 'items.jsonl'], { cwd });
    expect(stdout).toMatch(/priority: ran .*\n +field\("os"\) = "Linux"\n +false +is_bot\n.*nothing to do/s);
  });

  test("shows the form, the model's answers and what is held, and writes nothing", async () => {
    const [github] = (servers = [
      await startGitHub({ files, issues: [record] }),
      await startModelServer({ answers: { bug: true } }),
    ]);
    const { status, stdout } = await runCli(['explain', 1, '--repo', 'o/r'], { servers });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /Form: bug.yml\n +os +\["Linux"\].*bug +true \(.*field\("os"\) = "Linux".*held +add-label refused +a person took it off/s,
    );
    expect(stdout).not.toContain('\u001b');
    expect(github.writes).toEqual([]);
  });

  test.each([
    [[], 2, /takes one item/],
    [[1, 2], 2, /takes one item/],
    [[9], 1, /#9 cannot be explained. It is not in the snapshot/],
  ])('refuses %j', async (args, status, message) => {
    expect(await explain(...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });
});

describe('preview', () => {
  const BASE = {
    [CONFIG]: 'extends: [more.yml, "o/shared:base.yml"]\nfields: { os: { Linux: linux } }',
    'more.yml': 'rules: { for: pull-requests, add: by-base }',
    [FORM]: form('os'),
  };
  const READ_ONLY = { contents: 'read', issues: 'read', 'pull-requests': 'read' };

  /** The head holds only the changed files, as a branch that is far behind might. */
  async function open(
    changes,
    {
      base = BASE,
      inputs = { enabled: false },
      permissions = READ_ONLY,
      model,
      name = 'pull_request',
      sha = 'abc',
    } = {},
  ) {
    const github = await startGitHub({
      files: base,
      refs: { abc: changes },
      labels: ['linux', 'crash', 'by-base'],
      permissions,
      repositories: { 'o/shared': { files: { 'base.yml': 'signature: Bot', 'private.yml': 'hidden: 1' } } },
    });
    servers.push(github);
    github.as('ann').open({ title: '<b>Crash</b>', body: '### System\n\nLinux' });
    github.as('ann').open({ title: 'Other' });
    const number = github
      .as('bo')
      .openPull({ files: Object.keys(changes), head: { ref: 'topic', sha }, fork: true });
    return {
      github,
      ...(await runAction({ github, model, inputs, event: pullEvent(number, 'main', name) })),
    };
  }

  test('shows what changes, triages by the base config, and asks no model', async () => {
    const model = await startModelServer({ answers: { bug: true } });
    servers.push(model);
    const config =
      'questions: { bug: Is it? }\nrules: [{ if: { title: crash }, add: crash }, { if: bug, close: true }]';
    const { status, summary, github } = await open(
      { [CONFIG]: config },
      {
        model,
        inputs: {},
        name: 'pull_request_target',
        permissions: { ...READ_ONLY, 'pull-requests': 'write' },
      },
    );
    expect(status).toBe(0);
    expect(summary).toMatch(
      /changes for 1 of 2 recent issues.*#1 &#60;b&#62;Crash.*<td><code>add-label crash.*<td><code>add-label linux.*rests on: questions/s,
    );
    expect(github.issues().map(({ labels }) => labels)).toEqual([[], [], ['by-base']]);
    expect([github.writes.length, model.requests]).toEqual([1, []]);
  });

  test.each([
    [
      'a form',
      { [FORM]: form('system') },
      BASE,
      0,
      /::warning file=.github\/triage.yml,line=2::.*a field "os".*1 of 2/s,
    ],
    [
      'a fault in an extended file',
      { 'more.yml': '\nrulez: []' },
      BASE,
      1,
      /::error file=more.yml,line=2::.*Did you mean "rules"/,
    ],
    [
      'a failed test',
      { [CONFIG]: 'tests: { labels: a }' },
      BASE,
      1,
      /::error file=.github\/triage.yml,line=1::.*Expected \[a\]/,
    ],
    [
      'the first config',
      { [CONFIG]: 'rules: { add: crash }' },
      { 'a.txt': '' },
      0,
      /is valid. The plan changes for 2 of 2/,
    ],
    [
      'a mended config',
      { [CONFIG]: 'rules: []' },
      { [CONFIG]: 'rulez: []' },
      0,
      /is valid. The plan changes for 0 of 2/,
    ],
    [
      'other files, with no config',
      { 'a.txt': 'a' },
      { 'a.txt': '' },
      1,
      /::error ::There is no .github\/triage.yml/,
    ],
  ])('with a read-only token: %s', async (_, changes, base, expected, log) => {
    const { status, stdout, github } = await open(changes, { base });
    expect([status, stdout, github.writes]).toEqual([expected, expect.stringMatching(log), []]);
  });

  test("reads no file of another repository on the new config's word", async () => {
    const { status, stdout, github } = await open({ [CONFIG]: 'extends: "o/shared:private.yml"' });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/does not read o\/shared:private.yml/)]);
    expect(JSON.stringify(github.requests)).not.toContain('private.yml');
  });

  test.each([
    ['a head commit that is gone', { sha: 'gone' }, /not checked.*head commit/s],
    [
      'a token that cannot see issues',
      { permissions: { ...READ_ONLY, issues: 'none' } },
      /is valid.*issues: read/s,
    ],
  ])('does not fail the pull request for %s', async (_, options, words) => {
    const { status, summary } = await open({ [CONFIG]: 'rules: { add: crash }' }, options);
    expect([status, summary]).toEqual([0, expect.stringMatching(words)]);
  });

  test('costs another pull request no request', async () => {
    const { status, summary, github } = await open(
      { 'a.txt': 'a' },
      { base: { [CONFIG]: 'rules: { add: crash }' } },
    );
    expect([status, github.requests.length]).toEqual([0, 1]);
    expect(summary).not.toContain('Preview');
  });
});
