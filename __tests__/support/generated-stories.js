// Configs and item histories for the property tests. Few names, so that rules and people keep meeting.
import * as fc from 'fast-check';
import { issue, pullRequest, setUp, Story, BOT } from './planner.js';

export const GROUPS = {
  kind: ['kind/a', 'kind/b', 'kind/c'],
  state: ['state/new', 'state/waiting', 'state/done'],
};
export const LABELS = [...GROUPS.kind, ...GROUPS.state, 'x', 'y', 'hold'];
export const QUESTIONS = ['p', 'q'];

const FORM = `
name: Bug
description: A bug
body:
  - { type: dropdown, id: os, attributes: { label: System, options: [One, Two] } }
  - { type: textarea, id: notes, attributes: { label: Notes } }
`;
export const formBody = (system, notes = 'None') => `### System\n\n${system}\n\n### Notes\n\n${notes}`;

const label = fc.constantFrom(...LABELS);
const sometimes = (value, oneIn = 3) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });
const atom = fc.oneof(
  label.map((name) => `has_label("${name}")`),
  label.map((name) => `label_days("${name}") > 3`),
  label.map((name) => `replied_since("${name}")`),
  fc.constantFrom(...QUESTIONS),
  fc.constantFrom(
    'true',
    'matched',
    'idle_days > 5',
    'state == "closed"',
    'assignees == 0',
    'comments > 0',
    'has_label("kind/*")',
    'field("os") == "One"',
    'title ~= "^New"',
  ),
);
const literal = fc.tuple(fc.boolean(), atom).map(([negated, text]) => (negated ? `not (${text})` : text));
export const condition = fc.oneof(
  literal,
  fc.tuple(literal, fc.constantFrom('and', 'or'), literal).map((parts) => parts.join(' ')),
);

const rule = (forces) =>
  fc
    .record({
      if: condition,
      add: fc.option(label, { nil: undefined, freq: 4 }),
      remove: sometimes(fc.oneof(label, fc.constant('kind/*')), 4),
      sync: sometimes(fc.constant(true)),
      force: forces.length > 0 ? sometimes(fc.constantFrom(...forces)) : fc.constant(undefined),
      comment: sometimes(fc.constantFrom('Hello.', 'Goodbye.')),
      title: sometimes(fc.constantFrom('New {{ title }}', 'Other'), 8),
      type: sometimes(fc.constantFrom('Bug', 'Task'), 8),
      assign: sometimes(fc.constant('ann'), 8),
      reviewers: sometimes(fc.constant('bo'), 8),
      state: sometimes(fc.constantFrom('close', 'close', 'reopen')),
      lock: sometimes(fc.constant(true), 20),
      stop: sometimes(fc.constant(true), 6),
    })
    .map(({ state, sync, ...rest }) => ({
      ...rest,
      sync: rest.add && sync,
      ...(state && { [state]: true }),
    }));

export const config = ({ forces = ['when-new', true] } = {}) =>
  fc
    .record({
      rules: fc.array(rule(forces), { minLength: 1, maxLength: 5 }),
      skip: sometimes(condition, 10),
      initial: sometimes(fc.constant('state/new'), 2),
      transitions: sometimes(
        fc.constant({ 'state/new': ['state/waiting'], 'state/waiting': ['state/new', 'state/done'] }),
      ),
      fields: sometimes(fc.record({ os: fc.record({ One: label, Two: label }) })),
      priority: sometimes(
        fc.constant({
          rows: 'p',
          columns: 'field("os")',
          matrix: { yes: { One: 'high', '*': 'low' }, no: 'low' },
        }),
        6,
      ),
      labels: sometimes(fc.constant({ 'kind/a': { implies: ['y'] } }), 5),
    })
    .map(({ initial, transitions, rules, ...rest }) => ({
      ...rest,
      rules: rules.map((each, index) => ({ name: `r${index}`, ...each })),
      'never-close': ['hold'],
      questions: { p: 'P?', q: 'Q?' },
      groups: { kind: { labels: ['kind/*'] }, state: { labels: GROUPS.state, initial, transitions } },
    }));

export const answers = fc.record({ p: fc.boolean(), q: fc.boolean() }, { requiredKeys: [] });

const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ toggle: label, actor: fc.constantFrom('maintainer', 'other[bot]', BOT) }),
  },
  { weight: 4, arbitrary: fc.record({ run: answers }) },
  { weight: 2, arbitrary: fc.record({ wait: fc.constantFrom(2, 10) }) },
  {
    weight: 3,
    arbitrary: fc.record({
      act: fc.constantFrom('reply', 'edit', 'state', 'rename', 'type', 'assignee', 'lock'),
    }),
  },
);

export const history = fc.record({ pull: fc.boolean(), steps: fc.array(step, { maxLength: 12 }) });

function act(story, name) {
  const { item } = story;
  if (name === 'reply') story.comment();
  if (name === 'edit') story.edit(formBody(item.body.includes('One') ? 'Two' : 'One'));
  if (name === 'state')
    story.does(
      'maintainer',
      item.state === 'open' ? { kind: 'close', reason: 'completed' } : { kind: 'reopen' },
    );
  if (name === 'rename') story.does('maintainer', { kind: 'title', title: 'Theirs', previous: item.title });
  if (name === 'type' && !item.pull) story.does('maintainer', { kind: 'type', type: 'Feature' });
  if (name === 'lock' && item.locked) story.happens('maintainer', { kind: 'unlocked' }, { locked: false });
  if (name === 'assignee' && item.assignees.length > 0)
    story.happens('maintainer', { kind: 'unassigned', login: 'ann' }, { assignees: [] });
}

/** Plays a history, and ends with a run. `run(story)` stands for each run of the action. */
export async function play(source, { pull, steps }, run, options) {
  const fields = { body: formBody('One') };
  const story = new Story(
    await setUp(source, { '.github/ISSUE_TEMPLATE/bug.yml': FORM }),
    pull ? pullRequest({}, fields) : issue(fields),
    options,
  );
  for (const each of [
    ...steps,
    { run: steps.findLast((earlier) => earlier.run)?.run ?? { p: true, q: false } },
  ]) {
    if (each.toggle)
      story[story.item.labels.includes(each.toggle) ? 'unlabel' : 'label'](each.toggle, each.actor);
    if (each.wait) story.wait(each.wait);
    if (each.act) act(story, each.act);
    if (each.run) await run(Object.assign(story, { answers: each.run }));
  }
  return story;
}
