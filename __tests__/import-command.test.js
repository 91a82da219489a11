import * as fc from 'fast-check';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { folderWith, runCli } from './support/bundle.js';
import { fuzzOptions } from './support/fuzz.js';
import { CONFIG, imported, issue, labelsAfterImport, planned, pull, workflow } from './support/importing.js';

const labeler = {
  '.github/labeler.yml': 'docs: [docs/**]\n',
  ...workflow('actions/labeler@v4', {}, 'pull_request', 'a.yml'),
};
const patterns = {
  '.github/issues.yml': 'docs: /typo/i\n',
  ...workflow('github/issue-labeler@v3', { 'configuration-path': '.github/issues.yml' }, 'issues', 'b.yml'),
};
const whiz = (logic) => workflow('pierotofy/issuewhiz@v2', { logic, signature: 'A bot.' }, 'issues', '0.yml');
const aws = (parameters) =>
  workflow('aws-github-ops/aws-issue-triage-manager@main', { parameters }, 'issues', 'c.yml');

describe('merging', () => {
  test("several tools share one file, and one's stop does not hold back another", async () => {
    const files = { ...whiz('- title ~= "hi": [label: greeting, stop: true]'), ...labeler, ...patterns };
    const { config } = await imported(files);
    expect(config.rules.map(({ name }) => name)).toEqual(['docs', 'docs (2)', 'already triaged', 'triage 1']);
    const items = [pull(['docs/a']), issue('t', 'Typo', { labels: ['x'] }), issue('hi')];
    expect(await labelsAfterImport(files, items)).toEqual([['docs'], ['docs'], ['greeting']]);
  });

  const existing = `# Our config.
signature: "Ours." # keep

labels:
  bug: {color: 000000} # black

rules:
  # The first.
  - name: docs
    if: is_bot # bots only
    add: [bot]

# The end.
`;

  test('an existing file keeps every line, and wins', async () => {
    const { text, config, notes } = await imported({
      [CONFIG]: existing,
      ...labeler,
      ...whiz('- title == "": [close: true]'),
    });
    const kept = existing.split('\n').filter(Boolean);
    expect(text.split('\n').filter((line) => kept.includes(line))).toEqual(kept);
    expect(config.rules.map(({ name }) => name)).toContain('docs (2)');
    expect(notes).toContain('"signature" keeps its value in the config. Left out: "A bot."');
  });

  test.each([
    ['comments alone', '# Ours.\n', 1],
    ['an empty key', 'rules: # Ours.\n', 1],
    ['an empty list', 'rules: [] # Ours.\n', 1],
    ['a rule that stands alone', 'rules:\n  # Ours.\n  add: a\n', 2],
    ['JSON', '# Ours.\n{"rules": [{"add": "a"}]}\n', 2],
  ])('adds to %s', async (_, text, count) => {
    const result = await imported({ [CONFIG]: text, ...labeler });
    expect(result.text).toContain('# Ours.');
    expect(result.config.rules).toHaveLength(count);
  });

  test('what an alias shares is not changed for its other users', async () => {
    const policy = 'policy: [{ section: [{ id: [b], label: [{ name: two, keys: [X, Y] }] }] }]';
    const files = {
      [CONFIG]: 'fields:\n  a: &map { X: one }\n  b: *map\n',
      '.github/advanced-issue-labeler.yml': policy,
    };
    expect((await imported(files)).config.fields).toEqual({
      a: { X: 'one' },
      b: { X: ['one', 'two'], Y: 'two' },
    });
  });

  test('a second areas becomes rules', async () => {
    const files = {
      ...aws('[{"area": "a", "keywords": ["alpha"], "labels": ["a"]}]'),
      '.github/regex-labeler.yml': 'labels: { b: { matchers: [{ regex: beta }] } }',
    };
    expect((await imported(files)).notes).toContain('these became rules');
    expect(await labelsAfterImport(files, [issue('alpha beta')])).toEqual([['a', 'b']]);
  });

  test('importing twice changes nothing', async () => {
    const files = {
      ...labeler,
      ...patterns,
      ...whiz('- title == "": [close: true]'),
      ...aws('[{"area": "a", "keywords": ["a"]}]'),
    };
    const { text } = await imported(files);
    expect((await imported({ ...files, [CONFIG]: text })).text).toBe(text);
  });
});

