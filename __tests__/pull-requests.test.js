import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { planSnapshot, pullEvent, runAction, SCHEDULE } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { pullRequest, story } from './support/planner.js';

let github;
afterEach(async () => {
  await github?.close();
  github = undefined;
});

const start = async (config, options) =>
  (github = await startGitHub({ files: { '.github/triage.yml': config }, ...options }));
const open = (record) => github.as('reporter').openPull({ files: ['src/a.ts'], ...record });
const manyFiles = (count) => Array.from({ length: count }, (_, index) => `docs/${index}.md`);
const labelsOf = (number) => github.issue(number).labels;

async function run(event = SCHEDULE, inputs) {
  const result = await runAction({ github, event, inputs });
  expect(result).toMatchObject({ status: 0 });
  return result;
}

test('files, branches, size and draft decide labels in a sweep, and hold for no issue', async () => {
  await start(`
rules:
  - { add: some-docs, if: { files: ["docs/**", "!docs/api/**"] } }
  - { add: only-docs, if: { all-files: "**/*.md" } }
  - { add: workflow, if: { files: "**/*.yml" } }
  - { add: visible-yaml, if: { files: "**/*.yml", dot: false } }
  - { add: release, if: { head-branch: "/^release/" } }
  - { add: backport, if: { base-branch: '/^v\\d/' } }
  - { add: big, if: changed_lines > 100 or changed_files > 5 }
  - { add: draft, if: is_draft }
`);
  const cases = [
    [{ files: ['docs/a.md', 'src/a.ts'] }, ['some-docs']],
    [{ files: ['docs/api/a.md', 'README.md'] }, ['only-docs']],
    [{ files: ['.github/ci.yml'] }, ['workflow']],
    [{ files: [] }, []],
    [{ head: { ref: 'release/2' }, base: { ref: 'v1' } }, ['release', 'backport']],
    [{ additions: 60, deletions: 41, draft: true }, ['big', 'draft']],
    [{ files: manyFiles(6) }, ['some-docs', 'only-docs', 'big']],
  ];
  const numbers = cases.map(([record]) => open(record));
  const issue = github.as('reporter').open();
  await run();
  expect(numbers.map(labelsOf)).toEqual(cases.map(([, labels]) => labels));
  expect(labelsOf(issue)).toEqual([]);
});

test.each([
  ['pull_request', pullEvent(1, 'main', 'pull_request'), {}],
  ['pull_request_target', pullEvent(1), {}],
  ['pull_request_review', pullEvent(1, 'main', 'pull_request_review'), {}],
  ['pr-number', { name: 'push', payload: {} }, { 'pr-number': 1 }],
])('on %s, a pull request of 100 files takes at most 3 requests', async (_, event, inputs) => {
  await start('extends: preset:size\nrules: [{ add: docs, if: { files: docs/99.md } }]', {
    labels: ['size/L'],
  });
  open({ files: manyFiles(100) });
  await run(event, inputs);
  expect(labelsOf(1)).toEqual(['size/L', 'docs']);
  expect(github.requests.length).toBeLessThanOrEqual(3);
});

test("a labeler file alone takes 2 requests, and only actions/labeler's permissions", async () => {
  github = await startGitHub({
    files: { '.github/labeler.yml': 'docs: [{ changed-files: [{ any-glob-to-any-file: docs/99.md }] }]' },
    permissions: { contents: 'read', 'pull-requests': 'write' },
  });
  const { outputs } = await run(pullEvent(open({ files: manyFiles(100) })));
  expect([labelsOf(1), outputs['new-labels'], github.requests.length]).toEqual([['docs'], 'docs', 2]);
});

test('the ticked boxes of the template give labels, which follow an edit', async () => {
  const template = '## Type of change\n\n- [ ] Bug fix\n- [ ] New feature\n\n## Why\n';
  const ticked = (box) => template.replace(`[ ] ${box}`, `[x] ${box}`);
  const life = await story(
    { fields: { 'Type of change': { 'Bug fix': 'bug', 'New feature': 'feature' } } },
    pullRequest({}, { body: ticked('Bug') }),
    { files: { '.github/pull_request_template.md': template } },
  );
  expect(life.run()).toEqual(['add-label bug']);
  expect(life.edit(ticked('New')).run()).toEqual(['remove-label bug', 'add-label feature']);
});

