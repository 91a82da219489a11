import * as fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { minimatch } from 'minimatch';
import { stringify } from 'yaml';
import { convertLabeler, looksLikeLabeler } from '../src/import/labeler/convert.ts';
import { dataPath, describeWithData, readJsonLines } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';
import { CONFIG, dataText, imported, labelsGiven, pull, workflow } from './support/importing.js';

const LABELER = '.github/labeler.yml';
const convert = (text, options) => convertLabeler({ path: LABELER, text }, options);
const onFiles = (key, globs) => `a:\n- changed-files:\n  - ${key}: ${JSON.stringify(globs)}\n`;

test.each([
  ['a bare glob', 'a: docs/*', ['docs/x'], ['a']],
  ['version 4 passes over dot files', 'a: ["**"]', ['.github/x'], []],
  ['later versions do not', onFiles('any-glob-to-any-file', '**'), ['.github/x'], ['a']],
  ['! takes nothing from its neighbours', 'a: [src/**, "!src/gen/**"]', ['src/gen/x'], ['a']],
  ['but does inside any', 'a: [{ any: [src/**, "!src/gen/**"] }]', ['src/gen/x'], []],
  [
    'one file must match every glob',
    onFiles('all-globs-to-any-file', ['src/**', '**/*.c']),
    ['src/x', 'y.c'],
    [],
  ],
  ['one glob must match every file', onFiles('any-glob-to-all-files', ['*.c', '*.h']), ['x.c', 'x.h'], []],
  [
    'a bare condition joins the first any',
    'a:\n- any: [{ head-branch: ^no }]\n- base-branch: main',
    ['x'],
    ['a'],
  ],
  ['blocks must all hold', 'a:\n- base-branch: main\n- any: [{ head-branch: ^no }]', ['x'], []],
  ['no changed file, no label', 'a: [{ base-branch: main }]', [], []],
  [
    'a loosely indented list',
    "a:\n- changed-files:\n  - any-glob-to-any-file: [\n  'x', # ]\n  'y[z]'\n]\n",
    ['yz'],
    ['a'],
  ],
  ['a label that looks like a placeholder', '"{{ title }}": x', ['x'], ['{{ title }}']],
  ['a label that looks like a number', '3.10: x', ['x'], ['3.10']],
  [
    'too many files',
    `max-files-changed: 1\n${onFiles('any-glob-to-any-file', '*')}b: [{ base-branch: main }]`,
    ['x', 'y'],
    ['b'],
  ],
  [
    'too many labels',
    `changed-files-labels-limit: 0\n${onFiles('any-glob-to-any-file', '*')}b: [{ base-branch: main }]`,
    ['x'],
    ['b'],
  ],
])('%s', async (_, text, files, labels) => {
  expect(await labelsGiven({ [LABELER]: text }, [pull(files)])).toEqual([labels]);
});

test.each([
  ['an unknown key', 'a:\n- head-branch: x\n- head-brnch: y', 3, 'Did you mean "head-branch"?'],
  [
    'a misplaced key',
    'a:\n- changed-files:\n- any-glob-to-any-file: x',
    3,
    'Indent it under "changed-files"',
  ],
  ['a map for a list', 'a:\n- changed-files:\n    any-glob-to-any-file: x', 2, 'is not a list'],
  ['an entry that always matches', 'a:\n- [x, y]', 2, 'matches every pull request'],
])('warns of %s', (_, text, line, words) => {
  expect(convert(text).warnings).toContainEqual({
    file: LABELER,
    line,
    message: expect.stringContaining(words),
  });
});

test.each([
  [
    onFiles('any-glob-to-any-files', 'x'),
    ':3: "any-glob-to-any-files" is not a key of "changed-files". Did you mean',
  ],
  ['a: [{ head-branch: x }]\nb: [docs/**]', ":2: A bare glob is version 4's format"],
  ['a:\n- head-branch: "("', ':2: Invalid regular expression'],
  ['max-files-changed: many', 'must be a whole number'],
  ['a:\n- **/*.md', 'Put the value in quotes'],
  ['a:', '"a" needs a glob'],
  ['- name: bug', 'not an actions/labeler file'],
  ['labels:\n- label: a\n  title: b', 'not an actions/labeler file'],
])('refuses %j', (text, message) => {
  expect(() => convert(text)).toThrow(message);
});

test.each([
  ['labeler.yml', 'docs: docs/x', true],
  ['labeler.yml', 'tests: [tests/**]\nrules: [rules/**]', true],
  ['labeler.yml', 'labels:\n- label: a', true],
  ['labeler.yml', 'rules:\n- add: a', false],
  ['labeler.yml', 'extends: preset:size', false],
  ['paths.yml', 'docs: [docs/**]', true],
  ['paths.yml', 'fix: [{ head-branch: ^fix }]', true],
  ['triage.yml', 'extend: other.yml', false],
  ['triage.yml', 'rules:\n- if: { any: [{ head-branch: x }] }\n  add: a', false],
  ['triage.yml', 'rules:\n- head-branch: x\n  add: a', false],
  ['triage.yml', '', false],
])('%s with %j is a labeler file: %s', (path, text, expected) => {
  expect(looksLikeLabeler({ path, text })).toBe(expected);
});

