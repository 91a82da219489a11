import { askQuestions } from '../src/model/questions.ts';
import { seededFaults, startModelServer } from './support/model-server.js';
import { connectTo } from './support/model-server/client.js';

let server;
beforeEach(async () => (server = await startModelServer({ answers: { bug: true } })));
afterEach(() => server.close());

const BUG = { name: 'bug', ask: 'Is it a bug?', kind: 'yes-no' };
const SIZE = { name: 'size', ask: 'How big?', kind: 'range', min: 1, max: 5 };
const PNG = { mimeType: 'image/png', data: 'aGVsbG8=' };
const ask = (model, request) =>
  askQuestions(model, {
    tier: 'fast',
    item: 7,
    title: 'Crash',
    text: 'It dies.',
    questions: [BUG],
    filter: [],
    ...request,
  });
const askMany = (model, count, request) =>
  Promise.all(Array.from({ length: count }, (_, item) => ask(model, { item, ...request })));
const called = () => server.requests.map(({ model }) => model);
const withBoth = () => connectTo(server, { openaiKey: server.openaiKey });
const openaiOnly = (settings) =>
  connectTo(server, { geminiKey: undefined, openaiKey: server.openaiKey, ...settings });

describe('connecting', () => {
  test.each([undefined, '', ' \n'])('the key %j gives no client', (geminiKey) => {
    expect(connectTo(server, { geminiKey }).model).toBeNull();
  });

  test('a key may have stray space', async () => {
    const { model } = connectTo(server, { geminiKey: `${server.geminiKey}\n` });
    expect((await ask(model)).ok).toBe(true);
    expect(called()).toEqual(['fast-1']);
  });

  test('counts calls and tokens, and names the version behind an alias once', async () => {
    const { model, infos } = connectTo(server);
    await askMany(model, 2, { tier: 'pro' });
    const [{ system, user }] = server.requests;
    expect(model.usage).toMatchObject({ calls: 2, inputTokens: 2 * Math.ceil((system + user).length / 4) });
    expect(model.usage.outputTokens).toBeGreaterThan(0);
    expect(infos).toEqual(['gemini-pro-latest is answered by gemini-pro-001.']);
  });

  test.each([undefined, 0])('a temperature of %s is sent as it is', async (temperature) => {
    await ask(connectTo(server, { temperature }).model);
    await ask(openaiOnly({ temperature }).model);
    const [gemini, openai] = server.requests.map(({ body }) => body);
    expect([gemini.generationConfig.temperature, openai.temperature]).toEqual([temperature, temperature]);
  });

  test('images reach every kind of model', async () => {
    for (const { model } of [
      connectTo(server),
      openaiOnly(),
      connectTo(server, { fast: ['gemini-decision-1'] }),
    ])
      await ask(model, { images: [PNG] });
    expect(server.requests.map(({ api, images }) => [api, images])).toEqual(
      ['generate', 'openai', 'decisions'].map((api) => [api, [PNG]]),
    );
  });
});

