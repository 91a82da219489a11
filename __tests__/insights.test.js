import { issueEvent, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';
import { issue, pullRequest, story } from './support/planner.js';

const CONFIG = 'extends: preset:insights';
const ANSWERS = { kind: 'bug', category: 'data', urgency: 'high', effort: 'medium', frustration: 7 };
const LABELS = ['kind/bug', 'category/data', 'urgency/high', 'effort/medium', 'needs-attention'];
const adding = (labels) => labels.map((label) => `add-label ${label}`);
const answered = (life, answers) => Object.assign(life, { answers: { ...ANSWERS, ...answers } });

test('one request gives labels, and the evidence goes to the summary and not to the reporter', async () => {
  const github = await startGitHub({
    files: { '.github/triage.yml': CONFIG },
    issues: [
      { number: 1, title: 'Export drops rows', body: 'This is the <b>third</b> time, and I am sick of it.' },
    ],
  });
  const model = await startModelServer({
    answers: {
      ...ANSWERS,
      kind: { value: 'bug', quote: 'words that nobody wrote' },
      frustration: { value: 7, reason: 'Worn out.', quote: '<b>third</b> time, and I am sick of it' },
      effort: { value: 'medium', reason: 'Assumes that only the exporter changes.' },
    },
  });
  const run = () => runAction({ github, model, event: issueEvent(1) });
  const { status, summary } = await run();
  const writes = github.takeWrites();
  await run();
  await Promise.all([github.close(), model.close()]);

  expect([status, github.issue(1)]).toMatchObject([0, { labels: LABELS, comments: [] }]);
  expect(JSON.stringify(writes.map(({ body }) => body))).not.toMatch(/frustrat|sick|Worn|Assumes/i);
  expect(summary).toMatch(/frustration: 7 \(confidence 0.95\). Worn out. Quote: “[^<]*third[^<]*sick of it”/);
  expect(summary).toContain('effort: medium (confidence 0.95). Assumes that only the exporter changes.');
  expect(summary).not.toContain('nobody wrote');
  expect([model.requests.length, github.writes]).toEqual([1, []]);
});

test.each([
  ['a calm reporter', { frustration: 6 }, LABELS.slice(0, 4)],
  ['an unknown answer', { kind: null }, LABELS.slice(1)],
])('%s leaves the other labels to go on', async (_, answers, labels) => {
  expect(answered(await story(CONFIG), answers).run()).toEqual(adding(labels));
});

test.each([
  ['a new issue', issue(), Object.keys(ANSWERS)],
  [
    'one with labels',
    issue({ labels: ['kind/epic', 'effort/large', 'needs-attention'] }),
    ['category', 'urgency'],
  ],
  ['a closed one', issue({ state: 'closed' }), []],
  ['a pull request', pullRequest(), []],
])('of %s, only what can add a label is asked', async (_, item, questions) => {
  expect([...(await story(CONFIG, item)).plan().waitsOn].toSorted()).toEqual(questions.toSorted());
});

test("a person's correction stands, and other answers later move nothing", async () => {
  const life = answered(await story(CONFIG));
  life.run();
  expect(life.label('kind/feature').unlabel('needs-attention').unlabel('effort/medium').run()).toEqual([
    'remove-label kind/bug',
  ]);
  expect(answered(life.edit('More.'), { urgency: 'low', frustration: 10 }).run()).toEqual([]);
});

test('a list replaces the categories, and a rule can be turned off', async () => {
  const life = await story({
    extends: ['preset:lifecycle', 'preset:insights'],
    questions: { category: { choices: ['editor', 'server'] } },
    rules: ['kind', 'urgency', 'effort', 'frustration'].map((name) => ({
      name: `insights-${name}`,
      enabled: false,
    })),
  });
  expect([...life.setup.config.questions.get('category').choices.keys()]).toEqual(['editor', 'server']);
  expect([...life.plan().waitsOn]).toEqual(['category']);
  expect(answered(life, { category: 'editor' }).run()).toEqual(
    adding(['category/editor', 'triage/needs-triage']),
  );
});
