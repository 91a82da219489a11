import { readFileSync } from 'node:fs';
import { BOT, issue, OPENED, story } from './support/planner.js';

const demo = (path) => readFileSync(new URL(`../examples/demo/${path}`, import.meta.url), 'utf8');
const files = { '.github/ISSUE_TEMPLATE/bug.yml': demo('.github/ISSUE_TEMPLATE/bug.yml') };
const form = ({ what = 'It broke', platform, users, workaround }) =>
  Object.entries({
    'What happened?': what,
    'Steps to reproduce': 'Start it',
    Platform: platform,
    'Users affected': users,
    'Is there a workaround?': workaround,
  })
    .map(([heading, value]) => `### ${heading}\n\n${value ?? '_No response_'}`)
    .join('\n\n');
const demoStory = (answers, fields) =>
  story(demo('.github/triage.yml'), issue({ body: form(answers), ...fields }), { files });
const kinds = { groups: { kind: { labels: 'kind/*' } }, questions: { bug: 'Bug?' } };

describe("the example's priority matrix", () => {
  const columns = ['All', 'Most (> 50%)', 'Some (< 50%)', 'One'];
  const rows = {
    'No and the platform is unusable': ['high', 'high', 'high', 'medium'],
    'No but the platform is still usable': ['medium', 'medium', 'medium', 'medium'],
    'Yes, difficult': ['medium', 'medium', 'low', 'low'],
    'Yes, easy to implement': ['medium', 'medium', 'low', 'low'],
  };

  test.each(
    Object.entries(rows).flatMap(([row, cells]) => cells.map((cell, index) => [row, columns[index], cell])),
  )('%s × %s is %s', async (workaround, users, level) => {
    expect((await demoStory({ workaround, users })).run()).toEqual([`add-label priority/${level}`]);
  });

  test('a blank workaround gives no priority; a blank column takes "*"', async () => {
    expect((await demoStory({ users: 'All' })).run()).toEqual([]);
    expect((await demoStory({ workaround: 'Yes, difficult' })).run()).toEqual(['add-label priority/low']);
  });

  test('priority and field labels follow an edit', async () => {
    const told = await demoStory({ platform: 'Windows', workaround: 'Yes, difficult', users: 'One' });
    told.run();
    told.edit(form({ platform: 'Linux', workaround: 'Yes, difficult', users: 'All' }));
    expect(told.run()).toEqual([
      'remove-label os/windows',
      'remove-label priority/low',
      'add-label os/linux',
      'add-label priority/medium',
    ]);
    expect(told.edit(form({})).run()).toEqual(['remove-label os/linux', 'remove-label priority/medium']);
  });
});

test('{{ value }} takes only offered options, and typed text only labels that exist', async () => {
  const config = { fields: { platform: 'on/{{ value }}', what: 'about/{{ lower(value) }}' } };
  const run = async (answers) =>
    (await story(config, issue({ body: form(answers) }), { files, existingLabels: ['About/Export'] })).run();
  expect(await run({ platform: 'linux', what: 'EXPORT' })).toEqual([
    'add-label on/Linux',
    'add-label About/Export',
  ]);
  expect(await run({ platform: 'Made up', what: 'Made up' })).toEqual([]);
});

