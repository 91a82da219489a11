import { setUp, story } from './support/planner.js';

const faultsOf = (text) =>
  setUp(text).then(
    () => [],
    (error) => error.message.split('\n'),
  );
const rule = (condition) =>
  `questions:\n  bug: Broken?\n  area: { ask: Where?, choices: [ui, api] }\nrules:\n  - add: x\n    if: ${JSON.stringify(condition)}\n`;

test.each([
  ['rulez: []', 1, 'Unknown key "rulez". Did you mean "rules"?'],
  ['rules:\n  - add: x\n    if:\n      titel: a', 4, 'Unknown key "titel". Did you mean "title"?'],
  ['rules:\n  - close: not_planed', 2, 'Did you mean "not-planned"?'],
  ['rules:\n  - sync: maybe\n    add: x', 2, '"sync" must be true or false, not "maybe"'],
  ['rules:\n  - add: { a: b }', 2, '"add" must be text, not a map'],
  ['rules:\n  - add: "kind/*"', 2, '* is a wildcard'],
  [`rules:\n  - add: ${'x'.repeat(51)}`, 2, "over GitHub's 50 characters"],
  ['rules:\n  - { name: a }\n  - { name: A }', 3, 'Two rules are named "A"'],
  ['rules:\n  - { close: true, reopen: true }', 2, 'cannot both close and reopen'],
  ['rules:\n  - { sync: true }', 2, 'has no "add"'],
  ['rules:\n  - if:\n    close: true', 2, '"if" has no value'],
  ['rules:\n  - comment: "{{ autor }}"', 2, 'Did you mean "author"?'],
  ['rules:\n  - comment: "{{ author"', 2, 'has no closing }}'],
  ['rules:\n  - if: { title: "/(/" }', 2, 'Invalid regular expression'],
  ['rules:\n  - if: { title: /a/z }', 2, 'are not flags'],
  ['rules:\n  - if: { at-least: { of: [is_bot] } }', 2, 'needs the key "count"'],
  ['version: 2', 1, 'Write 1.'],
  ['since: 2026-02-30', 1, 'no day of the calendar'],
  ['since: yesterday', 1, 'Write a date such as 2026-12-01'],
  ['labels:\n  a:\n    color: #ff0000', 3, 'a value that starts with # needs quotes'],
  ['labels:\n  a: { color: red }', 2, 'six hex digits'],
  ['labels:\n  a: {}\n  A: {}', 3, 'defined twice'],
  ['groups: { g: { labels: [a, b] } }\nlabels:\n  a: { implies: b }', 3, 'the group "g" allows one'],
  ['groups:\n  g:\n    labels: [open, done]\n    initial: opne', 4, 'Did you mean "open"?'],
  ['groups:\n  g: {}', 2, 'needs "labels"'],
  ['questions:\n  a: { choices: [x, y] }', 2, 'needs "ask"'],
  ['questions:\n  a: { ask: A?, range: [5, 1] }', 2, 'must rise'],
  ['questions:\n  a: { ask: A?, choices: [x] }', 2, 'at least two choices'],
  ['questions:\n  not: A?', 2, 'cannot name a question'],
  ['priority:\n  matrix: { a: b }', 2, 'needs the key "rows"'],
  ['priority:\n  rows: is_bot\n  matrix:\n    ja: high', 4, 'is_bot is never "ja"'],
  ['priority:', 1, 'Write {} for its defaults'],
  ['model:\n  confidence: 80', 2, '"confidence" must be <= 1'],
  ['model:\n  fast: []', 2, 'Name a model'],
  ['rules:\n  - labels: [x]', 2, 'Unknown key "labels". Did you mean "add"?'],
  ['rules:\n  - { when: is_bot, add: x }', 2, 'Unknown key "when". Did you mean "if"?'],
  ['enabled: true', 1, 'in the workflow, by the step\'s input "enabled"'],
  ['rules:\n  - comment: "${{ github.actor }}"', 2, "A workflow's contexts cannot be read here"],
  [rule('title contains "crash"'), 6, 'write title ~= "crash"'],
  ['- a', 1, 'must be a map of keys'],
  [rule('bgu'), 6, '"bgu" is not a question or a fact. Did you mean "bug"?'],
  [rule('false and haslabel("a")'), 6, 'Did you mean "has_label"?'],
  [rule('has_label()'), 6, 'Write has_label(label)'],
  [rule('bug && is_bot'), 6, 'Write and instead'],
  [rule('title = "a"'), 6, 'Write == instead'],
  [rule("title == 'crash'"), 6, 'Text takes double quotes: "crash"'],
  [rule('title'), 6, 'must be true or false'],
  [rule('title > 3'), 6, '">" needs a number, but title is text'],
  [rule('field("n") == 3'), 6, 'compares text with a number'],
  [rule('not comments > 5 or not comments'), 6, '"not" binds tightly'],
  [rule('"crash" in title'), 6, 'Write title ~= "crash"'],
  [rule('area == "uii"'), 6, 'Did you mean "ui"?'],
  [rule('review in ("none", "aproved")'), 6, 'Did you mean "approved"?'],
  [rule('confidence(bgu) > 0.5'), 6, 'Did you mean "bug"?'],
  [rule('title ~= "\\d"'), 6, 'write \\\\d for \\d'],
  [rule('title ~= "["'), 6, 'Invalid regular expression'],
  [rule('title ~= body'), 6, 'must be written out'],
  [rule('(bug'), 6, 'Expected ")"'],
  [rule('bug is_bot'), 6, 'Expected an operator'],
  [rule(`${'('.repeat(60)}bug${')'.repeat(60)}`), 6, 'nested over 50 deep'],
  [rule(`bug${' or bug'.repeat(600)}`), 6, 'over 4000 characters'],
])('fault %# is named, with its line', async (text, line, message) => {
  const found = (await faultsOf(text)).find((fault) => fault.includes(message));
  expect(found).toMatch(new RegExp(`^\\.github/triage\\.yml:${line}: `));
});

