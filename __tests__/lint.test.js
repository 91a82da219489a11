import * as fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadConfig } from '../src/config/load.ts';
import { PRESETS } from '../src/config/presets.ts';
import { formatFault } from '../src/files/fault.ts';
import { localTree } from '../src/files/local-tree.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { checkConfig } from '../src/lint/check.ts';
import { dataPath, describeWithData } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';
import { issue, memoryTree, pullRequest, setUp, Story } from './support/planner.js';

const FORMS = {
  '.github/ISSUE_TEMPLATE/bug.yml': `
name: Bug report
description: A bug
body:
  - { type: textarea, id: steps, attributes: { label: Steps }, validations: { required: true } }
  - { type: dropdown, id: os, attributes: { label: System, options: [Windows, Linux] } }
  - { type: dropdown, id: reach, attributes: { label: Reach, options: [One, All] } }
  - { type: dropdown, id: parts, attributes: { label: Parts, multiple: true, options: [UI, API] } }
`,
  '.github/ISSUE_TEMPLATE/idea.yml': `
name: Idea
description: An idea
labels: [idea]
body: [{ type: dropdown, id: reach, attributes: { label: Reach, options: [Some] } }]
`,
};

async function check(config, { files, labels } = {}) {
  const all = { ...FORMS, ...files };
  const setup = await setUp(config, all);
  const findings = await checkConfig(setup.config, setup.templates, memoryTree(all), labels);
  return {
    ...findings,
    warnings: findings.warnings.map(formatFault),
    errors: findings.errors.map(formatFault),
  };
}

const rules = (...list) => `rules:\n${list.map((rule) => `  - ${rule}\n`).join('')}`;
const when = (condition) => `rules:\n  - add: x\n    if: ${condition}\n`;
const KIND = 'groups: { kind: { labels: ["kind/*"] } }\n';
const MATRIX =
  'priority:\n  if: form == "bug.yml"\n  rows: field("os")\n  columns: field("reach")\n  matrix:\n';
const STATES = 'groups:\n  s:\n    labels: [new, ready, done]\n    initial: new\n    transitions: ';

