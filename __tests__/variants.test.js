import { join } from 'node:path';
import { decodeText } from '../src/files/decode.ts';
import { formatFault } from '../src/files/fault.ts';
import { localTree } from '../src/files/local-tree.ts';
import { parseYaml } from '../src/files/yaml-file.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { readForm } from '../src/forms/read-form.ts';
import { availabilityIn } from '../src/owners/calendar.ts';
import { readPlan } from '../src/plan-file/read-plan.ts';
import { itemFromRecord, readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { folderWith, jsonLines, planSnapshot, runCli } from './support/bundle.js';
import { calendar, event } from './support/calendar.js';
import { everyFeatureFiles, everyFeatureRecords } from './support/every-feature.js';
import { markdown } from './support/forms.js';
import { startGitHub } from './support/github-server.js';
import { issue, pullRequest, setUp, story } from './support/planner.js';

const hex = (...parts) =>
  Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 ? 'hex' : 'utf8')));
const GBK = hex('a: 1\nb: ', 'b1c0c0a3c1cb');
const fileWith = (content) => join(folderWith({ file: content }), 'file');

describe('a whole repository gives the same plan', () => {
  const plan = async (args, options) => {
    const { status, stderr, json } = await runCli(['run', '--json', '--now', '2026-12-21', ...args], options);
    expect([status, stderr.match(/^(warning|error): (?!The calendar).*/gm)]).toEqual([0, null]);
    const items = json.items.map(({ form, operations }) => ({ fields: form.fields, operations }));
    return { items, labels: json.labels };
  };
  const fromWorkspace = (files) =>
    plan(['--snapshot', fileWith(files['issues.jsonl'])], { cwd: folderWith(files) });
  async function byApi(files) {
    const github = await startGitHub({
      issues: everyFeatureRecords.map((record) =>
        record.head ? { ...record, head: { ...record.head, sha: 'main' } } : record,
      ),
      files,
      now: '2026-12-21T00:00:00Z',
    });
    return plan(['--repo', 'o/r'], { servers: [github] }).finally(() => github.close());
  }

  const SAVES = [
    (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    (text) => `\uFEFF${text.normalize('NFD').replaceAll('\n', ' \r\n')}`,
    // One letter of Windows-1252, where the others are UTF-8.
    (text) => hex(...text.replace('é', '\0e9\0').split('\0')),
  ];
  const rename = (path) =>
    path
      .replace('ISSUE_TEMPLATE', 'issue_template')
      .replace('triage.yml', 'Triage.YML')
      .replace(/(bug|labels|labeler)\.yml/, '$1.yaml');
  const retype = (path, text) =>
    path.endsWith('.yml') && !path.includes('labeler')
      ? text
          .replace(
            /^( *(?:- )?)(add|type|id|label|options|rules|body|color|labels):/gm,
            (_, start, key) => `${start}${key.toUpperCase()}:`,
          )
          .replace(/^ +/gm, (spaces) => '\u00a0'.repeat(spaces.length))
      : text;
  const variant = (turn) =>
    Object.fromEntries(
      Object.entries(everyFeatureFiles).map(([path, text], index) => [
        rename(path),
        SAVES[(index + turn) % SAVES.length](retype(path, text)),
      ]),
    );

  test.each([
    ['from the workspace', fromWorkspace, [0, 1]],
    ['by API', byApi, [2]],
  ])('%s, however its files are named, typed and saved', async (_, run, turns) => {
    const expected = await run(everyFeatureFiles);
    expect(expected.items[3].operations[0]).toMatchObject({ label: 'area/cafe' });
    for (const turn of turns) expect(await run(variant(turn))).toEqual(expected);
  });
});

test('an issue reads the same from GitHub as from a snapshot', async () => {
  const issues = [{ number: 1, title: 'Cafe\u0301', body: 'One\r\nTwo', created_at: '2026-01-01T00:00:00Z' }];
  const config = 'rules: { add: x, if: { title: /Café/, body: /One\\nTwo/ } }';
  const github = await startGitHub({ issues, files: { '.github/triage.yml': config } });
  const [live, stored] = await Promise.all([
    runCli(['run', '--json', '--repo', 'o/r'], { servers: [github] }),
    planSnapshot(config, issues),
  ]);
  await github.close();
  expect(live.json.items[0].operations).toMatchObject([{ label: 'x' }]);
  expect(live.json.items[0].fingerprint).toBe(stored.json.items[0].fingerprint);
});

describe('an encoding', () => {
  test.each([
    ['UTF-8 with one stray byte', hex('Café d’', 'e9', 'té'), 'Café d’été'],
    ['capitals in Windows-1252 quotes', hex('', '93', 'CAF', 'c994'), '“CAFÉ”'],
    ['French in Windows-1252', hex('', 'aba0e9', 't', 'e9a0bb', ' ', 'e0'), '«\u00a0été\u00a0» à'],
    ['a rule of Windows-1252 dashes', hex('', '9797979797'), '—————'],
  ])('is read: %s', (_, bytes, text) => expect(decodeText(bytes)).toBe(text));

  test.each([
    ['GBK', GBK, 'a.yml:2: The text is not in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.'],
    ['one GBK apostrophe', hex('I', 'a1af', 've'), 'a.yml:1: The text is not in UTF-8'],
    ['one Shift JIS apostrophe', hex('I', '8166', 've'), 'a.yml:1: The text is not in UTF-8'],
    ['Windows-1251', hex('', 'cef8e8e1eae0'), 'a.yml:1: The text is not in UTF-8'],
    ['UTF-32', hex('', 'fffe000061000000'), 'a.yml:1: The text is in UTF-32'],
  ])('is never guessed: %s', (_, bytes, message) =>
    expect(() => decodeText(bytes, 'a.yml')).toThrow(message),
  );

  test('that is refused costs one template, and not its neighbours', async () => {
    const files = { '.github/ISSUE_TEMPLATE/a.md': GBK, '.github/ISSUE_TEMPLATE/b.md': '## B' };
    const warnings = [];
    const templates = await loadTemplates(localTree(folderWith(files)), (fault) =>
      warnings.push(formatFault(fault)),
    );
    expect(templates.map(({ file }) => file)).toEqual(['b.md']);
    expect(warnings).toEqual([expect.stringMatching(/a\.md:2: .*as UTF-8\. The template is ignored/)]);
  });
});

describe('a config', () => {
  const rule = (line) => `rules:\n  - add: x\n    ${line}\n`;

  test.each([
    [rule('comment: See #12 first'), 3, 'takes #12 for the start of a comment'],
    [rule('if: ! is_bot'), 3, 'in quotes: "! is_bot"'],
    [rule('if: { files: [a/**, ! a/b/**] }'), 3, 'in quotes: "! a/b/**"'],
    [rule('if: { files: [a/**, !a/b/**] }'), 3, 'in quotes: "!a/b/**"'],
    [rule('if: { files: **/*.md }'), 3, 'in quotes: "**/*.md"'],
    [rule('if: { title: "/\\bcrash/" }'), 3, 'Use single quotes'],
    [rule('if: { title: "/\\d+/" }'), 3, 'use single quotes'],
    [rule('if: { title: [/crash|a,b/] }'), 3, 'ends the pattern /crash|a at its comma'],
    [rule('if: { title: [/a{1,2}/] }'), 3, 'Put the pattern in single quotes'],
    [rule('if: { title: “crash” }'), 3, 'curly quotes'],
    [rule('if: {title:crash}'), 3, 'Put a space after the colon'],
    [rule('if: "a" in title'), 3, `in quotes: '"a" in title'`],
    [rule('comment: {{ author }}, hello'), 3, 'in quotes: "{{ author }}, hello"'],
    [rule('comment: @{{ author }} hello'), 3, 'in quotes: "@{{ author }} hello"'],
    [rule('remove:\n      - a\n        - b'), 4, 'Line up the dashes'],
    [rule('"Add ": y'), 3, 'do not tell it from "add"'],
    ['areas:\n  list:\n    a:\n      patterns: { "/\\ba/": 1 }', 4, 'Use single quotes'],
    ['rules:\n  - { comment: Thanks, we will look }', 2, 'a comma ends a value'],
    ['fields:\n  os:\n    no: a\n    No: b', 4, 'do not tell it from "no"'],
    ['priority:\n  matrix:\n    *: a', 3, 'in quotes: "*"'],
    ['labels:\n  a: { color: #fff }', 2, 'takes # for the start of a comment'],
    ['labels:\n  a: { color: #fff }\n  b: {}\n', 2, 'takes # for the start of a comment'],
    ['labels:\n  a: { color: "#fff" }', 2, 'six hex digits'],
    ['model:\n  confidence: .nan', 2, 'must be a number, not NaN'],
    ['groups:\n  a:\n    for: issues\n\tlabels: a\n    initial: a', 4, 'A tab is used'],
    ['```yaml\nversion: 1\n```', 1, 'Markdown code fence'],
    ['version: 1\n<<<<<<< HEAD\nrules: []\n=======\n>>>>>>> b', 2, 'merge conflict'],
    ['rules：\n  - add: x', 1, 'full-width'],
  ])('that YAML would misread names the cause: %j', async (text, line, cause) => {
    const { faults } = await setUp(text).catch((error) => error);
    expect(faults).toContainEqual({
      file: '.github/triage.yml',
      line,
      message: expect.stringContaining(cause),
    });
  });

  test.each([
    'rules:\n\u00a0\u00a0-\u00a0add:\u00a0x',
    '\u200brules:\n  - add: x\u200b',
    'rules: { add: x, for: ｉｓｓｕｅｓ }',
    'rules:\n  - add: x # 12 was the cause\n    if: is_issue #checked',
    '%YAML 1.1\n---\nsince: 2020-01-01\nrules: { add: x }',
    'rules:\n  - &a { name: a, if: is_pr, add: x }\n  - { <<: *a, name: b, if: is_issue }',
    'areas: { list: { a: { add: x, patterns: { /A/: 1, /a/: 1 } } } }',
    ...['c++', '.net', '崩溃', 'No', '3.10', '"cafe\\u0301"'].map((word) => rule(`if: { title: ${word} }`)),
  ])('is read as it was meant: %j', async (text) => {
    const told = await story(text, issue({ title: 'A C++ or .NET café: no, 3.10 启动时崩溃了' }));
    expect(told.plan().operations).toMatchObject([{ label: 'x' }]);
  });

  test('keeps the no-break spaces of a text', () => {
    const { value } = parseYaml({
      path: 'a.yml',
      text: 'a: |\n  \u00a0b\n  c:\u00a0d\ne:\u00a0f:\u00a0g\n',
    });
    expect(value).toEqual({ a: '\u00a0b\nc:\u00a0d\n', e: 'f:\u00a0g' });
  });

  test.each([
    ['./docs/**', 'docs/**'],
    ['!/docs/*', '!docs/*'],
    ['docs/', 'docs/**'],
    ['docs\\api\\*', 'docs/api/*'],
  ])('is warned that the glob %s fits nothing', async (glob, meant) => {
    const { warnings } = await setUp(rule(`if: { files: '${glob}' }`));
    expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining(`Write "${meant}"`) }]);
  });

  test('finds a path whose accent git keeps decomposed', async () => {
    const told = await story(rule('if: { files: café/* }'), pullRequest({ files: ['cafe\u0301/a'] }));
    expect(told.plan().operations).toMatchObject([{ label: 'x' }]);
  });
});

