import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { IssueState, Scratch } from './scratch.ts';

interface Step {
  name: string;
  needsKey?: true;
  run(): Promise<void>;
}

const LABEL = 'triage-smoke/a b';
const BODY = 'The editor crashes with a segmentation fault whenever I save a file whose name has an accent.';
const WRITING = {
  labels: { [LABEL]: { color: 'cccccc', description: 'Left by the smoke test' } },
  rules: [{ name: 'smoke', add: LABEL, title: 'Smoke test: renamed', comment: 'A smoke test.', close: true }],
};
const ASKING = {
  questions: {
    bug: 'Does this report something that is broken?',
    part: { ask: 'Which part is this about?', choices: ['editor', 'billing'] },
    harm: { ask: 'How harmful is it?', range: [1, 5] },
  },
  rules: [{ if: 'bug and part == "editor" and harm > 1', add: LABEL }],
};
const TRIES = 10;

/** In order: each may rest on those before it. They check the protocol, never whether a model is right. */
export function stepsOn(scratch: Scratch): Step[] {
  const title = `Smoke test ${Date.now()}: saving crashes the editor`;
  const untouched: IssueState = { title, state: 'open', labels: [], comments: 0 };
  let [older, newer] = [0, 0];

  async function expectAnswers(model: object): Promise<void> {
    const { entry } = await scratch.run({ ...ASKING, model: { ...model, confidence: 0 } }, newer);
    for (const name of Object.keys(ASKING.questions))
      assert.notEqual(entry.answers[name]?.value ?? null, null, `${name}: ${entry.answers[name]?.reason}`);
  }

  return [
    {
      name: 'open two issues',
      async run() {
        older = await scratch.open(title, BODY);
        newer = await scratch.open(title, BODY);
      },
    },
    {
      name: 'a dry run plans, and writes nothing',
      async run() {
        const { entry } = await scratch.run(WRITING, newer);
        assert.deepEqual(entry.operations.map(({ kind }) => kind).sort(), [
          'add-label',
          'close',
          'comment',
          'title',
        ]);
        assert.deepEqual(await scratch.look(newer), untouched);
      },
    },
    {
      name: 'history and search find the older issue',
      async run() {
        // A new issue reaches GitHub's lists a few seconds late.
        for (let tries = 0; tries < TRIES; tries++) {
          const { entry } = await scratch.run({ duplicates: {}, owners: {} }, newer);
          if (entry.similar?.some(({ number }) => number === older)) return;
          await sleep(3000);
        }
        assert.fail(`#${older} is not among the issues that are like #${newer}.`);
      },
    },
    { name: 'the fast model answers', needsKey: true, run: () => expectAnswers({ review: 'never' }) },
    { name: 'the pro model answers', needsKey: true, run: () => expectAnswers({ review: 'always' }) },
    {
      name: 'a run labels, comments, renames and closes',
      async run() {
        scratch.save('plan.json', (await scratch.run(WRITING, newer, '--apply')).plan);
        const changed = { title: WRITING.rules[0]?.title, state: 'closed', labels: [LABEL], comments: 1 };
        assert.deepEqual(await scratch.look(newer), changed);
      },
    },
    {
      name: 'a second run has nothing to do',
      run: async () => assert.deepEqual((await scratch.run(WRITING, newer)).entry.operations, []),
    },
    {
      name: 'undo takes it all back',
      async run() {
        await scratch.triage('undo', 'plan.json', '--apply');
        assert.deepEqual(await scratch.look(newer), untouched);
      },
    },
  ];
}
