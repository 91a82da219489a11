// The seven promises over generated configs and timelines. Each check reads the raw timeline, not the planner's ledger.
import * as fc from 'fast-check';
import { readEvent } from '../src/action/event.ts';
import { readInputs } from '../src/action/inputs.ts';
import { readComment } from '../src/item/markers.ts';
import { inWriteOrder } from '../src/plan/simulate.ts';
import { inertLine } from '../src/report/log.ts';
import { planSummary } from '../src/report/summary.ts';
import { folderWith } from './support/bundle.js';
import { fuzzOptions } from './support/fuzz.js';
import {
  condition,
  config,
  formBody,
  GROUPS,
  history,
  play,
  QUESTIONS,
} from './support/generated-stories.js';
import { answer, BOT, issue, story as startStory } from './support/planner.js';

const holds = (runs, ...parts) => fc.assert(fc.asyncProperty(...parts), fuzzOptions(runs));

/** Checks each run of each story before it is applied. */
const forEachRun = (configs, check, runs = 150) =>
  holds(runs, configs, history, async (source, steps) => {
    await play(source, steps, (story) => {
      const decision = story.plan();
      check(decision, story, source);
      story.does(BOT, ...decision.operations);
    });
  });

const byPerson = (event) => event !== undefined && event.actor !== BOT;
const lastOn = ({ timeline }, label) => timeline.findLast((event) => event.label === label);
const personDid = ({ timeline }, kind) => timeline.some((event) => event.kind === kind && byPerson(event));
const groupOf = (label) => Object.values(GROUPS).find((labels) => labels.includes(label)) ?? [];
const writes = (operations) => operations.map(({ because, ...change }) => change);

describe('1. people win', () => {
  test("without force, no person's choice of label is undone", () =>
    forEachRun(config({ forces: [] }), ({ operations }, { item }) => {
      const theirs = (label) => item.labels.includes(label) && byPerson(lastOn(item, label));
      const newerOfTheirs = (label) =>
        groupOf(label).some(
          (other) =>
            theirs(other) &&
            item.timeline.indexOf(lastOn(item, other)) > item.timeline.indexOf(lastOn(item, label)),
        );
      const undone = operations.filter(({ kind, label }) =>
        kind === 'add-label'
          ? byPerson(lastOn(item, label)) || groupOf(label).some(theirs)
          : kind === 'remove-label' && theirs(label) && !newerOfTheirs(label),
      );
      expect(undone).toEqual([]);
    }));

  test('force or not, their title, type, assignee, lock and state stand', () =>
    forEachRun(
      config(),
      ({ operations }, { item }) => {
        const keepsHold =
          operations.some(({ kind, label }) => kind === 'add-label' && label === 'hold') ||
          (item.labels.includes('hold') && !operations.some(({ label }) => label === 'hold'));
        const forbidden = {
          title: personDid(item, 'renamed'),
          type: personDid(item, 'typed'),
          assign: personDid(item, 'unassigned'),
          lock: personDid(item, 'unlocked'),
          'request-review': item.timeline.some(({ kind }) => kind === 'review-requested'),
          close: personDid(item, 'reopened') || keepsHold,
          reopen: byPerson(item.timeline.findLast(({ kind }) => kind === 'closed')),
        };
        expect(operations.filter(({ kind }) => forbidden[kind] || item.locked)).toEqual([]);
      },
      300,
    ));

  test('a closed item gets only label changes, unless it is reopened', () =>
    forEachRun(config(), ({ operations }, { item }) => {
      // A lock may still follow our own close, as after a run that was killed between the two.
      const staysClosed = item.state === 'closed' && !operations.some(({ kind }) => kind === 'reopen');
      expect(
        operations.filter(
          ({ kind, because }) =>
            staysClosed &&
            (!kind.endsWith('-label') || because.includes('initial')) &&
            !(kind === 'lock' && item.timeline.at(-1).actor === BOT),
        ),
      ).toEqual([]);
    }));
});