test.each([
  ['a field', 'fields:\n  stps: x', /yml:2: No form has a field "stps". Did you mean "steps"/],
  ['an option', 'fields:\n  os:\n    Linus: x', /yml:3: .*no option "Linus". Did you mean "Linux"/],
  ['an option compared in other case', when('field("os") == "linux"'), /yml:3: .*spelled "Linux"/],
  ["a form's name for its file", when('form == "Bug report"'), /Write its file name, "bug.yml"/],
  ['a label in two cases', rules('add: bug', 'add: Bug'), /yml:3: "Bug" differs only in case.*Write "bug"/],
  ['two separators', rules('add: [kind/bug, kind/docs]', 'add: "area: ui"'), /yml:3: .*Write "area\/ui"/],
  ['two joiners', rules('add: needs-info', 'add: needs_info'), /yml:3: .*Write "needs-info"/],
  ['a rule cut in two by a dash', rules('if: is_bot', 'add: x'), /yml:2: Rule 1 does nothing/],
  ['an unused question', 'questions:\n  bug: Is it?', /yml:2: Nothing uses the question "bug"/],
  ['a missing row', `${MATRIX}    Linux: p1`, /yml:5: .*no row for "Windows"/],
  [
    'a missing column',
    `${MATRIX}    "*": p2\n    Linux: { One: p1 }`,
    /yml:7: .*"Linux" has no column for "All"\./,
  ],
  [
    'a missing choice',
    'questions: { size: { ask: Size, choices: [s, l] } }\npriority: { rows: size, matrix: { s: p1 } }',
    /no row for "l"/,
  ],
  [
    'a state with no way in',
    `${STATES}{ new: ready, done: ready }`,
    /yml:3: The state "done" .* cannot be reached/,
  ],
  [
    'a feature that never acts',
    'priority: { if: is_pr, rows: state, matrix: { "*": p1 } }',
    /"priority" never acts/,
  ],
  [
    'a rule behind a stop',
    rules('{ if: age_days > 1, stop: true }', '{ if: age_days > 2, add: x }'),
    /yml:3: .*rule 1 always stops/,
  ],
  ['a rule behind skip', `skip: is_bot\n${when('is_bot and is_pr')}`, /"skip" leaves out/],
  [
    'a fallback that nothing falls to',
    rules('add: a', '{ if: not matched, add: b }'),
    /rule 1 has always matched/,
  ],
  ['files on an issue', rules('{ for: issues, if: { files: "a/**" }, add: x }'), /holds for no issue/],
  [
    'a label that is always taken off',
    rules('{ if: reactions > 5, add: x }', '{ if: reactions > 2, remove: x }'),
    /yml:2: Rule 1 fights rule 2, which always takes "x" off/,
  ],
  [
    'a label that is always replaced',
    KIND + rules('{ if: is_pr, add: kind/a }', 'add: kind/b'),
    /always takes "kind\/a" off/,
  ],
  [
    'a fight through a third label',
    rules(
      `{ if: 'has_label("b") and reactions > 3', remove: a }`,
      `{ if: 'not has_label("b")', add: a }`,
      `{ if: 'has_label("a") and is_pr', add: b, sync: true }`,
    ),
    /Rule 1 fights rule 2 and rule 3: "a" would go on and off/,
  ],
  [
    'a close against a reopen',
    rules('{ if: idle_days > 30, close: true }', '{ if: reactions > 9, reopen: true }'),
    /Rule 1 fights rule 2: an item would be closed and reopened/,
  ],
])('warns once of %s', async (_, config, warning) => {
  expect((await check(config)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  'is_pr and is_issue',
  'is_draft and not is_pr',
  'age_days > 10 and 5 > age_days',
  'comments > 1 and comments < 2',
  'state == "open" and state == "closed"',
  'has_label("kind/a") and has_label("kind/b")',
  'has_label("kind/a") and not has_label("kind/*")',
  'label_days("a") > 3 and not has_label("a")',
  'selected("os", "Linux") and field("os") == "Windows"',
  'form == "idea.yml" and field("os") == "Linux"',
  'form == "bug.yml" and is_pr',
  'author in ("a", "b") and author == "c"',
  'matched',
  '{ title: crash, not: { title: [crash, hang] } }',
  '{ at-least: { count: 3, of: [is_bot, is_pr] } }',
])('knows that this never holds: %s', async (condition) => {
  expect((await check(KIND + when(condition))).warnings).toEqual([
    expect.stringMatching(/yml:4: Rule 1 can never match/),
  ]);
});

test.each([
  ['options of a multiple choice together', when('selected("parts", "UI") and selected("parts", "API")')],
  ['a text field against any text', when('field("Steps") == "none"')],
  ['a narrow span of days', when('age_days > 1 and age_days < 2')],
  ['a rule that is put aside', when('false')],
  ['an option in other case as a key', 'fields: { System: { linux: x } }'],
  ["GitHub's own label names", rules('add: [good first issue, needs-triage, kind/bug, CI/CD]')],
  ['a whole matrix, for the form that it is for', `${MATRIX}    Linux: { One: p1, All: p2 }\n    "*": p3`],
  [
    'a state that a forced rule enters',
    `${STATES}{ new: ready }\n${rules('{ if: is_merged, add: done, force: true }')}`,
  ],
  ['an exception after a rule', rules('{ if: { title: crash }, add: x }', '{ if: is_bot, remove: x }')],
  ['a default before its exceptions', KIND + rules('add: kind/a', '{ if: is_pr, add: kind/b }')],
  [
    'a rule that makes its own condition false',
    rules(`{ if: 'not has_label("kind/*")', add: kind/a, sync: true }`),
  ],
  [
    'a label that comes and goes with time',
    rules(
      `{ if: 'idle_days > 30 and not has_label("stale")', add: stale }`,
      `{ if: 'has_label("stale") and (idle_days < 30 or replied_since("stale"))', remove: stale }`,
      `{ if: 'label_days("stale") > 7', close: true }`,
      `{ if: 'state == "closed" and replied_since("stale")', reopen: true }`,
    ),
  ],
  [
    'a label that goes on after a stop has looked',
    rules(
      `{ if: 'has_label("a")', stop: true }`,
      '{ if: is_pr, add: a }',
      `{ if: 'has_label("a")', add: b }`,
    ),
  ],
  ...[...PRESETS.keys()].flatMap((name) => [
    [`the preset ${name}`, `extends: preset:${name}`],
    // Findings in a preset itself are not shown, so only a copy shows that it has none.
    [
      `a copy of the preset ${name}`,
      readFileSync(new URL(`../src/config/presets/${name}.yml`, import.meta.url), 'utf8'),
    ],
  ]),
])('has nothing against %s', async (_, config) => {
  expect(await check(config)).toMatchObject({ warnings: [], errors: [] });
});

test('a rule that is said never to match does not match', async () => {
  const part = fc.constantFrom(
    ...[
      'is_pr',
      'is_issue',
      'is_draft',
      'reactions > 1',
      'reactions <= 2',
      '2 == reactions',
      'changed_files > 0',
    ],
    ...[
      'has_label("kind/a")',
      'has_label("kind/*")',
      'has_label("*b")',
      'label_days("kind/a") < 0',
      'base_branch == ""',
    ],
  );
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      part,
      tie('condition').map((inner) => `not (${inner})`),
      fc.tuple(tie('condition'), tie('condition')).map(([left, right]) => `(${left} or ${right})`),
    ),
  }));
  const items = [[], ['kind/a'], ['kind/b'], ['kind/c'], ['b'], ['kind/a', 'b'], ['kind/c', 'b']].flatMap(
    (labels) =>
      [0, 2, 3].flatMap((reactions) => [
        issue({ labels, reactions }),
        pullRequest({}, { labels, reactions }),
        pullRequest({ draft: true, files: [] }, { labels, reactions }),
      ]),
  );
  let dead = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(condition, { minLength: 3, maxLength: 4 }), async (parts) => {
      const config = KIND + rules(JSON.stringify({ if: parts.join(' and '), comment: 'Hello' }));
      if ((await check(config)).warnings.length === 0) return;
      dead++;
      const setup = await setUp(config);
      for (const item of items) expect(new Story(setup, item).plan().operations).toEqual([]);
    }),
    fuzzOptions(60),
  );
  expect(dead).toBeGreaterThan(0);
});