describe('people win', () => {
  const toQuestion = { ...kinds, rules: [{ add: 'kind/question', comment: 'Ask elsewhere.', close: true }] };

  test("a template's label is nobody's choice, but the same label from a person is theirs", async () => {
    const opened = issue({
      body: form({}),
      labels: ['kind/bug'],
      timeline: [{ kind: 'labeled', label: 'kind/bug', actor: 'reporter', at: OPENED + 1000 }],
    });
    expect((await story(toQuestion, opened, { files })).run()).toContain('remove-label kind/bug');
    const told = (await story(toQuestion, issue({ body: form({}) }), { files })).label(
      'kind/bug',
      'reporter',
    );
    expect(told.run()).toEqual([]);
    expect(told.held.map((held) => held.split(' ')[0])).toEqual(['add-label', 'comment', 'close']);
  });

  test("a label with no event behind it is a person's, and two such of a group both stay", async () => {
    expect((await story(toQuestion, issue({ labels: ['kind/a', 'kind/b'] }))).run()).toEqual([]);
  });

  test('a closing comment is held with its close', async () => {
    const told = await story({
      'never-close': 'keep/*',
      rules: [{ comment: 'Closing.', close: true, lock: true }, { add: 'keep/this' }],
    });
    expect(told.run()).toEqual(['add-label keep/this']);
    expect(told.held).toContain('close not-planned: it has the never-close label keep/this');
  });

  test('when-new overrides a choice only on a fact that came after it', async () => {
    const told = await story({
      rules: [
        { if: 'idle_days > 30', add: 'stale', force: 'when-new' },
        { if: { title: 'title' }, add: 'x', force: 'when-new' },
      ],
    });
    expect(told.wait(31).run()).toEqual(['add-label stale', 'add-label x']);
    expect(told.unlabel('stale').unlabel('x').wait(29).run()).toEqual([]);
    expect(told.wait(2).run()).toEqual(['add-label stale']);
    expect((await story({ rules: [{ add: 'x', force: true }] })).label('x').unlabel('x').run()).toEqual([
      'add-label x',
    ]);
  });

  test("under a person's token, only what a marker records is ours", async () => {
    const config = {
      rules: [
        { if: { body: 'old' }, add: ['a'], sync: true, comment: 'Hello.' },
        { if: false, add: 'b', sync: true },
      ],
    };
    const told = await story(config, issue({ body: 'old' }), {
      identity: { logins: [BOT], person: 'maintainer' },
    });
    told.run();
    expect(told.label('b').edit('new').run()).toEqual(['remove-label a']);
  });

  test('a locked item is skipped, and the plan says so', async () => {
    const locked = (await story({ rules: [{ add: 'seen' }] })).does('maintainer', { kind: 'lock' });
    expect(locked.plan()).toMatchObject({ skipped: 'it is locked', operations: [] });
  });

  test("a marker in someone else's comment does not count", async () => {
    const told = await story({ rules: [{ name: 'hello', comment: 'Hello.' }] });
    expect(told.comment('<!-- triage:v1 {"key":"rule:hello"} -->').run()).toEqual(['comment "Hello."']);
  });
});

describe('an unknown does nothing', () => {
  test.each([
    ['not', [{ if: 'not bug', close: true }]],
    [
      'matched',
      [
        { if: 'bug', add: 'x' },
        { if: 'not matched', close: true },
      ],
    ],
    ['stop', [{ if: 'bug', stop: true }, { close: true }]],
    [
      'a label in doubt',
      [
        { if: 'bug', add: 'kind/bug' },
        { if: 'not has_label("kind/*")', close: true },
      ],
    ],
    ['a placeholder', [{ comment: '{{ reason(bug) }}', close: true }]],
    ['a never-close label in doubt', [{ close: true }, { if: 'bug', add: 'hold' }]],
  ])('through %s', async (_, rules) => {
    const { operations, waitsOn } = (await story({ ...kinds, 'never-close': 'hold', rules })).plan();
    expect([operations, [...waitsOn]]).toEqual([[], ['bug']]);
  });

  test('skip holds back everything', async () => {
    const told = await story({ ...kinds, skip: 'bug', rules: [{ add: 'x' }] });
    expect(told.run()).toEqual([]);
    expect(Object.assign(told, { answers: { bug: false } }).run()).toEqual(['add-label x']);
  });

  test('neither sync nor a fallback takes off the label of a question that went unanswered', async () => {
    const told = await story({
      ...kinds,
      rules: [{ add: 'kind/other' }, { if: 'bug', add: 'kind/bug', sync: true }],
    });
    expect(Object.assign(told, { answers: { bug: true } }).run()).toEqual(['add-label kind/bug']);
    expect(Object.assign(told, { answers: {} }).edit('Changed').run()).toEqual([]);
    expect([...told.last.waitsOn]).toEqual(['bug']);
    expect(Object.assign(told, { answers: { bug: false } }).run()).toEqual([
      'remove-label kind/bug',
      'add-label kind/other',
    ]);
  });

  test("a later rule's sync does not take off a label that an unanswered question may want", async () => {
    const told = await story({
      questions: { bug: 'Bug?' },
      rules: [
        { if: 'bug', add: 'bug' },
        { if: { title: 'crash' }, add: 'bug', sync: true },
      ],
    });
    expect(Object.assign(told, { answers: { bug: true } }).run()).toEqual(['add-label bug']);
    expect([Object.assign(told.comment(), { answers: {} }).run(), [...told.last.waitsOn]]).toEqual([
      [],
      ['bug'],
    ]);
    expect(Object.assign(told, { answers: { bug: false } }).run()).toEqual(['remove-label bug']);
  });

  test('a question that can change nothing is not waited on', async () => {
    const told = (await story({ ...kinds, rules: [{ if: 'bug', add: 'kind/bug' }] })).label('kind/feature');
    expect([...told.plan().waitsOn]).toEqual([]);
  });
});

