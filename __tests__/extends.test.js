import { loadConfig } from '../src/config/load.ts';
import { issueEvent, planSnapshot, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { memoryTree, Story } from './support/planner.js';

const ROOT = '.github/triage.yml';

/** `others` are other repositories' files, by `owner/repo` or `owner/repo@ref`. */
const load = (config, files = {}, others = {}) =>
  loadConfig({
    tree: memoryTree({ [ROOT]: config, ...files }),
    treeOf: (repository, ref) => memoryTree(others[ref ? `${repository}@${ref}` : repository] ?? {}),
    warn: () => {},
  });
const added = (config) => config.source.rules.flatMap((rule) => rule.add);
const adding = (label, ...bases) => `extends: ${JSON.stringify(bases)}\nrules: [{ add: ${label} }]`;

describe('merging', () => {
  const merge = async (base, own) => (await load(`extends: base.yml\n${own}`, { 'base.yml': base })).source;

  test.each([
    [
      'maps merge by key, whatever its case',
      'labels: { bug: { color: d73a4a, description: Old }, docs: {} }',
      'labels: { Bug: { description: New } }',
      { labels: { bug: { color: 'd73a4a', description: 'New' }, docs: {} } },
    ],
    [
      'a named rule merges in place, and others go last',
      'rules: [{ name: a, if: is_pr, add: a }, { add: b }]',
      'rules: [{ add: c }, { name: A, add: z }]',
      { rules: [{ if: 'is_pr', add: ['z'] }, { add: ['b'] }, { add: ['c'] }] },
    ],
    [
      'skip and never-close add up',
      'skip: is_bot\nnever-close: a',
      'skip: is_draft\nnever-close: [b]',
      { skip: ['is_bot', 'is_draft'], 'never-close': ['a', 'b'] },
    ],
    [
      'other lists and single values replace',
      'identity: [a, b]\nsignature: Old\ngroups: { g: { labels: [a, b], initial: a } }',
      'identity: c\nsignature: New\ngroups: { g: { labels: [a] } }',
      { identity: ['c'], signature: 'New', groups: { g: { labels: ['a'], initial: 'a' } } },
    ],
    ['an empty key takes nothing away', 'rules: [{ add: a }]', 'rules:', { rules: [{ add: ['a'] }] }],
  ])('%s', async (_, base, own, expected) => {
    expect(await merge(base, own)).toMatchObject(expected);
  });

  test('a condition is replaced whole', async () => {
    const { rules } = await merge(
      'rules: [{ name: a, if: { title: x }, add: a }]',
      'rules: [{ name: a, if: { body: y } }]',
    );
    expect(rules[0].if).toEqual({ body: ['y'] });
  });

  test('enabled turns a rule off and on', async () => {
    const config = await load(
      'extends: base.yml\nrules: [{ name: a, enabled: false }, { name: b, enabled: true }]',
      {
        'base.yml': 'rules: [{ name: a, add: a }, { name: b, add: b, enabled: false }]',
      },
    );
    expect(new Story({ config, templates: [] }).run()).toEqual(['add-label b']);
  });

  test('files merge in order, and one that two others extend counts once', async () => {
    const files = {
      'a.yml': adding('a', 'shared.yml'),
      'b.yml': adding('b', './shared.yml'),
      'shared.yml': adding('shared'),
    };
    expect(added(await load(adding('own', 'a.yml', 'b.yml'), files))).toEqual(['shared', 'a', 'b', 'own']);
  });

  test("another repository's file is read at its ref, and so are the paths that it extends", async () => {
    const others = {
      'org/.github': { 'base.yml': adding('latest') },
      'org/.github@release/v1': { 'base.yml': adding('pinned', 'more.yml'), 'more.yml': adding('theirs') },
    };
    const config = adding('own', 'org/.github:base.yml@release/v1', 'org/.github:base.yml');
    expect(added(await load(config, { 'more.yml': adding('ours') }, others))).toEqual([
      'theirs',
      'pinned',
      'latest',
      'own',
    ]);
  });
});

describe('faults name the file and the line', () => {
  const chain = Object.fromEntries(
    Array.from({ length: 12 }, (_, n) => [`${n}.yml`, `extends: ${n + 1}.yml`]),
  );
  const others = {
    'org/a@v1': { 'bad.yml': 'version: 1\nrulez: []' },
    'org/a': { 'a.yml': 'extends: org/b:b.yml' },
    'org/b': { 'b.yml': '\nextends: org/a:a.yml' },
  };
  const base = (text) => ({ 'base.yml': text });

  test.each([
    [
      'a misspelt preset',
      'extends:\n  - preset:size\n  - preset:stael',
      {},
      `${ROOT}:3`,
      'Did you mean "stale"?',
    ],
    ['a preset with no prefix', 'extends: stale', {}, `${ROOT}:1`, 'Did you mean "preset:stale"?'],
    ['a missing file', '\nextends: base.yml', {}, `${ROOT}:2`, 'There is no base.yml'],
    [
      'a missing file elsewhere',
      'extends: org/a:none.yml',
      {},
      `${ROOT}:1`,
      'the token may read that repository',
    ],
    ['a path that leaves the repository', 'extends: ../base.yml', {}, `${ROOT}:1`, 'outside the repository'],
    ['an entry that is no text', 'extends:\n  - preset: stale', {}, `${ROOT}:2`, 'preset:stale'],
    ['a file that extends itself', `extends: ${ROOT}`, {}, `${ROOT}:1`, 'circle'],
    [
      'a circle of two',
      'extends: base.yml',
      base(`\nextends: ./${ROOT}`),
      'base.yml:2',
      `${ROOT} → base.yml → ${ROOT}`,
    ],
    ['a circle through repositories', 'extends: org/a:a.yml', {}, 'org/b:b.yml:2', 'circle'],
    ['too long a chain', 'extends: 0.yml', chain, '9.yml:1', '10 deep'],
    ['broken YAML', 'extends: base.yml', base('version: 1\nrules: a: b'), 'base.yml:2', ''],
    ['a file that is no map', 'extends: base.yml', base('- a'), 'base.yml:1', 'map of keys'],
    [
      'an unknown key elsewhere',
      'extends: org/a:bad.yml@v1',
      {},
      'org/a@v1:bad.yml:2',
      'Did you mean "rules"?',
    ],
    [
      "the base's part of a merged rule",
      'extends: base.yml\nrules: [{ name: a, add: b }]',
      base('rules:\n  - name: a\n    if: is_boot'),
      'base.yml:3',
      'is_bot',
    ],
    [
      'our part of a merged rule',
      'extends: preset:stale\nrules:\n  - name: stale\n    if: idle_dayz > 7',
      {},
      `${ROOT}:4`,
      'idle_days',
    ],
    [
      'an entry of a list that adds up',
      'extends: base.yml\nskip:\n  - is_boot',
      base('skip: [is_pr, is_bot]'),
      `${ROOT}:3`,
      'is_bot',
    ],
    [
      'an override of a rule that is not there',
      'extends: preset:stale\nrules:\n  - name: stale-roten\n    enabled: true',
      {},
      `${ROOT}:3`,
      'Did you mean "stale-rotten"?',
    ],
    [
      'two overrides of one rule in one file',
      'extends: preset:stale\nrules:\n  - { name: stale, add: a }\n  - { name: stale, add: b }',
      {},
      `${ROOT}:4`,
      'Two rules are named "stale"',
    ],
  ])('%s', async (_, config, files, place, words) => {
    const { faults } = await load(config, files, others).catch((error) => error);
    expect(faults.map(({ file, line, message }) => [`${file}:${line}`, message])).toEqual([
      [place, expect.stringContaining(words)],
    ]);
  });
});

describe('an input that has no effect is named', () => {
  const LABELER = '.github/labeler.yml';
  const files = { [LABELER]: 'docs: ["docs/**"]', 'own.yml': adding('a'), 'p.txt': 'Label it.' };
  const policy = { allow: { comment: true } };

  test.each([
    [{}, { labeler: { path: LABELER } }, `${ROOT} is ignored`],
    [{}, { path: 'own.yml', labeler: { path: LABELER } }, 'configuration-path is ignored'],
    [{}, { labeler: { sync: true } }, 'sync-labels does nothing'],
    [{}, { labeler: { dot: false } }, 'dot does nothing'],
    [{}, { promptPath: 'p.txt' }, 'no "policy"'],
    [{ policy: { ...policy, prompt: 'p.txt' } }, { promptPath: 'q.txt' }, 'its own "prompt"'],
    [{ policy }, { promptPath: 'p.txt' }, null],
    [{}, { labeler: { sync: false }, promptPath: '.github/AutoTriage.prompt' }, null],
    [{ extends: LABELER }, { labeler: { sync: true, dot: true } }, null],
    [{ extends: LABELER }, { path: ROOT, labeler: { path: `./${LABELER}` } }, null],
  ])('%j with %j', async (config, request, expected) => {
    const warnings = [];
    const tree = memoryTree({ ...files, [ROOT]: JSON.stringify(config) });
    await loadConfig({ ...request, tree, warn: ({ message }) => warnings.push(message) });
    expect(warnings).toEqual(expected ? [expect.stringContaining(expected)] : []);
  });

  test('at no cost in requests', async () => {
    const github = await startGitHub({ files: { ...files, [ROOT]: adding('a') }, issues: [{ number: 1 }] });
    const { stdout } = await runAction({
      github,
      event: issueEvent(1),
      inputs: { 'configuration-path': LABELER },
    });
    await github.close();
    expect([stdout, github.requests.length]).toEqual([
      expect.stringMatching(/^::warning.*triage.yml is ignored/m),
      1,
    ]);
  });
});

describe('through the bundle', () => {
  test('a preset, a local file and a pinned file of another repository, with no checkout', async () => {
    const github = await startGitHub({
      files: {
        [ROOT]: adding('own', 'preset:lifecycle', 'base.yml', 'org/.github:triage.yml@v1'),
        'base.yml': adding('local'),
      },
      repositories: {
        'org/.github': {
          files: { 'triage.yml': adding('latest') },
          refs: { v1: { 'triage.yml': adding('pinned') } },
        },
      },
      issues: [{ number: 1 }],
    });
    const { status } = await runAction({ github, event: issueEvent(1) });
    await github.close();
    expect([status, github.issue(1).labels]).toEqual([0, ['local', 'pinned', 'own', 'triage/needs-triage']]);
  });

  test.each(['org/.github:triage.yml@nope', 'org/private:triage.yml'])(
    '%s cannot be read, and nothing is written',
    async (reference) => {
      const github = await startGitHub({
        files: { [ROOT]: adding('own', reference) },
        repositories: { 'org/.github': { files: { 'triage.yml': adding('latest') } } },
        issues: [{ number: 1 }],
      });
      const { status, stdout } = await runAction({ github, event: issueEvent(1) });
      await github.close();
      expect([status, github.writes]).toEqual([1, []]);
      expect(stdout).toMatch(/^::error file=.github\/triage.yml,line=1::.*org\//m);
    },
  );

  test('a snapshot with no token says what another repository takes', async () => {
    const { status, stderr } = await planSnapshot('extends: org/.github:triage.yml', [
      { number: 1, title: 'A' },
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('Set GITHUB_TOKEN')]);
  });
});