test("holds labels against the repository's", async () => {
  const config = `labels: { made: {} }\n${rules(
    'add: [made, Bug, kind/dcos, "area: ui"]',
    `{ if: 'has_label("nope") or has_label("os/*") or has_label("kind/*") or has_label("made")', comment: Hi }`,
  )}`;
  expect((await check(config, { labels: ['bug', 'kind/docs', 'area: ui'] })).warnings).toEqual([
    expect.stringMatching(/yml:3: "Bug" differs only in case .* Write "bug"/),
    expect.stringMatching(
      /yml:3: .*no label "kind\/dcos", so a run would create it. Did you mean "kind\/docs"/,
    ),
    expect.stringMatching(/yml:4: .*no label "nope"/),
    expect.stringMatching(/yml:4: No label of the repository matches "os\/\*"/),
  ]);
});

describe('permissions', () => {
  const workflow = (on, permissions, step = 'uses: OWNER/triage@v1') =>
    `on: ${on}\n${permissions ? `permissions: ${permissions}` : ''}\njobs:\n  triage:\n    steps:\n      - { ${step} }\n`;
  const READ = '{ contents: read }';
  const ISSUES = '{ contents: read, issues: write }';
  test.each(
    [
      ['issues', workflow('issues', READ), ['issues: write']],
      [
        'the local action',
        workflow('[pull_request_target]', 'read-all', 'uses: ./'),
        ['pull-requests: write'],
      ],
      [
        'a sweep',
        workflow('{ schedule: [] }', '{ issues: write }'),
        ['contents: read', 'pull-requests: write'],
      ],
      ['a sweep of issues only', workflow('schedule', ISSUES), [], rules('{ if: is_issue, add: x }')],
      [
        'a dry run',
        workflow('issues', READ, 'uses: a/triage@v1, with: { enabled: false }'),
        ['issues: read'],
      ],
      ["a job's own", `${workflow('issues', 'write-all')}    permissions: ${READ}`, ['issues: write']],
      ['comments on both kinds', workflow('issue_comment', ISSUES), ['pull-requests: write']],
      [
        'comments on issues only',
        `${workflow('issue_comment', ISSUES)}    if: "!github.event.issue.pull_request"`,
        [],
      ],
      ['enough', workflow('issues', ISSUES), []],
      [
        'another token',
        workflow('issues', '{}', 'uses: a/triage@v1, with: { github-token: "${{ secrets.APP }}" }'),
        [],
      ],
      ['another config', workflow('issues', '{}', 'uses: a/triage@v1, with: { config-path: other.yml }'), []],
      ['another action', workflow('issues', '{}', 'uses: actions/checkout@v5'), []],
      ["the repository's default", workflow('issues'), []],
      ['a broken workflow', 'on: [', []],
    ].map(([name, text, missing, config = 'rules: { add: x }']) => [name, text, missing, config]),
  )('%s', async (_, text, missing, config) => {
    const { warnings } = await check(config, { files: { '.github/workflows/t.yml': text } });
    expect(
      warnings.map((warning) => /^.github\/workflows\/t.yml:\d: .* Write "(.*?)"/.exec(warning)[1]),
    ).toEqual(missing);
  });
});

