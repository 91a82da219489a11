import * as fc from 'fast-check';
import { buildSimilarityIndex } from '../src/history/similarity/similarity-index.ts';
import { isNearIdentical, strongMatches } from '../src/history/similarity/strength.ts';
import { termsOf, wordsOf } from '../src/history/similarity/terms.ts';
import { fuzzOptions } from './support/fuzz.js';

const DAY = 86_400_000;

const documentsOf = (rows) =>
  rows.map(([title, text = '', more], at) => ({ number: at + 1, title, text, createdAt: at * DAY, ...more }));

/** The matches of the last row. */
function matchesOf(rows) {
  const documents = documentsOf(rows);
  return buildSimilarityIndex(documents).similar(documents.at(-1), 10);
}

const OTHERS = [
  ['Dark theme for the settings page', 'The white background is hard on the eyes at night.'],
  ['Typo in the install guide', 'The second step names a flag that does not exist.'],
];

describe('terms', () => {
  test.each([
    ['readConfigFile', 'read_config_file'],
    ['crashes', 'crashing'],
    ['Écran', 'ecran'],
    ['ошибка', 'ошибки'],
    ['ＨＴＴＰ', 'http'],
  ])('%s and %s are one term', (left, right) => {
    expect(termsOf(wordsOf(left)[0])[0]).toBe(termsOf(right)[0]);
  });

  test('an identifier also gives its parts', () => {
    expect(termsOf('XMLHttpRequest').slice(1)).toEqual(['xml', 'http', 'request']);
  });

  test.each(['0x00007f3a9c001b20', '9f86d081884c7d659a2f'])('%s gives nothing', (word) => {
    expect(termsOf(word)).toEqual([]);
  });
});

describe('the best older issue', () => {
  test.each([
    ['shares words in another form', ['Uploads freeze'], ['Uploading freezes the window']],
    ['names an identifier in words', ['parseDateRange is off by one'], ['Cannot parse a date range']],
    ['is in Chinese', ['保存文件时程序崩溃'], ['程序在保存时崩溃了']],
    ['is in Japanese', ['ログイン画面が表示されない'], ['ログインできません']],
    ['is in Korean', ['로그인이 실패합니다'], ['로그인 실패']],
    ['is in Thai', ['บันทึกไฟล์ไม่ได้'], ['โปรแกรมบันทึกไฟล์ช้า']],
    ['is in Russian', ['Ошибка сохранения файла'], ['Ошибки при сохранении']],
    ['is in Arabic', ['خطأ عند حفظ الملف'], ['لا يمكن حفظ الملف']],
    [
      'has the same error under another title',
      ['Sync stops', 'TypeError: cursor.advance is not a function\n  at drain (queue.js:10:3)'],
      ['Nothing works', 'TypeError: cursor.advance is not a function\n  at drain (queue.js:52:9)'],
    ],
    [
      'has the error at the end of a long log',
      ['Sync stops', 'fatal: quorum lease expired'],
      ['Help', `${'compiling module\n'.repeat(3000)}fatal: quorum lease expired`],
    ],
  ])('%s', (_, original, query) => {
    expect(matchesOf([original, ...OTHERS, query])[0].number).toBe(1);
  });

  test('is not chosen for boilerplate that no template declares', () => {
    const boilerplate = [
      'Thanks for taking the time to fill in this report, which helps everyone.',
      'I searched existing issues and read the contributing guidelines carefully.',
      'Error message: paste any relevant output below, leaving out passwords.',
    ].join('\n');
    const filled = Array.from({ length: 30 }, (_, at) => [`Topic${at}`, `${boilerplate}\nword${at}`]);
    const matches = matchesOf([
      ['Printing', 'Margins vanish'],
      ...filled,
      ['Paper', `${boilerplate}\nMargins vanish`],
    ]);
    expect(matches[0].number).toBe(1);
    expect(strongMatches(matchesOf([...filled, ['Paper', boilerplate]]))).toEqual([]);
  });

  test('is the one still open, of two alike', () => {
    const report = ['Export hangs', 'It never finishes.'];
    const matches = matchesOf([
      report,
      [...report, { closedAt: 2 * DAY }],
      [...report, { createdAt: 90 * DAY }],
    ]);
    expect(matches.map(({ number }) => number)).toEqual([1, 2]);
  });

  test('goes by date, not by number, as for a transferred issue', () => {
    const matches = matchesOf([
      ['Export hangs', '', { number: 9 }],
      ['Export hangs', '', { createdAt: 9 * DAY }],
      ['Export hangs'],
    ]);
    expect(matches.map(({ number }) => number)).toEqual([9]);
  });

  test('is none for an empty history or an empty query', () => {
    expect(buildSimilarityIndex([]).similar(documentsOf([['Crash']])[0], 10)).toEqual([]);
    expect(matchesOf([...OTHERS, ['', '']])).toEqual([]);
  });
});

