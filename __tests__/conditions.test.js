import * as fc from 'fast-check';
import { compileExpression } from 'filtrex';
import { minimatch } from 'minimatch';
import { fileSet } from '../src/conditions/globs.ts';
import { readComment, writeComment } from '../src/item/markers.ts';
import { parseNumbers } from '../src/run/parse-options.ts';
import { fuzzOptions, joined } from './support/fuzz.js';
import { issue, pullRequest, setUp, story } from './support/planner.js';

const FORM = `
name: Bug
description: A bug
body:
  - { type: dropdown, id: os, attributes: { label: System, options: [Linux, "macOS, ARM"] } }
  - { type: dropdown, id: parts, attributes: { label: Parts, multiple: true, options: [UI, API] } }
  - { type: checkboxes, id: terms, attributes: { label: Terms, options: [{ label: I searched }] } }
  - { type: textarea, id: notes, attributes: { label: Notes } }
`;
const files = { '.github/ISSUE_TEMPLATE/bug.yaml': FORM };
const filled = issue({
  title: 'Crash in C++ on .NET',
  body: '### System\n\nmacOS, ARM\n\n### Parts\n\nUI, API\n\n### Terms\n\n- [ ] I searched\n\n### Notes\n\n_No response_',
});
const questions = { yes: 'Y?', lost: 'L?', 'needs-info': 'N?', level: { ask: 'How?', range: [1, 5] } };

/** true, false, or 'unknown' if neither the condition nor its opposite fires. */
async function verdict(condition, item = filled) {
  const rules = [
    { if: condition, add: 'true' },
    { if: { not: condition }, add: 'false' },
  ];
  const told = await story({ questions, rules }, item, { files });
  told.answers = { yes: true, 'needs-info': true, level: 4 };
  const [operation] = told.plan().operations;
  return operation ? operation.label === 'true' : 'unknown';
}

test.each([
  ['lost', 'unknown'],
  ['lost or yes', true],
  ['lost and not yes', false],
  ['lost and yes', 'unknown'],
  ['lost == false', 'unknown'],
  ['exists(lost)', 'unknown'],
  ['confidence(lost) < 0.5', 'unknown'],
  ['if lost then true else false', 'unknown'],
  [{ 'at-least': { count: 2, of: ['yes', 'lost', false] } }, 'unknown'],
  [{ 'at-least': { count: 2, of: ['yes', 'lost', true] } }, true],
  [{ 'at-least': { count: 2, of: [false, 'lost', false] } }, false],
  ['needs-info AND not(is_bot)', true],
  ['1 < level <= 4 and confidence("level") > 0.9 and reason(yes) != ""', true],
  ['form == "bug.yml"', true],
  ['field("os") == "macOS, ARM" and field("System") ~= "ARM$"', true],
  ['"UI" in field("parts") and selected("parts", "api") and field("parts") ~= "^API$"', true],
  ['empty(field("notes")) and empty(field("terms")) and empty(field("absent"))', true],
  ['field("terms") in ("I searched", "Other")', false],
  ['text ~= "searched|System"', false],
  ['label_days("x") == -1 and not replied_since("x")', true],
  ['lower(title) ~= "^crash" and title ~= "(?i)CRASH"', true],
  [{ title: ['c++', 'none'], author: 'REPORTER' }, true],
  [{ title: '.net' }, true],
  [{ title: 'c' }, false],
  [{ title: 'cras' }, false],
  [{ title: 'crash   in' }, true],
  [{ title: '/^crash/gi' }, true],
  [{ files: '**' }, false],
  [{ 'head-branch': '/.*/' }, false],
])('%j is %s', async (condition, expected) => {
  expect(await verdict(condition)).toBe(expected);
});

test.each([
  ['崩溃', '启动时崩溃了', true],
  ['kotlin', '使用Kotlin时', true],
  ['café', 'Le cafe\u0301 est froid', true],
  ['caf', 'Le café', false],
  ['сбой', 'СБОЙ при запуске', true],
  ['.net', 'see example.net', false],
])('the word %s in "%s": %s', async (word, title, expected) => {
  expect(await verdict({ title: word }, issue({ title }))).toBe(expected);
});

test('a login is matched whole', async () => {
  expect(await verdict({ author: 'ann' }, issue({ author: 'ann-lee' }))).toBe(false);
  expect(await verdict({ author: 'dependabot' }, issue({ author: 'dependabot[bot]' }))).toBe(true);
});

test.each([
  [{ files: ['docs/**', '!docs/api/**'] }, ['docs/api/a.md', 'src/a.ts'], true, false],
  [{ files: '**/*.yml' }, ['.github/a.yml'], true, true],
  [{ files: '**/*.yml', dot: false }, ['.github/a.yml'], true, false],
  [{ 'all-files': 'docs/**' }, [], true, false],
  [{ files: 'docs/**' }, ['src/a.ts'], false, 'unknown'],
  [{ 'all-files': 'src/**' }, ['src/a.ts'], false, 'unknown'],
])('%j on %j (complete: %s) is %s', async (condition, paths, filesComplete, expected) => {
  expect(await verdict(condition, pullRequest({ files: paths, filesComplete }))).toBe(expected);
});