test.each([
  ['extends: preset:stale', 'issues', [/t.yml:1: No workflow .* schedule.*: rule stale/]],
  ['duplicates: { close-after: 3d }', 'issues', [/duplicates.close-after/]],
  ['learn: {}', '[issues, schedule]', []],
  ['rules: { if: age_days < 1, add: new }', 'issues', []],
])('a missing schedule: %s on %s', async (config, on, expected) => {
  const files = { '.github/workflows/t.yml': `on: ${on}\njobs: { triage: { steps: [uses: a/triage@v1] } }` };
  expect((await check(config, { files })).warnings).toEqual(expected.map(expect.stringMatching));
});

test('the example workflows lack no permission', async () => {
  const folder = new URL('../examples/workflows/', import.meta.url);
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [
      `.github/workflows/${name}`,
      readFileSync(new URL(name, folder), 'utf8'),
    ]),
  );
  expect((await check(`labels: { x: {} }\n${rules('add: x')}`, { files })).warnings).toEqual([]);
});

describe('tests', () => {
  const CONFIG = `
questions: { bug: Is it? }
fields: { os: { Linux: linux } }
checks: { template: required, label: incomplete, if: form == "bug.yml" }
rules:
  - { name: bug, if: bug, add: bug }
  - { name: docs, if: { files: "docs/**", base-branch: main, author: ann }, add: docs }
  - { name: old, if: 'label_days("waiting") > 7', remove: waiting, force: true }
tests:
  - `;
  test.each([
    '{ item: { form: bug.yml, fields: { os: linux } }, answers: { bug: yes }, labels: [Bug, linux] }',
    '{ item: { form: bug.yml, fields: { steps: "" } }, labels: incomplete }',
    '{ item: { body: "### Steps\\n\\nRun it.\\n\\n### System\\n\\nLinux" }, labels: linux }',
    '{ item: { form: idea.yml }, labels: idea }',
    '{ item: { files: docs/a.md, author: ann }, labels: docs }',
    '{ item: { labels: [waiting, mine], age: 8d }, labels: mine }',
    '{ labels: [] }',
  ])('passes: %s', async (example) => {
    expect(await check(CONFIG + example)).toEqual({ passed: 1, failed: 0, errors: [], warnings: [] });
  });

  test.each([
    [
      '{ answers: { bug: true }, labels: docs }',
      /Expected \[docs\], got \[bug\]. "docs" is missing: .*rule docs.*"bug" is extra: rule bug/,
    ],
    ['{ labels: bug }', /held back, .*the answer to bug \(not in the test's "answers"\)/],
    ['{ item: { form: idea.yml }, labels: [] }', /"idea" is extra: the form puts it on/],
    ['{ answers: { bgu: true }, labels: [] }', /Did you mean "bug"/],
    ['{ answers: { bug: 3 }, labels: [] }', /Write true or false/],
    ['{ item: { form: bug.yml, fields: { os: BeOS } }, labels: [] }', /no option "BeOS"/],
    ['{ name: bare }', /The test "bare" failed. It needs "labels"/],
  ])('fails: %s', async (example, message) => {
    const { failed, errors } = await check(CONFIG + example);
    expect([failed, errors]).toEqual([1, [expect.stringMatching(message)]]);
    expect(errors[0]).toMatch(/^.github\/triage.yml:10: /);
  });

  test.each([
    ['{ item: { title: Crash }, labels: [] }', 0],
    ['{ item: { title: Crash }, labels: needs-area }', 0],
    ['{ item: { title: Bucket }, labels: needs-area }', 1],
    ['{ item: { title: Bucket }, labels: [] }', 1],
  ])('need not list the label for "no area": %s', async (example, failed) => {
    const areas = 'areas: { default: { add: needs-area }, list: { s3: { keywords: bucket, add: s3 } } }';
    expect(await check(`${areas}\ntests: ${example}`)).toMatchObject({ failed, passed: 1 - failed });
  });

  test('runs on a stand-in for a form that is not there', async () => {
    expect(
      await check(`${CONFIG}{ item: { form: gone.yml, fields: { os: Linux } }, labels: linux }`),
    ).toMatchObject({
      passed: 1,
      warnings: [expect.stringMatching(/no form "gone.yml".*stand-in/)],
    });
  });
});

async function expectClean(root) {
  const tree = localTree(root);
  const warn = (fault) => expect(fault).toBeUndefined();
  const findings = await checkConfig(await loadConfig({ tree, warn }), await loadTemplates(tree, warn), tree);
  expect(findings).toMatchObject({ warnings: [], errors: [] });
}

test('the demo is clean', () => expectClean(fileURLToPath(new URL('../examples/demo', import.meta.url))));

describeWithData('the shared data', () => {
  test('the quarkus config is clean', () => expectClean(dataPath('quarkus')));
});