test('a file list is read to its end, and one that GitHub cut is unknown', async () => {
  await start(`
rules:
  - { add: docs, if: { files: "docs/**" } }
  - { add: code, if: { files: "src/**" }, sync: true }
  - { add: only-docs, if: { all-files: "docs/**" } }
  - { add: no-tests, if: { not: { files: "test/**" } } }
`);
  const whole = open({ files: [...manyFiles(250), 'src/a.ts'] });
  const cut = open({ files: [...manyFiles(3000), 'src/a.ts'] });
  github.as('github-actions[bot]').label(cut, 'code');
  const { plan } = await run();
  expect(labelsOf(whole)).toEqual(['docs', 'code', 'no-tests']);
  expect(labelsOf(cut)).toEqual(['code', 'docs']);
  expect(plan.items[1].held.map(({ kind, label, why }) => [kind, label, why])).toEqual(
    [
      ['remove-label', 'code'],
      ['add-label', 'only-docs'],
      ['add-label', 'no-tests'],
    ].map((held) => [...held, expect.stringContaining('not complete')]),
  );
});

test('sync takes off only its own label, and a reviewer is asked once', async () => {
  await start(
    'rules: [{ if: { files: "docs/**" }, add: docs, sync: true, reviewers: [ann, "@bo", reporter, o/docs] }]',
    {
      teams: { 'o/docs': ['cy'] },
      permissions: { contents: 'read', 'pull-requests': 'write', members: 'read' },
    },
  );
  const [reverted, reviewed] = [open({ files: manyFiles(1) }), open({ files: manyFiles(1) })];
  const byHand = open();
  github.as('ann').label(byHand, 'docs');
  await run();
  expect(github.issue(reviewed)).toMatchObject({ labels: ['docs'], reviewers: ['ann', 'bo', 'o/docs'] });

  github.as('reporter').push(reverted, { files: ['src/a.ts'] });
  github.as('ann').review(reviewed);
  github.as('ann').withdrawReviewRequest(reviewed, 'bo', 'o/docs');
  github.as('reporter').push(reviewed);
  github.takeWrites();
  await run();
  expect(github.writes.map(({ method, path }) => `${method} ${path}`)).toEqual([
    `DELETE /repos/o/r/issues/${reverted}/labels/docs`,
  ]);
});

describe('the review fact', () => {
  const CONFIG = 'rules: [{ add: "review/{{ review }}", create: true }]';

  test('on GitHub', async () => {
    await start(CONFIG, { people: { ann: 'write', bo: 'admin', cy: 'triage' } });
    const review = (login, state) => (number) => github.as(login).review(number, state);
    const push = (options) => (number) => github.as('reporter').push(number, options);
    const dismiss = (login) => (number) => github.as('bo').dismissReview(number, login);
    const backdated = push({ committedAt: Date.parse(github.now()) });
    const cases = {
      approved: [[review('ann')], 'approved'],
      'not yet sent': [[review('ann', 'pending')], 'none'],
      'approved by people who cannot push': [[review('stranger'), review('cy')], 'none'],
      "a stranger's objection": [[review('ann'), review('stranger', 'changes-requested')], 'approved'],
      'an objection': [[review('ann', 'changes-requested'), review('bo')], 'changes-requested'],
      'an objection dismissed': [
        [review('ann', 'changes-requested'), review('bo'), dismiss('ann')],
        'approved',
      ],
      'an approval dismissed': [[review('ann'), dismiss('ann')], 'none'],
      'force-pushed': [[review('ann'), push({ force: true })], 'none'],
      'an old commit pushed after the approval': [[review('ann'), backdated], 'none'],
      'that commit approved in turn': [
        [review('ann', 'changes-requested'), backdated, review('bo')],
        'approved',
      ],
    };
    for (const [title, [steps]] of Object.entries(cases)) {
      const number = open({ title });
      for (const step of steps) step(number);
    }
    await run();
    expect(github.issues().map(({ title, labels }) => [title, labels])).toEqual(
      Object.entries(cases).map(([title, [, state]]) => [title, [`review/${state}`]]),
    );
  });

  test('in a snapshot, where a review that does not say who may push counts', async () => {
    const cases = [
      [{}, 'approved'],
      [{ authorAssociation: 'MEMBER' }, 'approved'],
      [{ author_association: 'CONTRIBUTOR' }, 'none'],
      [{ authorAssociation: 'CONTRIBUTOR', authorCanPushToRepository: true }, 'approved'],
      [{ authorCanPushToRepository: false }, 'none'],
      [{ state: 'DISMISSED' }, 'none'],
    ];
    const records = cases.map(([review], index) => ({
      ...{ number: index + 1, title: 'A change', pull_request: {} },
      reviews: [
        { author: { login: 'ann' }, state: 'APPROVED', submittedAt: '2026-06-01T00:00:00Z', ...review },
      ],
    }));
    const { json } = await planSnapshot(CONFIG, records);
    expect(json.items.map(({ operations }) => operations[0].label)).toEqual(
      cases.map(([, state]) => `review/${state}`),
    );
  });
});

