import * as fc from 'fast-check';
import { gunzipSync, gzipSync } from 'node:zlib';
import { predictorFor } from '../src/history/learning/classifier.ts';
import { trainFamilies } from '../src/history/learning/families.ts';
import { familyOf } from '../src/history/learning/family-of.ts';
import { packModel, unpackModel } from '../src/history/learning/stored.ts';
import { thresholdForPrecision } from '../src/history/learning/thresholds.ts';
import { train } from '../src/history/learning/train.ts';
import { fuzzOptions } from './support/fuzz.js';
import { madeUpHistory } from './support/made-up-history.js';

const fuzz = fuzzOptions(40);
const applied = (predict, title, text = '') =>
  predict({ title, text }).flatMap(({ applies, label }) => (applies ? label : []));

const history = madeUpHistory(120);
const classifier = train(history, 0.8);
const predict = predictorFor(classifier);

describe('prediction', () => {
  test.each([
    ['title words', 'Migration leaves the schema broken', '', ['area/db']],
    ['body words', 'Help', 'The dialog and its button have the wrong font', ['area/ui']],
    ['inflections', 'Passwords and tokens', '', ['area/auth']],
    ['identifiers', 'NullPointer in SessionCookieToken', '', ['area/auth']],
    ['unknown words', 'Zebra quilt', 'Marmalade', []],
    ['nothing', '', '', []],
  ])('reads %s', (_, title, text, labels) => {
    expect(applied(predict, title, text)).toEqual(labels);
  });

  test('names the words that decided, as the item spells them', () => {
    const [best] = predict({ title: 'Zebra Postgres', text: 'two migrations' });
    expect(best.words.toSorted()).toEqual(['Postgres', 'migrations']);
  });

  test('names no filler while other words decided too', () => {
    const topics = { db: ['postgres', 'with'], ui: ['button', 'font'] };
    const [best] = predictorFor(train(madeUpHistory(80, { topics }), 0.8))({
      title: 'Postgres',
      text: 'with',
    });
    expect(best.words).toEqual(['Postgres']);
  });

  test.each([
    ['Chinese', '', { db: ['数据库', '迁移', '事务'], ui: ['按钮', '布局', '颜色'] }, '升级后数据库迁移失败'],
    [
      'Russian',
      ' ',
      { db: ['миграция', 'транзакция'], ui: ['кнопка', 'шрифт'] },
      'Откат транзакции и миграции',
    ],
    ['Arabic', ' ', { db: ['قاعدة', 'بيانات'], ui: ['زر', 'لون'] }, 'خطأ في قاعدة بيانات'],
  ])('learns %s', (_, space, topics, title) => {
    expect(applied(predictorFor(train(madeUpHistory(80, { topics, space }), 0.8)), title)).toEqual(['db']);
  });

  test('gives ordered chances for any text', () => {
    const text = fc.string({ unit: 'binary', maxLength: 300 });
    fc.assert(
      fc.property(text, text, (title, body) => {
        const scores = predict({ title, text: body }).map(({ score }) => score);
        expect(scores).toEqual(scores.filter((score) => score >= 0 && score <= 1).sort((a, b) => b - a));
      }),
      fuzz,
    );
  });
});

