import * as fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { starterFiles } from '../src/init/starter-files.ts';
import { folderWith, projectRoot, runCli } from './support/bundle.js';
import { dataPath, describeWithData } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';
import { startGitHub } from './support/github-server.js';
import { CONFIG, dataText, form, issue, labelsGiven, pull } from './support/importing.js';
import { memoryTree, setUp } from './support/planner.js';
import { workflowFaults } from './support/workflow-parser.js';

const WORKFLOW = '.github/workflows/triage.yml';

/** The new files by path. */
async function init(files, labels = []) {
  const starter = await starterFiles({ tree: memoryTree(files), labels, today: '2026-03-04', warn() {} });
  return Object.fromEntries(starter.files.map(({ path, text }) => [path, text]));
}
const configOf = async (...args) => parse((await init(...args))[CONFIG]);

const fields = {
  platform: ['Windows', 'macOS (Apple silicon)', 'Other'],
  version: ['1.0', '2.0'],
  workarounds: ['Yes, easy', 'No but it is still usable', 'No and it is unusable'],
  'users-affected': ['One', 'Some (< 50%)', 'All'],
};
const bug = form('bug.yml', fields);
const report = (...choices) =>
  issue(
    't',
    Object.entries(fields)
      .map(([id, options], index) => `### ${id}\n\n${options[choices[index]]}`)
      .join('\n\n'),
  );

test('a form gives field labels and a priority matrix', async () => {
  const reports = [report(0, 0, 0, 0), report(1, 1, 1, 1), report(2, 0, 2, 0), report(2, 0, 2, 2)];
  expect(await labelsGiven({ ...bug, ...(await init(bug)) }, reports)).toEqual([
    ['platform/windows', 'priority/low'],
    ['platform/macos', 'priority/medium'],
    ['priority/medium'],
    ['priority/critical'],
  ]);
});

test("the repository's labels are used, and new ones take their style", async () => {
  const files = { ...bug, '.github/labels.yml': '- name: "OS: Windows"\n' };
  const config = await configOf(files, ['OS: macOS', 'P3']);
  expect(config.fields).toEqual({
    platform: { Windows: 'OS: Windows', 'macOS (Apple silicon)': 'OS: macOS' },
  });
  expect(config.priority.matrix['Yes, easy']).toEqual({ All: 'priority: medium', '*': 'P3' });
});

test('folders of CODEOWNERS label pull requests', async () => {
  const files = { CODEOWNERS: '* @a\n*.md @a\nLICENSE @a\n/docs/ @b\n/src/db/** @c\n/vendor/\n' };
  const pulls = [pull(['docs/a', 'src/db/b']), pull(['vendor/a', 'LICENSE'])];
  expect(await labelsGiven(await init(files, ['docs']), pulls)).toEqual([['area/db', 'docs'], []]);
});

test.each([
  ['docs: [docs/**]', ['.github/labeler.yml']],
  ['enable: { issues: true }', undefined],
])('a labeler.yml of %j is extended: %j', async (text, extended) => {
  expect((await configOf({ '.github/labeler.yml': text })).extends).toEqual(extended);
});

test('a prompt that served as the config goes on serving', async () => {
  const files = await init({ '.github/AutoTriage.prompt': 'Label bugs.' });
  expect(parse(files[CONFIG]).policy.allow.labels).toEqual(['*']);
  expect(files[WORKFLOW]).toContain('gemini-api-key');
});

