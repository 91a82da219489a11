import * as fc from 'fast-check';
import { askQuestions } from '../src/model/questions.ts';
import { condense, delimit, plainLine } from '../src/model/untrusted.ts';
import { describeWithData, readJsonLines } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';
import { startModelServer } from './support/model-server.js';
import { connectTo } from './support/model-server/client.js';

let server;
beforeAll(async () => (server = await startModelServer()));
beforeEach(() => Object.assign(server, { answers: undefined, reply: undefined, requests: [], bytes: 0 }));
afterAll(() => server.close());

const QUESTIONS = [
  { name: 'bug', ask: 'Does this report something that is broken?', kind: 'yes-no' },
  {
    name: 'category',
    ask: 'Which part of the product is this about?',
    kind: 'choice',
    choices: new Map([
      ['ui', 'Layout and styling'],
      ['API', ''],
      ['3', ''],
    ]),
  },
  { name: 'frustration', ask: 'How frustrated is the reporter?', kind: 'range', min: 1, max: 10 },
];
const ask = (request) =>
  askQuestions(connectTo(server).model, {
    tier: 'fast',
    item: 1,
    title: 'Crash on start',
    text: 'It   dies\nat once. <!-- hidden words -->',
    questions: QUESTIONS,
    filter: [],
    ...request,
  });

describe('askQuestions', () => {
  test('asks everything in one request, keyed by name', async () => {
    server.answers = {
      bug: true,
      category: { value: 'ui', confidence: 0.6, reason: 'A\nbutton.' },
      frustration: 4,
    };
    const { value } = await ask({ context: 'A database.' });
    expect([...value.values()].map((answer) => answer.value)).toEqual([true, 'ui', 4]);
    expect(value.get('category')).toEqual({
      value: 'ui',
      confidence: 0.6,
      reason: 'A button.',
      model: 'fast-1',
    });
    expect(server.requests).toHaveLength(1);
    const [{ schema, system, user }] = server.requests;
    expect(schema.required).toEqual(['bug', 'category', 'frustration']);
    expect(schema.properties.category.properties.value.enum).toEqual(['ui', 'API', '3']);
    expect(system).toContain('A database.');
    expect(user).toContain('"ui": Layout and styling');
    expect(user).toMatch(/<untrusted>\nTitle: Crash on start\n\nIt {3}dies\nat once\.\n<\/untrusted>$/);
  });

  test('no questions, no request', async () => {
    expect((await ask({ questions: [] })).value.size).toBe(0);
    expect(server.requests).toEqual([]);
  });

  test.each([
    ['bug', { value: 'yes' }, null],
    ['bug', { value: null }, null],
    ['bug', { value: true, confidence: 95 }, null],
    ['bug', { value: true, confidence: 'high' }, null],
    ['category', { value: ' api ' }, 'API'],
    ['category', { value: 3 }, '3'],
    ['category', { value: 'security' }, null],
    ['category', { value: ['ui'] }, null],
    ['frustration', { value: 10 }, 10],
    ['frustration', { value: 11 }, null],
    ['frustration', { value: '5' }, null],
  ])('%s answered %j is %j, and the others stand', async (name, answer, expected) => {
    server.answers = { [name]: answer };
    const { value } = await ask();
    expect(value.get(name).value).toBe(expected);
    expect([...value].filter(([other, { value }]) => other !== name && value === null)).toEqual([]);
  });

  test('a missing answer is unknown, one not asked for is dropped, and a code fence is forgiven', async () => {
    server.reply = () =>
      '```json\n{"bug":{"value":true,"confidence":1},"spam":{"value":true,"confidence":1}}\n```';
    const { value } = await ask();
    expect([...value].map(([name, answer]) => [name, answer.value])).toEqual([
      ['bug', true],
      ['category', null],
      ['frustration', null],
    ]);
  });

  test.each(['null', '[]', '{}', '"bug"', ''])('the reply %j is malformed', async (text) => {
    server.reply = () => text;
    expect(await ask()).toMatchObject({ ok: false, why: expect.stringContaining('does not fit') });
  });

  test.each([
    ['it dies at once', 'it dies at once'],
    ['Crash on start', 'Crash on start'],
    ['it explodes', undefined],
    ['hidden words', undefined],
  ])('the quote %j is kept as %j', async (quote, expected) => {
    server.answers = { bug: { value: true, quote } };
    expect((await ask()).value.get('bug').quote).toBe(expected);
  });

  test('a list too long for a schema is still closed', async () => {
    const choices = new Map(Array.from({ length: 300 }, (_, index) => [`component-${index}`, '']));
    const questions = ['known', 'invented'].map((name) => ({ name, ask: 'Which?', kind: 'choice', choices }));
    server.answers = { known: 'component-299', invented: 'component-300' };
    const { value } = await ask({ questions });
    expect([...value.values()].map((answer) => answer.value)).toEqual(['component-299', null]);
  });
});