describe('evidence', () => {
  test.each([0.8, 'balanced'])('a rare label is ranked but never applied, at %s', (precision) => {
    const rare = history.map((example, at) =>
      at % 30 ? example : { ...example, title: 'printer toner', text: 'printer', labels: ['area/print'] },
    );
    const [best] = predictorFor(train(rare, precision))({ title: 'printer toner', text: 'printer' });
    expect(best).toMatchObject({ label: 'area/print', applies: false, threshold: null });
  });

  test('labels that were given by chance are not applied', () => {
    const guess = predictorFor(train(madeUpHistory(300, { noise: 1 }), 0.8));
    expect(history.flatMap(({ title, text }) => applied(guess, title, text))).toEqual([]);
  });

  test.each([240, 1200])('precision is met or nothing is applied, on %d noisy examples', (count) => {
    const [older, newer] = [
      madeUpHistory(count, { noise: 0.4 }),
      madeUpHistory(300, { noise: 0.4, seed: 9 }),
    ];
    const hitsAt = (precision) => {
      const guess = predictorFor(train(older, precision));
      return newer.flatMap(({ title, text, labels }) =>
        applied(guess, title, text).map((l) => l === labels[0]),
      );
    };
    const hits = hitsAt(0.6);
    expect(hits.length).toBeGreaterThan(200);
    expect(hits.filter(Boolean).length / hits.length).toBeGreaterThan(0.6);
    expect(hitsAt(0.95)).toEqual([]);
  });

  test.each([0.8, 'balanced'])(
    'a lone label is learned against the items that lack it, at %s',
    (precision) => {
      const topics = { crash: ['segfault', 'panic', 'abort'], '': ['docs', 'typo', 'idea', 'wish'] };
      const guess = predictorFor(train(madeUpHistory(80, { topics }), precision));
      expect([applied(guess, 'segfault and panic'), applied(guess, 'typo in docs')]).toEqual([['crash'], []]);
    },
  );

  test('a label that every example has is never applied', () => {
    const same = history.map((example) => ({ ...example, labels: ['bug'] }));
    expect(applied(predictorFor(train(same, 0.8)), history[0].title)).toEqual([]);
  });

  test.each([
    ['too few hits', '++', null],
    ['only misses', '-----', null],
    ['hits, then misses', '++++++++-------', 0.8],
  ])('threshold after %s', (_, record, threshold) => {
    const outcomes = [...record].map((mark, at) => ({
      score: 0.9 - at / 80,
      right: mark === '+',
      weight: 1,
    }));
    const found = thresholdForPrecision(outcomes, 0.8);
    expect(found && Number(found.toFixed(1))).toBe(threshold);
  });

  test('any history, however small or odd, gives a model that survives storage', () => {
    const words = fc
      .array(fc.constantFrom('a', 'db', '界面', '?', '1', '__proto__'))
      .map((list) => list.join(' '));
    const labels = fc.array(fc.constantFrom('A', 'a', 'b', '__proto__', '🐛'), { maxLength: 3 });
    const example = fc.record({
      title: words,
      text: words,
      labels,
      createdAt: fc.nat(5),
      number: fc.nat(),
      unconfirmed: fc.constant([]),
      isSettled: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(example, { maxLength: 40, size: 'max' }), (examples) => {
        const model = { settings: 's', history: 'h', families: trainFamilies(examples, ['*'], 'balanced') };
        const answers = ({ families }) =>
          families.flatMap((family) => predictorFor(family.classifier)({ title: 'a db', text: '界面' }));
        expect(answers(unpackModel(packModel(model)))).toEqual(answers(model));
        expect(answers(model).filter(({ score }) => !Number.isFinite(score))).toEqual([]);
      }),
      fuzz,
    );
  });
});

describe('families', () => {
  test.each([
    [['area/*', 'bug', 'idea'], 'Area/DB', 'area/*'],
    [['area/*', 'bug', 'idea'], 'idea', ''],
    [['area/*'], 'bug', undefined],
    [['*'], 'Kind: bug', 'kind:*'],
    [['*'], 'A-lints', 'a-*'],
    [['*'], 'good-first-issue', '*'],
  ])('%j puts %s in %j', (patterns, label, family) => {
    expect(familyOf(patterns, label)).toBe(family);
  });

  test('spellings of one label are learned as one, under the newest', () => {
    const mixed = history.map((example, at) =>
      at < 60 ? { ...example, labels: example.labels.map((label) => label.toUpperCase()) } : example,
    );
    const [{ classifier: merged }] = trainFamilies(mixed, ['area/*'], 0.8);
    expect(merged).toEqual(classifier);
  });
});

describe('the stored model', () => {
  const pack = (own) =>
    packModel({ settings: 's', history: 'h', families: [{ name: '*', classifier: own }] });
  const bytes = pack(classifier);

  test('is the same for the same history, in any order', () => {
    expect(pack(train(history.toReversed(), 0.8)).equals(bytes)).toBe(true);
  });

  test('holds none of the text', () => {
    expect(gunzipSync(bytes).toString()).not.toMatch(/postgres|password/);
  });

  test.each([
    ['cut short', bytes.subarray(0, 200), 'unexpected end'],
    ['of another version', gzipSync('{"version":0}'), 'another version'],
  ])('is refused if %s', (_, damaged, message) => {
    expect(() => unpackModel(damaged)).toThrow(message);
  });
});
