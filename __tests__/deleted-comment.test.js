import { issueEvent } from './support/bundle.js';
import { closeAll, repositoryWith } from './support/owners.js';
import { BOT, story } from './support/planner.js';

afterEach(closeAll);

const HELLO = { name: 'hello', comment: 'Hello.' };

/** The story after a first run, whose comment `actor` then deleted. */
async function deleted(config, actor = 'maintainer') {
  const life = await story(config);
  expect(life.run()).toContainEqual(expect.stringMatching(/^comment/));
  const timeline = life.item.timeline.filter(({ kind }) => kind !== 'commented');
  life.item = { ...life.item, timeline, comments: 0 };
  return life.happens(actor, { kind: 'comment-deleted', author: BOT });
}

test.each([
  [{ rules: [HELLO] }],
  [{ rules: [{ ...HELLO, add: 'greeted' }] }],
  [{ rules: [{ ...HELLO, if: 'not matched' }] }],
])('a comment that a person deleted stays away: %j', async (config) => {
  const life = await deleted(config);
  expect(life.run()).toEqual([]);
  expect(life.held).toEqual([expect.stringContaining('a person deleted')]);
  expect(life.comment().wait(30).run()).toEqual([]);
});

test.each([
  [{ if: 'has_label("wontfix")' }, (life) => life.label('wontfix'), []],
  [{ if: { body: 'crash' }, add: 'bug' }, (life) => life.edit('A crash'), ['add-label bug']],
  [{ if: { body: 'spam' }, close: true }, (life) => life.edit('Buy spam'), ['close not-planned']],
])('news is still told, without the old comment: %j', async (rule, act, others) => {
  const life = await deleted({ rules: [HELLO, { ...rule, comment: 'News.' }] });
  act(life);
  expect(life.run().sort()).toEqual(['comment "News."', ...others].sort());
});

test("the action's own deletion is nobody's choice", async () => {
  expect((await deleted({ rules: [HELLO] }, BOT)).run()).toEqual(['comment "Hello."']);
});

test('through the bundle, a deleted suggestion comes back only on /triage', async () => {
  const { github, report, run, say } = await repositoryWith({
    owners: { teams: { all: { members: 'ann' } } },
  });
  const { number, issue } = await report();
  github.as('bo').deleteComment(issue.comments[0].id);
  await run({ event: issueEvent(number) });
  expect(github.writes).toEqual([]);
  await run(say('bo', number, '/triage'));
  expect(github.issue(number).comments.at(-1).body).toContain('Suggested owner');
});