test('an empty repository gets a rule, and every idea in the comments is valid', async () => {
  expect(await labelsGiven(await init({}), [issue('t'), issue('t', '', { labels: ['a'] })])).toEqual([
    ['needs-triage'],
    [],
  ]);
  const [own, ideas] = (await init({ ...bug, CODEOWNERS: '* @a' }))[CONFIG].split(/^# More to turn on.*/m);
  const { config } = await setUp(own + ideas.replace(/^# /gm, ''));
  expect(Object.keys(config.source)).toEqual(
    expect.arrayContaining(['checks', 'duplicates', 'learn', 'owners']),
  );
});

test.each([
  ['issues alone', 'fields: { a: b }', undefined, ['issues'], []],
  ['pull requests', 'rules: [{ add: a }]', 'write', ['issues', 'pull_request', 'schedule'], []],
  [
    'a deadline',
    'rules: [{ for: issues, if: idle_days > 9, add: a }]',
    undefined,
    ['issues', 'issue_comment', 'schedule'],
    [],
  ],
  [
    'a question',
    'questions: { q: Why? }\nrules: [{ for: issues, if: q, add: a }]',
    undefined,
    ['issues'],
    ['gemini-api-key'],
  ],
])('the workflow fits a config for %s', async (_, config, pulls, events, keys) => {
  const files = await init({ [CONFIG]: config });
  const { on, permissions, jobs } = parse(files[WORKFLOW]);
  const [step] = jobs.triage.steps;
  expect(Object.keys(files)).toEqual([WORKFLOW]);
  expect(Object.keys(on)).toEqual([...events, 'workflow_dispatch']);
  expect(permissions).toEqual({ contents: 'read', issues: 'write', 'pull-requests': pulls });
  expect([step.with.enabled, ...Object.keys(step.with)]).toEqual([false, 'enabled', ...keys]);
  const { inputs } = parse(readFileSync(join(projectRoot, 'action.yml'), 'utf8'));
  expect(Object.keys(inputs)).toEqual(expect.arrayContaining(Object.keys(step.with)));
});

test('the workflow for "learn" trains on a schedule, and keeps the model for event runs', async () => {
  const text = (await init({ [CONFIG]: 'learn: {}' }))[WORKFLOW];
  const { on, jobs } = parse(text);
  expect(await workflowFaults(text)).toEqual([]);
  expect(on).toHaveProperty('schedule');
  expect(jobs.triage.steps).toMatchObject([
    { uses: 'actions/cache/restore@v5', with: { path: 'triage-db.json' } },
    { with: { 'db-path': 'triage-db.json' } },
    { uses: 'actions/cache/save@v5', with: { path: 'triage-db.json' } },
  ]);
});

test('no second workflow is written', async () => {
  expect(Object.keys(await init({ '.github/workflows/bot.yml': '- uses: acme/triage@v1' }))).toEqual([
    CONFIG,
  ]);
});

test('any options give a valid config', async () => {
  const piece = fc.oneof(
    fc.constantFrom('High', 'low', 'All', 'one', '{{', '*', '"', '\\', ': ', '#', '1.10', 'true'),
    fc.string({ unit: 'grapheme', maxLength: 30 }),
  );
  const options = fc.array(
    fc.array(piece, { minLength: 1, maxLength: 2 }).map((parts) => parts.join(' ')),
    { minLength: 1, maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.record({ 'area "a"': options, severity: options, affected: options }),
      options,
      async (dropdowns, labels) => {
        const files = form('a"b.yml', dropdowns);
        const { config } = await setUp(
          (
            await init(
              files,
              labels.filter((label) => label.length <= 50),
            )
          )[CONFIG],
          files,
        );
        expect(config.source.since).toBe('2026-03-04');
      },
    ),
    fuzzOptions(60),
  );
});

test('the command writes two files, and never over one', async () => {
  const cwd = folderWith(bug);
  const read = () => [CONFIG, WORKFLOW].map((path) => readFileSync(join(cwd, path), 'utf8'));
  expect(await runCli(['init', '--now', '2026-03-04'], { cwd })).toMatchObject({
    status: 0,
    stdout: `Wrote ${CONFIG}.\nWrote ${WORKFLOW}.\n`,
  });
  const first = read();
  expect(first[0]).toContain('since: 2026-03-04');
  expect((await runCli(['validate'], { cwd })).status).toBe(0);
  expect(await runCli(['init'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('left as it is'),
  });
  expect(read()).toEqual(first);
});

test("--repo reads the repository's labels, and writes nothing there", async () => {
  const github = await startGitHub({ labels: ['os: windows', 'os: macos'] });
  const cwd = folderWith(bug);
  const { status } = await runCli(['init', '--repo', 'o/r'], { cwd, servers: [github] });
  await github.close();
  expect([status, github.writes]).toEqual([0, []]);
  expect(parse(readFileSync(join(cwd, CONFIG), 'utf8')).fields.platform.Windows).toBe('os: windows');
});

describeWithData('public forms', () => {
  const names = readdirSync(dataPath('forms'));
  const filesOf = (some) =>
    Object.fromEntries(some.map((name) => [`.github/ISSUE_TEMPLATE/${name}`, dataText('forms', name)]));

  test.each([...names.map((name) => [name, [name]]), ['all together', names]])(
    '%s gives a short, valid config',
    async (_, some) => {
      const files = filesOf(some);
      const text = (await init(files))[CONFIG];
      expect((await setUp(text, files)).config.features.length).toBeGreaterThan(0);
      expect(text.split('\n').length).toBeLessThan(110);
    },
  );
});
