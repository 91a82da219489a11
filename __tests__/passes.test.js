import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, planSnapshot } from './support/bundle.js';
import { startModelServer } from './support/model-server.js';

const CONFIG = `
questions: { bug: Broken?, spam: Spam?, vague: Vague?, unused: Unused? }
rules:
  - { if: bug, add: bug }
  - { if: spam, close: true }
  - { if: vague, comment: Please say more. }
`;
const one = [{ number: 1, title: 'One' }];
const doubtful = (value) => ({ value, confidence: 0.5 });
const isFast = (request) => request.model.includes('lite');

let model;
beforeEach(async () => (model = await startModelServer()));
afterEach(() => model.close());

const plan = async (config, records = one, args = []) =>
  (await planSnapshot(config, records, { servers: [model], args })).json.items;
const reviewed = () =>
  model.requests.filter((request) => !isFast(request)).map((request) => request.questions);

test.each([
  ['a sure answer that only labels is not reviewed', { bug: true }, {}, '', [], ['add-label']],
  ['a doubtful answer is, and the review stands', { bug: doubtful(true) }, { bug: false }, '', [['bug']], []],
  [
    'only the answer behind a close is',
    { bug: true, spam: true },
    { spam: false },
    '',
    [['spam']],
    ['add-label'],
  ],
  [
    'doubt and weight share a request',
    { bug: doubtful(false), vague: true },
    { bug: true, vague: true },
    '',
    [['bug', 'vague']],
    ['add-label', 'comment'],
  ],
  [
    'a review that is doubtful too is unknown',
    { spam: doubtful(true) },
    { spam: doubtful(true) },
    '',
    [['spam']],
    [],
  ],
  [
    'review: never leaves doubt unknown',
    { bug: doubtful(true), spam: true },
    {},
    'model: { review: never }',
    [],
    ['close'],
  ],
  [
    'review: always asks all again',
    {},
    { bug: true },
    'model: { review: always }',
    [['bug', 'spam', 'vague']],
    ['add-label'],
  ],
])('%s', async (_, fast, pro, extra, questions, kinds) => {
  model.answers = (request) => (isFast(request) ? fast : pro);
  const [item] = await plan(CONFIG + extra);
  expect(model.requests[0].questions).toEqual(['bug', 'spam', 'vague']);
  expect([reviewed(), item.operations.map(({ kind }) => kind), item.status]).toEqual([
    questions,
    kinds,
    'planned',
  ]);
});

test('an answer that becomes decisive after a review is reviewed too', async () => {
  model.answers = (request) => (isFast(request) ? { a: true, b: true } : { a: false, b: false });
  const [item] = await plan('questions: { a: A?, b: B? }\nrules: [{ if: a or b, close: true }]');
  expect([reviewed().flat().sort(), item.operations]).toEqual([['a', 'b'], []]);
});

test('with nothing that an answer could change, there is no request', async () => {
  await plan('questions: { bug: Broken? }\nrules: [{ if: bug, add: bug }]', [
    { ...one[0], labels: ['bug'] },
    { number: 2, title: 'Two', locked: true },
  ]);
  expect(model.requests).toEqual([]);
});

test('past max-triages an item is deferred, and the db lets the next run reach it', async () => {
  model.answers = { bug: true, spam: true };
  const records = [1, 2, 3].map((number) => ({ number, title: `Item ${number}` }));
  const args = ['--max-triages', 2, '--db-path', join(folderWith(), 'db.json')];
  const outcomes = (items) => items.map(({ status, operations }) => `${status} ${operations.length}`).sort();
  expect(outcomes(await plan(CONFIG, records, args))).toEqual(['deferred 1', 'planned 2', 'planned 2']);
  model.requests.length = 0;
  expect(outcomes(await plan(CONFIG, records, args))).toEqual(['planned 2', 'planned 2', 'planned 2']);
  expect(model.requests).toHaveLength(1);
});

describe('the db', () => {
  let path;
  const calls = async (config = CONFIG, records = one, args = []) => {
    model.requests.length = 0;
    const { stderr, status } = await planSnapshot(config, records, {
      servers: [model],
      args: ['--db-path', path, ...args],
    });
    return { asked: model.requests.flatMap((request) => request.questions), stderr, status };
  };
  beforeEach(() => (path = join(folderWith(), 'db.json')));

  test('spares a call until the text, the question or the model changes', async () => {
    await calls();
    expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(1);
    expect((await calls()).asked).toEqual([]);
    expect((await calls(CONFIG.replace('Spam?', 'Junk?'))).asked).toEqual(['spam']);
    expect((await calls(CONFIG, [{ number: 1, title: 'Other' }])).asked).toHaveLength(3);
    expect(
      (await calls(CONFIG, [{ number: 1, title: 'Other' }], ['--model-fast', 'gemini-3.8-flash'])).asked,
    ).toHaveLength(3);
  });

  test.each([
    ['foreign', '{"version":2,"items":{}}', 'is not a db of this action'],
    ['newer', '{"format":"triage-db","version":2\n}\n', 'written by a newer version'],
  ])('a %s file costs only time, and is left as it is', async (_, text, warning) => {
    writeFileSync(path, text);
    expect(await calls()).toMatchObject({
      status: 0,
      asked: ['bug', 'spam', 'vague'],
      stderr: expect.stringContaining(warning),
    });
    expect(readFileSync(path, 'utf8')).toBe(text);
  });

  test.each([
    ['cut short', (text) => text.slice(0, 80)],
    ['garbled', (text) => text.replace('"confidence":', '"confidence"')],
    ['of the wrong shape', (text) => text.replace('"confidence":0.95', '"confidence":[]')],
  ])('one that is %s is kept aside and made again', async (_, damage) => {
    await calls();
    const damaged = damage(readFileSync(path, 'utf8'));
    writeFileSync(path, damaged);
    expect(await calls()).toMatchObject({ status: 0, stderr: expect.stringContaining('is damaged') });
    expect(readFileSync(`${path}.damaged`, 'utf8')).toBe(damaged);
    expect((await calls()).asked).toEqual([]);
  });
});