test('nothing later than the query changes its matches', () => {
  const word = fc.oneof(
    fc.constantFrom('crash', 'save', 'Error:', 'readFile', '\n', '\n```\n', '保存'),
    fc.string(),
  );
  const text = fc.array(word).map((words) => words.join(' '));
  const row = fc.tuple(text, text, fc.record({ closedAt: fc.option(fc.nat(30 * DAY)) }));
  fc.assert(
    fc.property(fc.array(row, { minLength: 8, maxLength: 25 }), fc.nat(7), (rows, at) => {
      const documents = documentsOf(rows);
      const query = documents[at];
      const past = documents
        .slice(0, at)
        .map((older) => ({ ...older, closedAt: older.closedAt < query.createdAt ? older.closedAt : null }));
      const whole = buildSimilarityIndex(documents.toReversed());
      whole.similar(documents.at(-1), 10);
      const matches = whole.similar(query, 10);
      expect(matches).toEqual(buildSimilarityIndex(past).similar(query, 10));
      expect(matches.filter(({ number, score }) => number > at || !(score > 0 && score <= 1))).toEqual([]);
    }),
    fuzzOptions(4),
  );
});

test('bodies of the worst shapes are read', () => {
  const shapes = [' ', 'a', 'A', '1', '`', '1 ', 'at ', 'error', '\n', 'a.go:1', '字', 'File "'];
  const rows = shapes.map((shape) => ['Same title', shape.repeat(65_536 / shape.length)]);
  expect(matchesOf(rows)).toHaveLength(10);
});

describe('near-identical', () => {
  const body = `Open a project with more than fifty pages, choose Export and then PDF. The progress bar stops at
ninety percent and the window no longer answers. Smaller projects export well, and so does the same project as HTML.
It began after the last update, and happens on two different machines with a fresh profile on each of them.`;
  test.each([
    ['a double post', 'PDF export hangs', 'PDF export hangs', true],
    [
      'a title with other filler',
      'PDF export hangs on a big project',
      'PDF export hangs with big projects',
      true,
    ],
    ['one of a series', 'PDF export hangs on Windows', 'PDF export hangs on Linux', false],
    ['another version', 'PDF export hangs in 2.4', 'PDF export hangs in 2.4.1', false],
    ['the opposite', 'PDF export should wait', 'PDF export should not wait', false],
  ])('%s', (_, title, otherTitle, expected) => {
    const [match] = matchesOf([[otherTitle, body], ...OTHERS, [title, body]]);
    expect(isNearIdentical(match, title, otherTitle)).toBe(expected);
  });

  test('the twentieth copy of a report is, to the first', () => {
    const documents = documentsOf(Array.from({ length: 20 }, () => ['Export hangs', body]));
    const first = buildSimilarityIndex(documents)
      .similar(documents.at(-1), 20)
      .find(({ number }) => number === 1);
    expect(isNearIdentical(first, 'Export hangs', 'Export hangs')).toBe(true);
  });

  test('the same title over another story is not', () => {
    const [match] = matchesOf([
      ['Export hangs', body],
      ['Export hangs', 'With a network drive as the target.'],
    ]);
    expect(isNearIdentical(match, 'Export hangs', 'Export hangs')).toBe(false);
  });
});