test("the workflow's inputs reach the rules, and version 4's stray sync does not", async () => {
  const rulesWith = async (uses, inputs) =>
    (await imported({ [LABELER]: 'a: ["*"]', ...workflow(uses, inputs, 'pull_request') })).config.rules;
  expect(await rulesWith('actions/labeler@v4', { 'sync-labels': true, dot: true })).toEqual([
    { name: 'a', for: 'pull-requests', if: { files: '*' }, add: 'a', sync: true },
  ]);
  expect((await rulesWith('actions/labeler@v4', { 'sync-labels': false }))[0].sync).toBeUndefined();
});

test('any file of globs gives the labels that minimatch prescribes', async () => {
  const glob = fc.constantFrom('*', '**', 'a/**', '**/*.md', '!a/**', '!**/*.md', '!!a/*', '{a,.b}/*', '!*');
  const paths = fc.subarray(['x.md', '.y', 'a/x.md', 'a/b/z', 'a/.y', '.b/x.md'], { minLength: 1 });
  const holds = {
    'any-glob-to-any-file': (globs, files, is) => globs.some((g) => files.some((f) => is(f, g))),
    'any-glob-to-all-files': (globs, files, is) => globs.some((g) => files.every((f) => is(f, g))),
    'all-globs-to-any-file': (globs, files, is) => files.some((f) => globs.every((g) => is(f, g))),
    'all-globs-to-all-files': (globs, files, is) => files.every((f) => globs.every((g) => is(f, g))),
  };
  const check = fc.tuple(
    fc.constantFrom(...Object.keys(holds)),
    fc.array(glob, { minLength: 1, maxLength: 3 }),
  );
  const block = fc.tuple(fc.constantFrom('any', 'all'), fc.array(check, { minLength: 1, maxLength: 2 }));
  const label = fc.array(block, { minLength: 1, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(label, paths, fc.boolean(), async (blocks, files, dot) => {
      const a = blocks.map(([mode, checks]) => ({
        [mode]: [{ 'changed-files': checks.map(([key, globs]) => ({ [key]: globs })) }],
      }));
      const expected = blocks.every(([mode, checks]) =>
        checks[mode === 'any' ? 'some' : 'every'](([key, globs]) =>
          holds[key](globs, files, (path, one) => minimatch(path, one, { dot })),
        ),
      );
      const config = stringify({ rules: convert(stringify({ a }), { dot }).rules });
      expect(await labelsGiven({ [CONFIG]: config }, [pull(files)])).toEqual([expected ? ['a'] : []]);
    }),
    fuzzOptions(100),
  );
});

describeWithData('public labeler files', () => {
  const cases = readJsonLines('labeler-cases.jsonl');
  const names = [...new Set(cases.map(({ config }) => config))];

  test.each(names)('%s labels as actions/labeler did: alone, extended and imported', async (name) => {
    const own = cases.filter(({ config }) => config === name);
    const pulls = own.map(({ files, head, base }) =>
      pull(files, { head: { ref: head }, base: { ref: base } }),
    );
    const files = { [LABELER]: dataText('labeler', name) };
    const expected = own.map(({ labels }) => labels.toSorted());
    expect(await labelsGiven(files, pulls)).toEqual(expected);
    expect(await labelsGiven({ ...files, [CONFIG]: `extends: ${LABELER}` }, pulls)).toEqual(expected);
    expect(await labelsGiven({ [CONFIG]: (await imported(files)).text }, pulls)).toEqual(expected);
  });

  const rest = readdirSync(dataPath('labeler')).filter((name) => !names.includes(name));
  const outcomeOf = (name) =>
    labelsGiven({ [LABELER]: dataText('labeler', name) }, []).then(
      () => 'read',
      ({ message }) =>
        /This is not an actions\/labeler file\. \w/.test(message)
          ? 'foreign'
          : /^\.github\/labeler\.yml:\d+: /.test(message) && 'broken',
    );

  test('of the others, three are loosely indented, three broken and four foreign', async () => {
    const outcomes = await Promise.all(rest.map(outcomeOf));
    expect(outcomes.toSorted()).toEqual([
      ...Array(3).fill('broken'),
      ...Array(4).fill('foreign'),
      ...Array(3).fill('read'),
    ]);
    expect(outcomes.filter((_, index) => rest[index].includes('foreign'))).toEqual(Array(3).fill('foreign'));
  });
});
