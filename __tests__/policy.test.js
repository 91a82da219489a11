import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Artifacts } from '../src/report/artifacts.ts';
import { openRun } from '../src/run/open.ts';
import { DEFAULT_LIMITS } from '../src/run/options.ts';
import { triage } from '../src/run/triage.ts';
import { folderWith, issueEvent, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

const PROMPT = '.github/AutoTriage.prompt';
const FAST = 'gemini-3.5-flash-lite';
const PRO = 'gemini-pro-latest';
const EVERYTHING =
  'policy: { allow: { labels: ["kind/*", "area/*"], comment: true, title: true, close: true, reopen: true } }\n';
const OUTAGE = () => ({ name: 'per-minute', retryDelay: 60 });

let github, model;
afterEach(() =>
  Promise.all([github, model].map((server) => server?.close())).finally(() => (github = model = undefined)),
);

async function given(config, answers, { files, ...seed } = {}) {
  model = await startModelServer({ answers });
  github = await startGitHub({
    issues: [{ number: 1, title: 'help', body: 'It crashes.', user: 'ann' }],
    labels: [
      { name: 'kind/bug', description: 'Something is broken' },
      'kind/feature',
      'area/db',
      'area/ui',
      'approved',
    ],
    files: { [PROMPT]: 'Label crashes as bugs.', ...(config && { '.github/triage.yml': config }), ...files },
    ...seed,
  });
}

/** A run inside this process, which costs a tenth of starting the bundle. */
async function run(options) {
  model.requests.length = 0;
  github.takeWrites();
  const notices = [];
  const log = {
    info() {},
    warning() {},
    secret() {},
    notice: (text) => notices.push(text),
    redact: (text) => text,
  };
  const { repository, ...access } = github.settings;
  const opened = await openRun(
    {
      source: { kind: 'github', repository, access },
      config: {},
      numbers: [1],
      apply: true,
      now: +new Date(github.now()),
      model: { geminiKey: model.geminiKey, geminiBaseUrl: model.url },
      variables: {},
      ...DEFAULT_LIMITS,
      ...options,
    },
    { log, artifacts: new Artifacts(undefined, log), signal: new AbortController().signal },
  );
  const { plan } = await triage(opened);
  expect(plan.items.filter(({ status }) => status === 'failed')).toEqual([]);
  return { plan, notices, item: plan.items[0], asked: modelsAsked(), writes: github.takeWrites() };
}

const modelsAsked = () => model.requests.map((request) => request.model);

test('a prompt file alone labels, comments and retitles, but does not close', async () => {
  await given(null, {
    summary: 'A crash.',
    reason: 'It crashes.',
    labels: ['KIND/bug', 'new'],
    comment: 'Which version?',
    title: 'Crash',
  });
  const { plan, summary, workspace } = await runAction({ github, model, event: issueEvent(1) });
  const [item] = plan.items;
  expect(github.issue(1)).toMatchObject({ title: 'Crash', labels: ['kind/bug'], state: 'open' });
  expect(github.issue(1).comments.map(({ body }) => body)).toEqual([
    expect.stringMatching(/^Which version\?/),
  ]);
  expect(item.operations.map(({ because }) => because)).toEqual(Array(3).fill('policy: It crashes.'));
  expect([item.summary, modelsAsked()]).toEqual(['A crash.', [FAST, PRO]]);
  expect(summary).toContain('A crash.');
  const [{ system, user, questions }, review] = model.requests;
  expect(questions).toEqual(['summary', 'reason', 'labels', 'comment', 'title']);
  expect(system).toMatch(/"kind\/bug": Something is broken.*Label crashes as bugs\./s);
  expect(review.user).toBe(user);
  expect(readdirSync(join(workspace, 'artifacts'))).toEqual(
    expect.arrayContaining(['1-input-system.md', `1-analysis-${PRO}.json`]),
  );
});

describe('its prose', () => {
  test.each([
    ['prompt-path, with no config', null, 'Second.'],
    ['prompt-path, for a policy that names none', EVERYTHING, 'Second.'],
    [
      "the config's own, before prompt-path",
      'policy: { prompt: third.md, allow: { title: true } }',
      'Third.',
    ],
    ['the repository of the file that names it', 'extends: o/shared:base.yml', 'Shared.'],
  ])('comes from %s', async (_, config, prose) => {
    const shared = {
      'base.yml': 'policy: { prompt: third.md, allow: { title: true } }',
      'third.md': 'Shared.',
    };
    await given(
      config,
      {},
      {
        files: { 'second.md': 'Second.', 'third.md': 'Third.' },
        repositories: { 'o/shared': { files: shared } },
      },
    );
    await run({ config: { promptPath: 'second.md' } });
    expect(model.requests[0].system.endsWith(prose)).toBe(true);
  });

  test.each([
    [
      'missing',
      'version: 1\npolicy:\n  prompt: gone.md\n  allow: { title: true }',
      {},
      /triage.yml:3: There is no gone.md/,
    ],
    ['missing at prompt-path', EVERYTHING, {}, /triage.yml:1: .*no my.prompt/],
    ['outside the repository', 'policy: { prompt: ../secret }', {}, /outside the repository/],
    ['not a path', 'policy: { prompt: [a, b] }', {}, /triage.yml:1: .*prompt/],
    ['empty', EVERYTHING, { 'my.prompt': ' \n' }, /my.prompt:1: The policy is empty/],
    ['too long', EVERYTHING, { 'my.prompt': 'x'.repeat(100_001) }, /over 100,000 characters/],
  ])('is refused if %s', async (_, config, files, message) => {
    await given(config, {}, { files });
    await expect(run({ config: { promptPath: 'my.prompt' } })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  test('works beside a labeler file, and is shown what a pull request changes', async () => {
    const pull = {
      number: 1,
      title: 'Fix',
      pull_request: {},
      files: ['db/a.sql'],
      head: { ref: 'fix' },
      base: { ref: 'main' },
    };
    await given(
      null,
      { labels: ['kind/bug'] },
      { issues: [pull], files: { '.github/labeler.yml': 'area/db: ["db/**"]' } },
    );
    await run();
    expect(github.issue(1).labels.toSorted()).toEqual(['area/db', 'kind/bug']);
    expect(model.requests[0].user).toContain('db/a.sql');
  });
});

test.each([
  [2, ['second', 'third']],
  [0, []],
])('max-timeline-events: %i shows %j', async (limit, shown) => {
  await given(EVERYTHING, {});
  for (const word of ['first', 'second', 'third']) github.as('bo').comment(1, `${word} remark`);
  await run({ maxTimelineEvents: limit });
  expect(model.requests[0].user.match(/\w+(?= remark)/g) ?? []).toEqual(shown);
});

describe('what binds it', () => {
  test('it adds only labels that are allowed, exist and have an empty group', async () => {
    const config = `${EVERYTHING}groups: { kind: { labels: "kind/*" } }\nlabels: { area/api: {} }\nrules: [{ add: kind/feature }]`;
    await given(config, { labels: ['kind/bug', 'approved', 'area/invented', 'area/db', 'area/api'] });
    await run();
    expect(github.issue(1).labels.toSorted()).toEqual(['area/api', 'area/db', 'kind/feature']);
  });

  test('what people chose stands, and is not worth a review', async () => {
    await given(EVERYTHING, {
      labels: ['kind/bug'],
      title: 'Better',
      close: 'completed',
      comment: 'Closing.',
    });
    const bo = github.as('bo');
    bo.label(1, 'kind/bug');
    bo.unlabel(1, 'kind/bug');
    bo.edit(1, { title: 'Mine' });
    bo.close(1);
    bo.reopen(1);
    const { item, asked, writes } = await run();
    expect([writes, asked]).toEqual([[], [FAST]]);
    expect(item.held.map(({ kind }) => kind).sort()).toEqual(['add-label', 'close', 'comment', 'title']);
  });

  test('it closes, and reopens after a reply', async () => {
    await given(EVERYTHING, { close: 'not-planned', comment: 'There is too little to go on.' });
    await run();
    expect(github.issue(1).state).toBe('closed');
    github.as('ann').comment(1, 'Here are the steps.');
    model.answers = { reopen: true, comment: 'Thank you.' };
    await run();
    expect(github.issue(1)).toMatchObject({ state: 'open', comments: { length: 3 } });
  });

  test.each([
    ['its `if` is false', 'policy: { if: is_pr, allow: { comment: true } }', []],
    [
      'the question in its `if` gets a no',
      'questions: { bug: A bug? }\npolicy: { if: bug, allow: { comment: true } }',
      [['bug']],
    ],
    [
      'its groups are full',
      'groups: { kind: { labels: "kind/*" } }\nrules: [{ add: kind/bug }]\npolicy: { allow: { labels: "kind/*" } }',
      [],
    ],
    ['it is allowed nothing', 'policy: {}', []],
  ])('it is not asked if %s', async (_, config, requests) => {
    await given(config, { comment: 'Hello.' });
    await run();
    expect(model.requests.map(({ questions }) => questions)).toEqual(requests);
  });

  test('with no key the rest of the config runs', async () => {
    await given(`${EVERYTHING}groups: { kind: { labels: "kind/*", initial: kind/feature } }`, {});
    model.geminiKey = '';
    const { item, notices } = await run();
    expect([item.status, github.issue(1).labels]).toEqual(['applied', ['kind/feature']]);
    expect(notices).toEqual([expect.stringContaining('the policy')]);
  });
});

describe('the review', () => {
  const disagreeing = (request) => ({ labels: [request.model === PRO ? 'area/ui' : 'area/db'] });
  test.each([
    ['auto', disagreeing, [FAST, PRO], ['area/ui']],
    ['auto', {}, [FAST], []],
    ['always', {}, [FAST, PRO], []],
    ['never', disagreeing, [FAST], ['area/db']],
  ])('with review: %s, case %#', async (review, answers, models, labels) => {
    await given(`${EVERYTHING}model: { review: ${review} }`, answers);
    expect([(await run()).asked, github.issue(1).labels]).toEqual([models, labels]);
  });

  test("an answer that closes only because of the policy's label is reviewed too", async () => {
    const config = `${EVERYTHING}questions: { spam: Spam? }\nrules: [{ if: has_label("area/db") and spam, close: true }]`;
    await given(config, (request) => ({ labels: ['area/db'], spam: request.model === FAST }));
    const { item, asked } = await run();
    expect([item.answers.spam.model, asked]).toEqual([PRO, [FAST, FAST, PRO, PRO]]);
    expect(github.issue(1)).toMatchObject({ state: 'open', labels: ['area/db'] });
  });

  test('max-triages defers the rest, and the next run goes on', async () => {
    await given(
      EVERYTHING,
      { labels: ['area/db'] },
      { issues: [1, 2].map((number) => ({ number, title: 'Crash' })) },
    );
    const options = { maxTriages: 1, numbers: [1, 2] };
    expect((await run(options)).plan.items.map(({ status }) => status).sort()).toEqual([
      'applied',
      'deferred',
    ]);
    expect((await run(options)).asked).toEqual([FAST, PRO]);
    expect([1, 2].map((number) => github.issue(number).labels)).toEqual([['area/db'], ['area/db']]);
  });

  test('the db spares the calls until a person changes the item', async () => {
    await given(EVERYTHING, { labels: ['area/db'] });
    const options = { dbPath: join(folderWith(), 'db.json'), apply: false };
    const [first, second] = [await run(options), await run(options)];
    expect([second.asked, second.item]).toEqual([[], first.item]);
    github.as('ann').comment(1, 'More.');
    expect((await run(options)).asked).toEqual([FAST, PRO]);
  });
});

describe('twice is once, with no stored state', () => {
  const MORE = {
    labels: ['kind/bug', 'area/db', 'area/ui'],
    comment: 'And another thing.',
    title: 'Another',
  };
  const RULED = `${EVERYTHING}questions: { bug: A bug? }
groups: { area: { labels: "area/*", initial: area/none } }
rules: [{ if: bug and not has_label("kind/*"), add: kind/bug }]`;

  test.each([
    ['a label', EVERYTHING, { labels: ['area/db'] }],
    ['a comment', EVERYTHING, { comment: 'Which version?' }],
    ['a title', EVERYTHING, { title: 'Crash' }],
    ['a label that a rule could have put on', RULED, { labels: ['kind/bug'] }],
  ])('after %s it waits for a person, whatever the model would say', async (_, config, answers) => {
    await given(config, answers);
    expect((await run()).writes).not.toEqual([]);
    model.answers = MORE;
    expect((await run()).writes).toEqual([]);
    github.as('ann').comment(1, 'Version 2.');
    await run();
    expect(github.issue(1).comments.at(-1).body).toContain('And another thing.');
  });

  test('it does not repeat its last comment', async () => {
    await given(EVERYTHING, { comment: 'Which version?' });
    await run();
    github.as('bo').label(1, 'approved');
    expect((await run()).writes).toEqual([]);
  });

  test.each([
    ['the policy', ({ questions }) => questions.includes('summary'), ['kind/bug']],
    ['the review', (request) => request.model.match(/pro|3\.8/), ['kind/bug']],
    ['the questions', ({ questions }) => questions.includes('bug'), []],
  ])('an outage of %s is made up, though rules have acted', async (_, fails, meanwhile) => {
    await given(RULED, { bug: true, labels: ['area/db'], comment: 'Which version?' });
    model.fault = (request) => (fails(request) ? OUTAGE() : undefined);
    expect([(await run()).item.status, github.issue(1).labels]).toEqual(['deferred', meanwhile]);
    model.fault = undefined;
    github.advance('2d');
    await run();
    expect(github.issue(1).labels.toSorted()).toEqual(['area/db', 'kind/bug']);
    expect(github.issue(1).comments).toHaveLength(1);
    expect((await run()).writes).toEqual([]);
  });

  test.each([
    ['its marker', { comment: 'Closing.' }, () => ({})],
    ['the db', {}, () => ({ dbPath: join(folderWith(), 'db.json') })],
  ])('writes that were cut off are finished from %s', async (_, answers, optionsOf) => {
    await given(EVERYTHING, { ...answers, labels: ['area/db'], close: 'completed' });
    const options = optionsOf();
    github.fail('secondary-limit', { on: /PATCH/, seconds: 3600 });
    expect((await run(options)).item.status).toBe('deferred');
    expect(github.issue(1)).toMatchObject({ state: 'open', labels: ['area/db'] });
    model.answers = MORE;
    expect((await run(options)).asked).toEqual([]);
    expect(github.issue(1)).toMatchObject({ state: 'closed', labels: ['area/db'], title: 'help' });
  });
});