describe('faults', () => {
  const TWICE = ['fast-1', 'fast-2', 'fast-1', 'fast-2'];
  const ONCE = ['fast-1', 'fast-2'];
  test.each([
    ['internal', TWICE, true, 'unavailable'],
    ['unavailable', TWICE, true, 'unavailable'],
    ['deadline', TWICE, true, 'unavailable'],
    ['dropped', TWICE, true, 'unavailable'],
    ['not-json', TWICE, true, 'unavailable'],
    ['malformed', TWICE, false, 'does not fit'],
    [{ name: 'per-minute', retryDelay: 34 }, ONCE, true, 'rate-limited'],
    [{ name: 'per-minute-bare', retryDelay: 34.5 }, ONCE, true, 'rate-limited'],
    ['per-day', ONCE, true, 'for the day'],
    ['no-quota', ONCE, false, 'no quota'],
    ['not-found', ONCE, false, 'does not exist'],
    ['forbidden', ONCE, false, 'may not use'],
    ['bad-request', ONCE, false, 'refused the request'],
    ['cut', ONCE, false, 'cut its reply'],
    ['no-credit', ['fast-1'], true, 'no credit'],
    ['bad-key', ['fast-1'], false, 'API key'],
    ['region', ['fast-1'], false, 'API key'],
    ['leaked-key', ['fast-1'], false, 'API key'],
    ['restricted-key', ['fast-1'], false, 'API key'],
    [{ name: 'blocked-reply', reason: 'MODEL_ARMOR' }, ['fast-1'], false, 'blocked'],
    ['blocked', ['fast-1'], false, 'blocked'],
    ['blocked-reply', ['fast-1'], false, 'blocked'],
  ])('Gemini keeps failing with %j', async (fault, calls, retry, why) => {
    server.fault = () => fault;
    const { model, warnings } = connectTo(server);
    expect(await ask(model)).toEqual({ ok: false, retry, why: expect.stringContaining(why) });
    expect(called()).toEqual(calls);
    expect(model.usage.calls).toBe(calls.length);
    expect(warnings[0]).toContain(why);
  });

  test.each(['unavailable', 'dropped', 'not-json', 'malformed', 'per-minute', 'per-minute-bare'])(
    'every kind of model gets over one %s, without a warning',
    async (fault) => {
      for (const { model, warnings } of [
        connectTo(server, { fast: ['only'] }),
        connectTo(server, { fast: ['gemini-decision-1'] }),
        openaiOnly(),
      ]) {
        server.failNext(fault);
        expect((await ask(model)).value.get('bug').value).toBe(true);
        expect([model.usage.calls, warnings]).toEqual([2, []]);
      }
      expect(server.requests).toHaveLength(6);
    },
  );

  test('a model that hangs is left at its time-out', async () => {
    server.fault = () => 'hang';
    for (const fast of [['only'], ['gemini-decision-1']]) {
      const { model } = connectTo(server, { fast, timing: { timeout: 50 } });
      expect(await ask(model)).toEqual({ ok: false, retry: true, why: `${fast} did not answer in time` });
    }
  });

  test.each(['per-day', 'not-found', { name: 'per-minute', retryDelay: 50 }])(
    'after %j a model is left alone',
    async (fault) => {
      server.failNext(fault);
      const outcomes = await askMany(connectTo(server, { concurrency: 1 }).model, 3);
      expect(outcomes.map(({ model }) => model)).toEqual(['fast-2', 'fast-2', 'fast-2']);
      expect(called()).toEqual(['fast-1', 'fast-2', 'fast-2', 'fast-2']);
    },
  );

  test('three failures in a row end the asking, with one warning for each cause', async () => {
    server.fault = () => 'unavailable';
    const { model, warnings } = connectTo(server, { fast: ['only'], concurrency: 1 });
    const outcomes = [...(await askMany(model, 20)), await ask(model, { tier: 'pro' })];
    expect(outcomes.every(({ ok, retry }) => !ok && retry)).toBe(true);
    expect(server.requests).toHaveLength(9);
    expect(warnings).toEqual([
      expect.stringContaining('only is unavailable'),
      expect.stringContaining('three times'),
    ]);
  });

  test.each([
    ['a success between them', ['cut', 'cut', undefined, 'cut', 'cut'], 'fast'],
    ['blocked texts, which any reporter can write', Array(5).fill('blocked'), 'fast'],
    ['failures of the pro model alone', Array(3).fill('cut'), 'pro'],
  ])('the asking goes on after %s', async (_, faults, tier) => {
    const { model } = connectTo(server, { fast: ['only'], concurrency: 1 });
    server.failNext(...faults);
    await askMany(model, faults.length, { tier });
    expect((await ask(model)).ok).toBe(true);
  });

  test('a bad key defers nothing, however many items meet it, and is not repeated', async () => {
    const { model, warnings, artifacts } = connectTo(server, { geminiKey: 'a-wrong-secret' });
    const outcomes = await askMany(model, 30, { text: 'My key is a-wrong-secret' });
    expect(outcomes.some(({ ok, retry }) => ok || retry)).toBe(false);
    expect(warnings).toEqual(['Gemini refused the API key (HTTP 400: API key *** not valid.)']);
    expect(JSON.stringify([outcomes, [...artifacts]])).not.toContain('a-wrong-secret');
  });

  test('a 429 lowers the number of calls at once', async () => {
    server.latency = 20;
    const { model } = connectTo(server, { fast: ['only'], concurrency: 4 });
    server.failNext('per-minute');
    await ask(model);
    expect((await askMany(model, 12)).every(({ ok }) => ok)).toBe(true);
    expect(server.mostAtOnce).toBeLessThanOrEqual(2);
  });

  test('cancelling ends calls in flight and in the queue, without a warning', async () => {
    const controller = new AbortController();
    server.fault = () => (controller.abort(), 'hang');
    const { model, warnings } = connectTo(server, { signal: controller.signal, concurrency: 1 });
    expect(await askMany(model, 3)).toEqual(
      Array(3).fill({ ok: false, retry: true, why: 'the run was cancelled' }),
    );
    expect([called(), warnings]).toEqual([['fast-1'], []]);
  });

  test.each([1, 2, 3])('under random faults (seed %i) an answer is right or absent', async (seed) => {
    server.fault = seededFaults({ seed });
    const { model } = withBoth();
    const answered = (await askMany(model, 30)).filter(({ ok }) => ok);
    expect(answered.length).toBeGreaterThan(20);
    expect(answered.every(({ value }) => value.get('bug').value === true)).toBe(true);
    expect(model.usage.calls).toBe(server.requests.length);
  });
});