test("file_value reads the pull request's own files, as data", async () => {
  await start(
    `
rules:
  - if: { files: Chart.yaml }
    add: 'version/{{ file_value("Chart.yaml", "version") }}'
    create: true
    sync: true
  - if: { files: package.json }
    add: 'node/{{ file_value("package.json", "$.engines.node") }}'
`,
    { labels: ['node/24'] },
  );
  github.state().setFiles({ 'Chart.yaml': 'version: 0.1' });
  const change = (number, contents) =>
    github.as('reporter').push(number, { files: Object.keys(contents), contents });
  const cases = [
    [{ 'Chart.yaml': 'version: 1.10' }, ['version/1.10']],
    [{ 'Chart.yaml': 'name: no version' }, []],
    [{ 'Chart.yaml': null }, []],
    [{ 'Chart.yaml': 'version: [' }, []],
    [{ 'package.json': '{ "engines": { "node": 24 } }' }, ['node/24']],
    [{ 'package.json': '{ "engines": { "node": "made up" } }' }, []],
  ];
  for (const [contents] of cases) change(open(), contents);
  const { stdout } = await run();
  expect(github.issues().map(({ labels }) => labels)).toEqual(cases.map(([, labels]) => labels));
  expect(stdout).toMatch(/^::warning::#4: file_value is unknown.*Chart\.yaml/m);

  change(1, { 'Chart.yaml': 'version: 2.0' });
  await run(pullEvent(1));
  expect(labelsOf(1)).toEqual(['version/2.0']);
});

test.each([
  ['a label that exists', ['size/XS']],
  ['a label that must be created', []],
])("with %s, a fork's read-only token gets a message that names the fix", async (_, labels) => {
  await start('extends: preset:size', {
    labels,
    permissions: { contents: 'read', issues: 'read', 'pull-requests': 'read' },
  });
  const event = pullEvent(open({ fork: true }), 'main', 'pull_request');
  const { status, stdout } = await runAction({ github, event });
  expect([status, github.writes]).toEqual([1, []]);
  expect(stdout).toMatch(/^::error::.*comes from a fork.*on a schedule, or on `pull_request_target`/m);
});

test.each(['pull-requests', 'pull-requests-from-forks'])(
  'the example %s checks nothing out, and its permissions are enough',
  async (name) => {
    const { permissions, jobs } = parse(
      readFileSync(new URL(`../examples/workflows/${name}.yml`, import.meta.url), 'utf8'),
    );
    expect(jobs.triage.steps).toEqual([{ uses: expect.stringMatching(/\/triage@v1$/) }]);
    await start('extends: preset:size', { permissions });
    await run(pullEvent(open()));
    expect(labelsOf(1)).toEqual(['size/XS']);
  },
);