test('a runaway pattern is unknown, is named once, and does not stop the other rules', async () => {
  const rules = 'rules:\n  - { if: { not: { body: "/^(a+)+$/" } }, close: true }\n  - { add: seen }';
  const told = await story(rules, issue({ body: `${'a'.repeat(60)}!` }));
  expect(told.run()).toEqual(['add-label seen']);
  expect(told.setup.warnings).toEqual([
    { file: '.github/triage.yml', line: 2, message: expect.stringContaining('ran out of time') },
  ]);
});

describe('fuzzing', () => {
  test('operators bind as they do in filtrex', () => {
    const number = fc.constantFrom('1', '2', '3', '-2', '(1 + 2)', 'max(1, 2)');
    const chain = (operand, signs) =>
      fc
        .tuple(operand, fc.array(fc.tuple(fc.constantFrom(...signs), operand), { maxLength: 2 }))
        .map((parts) => parts.flat(2).join(' '));
    const sum = chain(number, ['+', '-', '*', '/', 'mod']);
    const comparison = fc
      .tuple(sum, fc.constantFrom('<', '>=', '==', '!='), sum, fc.boolean())
      .map(([left, sign, right, negated]) =>
        negated ? `not (${left} ${sign} ${right})` : `${left} ${sign} ${right}`,
      );
    const check = async (source) => expect(await verdict(source)).toBe(compileExpression(source)({}));
    return fc.assert(fc.asyncProperty(chain(comparison, ['and', 'or']), check), fuzzOptions(80));
  });

  test('any expression or placeholder is a config fault, or else plans', () => {
    const text = joined(
      [
        '{{',
        '}}',
        ' ',
        '(',
        ')',
        ',',
        '"',
        "'",
        '\\',
        'title',
        'yes',
        'level',
        ' not ',
        ' in ',
        ' and ',
        ' if ',
        ' then ',
        ' else ',
        '1',
        '+',
        '-',
        '~=',
        '==',
        'field(',
        '"os"',
        'empty(',
        'constructor',
      ],
      9,
    );
    const check = async (source, key) => {
      const outcome = await story(
        { questions, rules: [{ [key]: key === 'if' ? source : `{{ ${source} }}` }] },
        filled,
        { files },
      ).then(
        (told) => told.plan(),
        (error) => error,
      );
      expect(outcome.operations ?? outcome.faults).toBeInstanceOf(Array);
    };
    return fc.assert(
      fc.asyncProperty(text, fc.constantFrom('if', 'comment', 'add'), check),
      fuzzOptions(300),
    );
  });

  test('the quick test of a glob never disagrees with minimatch', () => {
    const glob = joined(
      [
        'a',
        'bc',
        '/',
        '*',
        '**',
        '?',
        '.',
        '!',
        '{a,bc}',
        '{',
        '}',
        '[ab]',
        '[',
        ']',
        '@(a|bc)',
        '!(a)',
        '+(',
        ')',
        '\\',
        ',',
        '#',
        '|',
      ],
      6,
    );
    const path = fc
      .array(joined(['a', 'bc', '.a', '!', '}', ']', ')'], 2), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join('/'));
    fc.assert(
      fc.property(
        glob,
        path,
        fc.boolean(),
        (pattern, file, dot) => fileSet([[pattern]], dot)(file) === minimatch(file, pattern, { dot }),
      ),
      fuzzOptions(3000),
    );
  });

  test('markers give back what was written, whatever a key or its data holds', () => {
    const odd = fc.oneof(fc.string(), joined(['-->', '--', '<!--', '\n', '"', '\\', '@a', '\u2028'], 5));
    const note = fc.record({ key: odd, text: fc.lorem(), data: odd });
    const check = (notes, did) => {
      const body = writeComment({ notes, footer: 'Signed.', did });
      expect(readComment(body.replaceAll('\n', '\r\n'))).toEqual({ notes, footer: 'Signed.', did });
      expect(body.split('-->')).toHaveLength(notes.length + (did.length > 0 ? 2 : 1));
    };
    fc.assert(fc.property(fc.array(note, { minLength: 1 }), fc.array(odd), check), fuzzOptions(100));
  });

  test('a list of numbers is refused, or holds only numbers that it spells or spans', () => {
    const check = (text) => {
      let numbers;
      try {
        numbers = parseNumbers('input', text, 'o/r');
      } catch (error) {
        return expect(error.name).toBe('InputError');
      }
      const spelled = text.match(/\d+/g).map(Number);
      expect(spelled.filter((number) => !numbers.includes(number))).toEqual([]);
      expect(
        numbers.every((number) => number >= Math.min(...spelled) && number <= Math.max(...spelled)),
      ).toBe(true);
    };
    fc.assert(
      fc.property(
        joined(['1', '20', '0', '#', '-', ',', ' ', '\n', '.', 'e', 'https://github.com/o/r/issues/'], 5),
        check,
      ),
      fuzzOptions(300),
    );
  });
});

test('a question hides the fact of its name', async () => {
  const { config } = await setUp({
    questions: { review: 'Needs a review?' },
    rules: [{ if: 'review', add: 'x' }],
  });
  expect(config.references).toContainEqual(expect.objectContaining({ kind: 'question', name: 'review' }));
});