test('faults of the schema and of expressions are listed together, in the order of the file', async () => {
  const faults = await faultsOf(
    'rules:\n  - if: nope\n  - 7\n  - ad: x\n    if: { any: [{ tile: a }, nope2] }\nmodel: { reveiw: auto }',
  );
  expect(faults.map((fault) => Number(fault.split(':')[1]))).toEqual([2, 3, 4, 5, 5, 6]);
});

test.each([[''], ['# nothing yet'], ['rules:\nlabels:\nmodel:']])(
  '%j is a config that does nothing',
  async (text) => {
    expect((await story(text)).run()).toEqual([]);
  },
);

test("a rule with no name is known by its number, and after a preset's rules also by its line", async () => {
  const reasonOf = async (text) => (await story(text)).plan().operations[0].because;
  expect(await reasonOf('rules:\n  - add: x')).toMatch(/^rule 1(:|$)/);
  expect(await reasonOf('extends: preset:size\nrules:\n  - add: x')).toMatch(/^rule 7 \(triage\.yml:3\)/);
});

test('values are read as they were meant', async () => {
  const { config } = await setUp(`
Version: "1"
Labels:
  3.10: { color: 000000 }
  No: { Color: 12e345, description: 1.50 }
Rules: { Add: 1.10, Sync: Yes, FOR: Issues, close: Not-Planned, lock: "false" }
model: { confidence: "0.5", fast: one }`);
  expect(config.labels.definitions).toEqual([
    { name: '3.10', color: '000000' },
    { name: 'No', color: '12e345', description: '1.50' },
  ]);
  expect(config.source.rules).toEqual([
    { add: ['1.10'], sync: true, for: 'issues', close: 'not-planned', lock: false },
  ]);
  expect(config.model).toMatchObject({ confidence: 0.5, fast: ['one'], review: 'auto' });
});
