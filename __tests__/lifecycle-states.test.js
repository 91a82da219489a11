import { issue, pullRequest, setUp, story } from './support/planner.js';

describe('a state machine', () => {
  const state = {
    labels: ['new', 'asked', 'done'],
    for: 'issues',
    initial: 'new',
    transitions: { new: 'asked', asked: ['new', 'done'] },
  };
  const machine = (rules = [], item) => story({ groups: { state }, rules }, item);
  const started = async (...rules) => {
    const life = await machine(rules);
    expect(life.run()).toEqual(['add-label new']);
    return life;
  };

  test.each([
    ['a pull request', pullRequest()],
    ['a closed issue', issue({ state: 'closed' })],
    ['an issue that has a state', issue({ labels: ['DONE'] })],
  ])('%s gets no initial label', async (_, item) => {
    expect((await machine([], item)).run()).toEqual([]);
  });

  test('the initial label gives way to a rule', async () => {
    expect((await machine([{ add: 'asked' }])).run()).toEqual(['add-label asked']);
  });

  test('a group that a person emptied stays empty, and one that a rule emptied starts again', async () => {
    expect((await started()).unlabel('new').run()).toEqual([]);
    const life = await started({ if: 'comments == 1', add: 'asked', sync: true });
    expect(life.comment().run()).toEqual(['remove-label new', 'add-label asked']);
    expect(life.comment().run()).toEqual(['remove-label asked', 'add-label new']);
  });

  test('a refused transition is held, with its comment', async () => {
    const life = await started({ if: 'comments > 0', add: 'done', comment: 'Done.' });
    expect(life.comment().run()).toEqual([]);
    expect(life.held).toEqual([
      'add-label done: the group state has no transition from new to done',
      expect.stringMatching(/^comment "Done."/),
    ]);
  });

  test('a state with no transitions is final', async () => {
    const life = await machine([
      { if: 'comments == 0', add: 'done' },
      { if: 'comments > 0', add: 'new' },
    ]);
    life.run();
    expect(life.comment().run()).toEqual([]);
    expect(life.held).toEqual(['add-label new: the group state has no transition from done to new']);
  });

  test.each([true, 'when-new'])('force: %s skips the transitions', async (force) => {
    const life = await started({ if: 'comments > 0', add: 'done', force });
    expect(life.comment().run()).toEqual(['remove-label new', 'add-label done']);
  });

  test("people are not bound, their newer label stays, and a rule's gives way to it", async () => {
    const life = await started({ if: 'comments > 0', add: 'new' });
    expect(life.label('done').run()).toEqual(['remove-label new']);
    expect(life.label('asked').run()).toEqual(['remove-label done']);
    expect(life.comment().run()).toEqual([]);
    expect(life.held).toEqual(['add-label new: asked stays, as a person put it on']);
  });

  test('two labels with no history both stay, as neither is known to be the older', async () => {
    expect((await machine([], issue({ labels: ['new', 'done'] }))).run()).toEqual([]);
  });

  test.each([
    [{ initial: 'nwe' }, '"nwe" is not a label of the group "state"'],
    [{ transitions: { new: 'dome' } }, 'Did you mean "done"?'],
    [{ transitions: { old: 'new' } }, '"old" is not a label of the group "state"'],
    [{ labels: [] }, 'needs "labels"'],
  ])('%j is refused', async (change, message) => {
    await expect(setUp({ groups: { state: { ...state, ...change } } })).rejects.toThrow(message);
  });
});

describe('implies', () => {
  const labels = { postgres: { implies: 'db' }, sqlite: { implies: 'db' }, db: { implies: 'backend' } };
  const rules = ['postgres', 'sqlite'].map((name) => ({ if: { body: name }, add: name, sync: true }));
  const about = (body) => story({ labels, rules }, issue({ body }));

  test("a chain follows a rule's label and a person's", async () => {
    expect((await about('postgres')).run()).toEqual([
      'add-label postgres',
      'add-label db',
      'add-label backend',
    ]);
    expect((await about('')).label('Postgres').run()).toEqual(['add-label db', 'add-label backend']);
  });

  test('an implied label goes with the last label that implies it', async () => {
    const life = await about('postgres sqlite');
    life.run();
    expect(life.edit('sqlite').run()).toEqual(['remove-label postgres']);
    life.edit('').run();
    expect(life.item.labels).toEqual([]);
  });

  test("an implied label stays while a person's label implies it", async () => {
    const life = (await about('postgres')).label('sqlite');
    life.run();
    expect(life.edit('').run()).toEqual(['remove-label postgres']);
  });

  test('one that a person took off stays off', async () => {
    const life = await about('postgres');
    life.run();
    expect(life.unlabel('db').run()).toEqual([]);
  });

  test('labels may imply each other', async () => {
    const life = await story({ labels: { a: { implies: 'b' }, b: { implies: 'a' } } });
    expect(life.label('b').run()).toEqual(['add-label a']);
  });

  test('implying a label of the same group is refused, however far down the chain', async () => {
    await expect(setUp({ labels, groups: { area: { labels: ['postgres', 'backend'] } } })).rejects.toThrow(
      'the group "area" allows one',
    );
  });
});