describe('the OpenAI-compatible provider', () => {
  test.each([
    ['per-minute', true],
    ['per-day', true],
    ['no-credit', true],
    ['bad-request', false],
    ['bad-key', false],
    ['blocked', false],
    ['unavailable', false],
  ])('when Gemini fails with %s, used: %s', async (fault, used) => {
    server.fault = ({ api }) => (api === 'openai' ? undefined : fault);
    expect((await ask(withBoth().model)).ok).toBe(used);
    expect(called().includes('local/model:8b')).toBe(used);
  });

  test('falls back to json_object once for the run', async () => {
    server.jsonObjectOnly = true;
    const { model } = openaiOnly({ concurrency: 1, openai: { model: 'm', baseUrl: `${server.openaiUrl}/` } });
    expect((await askMany(model, 2)).map(({ value }) => value.get('bug').value)).toEqual([true, true]);
    expect(server.requests.map(({ body }) => body.response_format.type)).toEqual([
      'json_schema',
      'json_object',
      'json_object',
    ]);
  });

  test.each([
    ['no-credit', true],
    ['per-day', true],
    [{ name: 'per-minute', retryDelay: 60 }, true],
    ['bad-key', false],
    ['bad-request', false],
    ['blocked', false],
    ['cut', false],
  ])('%j is not tried again', async (fault, retry) => {
    server.fault = () => fault;
    expect(await ask(openaiOnly().model)).toMatchObject({ ok: false, retry });
    expect(server.requests).toHaveLength(1);
  });
});

