// The configs of docs/recipes.md, through an item's life.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { issue, pullRequest, story } from './support/planner.js';

const sections = readFileSync(new URL('../docs/recipes.md', import.meta.url), 'utf8').split(/^## /m);
const recipe = (heading) =>
  parse(/```yaml\n([^]*?)```/.exec(sections.find((section) => section.startsWith(heading)))[1]);

const files = {
  '.github/ISSUE_TEMPLATE/bug.yml': `
name: Bug
description: A bug
body:
  - { type: textarea, id: what, attributes: { label: What } }
  - { type: textarea, id: steps, attributes: { label: Steps } }`,
};
const report = (steps) => `### What\n\nIt fails.\n\n### Steps\n\n${steps}`;
const withoutSteps = (config = recipe('Ask for steps')) =>
  story(config, issue({ body: report('_No response_') }), { files });
const comment = expect.stringMatching(/^comment /);

test('a report without steps is closed after 14 days of silence, and reopened for good by a reply', async () => {
  const life = await withoutSteps();
  expect(life.run()).toEqual(['add-label needs-steps', comment]);
  expect(life.wait(13).run()).toEqual([]);
  expect(life.wait(2).run()).toEqual([comment, 'close not-planned']);
  expect(life.comment('Me too.', 'bystander').run()).toEqual([]);
  expect(life.comment().run()).toEqual(['reopen']);
  expect(life.wait(30).run()).toEqual([]);
  expect(life.edit(report('Start it.')).run()).toEqual(['remove-label needs-steps']);
});

test("a question is closed, and reopened for good by its author's reply", async () => {
  const life = await story(recipe('Send questions'));
  expect(life.run()).toEqual([]);
  life.answers = { support: true };
  expect(life.run()).toEqual(['add-label question', comment, 'close not-planned']);
  expect(life.comment().run()).toEqual(['reopen']);
  expect(life.wait(30).run()).toEqual([]);
});

test('an old reply about the steps does not undo the close of a question', async () => {
  const [steps, questions] = [recipe('Ask for steps'), recipe('Send questions')];
  const life = await withoutSteps({ ...questions, rules: [...steps.rules, ...questions.rules] });
  life.run();
  life.answers = { support: true };
  expect(life.comment().run()).toEqual(['add-label question', comment, 'close not-planned']);
});

test("the model's label changes only after the issue does", async () => {
  const life = await story(recipe('Let the model'));
  life.answers = { area: 'ui' };
  expect(life.run()).toEqual(['add-label area/ui']);
  life.answers = { area: 'api' };
  expect(life.run()).toEqual([]);
  expect(life.edit('The API fails.').run()).toEqual(['remove-label area/ui', 'add-label area/api']);
});

test('a first contribution is welcomed once', async () => {
  const life = await story(recipe('Welcome'), pullRequest({}, { association: 'FIRST_TIME_CONTRIBUTOR' }));
  expect(life.run()).toEqual([comment]);
  expect(life.comment().wait(30).run()).toEqual([]);
});

test.each([
  [1199, []],
  [1200, ['add-label seen']],
])('with old items left alone, an event on #%i gives %j', async (number, operations) => {
  const life = await story({ ...recipe('Leave bots'), rules: [{ add: 'seen' }] }, issue({ number }));
  expect(life.run()).toEqual(operations);
});

test('spam is closed and locked, and later rules wait for the answer', async () => {
  const config = recipe('Close and lock');
  const life = await story({ ...config, rules: [...config.rules, { add: 'seen' }] });
  expect(life.run()).toEqual([]);
  life.answers = { spam: true };
  expect(life.run()).toEqual(['add-label spam', 'close not-planned', 'lock']);
});
