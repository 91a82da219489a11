import { describeWithData, readJsonLines } from './support/data.js';
import { BOT, DAY, issue, setUp, Story } from './support/planner.js';

// Guesses at the tracker's own labels from the text, so that it often disagrees with the maintainers.
const CONFIG = `
extends: [preset:lifecycle, preset:stale]
labels:
  Wayland: { implies: Linux }
groups:
  type: { labels: [Bug, Feature, Questions and Help], initial: Feature }
rules:
  - { name: stale-rotten, enabled: true }
  - { name: stale-close, enabled: true }
  - { if: { text: [bug, crash, error, expected] }, add: Bug, sync: true }
  - { if: { title: wallet }, add: Wallet, sync: true }
  - { if: { text: macos }, add: macOS, sync: true }
  - { if: { text: [design, icon, layout] }, add: Design, sync: true }
  - { if: has_label("Bug"), remove: [Brainstorming, UX] }
  - { name: unclaimed, if: idle_days > 60, remove: good first issue, force: when-new }
`;
/** The only labels that a rule may move against a person, each with the idle days that make the newer fact. */
const NEWER_FACT = { 'good first issue': 60 };
const SWEEP_DAYS = [31, 62, 77];

const CHANGES = {
  labeled: ({ label }) => ({ kind: 'add-label', label: label.name }),
  unlabeled: ({ label }) => ({ kind: 'remove-label', label: label.name }),
  closed: () => ({ kind: 'close', reason: 'completed' }),
  reopened: () => ({ kind: 'reopen' }),
};

/** Plays people's real events, with a run after each and sweeps between. It keeps its own account of their choices. */
function replay(record, setup) {
  const { number, title, body } = record;
  const life = new Story(
    setup,
    issue({ number, title, body, author: record.user?.login, createdAt: Date.parse(record.created_at) }),
  );
  const chosen = new Map();
  const result = { made: [], held: [], undone: [] };
  const isType = (label) => ['bug', 'feature', 'questions and help'].includes(label);
  let lastAct = life.item.createdAt;
  let stateChoice;

  function undoes({ kind, label: name }) {
    if (kind === 'close') return stateChoice === 'reopen';
    if (kind === 'reopen') return stateChoice === 'close';
    const label = name?.toLowerCase();
    if (!chosen.has(label) || chosen.get(label) === kind) return false;
    const later = [...chosen].slice([...chosen.keys()].indexOf(label) + 1);
    const replaced =
      kind === 'remove-label' &&
      isType(label) &&
      later.some(([other, choice]) => isType(other) && choice === 'add-label');
    const isNewer = life.now - lastAct > NEWER_FACT[label] * DAY;
    if (replaced || isNewer) chosen.delete(label);
    return !replaced && !isNewer;
  }

  function run(at) {
    life.now = at;
    result.made.push(...life.run());
    result.held.push(...life.held);
    result.undone.push(...life.last.operations.filter(undoes).map((operation) => ({ number, ...operation })));
  }

  function sweepUntil(end) {
    for (const at of SWEEP_DAYS.map((days) => lastAct + days * DAY))
      if (at < end && life.item.state === 'open') run(at);
  }

  run(lastAct);
  for (const event of record.timeline) {
    const at = Date.parse(event.created_at);
    sweepUntil(at);
    life.now = lastAct = at;
    const actor = event.actor?.login ?? 'ghost';
    const change = CHANGES[event.event]?.(event);
    if (!change) life.happens(actor, { kind: event.event, login: event.assignee?.login ?? actor });
    else if (change.label) {
      const label = change.label.toLowerCase();
      // A label that the replay had already put on becomes the person's, as it was theirs in fact.
      if (change.kind === 'add-label' && life.item.labels.some((name) => name.toLowerCase() === label))
        life.unlabel(label, BOT);
      life.now = at;
      life.does(actor, change);
      chosen.delete(label);
      chosen.set(label, change.kind);
    } else {
      life.does(actor, change);
      stateChoice = change.kind;
    }
    run(at + 500);
  }
  sweepUntil(Infinity);
  return result;
}

describeWithData('the timelines of bitcoin-gui', () => {
  test('nothing undoes what a person did, except on a newer fact', async () => {
    const setup = await setUp(CONFIG);
    const results = readJsonLines('issues', 'bitcoin-gui.jsonl.gz').map((record) => replay(record, setup));
    const [made, held, undone] = ['made', 'held', 'undone'].map((key) =>
      results.flatMap((result) => result[key]),
    );
    expect(undone).toEqual([]);
    // The replay shows something only if the config acted, and ran into each kind of choice.
    expect(made).toEqual(
      expect.arrayContaining([
        'add-label Bug',
        'remove-label Bug',
        'remove-label good first issue',
        'close not-planned',
      ]),
    );
    expect(held).toEqual(
      expect.arrayContaining([
        'add-label Bug: a person took it off',
        'add-label Bug: Feature stays, as a person put it on',
        'remove-label Wallet: a person put it on',
        'close not-planned: a person reopened it',
      ]),
    );
  });
});