describe('workflows', () => {
  const withStep = (head, job, step) => ({
    '.github/workflows/a.yml': `${head}\njobs:\n  a:\n${job}\n    steps:\n      - uses: actions/labeler@v5\n${step}`,
    'one.yml': 'one: [{ head-branch: x }]',
    'two.yml': 'two: [{ head-branch: x }]',
  });
  const path = (value) => `        with:\n          configuration-path: ${value}\n`;

  test.each([
    ['env', 'env: { NAME: one }', '', '${{ env.NAME }}.yml', ['one']],
    ['the nearest env', 'env: { NAME: one }', '    env: { NAME: two }', './${{env.name}}.yml', ['two']],
    [
      'a matrix',
      '',
      '    strategy: { matrix: { f: [one, two], os: [a, b] } }',
      '${{ matrix.f }}.yml',
      ['one', 'two'],
    ],
    [
      'its exclusions',
      '',
      '    strategy: { matrix: { f: [one, two], exclude: [{ f: one }] } }',
      '${{ matrix.f }}.yml',
      ['two'],
    ],
    [
      'its inclusions',
      '',
      '    strategy: { matrix: { include: [{ f: one }] } }',
      '${{ matrix.f }}.yml',
      ['one'],
    ],
    [
      "an input's default",
      'on: { workflow_call: { inputs: { f: { default: two.yml } } } }',
      '',
      '${{ inputs.f }}',
      ['two'],
    ],
    ['a fallback', '', '', "${{ vars.F || 'one.yml' }}", ['one']],
  ])('an input comes from %s', async (_, head, job, value, labels) => {
    expect((await imported(withStep(head, job, path(value)))).config.rules.map(({ add }) => add)).toEqual(
      labels,
    );
  });

  test('nothing is dropped in silence', async () => {
    const step = `${path('one.yml')}          dot: \${{ vars.DOT }}\n          colour: red\n`;
    const { notes } = await imported(
      withStep('on: { pull_request: { paths: [src] } }', '    if: github.actor', step),
    );
    for (const words of [
      ':1: This "paths"',
      ':4: This "if"',
      ':9: "dot" is only known',
      ':10: The input "colour"',
    ])
      expect(notes).toContain(words);
  });

  test('a file given alone takes the inputs of the workflow that reads it', async () => {
    const files = { ...patterns, ...labeler };
    const { tools, config } = await imported(files, {
      given: { '.github/issues.yml': files['.github/issues.yml'] },
    });
    expect([tools, config.rules[0].for]).toEqual([['github/issue-labeler'], 'issues']);
  });

  test.each([
    ['no tool', { '.github/workflows/ci.yml': 'jobs: [' }, {}, 'No other tool was found'],
    [
      'a missing file',
      workflow('actions/labeler@v5'),
      {},
      'old.yml:6: actions/labeler reads .github/labeler.yml, which was not found',
    ],
    [
      'a bad switch',
      { ...labeler, ...workflow('actions/labeler@v5', { dot: 'yes' }, 'issues', 'a.yml') },
      {},
      'a.yml:8: "dot" is "yes"',
    ],
    ['an unknown variable', whiz('- NOPE: [label: a]'), {}, /It would give an invalid config.*NOPE/],
    ['an unknown file', {}, { 'a.yml': 'colour: { red: 1 }' }, 'a.yml: This is not a file of a known tool'],
    ['an unrelated workflow', {}, workflow('actions/checkout@v6'), 'No step uses a known tool'],
    ['a broken config', { ...labeler, [CONFIG]: 'rules: [' }, {}, 'triage.yml:1:'],
  ])('says why not for %s', async (_, files, given, message) => {
    await expect(imported(files, { given })).rejects.toThrow(message);
  });
});