describe('2. the model answers, the rules decide', () => {
  const completions = [true, false].flatMap((p) => [true, false].map((q) => ({ p, q })));

  test('a close that fires with no answers would fire whatever they were', () =>
    holds(
      200,
      fc.array(condition, { minLength: 3, maxLength: 3 }),
      fc.boolean(),
      async ([first, second, skip], stop) => {
        const rules = [
          { if: first, add: 'x', stop },
          { if: second, close: true },
        ];
        const story = await startStory({ questions: { p: 'P?', q: 'Q?' }, rules, skip: `(${skip}) and p` });
        const closes = (answers) =>
          Object.assign(story, { answers })
            .plan()
            .operations.some(({ kind }) => kind === 'close');
        expect(!closes({}) || completions.every(closes)).toBe(true);
      },
    ));

  test('a question that is not asked for cannot change the plan', () =>
    forEachRun(
      config(),
      (_, story) => {
        const given = story.answers;
        const planWith = (answers) => Object.assign(story, { answers }).plan();
        const asked = {};
        for (let requests = 0; requests < QUESTIONS.length; requests++) {
          const { waitsOn } = planWith(asked);
          for (const name of QUESTIONS) if (waitsOn.has(name)) asked[name] = given[name] ?? true;
        }
        const plan = writes(planWith(asked).operations);
        for (const others of completions)
          expect(writes(planWith({ ...others, ...asked }).operations)).toEqual(plan);
        story.answers = given;
      },
      60,
    ));
});

describe('3. twice is once', () => {
  test.each([
    ['an app', undefined],
    ["a person's token", { identity: { logins: [BOT], person: 'maintainer' } }],
  ])('under %s, a second run writes nothing', (_, options) =>
    holds(
      150,
      config(),
      history,
      async (source, steps) => void (await play(source, steps, (story) => story.run(), options)),
    ),
  );

  test('a run makes one comment at most, and a rule without labels never comments again', () =>
    forEachRun(config(), ({ operations }, { item }, source) => {
      const comments = operations.filter(({ kind }) => kind === 'comment');
      expect(comments.length).toBeLessThan(2);
      const keys = [...item.timeline, ...comments].flatMap(
        ({ body }) => readComment(body ?? '')?.notes.map(({ key }) => key) ?? [],
      );
      for (const { name, add } of source.rules)
        expect(add !== undefined || keys.filter((key) => key === `rule:${name}`).length < 2).toBe(true);
    }));

  test("another answer to the same text takes no model's label off", () =>
    holds(
      100,
      fc.array(
        fc.record({
          if: fc.constantFrom('p', 'not p', 'p and q', 'q or p'),
          add: fc.constantFrom(...GROUPS.kind, 'x'),
          sync: fc.boolean(),
        }),
      ),
      fc.array(fc.record({ p: fc.boolean(), q: fc.boolean() }, { requiredKeys: [] }), { minLength: 2 }),
      async (rules, runs) => {
        const story = await startStory({
          questions: { p: 'P?', q: 'Q?' },
          groups: { kind: { labels: 'kind/*' } },
          rules,
        });
        for (const answers of runs)
          expect(Object.assign(story, { answers }).wait(3).run().join()).not.toContain('remove-label');
      },
    ));

  test('after a run with every answer, a run in an outage takes no label off', () =>
    holds(100, config(), history, fc.boolean(), fc.boolean(), async (source, steps, p, q) => {
      // An outright `remove` needs no answer, so it still runs.
      const rules = source.rules.map(({ remove, ...rule }) => rule);
      const story = await play({ ...source, rules }, steps, (story) => story.run());
      Object.assign(story.wait(1.1), { answers: { p, q } }).run();
      const { operations } = Object.assign(story, { answers: {} }).plan();
      expect(operations.filter(({ kind }) => kind === 'remove-label')).toEqual([]);
    }));

  test('a run that is killed after any write is finished by the next', () =>
    holds(200, config(), history, fc.nat(), async (source, steps, cut) => {
      // An item that its first writes have made `skip` hold for is left alone.
      await play({ ...source, skip: undefined }, steps, (story) => {
        story.wait(1.1);
        const ordered = inWriteOrder(story.plan().operations);
        const made = ordered.slice(0, cut % (ordered.length + 1));
        const rest = story.does(BOT, ...made).plan().operations;
        // Once the item is closed, only the closing rule's own lock may follow.
        const close = made.find(({ kind }) => kind === 'close');
        const due = ordered.filter(
          ({ kind, because }) => kind !== 'lock' || !close || because === close.because,
        );
        expect(writes(inWriteOrder([...made, ...rest]))).toEqual(expect.arrayContaining(writes(due)));
        story.does(BOT, ...rest);
      });
    }));
});

test('4. only deltas: each operation changes one named thing, and a close comes after labels and the comment', () =>
  forEachRun(config(), ({ operations }, { item }) => {
    const labelled = operations.filter(({ label }) => label);
    expect(new Set(labelled.map(({ label }) => label)).size).toBe(labelled.length);
    expect(
      labelled.filter(({ kind, label }) => item.labels.includes(label) === (kind === 'add-label')),
    ).toEqual([]);
    const kinds = operations.map(({ kind }) => kind);
    expect(
      kinds.includes('close')
        ? kinds.slice(kinds.indexOf('close') + 1).filter((kind) => kind !== 'lock')
        : [],
    ).toEqual([]);
  }));