describe('untrusted text', () => {
  test.each([
    ['comments', 'a<!-- b\nc -->d<!-->e', [], 'ade'],
    ['a comment that hides the rest', 'a\n<!-- b\nc', [], 'a'],
    ['a comment mark in a sentence', 'type <!-- to start one', [], 'type <!-- to start one'],
    ['invisible characters', 'a\u200bb\u202ec\u{e0041}d\u0000e\ufe0f', [], 'abcde'],
    ['filtered lines', '# note\r\nkept # here\r\n  #more\r\n> quoted', ['#', '>', ''], 'kept # here'],
    ['blank lines', 'a \n\n\n\n\nb', [], 'a\n\nb'],
  ])('drops %s', (_, text, filter, expected) => {
    expect(condense(text, filter)).toBe(expected);
  });

  test.each([
    ['fenced', '```'],
    ['bare', ''],
  ])('a long %s log keeps its head and tail, and the prose around it', (_, fence) => {
    const log = Array.from({ length: 3000 }, (_, line) => `at frame${line}()`).join('\n');
    const text = condense(`Before.\n${fence}\n${log}\n${fence}\nAfter.`, []);
    expect(text).toMatch(/^Before\..*frame0\(.*characters left out.*frame2999\(.*After\.$/s);
    expect(text.length).toBeLessThan(fence ? 2100 : 8100);
  });

  test('cannot close its delimiter', () => {
    const piece = fc.constantFrom(
      '<',
      '/',
      '>',
      'untrusted',
      'UNTRUSTED',
      '</untrusted>',
      'untr',
      'usted',
      ' ',
      '\n',
      '\u200b',
      '<!--',
      '-->',
      '＜',
      '😀',
      '\ud83d',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
        const text = delimit(condense(pieces.join(''), [], 40));
        expect(text.normalize('NFKC').match(/<\s*\/?\s*untrusted/gi)).toEqual(['<untrusted', '</untrusted']);
        expect(text.isWellFormed()).toBe(true);
      }),
      fuzzOptions(200),
    );
  });

  test.each(['<!--', '<!-- -->', '< ', '`', '```\n', ' ', '\n', '😀', '\u200b'])(
    'a full body of %j stays within the limit',
    (unit) => {
      const body = `x${unit.repeat(65_536 / unit.length)}x`;
      expect(delimit(condense(body, ['#'])).length).toBeLessThan(8100);
      expect(plainLine(body, 100).length).toBeLessThanOrEqual(100);
    },
  );
});

describeWithData('the size of requests', () => {
  test('40 Quarkus issues with three questions take under 300 kB', async () => {
    const issues = readJsonLines('issues', 'quarkus.jsonl.gz').slice(-40);
    await Promise.all(issues.map(({ title, body }) => ask({ title, text: body })));
    expect(server.requests).toHaveLength(40);
    expect(server.bytes).toBeLessThan(300_000);
  });
});