describe('twice is once', () => {
  test('a rule that made its own condition false still counts as matched, and still stops', async () => {
    const guard = { if: 'not has_label("kind/*")', add: 'kind/bug' };
    expect((await story({ rules: [guard, { if: 'not matched', comment: 'Thanks.' }] })).run()).toEqual([
      'add-label kind/bug',
    ]);
    expect((await story({ rules: [{ ...guard, stop: true }, { add: 'later' }] })).run()).toEqual([
      'add-label kind/bug',
    ]);
  });

  test('a stop ends when its cause does', async () => {
    const told = await story({ rules: [{ if: 'empty(body)', add: 'empty', stop: true }, { add: 'later' }] });
    expect(told.run()).toEqual(['add-label empty']);
    expect(told.edit('Now with words').run()).toEqual(['add-label later']);
  });

  test('a fallback label with sync stays until another arrives', async () => {
    const told = await story({ rules: [{ if: 'not has_label("area/*")', add: 'area/none', sync: true }] });
    expect(told.run()).toEqual(['add-label area/none']);
    expect(told.label('area/db').run()).toEqual(['remove-label area/none']);
  });

  test('an earlier rule sees a later label in the same run, and all comments go as one', async () => {
    const told = await story({
      signature: 'Bot.',
      rules: [
        { if: 'has_label("a")', comment: 'Second.' },
        { add: 'a', comment: 'First.' },
      ],
    });
    expect(told.run()).toEqual(['add-label a', 'comment "First. Second. Bot."']);
  });

  test('a rule comments again only when it adds its label anew', async () => {
    const told = await story({
      rules: [{ if: 'empty(body)', add: 'empty', sync: true, comment: 'Say more.' }],
    });
    expect(told.run()).toEqual(['add-label empty', 'comment "Say more."']);
    expect(told.edit('Words').run()).toEqual(['remove-label empty']);
    expect(told.edit('').run()).toEqual(['add-label empty', 'comment "Say more."']);
  });

  test('a title is built on what the person wrote', async () => {
    expect((await story({ rules: [{ title: '[bug] {{ title }}' }] })).run()).toEqual([
      'title "[bug] A title"',
    ]);
  });

  test('rules that fight change nothing, and the rest goes on', async () => {
    const told = await story({
      rules: [
        { if: 'has_label("a")', remove: 'a', stop: true },
        { add: 'b' },
        { close: true },
        { reopen: true },
      ],
    });
    expect(told.run()).toEqual(['add-label b']);
    expect(told.held).toEqual(['close not-planned: the config would change it back and forth']);
  });

  test("a deadline may move a model's label; another answer may not", async () => {
    const rules = [
      { if: 'bug and age_days < 5', add: 'kind/bug' },
      { if: 'not bug', add: 'kind/other' },
      { if: 'label_days("kind/bug") > 9', add: 'kind/old' },
    ];
    const told = await story({ ...kinds, rules });
    Object.assign(told, { answers: { bug: true } }).run();
    expect(Object.assign(told, { answers: { bug: false } }).run()).toEqual([]);
    expect(
      Object.assign(told, { answers: { bug: true } })
        .wait(10)
        .run(),
    ).toEqual(['remove-label kind/bug', 'add-label kind/old']);
  });

  test('a run killed between its label and its close is finished, but not after a reply', async () => {
    const killed = async () =>
      (await story({ rules: [{ if: 'not has_label("spam")', add: 'spam', close: true }] })).label(
        'spam',
        BOT,
      );
    expect((await killed()).run()).toEqual(['close not-planned']);
    expect((await killed()).comment().run()).toEqual([]);
    expect((await killed()).wait(2).run()).toEqual([]);
  });

  test('a rule does not comment again for a label that a later rule replaces', async () => {
    const replaced = await story({
      groups: { kind: { labels: 'kind/*' } },
      rules: [
        { if: 'not has_label("kind/a")', add: 'kind/a', comment: 'Hello.' },
        { if: 'comments > 0', add: 'kind/c' },
      ],
    });
    replaced.run();
    expect(replaced.comment().run()).toEqual(['remove-label kind/a', 'add-label kind/c']);
  });

  const junk = {
    questions: { spam: 'Spam?' },
    groups: { state: { labels: ['new', 'junk'], initial: 'new' } },
    rules: [{ if: 'spam and not has_label("junk")', add: 'junk', close: true }],
  };

  test('a killed run waits for the answer that it had, and is not finished by another plan', async () => {
    const killed = (await story(junk)).label('junk', BOT);
    expect([killed.run(), [...killed.last.waitsOn]]).toEqual([[], ['spam']]);
    expect(Object.assign(killed, { answers: { spam: true } }).run()).toEqual(['close not-planned']);
  });

  test('a killed run is finished when a run with no answer came just before it', async () => {
    const killed = await story(junk);
    expect(killed.run()).toEqual(['add-label new']);
    killed.label('junk', BOT).answers = { spam: true };
    expect(killed.run()).toEqual(['remove-label new', 'close not-planned']);
  });

  test("the middle of a finished run is not taken for a run's start", async () => {
    const told = await story({
      questions: { bug: 'Bug?' },
      groups: { kind: { labels: 'kind/*' } },
      rules: [
        { remove: 'kind/*', force: true },
        { if: 'bug', add: 'kind/a' },
      ],
    });
    told.label('kind/c').answers = { bug: true };
    expect(told.run()).toEqual(['remove-label kind/c', 'add-label kind/a']);
    expect(Object.assign(told, { answers: { bug: false } }).run()).toEqual([]);
  });

  test('two runs that together look like the beginning of one plan are not finished', async () => {
    const told = await story({
      questions: { bug: 'Bug?' },
      groups: { kind: { labels: 'kind/*' } },
      rules: [
        { if: 'bug', add: 'kind/c', assign: 'ann' },
        { add: 'kind/a' },
        { if: 'bug', add: 'kind/a' },
        { if: 'bug', comment: 'Hello.' },
      ],
    });
    told.run();
    expect(Object.assign(told, { answers: { bug: true } }).run()).toEqual(['comment "Hello."']);
  });

  test('a late answer does not close without its comment', async () => {
    const told = await story({
      ...kinds,
      rules: [{ comment: 'Hello.' }, { if: 'bug', comment: 'Closing.', close: true }],
    });
    told.run();
    expect(Object.assign(told, { answers: { bug: true } }).run()).toEqual([
      'comment "Closing."',
      'close not-planned',
    ]);
  });
});

test("GitHub's limits hold back an operation, not the item", async () => {
  const labels = Array.from({ length: 99 }, (_, index) => `l${index}`);
  const told = await story(
    { rules: [{ add: ['a', 'b'] }, { comment: '{{ body }}'.repeat(30) }] },
    issue({ labels, body: 'x'.repeat(65_536) }),
  );
  told.run();
  expect(told.held).toEqual(['add-label b: GitHub allows 100 labels on an item']);
  expect(told.last.operations.at(-1).body.length).toBeLessThan(65_536);
});