describe('the Decisions API', () => {
  const deciding = (...others) => connectTo(server, { fast: ['gemini-decision-1', ...others] }).model;

  test.each([true, false])('the probability of %s becomes the confidence', async (value) => {
    server.answers = { bug: { value, confidence: 0.9 } };
    expect((await ask(deciding())).value.get('bug')).toMatchObject({
      value,
      confidence: 0.9,
      model: 'gemini-decision-1',
    });
  });

  test.each([
    [['fast-2'], 'fast-2'],
    [[], 'gemini-3.5-flash-lite'],
  ])('with fallbacks %j other kinds of question go to %s', async (others, expected) => {
    const { value } = await ask(deciding(...others), { questions: [BUG, SIZE] });
    expect([value.get('bug').model, value.get('size').model]).toEqual(['gemini-decision-1', expected]);
    expect(server.requests.map(({ questions }) => questions).sort()).toEqual([['bug'], ['size']]);
  });

  test.each(['unavailable', 'per-day', 'not-found'])(
    'on %s the next model answers, and the SDK does not retry',
    async (fault) => {
      server.failNext(fault);
      expect((await ask(deciding('fast-2'))).model).toBe('fast-2');
      expect(called()).toEqual(['gemini-decision-1', 'fast-2']);
    },
  );

  test.each([
    ['blocked', 'blocked'],
    ['per-day', 'for the day'],
    ['bad-key', 'API key'],
  ])('reads %s', async (fault, why) => {
    server.failNext(fault);
    expect((await ask(deciding())).why).toContain(why);
  });
});

describe('embeddings', () => {
  test.each(['gemini-embedding-001', 'gemini-embedding-2'])(
    '%s gives a vector for each text, in order',
    async (name) => {
      server.embed = (text, size) => Array(size).fill(Number(text) || 0);
      const texts = ['', ...Array.from({ length: 200 }, (_, index) => `${index + 1}`)];
      const { value } = await connectTo(server).model.embed(name, texts);
      expect(value.map((vector) => [vector[0], vector.length])).toEqual(
        texts.map((text) => [Number(text), 768]),
      );
      expect(server.requests.map((request) => request.texts.length).sort()).toEqual([1, 100, 100]);
    },
  );

  test('a wrong count is a failure', async () => {
    server.fault = () => 'malformed';
    const { model, warnings } = connectTo(server);
    expect((await model.embed('gemini-embedding-001', ['a', 'b', 'c'])).ok).toBe(false);
    expect(warnings[0]).toContain('2 vectors for 3 texts');
  });

  test('need a Gemini key', async () => {
    expect(await openaiOnly().model.embed('gemini-embedding-001', ['a'])).toMatchObject({
      ok: false,
      retry: false,
    });
  });
});

describe('artifacts', () => {
  const askFor = (model, purpose, item = 7) =>
    model.ask({
      tier: 'fast',
      item,
      purpose,
      system: purpose,
      user: 'u',
      schema: { type: 'object', properties: {} },
      read: () => 1,
    });

  test('hold what was sent, what came back and what was made of it', async () => {
    const { model, artifacts } = openaiOnly();
    await ask(model);
    expect([...artifacts.keys()]).toEqual([
      '7-input-system.md',
      '7-input-user-local_model_8b.md',
      '7-output-local_model_8b.json',
      '7-analysis-local_model_8b.json',
    ]);
    const [system, user, output, analysis] = artifacts.values();
    expect(server.requests[0]).toMatchObject({ system, user });
    expect([JSON.parse(output).bug.value, JSON.parse(analysis).bug.value]).toEqual([true, true]);
  });

  test('no request writes over another', async () => {
    const { model, artifacts } = connectTo(server);
    for (const purpose of ['duplicates', 'questions', 'questions', 'policy']) await askFor(model, purpose);
    await askFor(model, 'policy', 8);
    expect([...artifacts.keys()].filter((name) => name.includes('output'))).toEqual([
      '7-duplicates-output-fast-1.json',
      '7-output-fast-1.json',
      '7-output-fast-1-2.json',
      '7-policy-output-fast-1.json',
      '8-output-fast-1.json',
    ]);
  });
});

test('the test server fails a test whose client breaks a rule', async () => {
  const strict = await startModelServer();
  const response = await fetch(`${strict.url}/v1/models/gemini-pro-latest:generateContent`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-goog-api-key': strict.geminiKey },
    body: '{}',
  });
  expect(response.status).toBe(404);
  await expect(strict.close()).rejects.toThrow('exists only on v1beta');
});