test('a Markdown template may have no-break spaces and capitals', () => {
  const template = markdown('---\nLabels: bug\n---\n##\u00a0Your\u00a0system\n-\u00a0[\u00a0]\u00a0Linux\n');
  const { answers } = readForm({ title: '', body: '## Your system\n- [x] Linux' }, [template]);
  expect([template.labels, answers.get('Your system')]).toEqual([['bug'], ['Linux']]);
});

test.each([
  ['spaces at the ends of lines', (text) => text.replaceAll('\r\n', ' \r\n')],
  ['lower case', (text) => text.replace(/^(?!DTSTART).*/gm, (line) => line.toLowerCase())],
  ['a summary in GBK', (text) => hex(...text.replace('Away', '\0b1c0c0a3c1cb\0').split('\0'))],
])('a calendar with %s shows the absence', (_, save) => {
  const text = calendar(event('SUMMARY:Away', 'DTSTART;VALUE=DATE:20261207', 'RRULE:FREQ=WEEKLY;BYDAY=MO'));
  const query = { now: Date.parse('2026-12-21T09:00Z'), minAbsence: 1 };
  expect(availabilityIn(Buffer.from(save(text)), query)).toEqual({ state: 'away' });
});

describe('a snapshot', () => {
  test('may have keys and words in other letter case', () => {
    const at = '2026-01-02 00:00:00 UTC';
    const timeline = [{ Event: 'Labeled', Created_At: at, Actor: { Login: 'ann' }, Label: { Name: 'bug' } }];
    const record = {
      Number: 1,
      Title: 'A',
      'body ': 'B',
      Labels: ['bug'],
      AuthorAssociation: ' member',
      timeline,
    };
    expect(itemFromRecord(record)).toMatchObject({
      ...{ number: 1, body: 'B', labels: ['bug'], association: 'MEMBER' },
      timeline: [{ kind: 'labeled', label: 'bug', actor: 'ann', at: Date.parse('2026-01-02') }],
    });
  });

  test.each([
    [
      'another code page',
      hex('\n{"number": 1, "title": "', 'b1c0c0a3c1cb', '"}'),
      ':2: The text is not in UTF-8',
    ],
    ['a zip file', hex('', '504b03041400'), 'This is a zip file'],
  ])('is refused as %s', (_, bytes, message) => expect(() => readSnapshot(fileWith(bytes))).toThrow(message));
});

test('in a snapshot and a plan, an accent does not join the escape before it', () => {
  const text = 'a\n\u0301e\u0301';
  expect(readSnapshot(fileWith(jsonLines([{ number: 1, title: 'A', body: text }])))[0].body).toBe(
    'a\n\u0301é',
  );
  const operations = [{ kind: 'comment', body: text, because: '' }];
  const plan = {
    version: 1,
    repository: 'o/r',
    items: [{ number: 1, status: 'planned', fingerprint: '', operations }],
  };
  expect(readPlan(fileWith(`\uFEFF${JSON.stringify(plan)}`)).items[0].operations[0].body).toBe('a\n\u0301é');
});

test.each([
  ['{\n  "version": 1,\n  "items": [\n    nothing\n  ],\n  "repository": null\n}', 4],
  ['{\n  "version": 1,\n}', 3],
  ['// checked\n{\n  "version": 1\n}', 1],
])('a plan that was edited into %j names the line', (text, line) => {
  expect(() => readPlan(fileWith(text))).toThrow(`:${line}: The plan is not valid JSON`);
});