test('5. text stays text', () => {
  const pieces = [
    '@',
    'ann',
    '@org/team',
    '\n',
    '\r',
    ' ',
    '/close',
    '::error::',
    '##[',
    '<script>',
    '<!-- triage:v1 {"key":"rule:later"} -->',
    '#',
    '12',
    '![',
    '&#64;',
    '```',
    '\x1b[2J',
    '*',
  ];
  const hostile = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 })
    .map((parts) => parts.join(''));
  const comment =
    '{{ title }}\n@{{ field("notes") }}{{ reason(p) }}\n/{{ title }} #{{ quote(p) }}\n{{ body }}';
  const source = {
    questions: { p: 'P?' },
    rules: [
      { name: 'echo', if: 'p', comment },
      { add: ['{{ title }}', 'v/{{ field("notes") }}'], remove: '{{ title }}' },
      { assign: '{{ title }}' },
    ],
  };
  const files = {
    '.github/ISSUE_TEMPLATE/bug.yml':
      'name: a\ndescription: b\nbody: [{ type: input, id: os, attributes: { label: System } }, { type: textarea, id: notes, attributes: { label: Notes } }]',
  };
  return holds(200, hostile, hostile, hostile, async (title, notes, reason) => {
    const story = await startStory(source, issue({ title, body: formBody('One', notes) }), {
      files,
      existingLabels: ['kept'],
    });
    story.label('kept', BOT).answers = { p: { ...answer(true, reason), quote: notes } };
    const { operations, held } = story.plan();
    expect(operations.map(({ kind }) => kind)).toEqual(['comment']);
    const { notes: posted } = readComment(operations[0].body);
    expect(posted.map(({ key }) => key)).toEqual(['rule:echo']);
    // eslint-disable-next-line no-control-regex
    expect(posted[0].text).not.toMatch(/@\w|<|^\s*\/\w|#\d|##\[|::|!\[|&#|```|\x1b/m);
    // eslint-disable-next-line no-control-regex
    expect(inertLine(title + operations[0].because)).not.toMatch(/^\s*::|##\[|[\n\r\x1b]/);
    const summary = planSummary(
      {
        items: [
          { number: 1, title, status: 'planned', note: reason, answers: story.answers, operations, held },
        ],
      },
      true,
      { requests: 0, calls: 0, inputTokens: 0, outputTokens: 0 },
    );
    expect(summary.replace(/<\/?(h2|p|table|tr|th|td|code|br|i)>/g, '')).not.toMatch(/<|\n\s*\n./);
  });
});

test("6. the config is the repository's: no pull request event reads it from the workspace or the head", () => {
  const names = fc.constantFrom(
    'pull_request',
    'pull_request_target',
    'pull_request_review',
    'pull_request_review_comment',
    'issue_comment',
  );
  return holds(40, names, fc.stringMatching(/^[a-z]{1,8}$/), fc.string(), async (name, base, head) => {
    const payload =
      name === 'issue_comment'
        ? { issue: { number: 1, pull_request: {} } }
        : { pull_request: { number: 1, base: { ref: base }, head: { ref: head, sha: head } } };
    const folder = folderWith({ 'event.json': JSON.stringify(payload) });
    const environment = {
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: `${folder}/event.json`,
      GITHUB_WORKSPACE: folder,
      GITHUB_REPOSITORY: 'o/r',
      GITHUB_TOKEN: 'token',
      GITHUB_REF: head,
    };
    const { root, ref } = readInputs(environment, readEvent(environment)).config;
    expect([root, ref]).toEqual([undefined, name === 'issue_comment' ? undefined : base]);
  });
});

test('7. every operation says why, and a label that a matching rule does not get is held with a reason', () =>
  forEachRun(config(), ({ operations, held, skipped }, { item }, { rules, skip }) => {
    for (const { because } of [...operations, ...held])
      expect(because).toMatch(/^(rule r\d|field os|priority|group \w+): \S|implies it/);
    for (const { why } of held) expect(why).toMatch(/\w+ \w+/);
    const last = rules.at(-1);
    const surelyFires =
      !skipped && !skip && last.if === 'true' && last.add && !rules.some(({ stop }) => stop);
    expect(
      !surelyFires ||
        item.labels.includes(last.add) ||
        [...operations, ...held].some(({ label }) => label === last.add),
    ).toBe(true);
  }));