test('whatever a tool’s file holds, it gives a config that loads or a clear error', async () => {
  const words = [
    'labels',
    'issue',
    'pr',
    'name',
    'requires',
    'conditions',
    'type',
    'pattern',
    'titleMatches',
    'policy',
    'section',
    'id',
    'label',
    'keys',
    'teams',
    'members',
    'requireLabel',
    'matchers',
    'regex',
    'area',
    'keywords',
    'any',
    'all',
    'changed-files',
    'head-branch',
    '__proto__',
    'constructor',
    '{{',
    '(',
    '!*',
    '',
  ];
  const word = fc.constantFrom(...words);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      fc.oneof(word, fc.constantFrom(null, true, 1)),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(word, tie('value'), { maxKeys: 4 }),
    ),
  }));
  const tool = fc.constantFrom(
    'actions/labeler',
    'github/issue-labeler',
    'redhat-plumbers-in-action/advanced-issue-labeler',
    'IvanFon/super-labeler-action',
    'aws-github-ops/aws-issue-triage-manager',
    'grafana/issue-team-scheduler/regex-labeler',
    'grafana/issue-team-scheduler/ic-assignment',
    'pierotofy/issuewhiz',
  );
  await fc.assert(
    fc.asyncProperty(tool, value, async (uses, data) => {
      const text = JSON.stringify(data);
      const paths = Object.fromEntries(
        ['configuration-path', 'config-path', 'config', 'cfg-path'].map((input) => [input, 'f.yml']),
      );
      const files = { 'f.yml': text, ...workflow(`${uses}@v9`, { ...paths, parameters: text, logic: text }) };
      const result = await imported(files).catch((error) => error);
      if (result.text === undefined) expect(result.name).toBe('InputError');
      else expect(await planned({ [CONFIG]: result.text }, [issue('t')])).toHaveLength(1);
    }),
    fuzzOptions(200),
  );
});

describe('the command', () => {
  test('prints the config and saves nothing', async () => {
    const cwd = folderWith(labeler);
    const { status, stdout, stderr } = await runCli(['import'], { cwd });
    expect([status, parse(stdout).rules[0].add, existsSync(join(cwd, CONFIG))]).toEqual([0, 'docs', false]);
    expect(stderr).toContain('warning: .github/workflows/a.yml:6: Version 4 removed labels');
  });

  test('--write saves what it can into the config that is there, and fails for the rest', async () => {
    const root = folderWith({
      ...labeler,
      ...workflow('IvanFon/super-labeler-action@v1'),
      '.github/triage.yaml': '# Ours.\n',
    });
    const { status, stderr } = await runCli(['import', '--root', root, '--write']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Not imported. super-labeler reads')]);
    expect(readFileSync(join(root, '.github/triage.yaml'), 'utf8')).toMatch(/^# Ours\.[^]*add: docs/);
    expect((await runCli(['validate', '--root', root])).status).toBe(0);
  });

  test('a prompt from elsewhere is copied in', async () => {
    const prompt = join(folderWith({ 'our.prompt': 'Label bugs.' }), 'our.prompt');
    const cwd = folderWith();
    expect((await runCli(['import', prompt, '--write'], { cwd })).status).toBe(0);
    expect(readFileSync(join(cwd, '.github/AutoTriage.prompt'), 'utf8')).toBe('Label bugs.');
    expect((await runCli(['validate'], { cwd })).status).toBe(0);
  });

  test("a team gets the origin's organisation", async () => {
    const cwd = folderWith({
      ...aws('[{"area": "a", "keywords": ["a"], "reviewers": {"teamReviewers": ["core"]}}]'),
      '.git/config': '[remote "origin"]\n\turl = git@example.com:acme/tool.git\n',
    });
    expect((await runCli(['import', '.github/workflows/c.yml'], { cwd })).stdout).toContain('acme/core');
  });

  test.each([
    [[], 'No other tool was found'],
    [['gone.yml'], 'There is no file gone.yml'],
  ])('%j in an empty folder is bad usage', async (args, message) => {
    expect(await runCli(['import', ...args])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});
