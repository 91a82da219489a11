import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { PRESETS } from '../src/config/presets.ts';
import { BOT, issue, pullRequest, setUp, story } from './support/planner.js';

const NAMES = ['lifecycle', 'stale', 'size', 'conventional', 'insights'];
const sourceOf = (name) =>
  parse(readFileSync(new URL(`../src/config/presets/${name}.yml`, import.meta.url), 'utf8'));
const add = (label) => `add-label ${label}`;
const remove = (label) => `remove-label ${label}`;
const kinds = (operations) => operations.map((operation) => operation.replace(/ ".*/, ''));

describe('the files', () => {
  test.each([...NAMES.map((name) => [[name]]), [NAMES], [NAMES.toReversed()]])(
    '%j loads with no warning',
    async (names) => {
      const { config, warnings } = await setUp({ extends: names.map((name) => `preset:${name}`) });
      expect(warnings).toEqual([]);
      expect(config.source.rules).toHaveLength(names.flatMap((name) => sourceOf(name).rules).length);
    },
  );

  test.each(NAMES)(
    '%s names each rule, defines each label, and never overrides a person outright',
    (name) => {
      const { rules, labels, questions } = sourceOf(name);
      const labelsOf = ({ add: label }) => {
        const [placeholder, question] = /{{ (\w+) }}/.exec(label) ?? [];
        const choices = question && Object.keys(questions[question].choices);
        return choices?.map((choice) => label.replace(placeholder, choice)) ?? label ?? [];
      };
      expect(PRESETS.has(name)).toBe(true);
      expect(rules.flatMap(labelsOf).filter((label) => !labels[label])).toEqual([]);
      expect(rules.filter((rule) => !rule.name || rule.force === true)).toEqual([]);
      for (const label of Object.values(labels))
        expect(label).toEqual({
          color: expect.stringMatching(/^[0-9a-f]{6}$/),
          description: expect.any(String),
        });
    },
  );

  test('a label that two presets define is the same in both', () => {
    const definitions = NAMES.flatMap((name) => Object.entries(sourceOf(name).labels));
    const last = new Map(definitions);
    for (const [name, definition] of definitions) expect(definition).toEqual(last.get(name));
  });
});

describe('lifecycle on an issue', () => {
  test('its initial label does not make `matched` true, though one of its rules adds that label too', async () => {
    const rules = [
      { if: 'matched', add: 'seen' },
      { if: 'bug', add: 'kind/bug' },
      { if: 'not matched', add: 'other' },
    ];
    const life = await story({ extends: 'preset:lifecycle', questions: { bug: 'A bug?' }, rules });
    expect(life.run()).toEqual([add('triage/needs-triage')]);
    life.answers = { bug: false };
    expect(life.wait(1).run()).toEqual([add('other')]);
  });

  test('a rule that did put the initial label on counts as matched', async () => {
    const rules = [{ if: 'not matched and not has_label("triage/needs-information")', add: 'other' }];
    const life = await story({ extends: 'preset:lifecycle', rules });
    life.label('triage/needs-information').comment();
    expect(life.run()).toEqual([remove('triage/needs-information'), add('triage/needs-triage')]);
  });

  const [TRIAGE, INFORMATION, ACCEPTED] = ['needs-triage', 'needs-information', 'accepted'].map(
    (name) => `triage/${name}`,
  );
  const opened = async (rules = []) => {
    const life = await story({ extends: 'preset:lifecycle', rules });
    expect(life.run()).toEqual([add(TRIAGE)]);
    return life;
  };

  test("only the author's reply ends needs-information, each time that it is asked for", async () => {
    const life = await opened();
    for (const reply of [life.comment, () => life.edit('More.')]) {
      expect(life.label(INFORMATION).run()).toEqual([remove(TRIAGE)]);
      expect(life.comment('Which version?', 'maintainer').comment('Me too.', 'bystander').run()).toEqual([]);
      expect(reply().run()).toEqual([remove(INFORMATION), add(TRIAGE)]);
    }
  });

  test('a reply counts where a person swapped the labels', async () => {
    const life = await opened();
    expect(life.unlabel(TRIAGE).label(INFORMATION).run()).toEqual([]);
    expect(life.comment().run()).toEqual([remove(INFORMATION), add(TRIAGE)]);
  });

  test.each([
    ['was accepted before the run came', (life) => life.comment().label(ACCEPTED), [remove(INFORMATION)]],
    ['was closed', (life) => life.does('maintainer', { kind: 'close', reason: 'completed' }).comment(), []],
    ['had its last label taken off', (life) => life.unlabel(INFORMATION).comment(), []],
  ])('an issue that %s does not go back to triage', async (_, act, expected) => {
    const life = await opened();
    life.label(INFORMATION).run();
    expect(act(life).run()).toEqual(expected);
  });

  test('a second blocked label leaves the hold on, and no rule closes a held issue', async () => {
    const life = await opened([{ if: 'age_days > 1', comment: 'Closing.', close: true }]);
    expect(life.label('blocked/hold').label('blocked/needs-decision').wait(2).run()).toEqual([]);
    expect(life.held).toContain('close not-planned: it has the never-close label blocked/hold');
  });
});

describe('lifecycle on a pull request', () => {
  const review =
    (state, actor = 'ann', more) =>
    (life) =>
      life.happens(actor, { kind: 'reviewed', state, ...more });
  const [approve, object] = [review('approved'), review('changes-requested')];
  const push = (life) => life.happens('reporter', { kind: 'pushed' });
  const draft = (on) => (life) =>
    life.happens(
      'reporter',
      { kind: on ? 'drafted' : 'readied' },
      { pull: { ...life.item.pull, draft: on } },
    );
  const put = (name) => (life) => life.label(`review/${name}`);
  const take = (name) => (life) => life.unlabel(`review/${name}`);
  const swap = (from, to) => (life) => put(to)(take(from)(life));
  const askAgain = (life) => life.does('reporter', { kind: 'request-review', reviewer: 'Ann' });

  test.each([
    ['an approval', [approve], 'lgtm'],
    ['an approval, then a push', [approve, push], 'needs-review'],
    ['an objection, a push and an approval', [object, push, approve], 'lgtm'],
    ['a push and an approval between two runs', [approve, (life) => approve(push(life))], 'lgtm'],
    [
      "one reviewer's objection and another's approval",
      [object, review('approved', 'bo')],
      'changes-requested',
    ],
    ['a change of mind', [object, approve], 'lgtm'],
    ['a remark after an approval', [approve, review('commented')], 'lgtm'],
    ["an outsider's approval", [review('approved', 'cy', { outsider: true })], 'needs-review'],
    ['a new request to the objector', [object, askAgain], 'needs-review'],
    ['a draft', [draft(true), push], null],
    ['a draft made ready', [draft(true), draft(false)], 'needs-review'],
    ['an approved draft, then a push', [approve, draft(true), push], null],
    ["a person's lgtm, then a comment", [put('lgtm'), (life) => life.comment()], 'lgtm'],
    ["a person's lgtm, then a push", [put('lgtm'), push], 'needs-review'],
    ["a person's swap, then a push", [push, swap('needs-review', 'changes-requested'), push], 'needs-review'],
    ["a person's lgtm, then an objection", [put('lgtm'), object], 'changes-requested'],
    ['a person wanting a second review', [approve, put('needs-review')], 'needs-review'],
    ['a label taken off, then a push', [take('needs-review'), push], null],
    ['a label taken off, an approval and a push', [take('needs-review'), approve, push], 'needs-review'],
    [
      'a close, then a push',
      [approve, (life) => life.does('ann', { kind: 'close', reason: 'completed' }), push],
      'lgtm',
    ],
  ])('%s', async (_, steps, label) => {
    const life = await story({ extends: 'preset:lifecycle' }, pullRequest());
    expect(life.run()).toEqual([add('review/needs-review')]);
    for (const step of steps) step(life).run();
    expect(life.item.labels).toEqual(label ? [`review/${label}`] : []);
  });
});

describe('stale', () => {
  const [STALE, ROTTEN, KEEPALIVE] = ['stale', 'rotten', 'keepalive'].map((name) => `lifecycle/${name}`);
  const OPT_INS = ['stale-rotten', 'stale-close'].map((name) => ({ name, enabled: true }));
  const closing = (options) => story({ extends: 'preset:stale', rules: OPT_INS }, issue(), options);
  const sweeps = (life, ...waits) => waits.map((days) => kinds(life.wait(days).run()));
  const WARNING = [add(ROTTEN), 'comment'];
  const CLOSE = ['comment', 'close not-planned'];

  test('by itself it only labels, from the thirtieth idle day', async () => {
    expect(sweeps(await story({ extends: 'preset:stale' }), 29.9, 0.1, 999)).toEqual([[], [add(STALE)], []]);
  });

  test('one override changes the period', async () => {
    const life = await story({ extends: 'preset:stale', rules: [{ name: 'stale', if: 'idle_days >= 7' }] });
    expect(sweeps(life, 7)).toEqual([[add(STALE)]]);
    expect(life.comment().run()).toEqual([remove(STALE)]);
  });

  test('each stage counts from the one before, however old the issue is', async () => {
    expect(sweeps(await closing(), 999, 29, 1, 13, 1, 99)).toEqual([
      [add(STALE)],
      [],
      WARNING,
      [],
      CLOSE,
      [],
    ]);
  });

  test('closing without the warning is refused on the line that turns it on', async () => {
    await expect(
      setUp('extends: preset:stale\nrules:\n  - name: stale-close\n    enabled: true'),
    ).rejects.toMatchObject({
      faults: [
        {
          file: '.github/triage.yml',
          line: 4,
          message: expect.stringContaining('"stale-rotten", which is off'),
        },
      ],
    });
  });

  test('comment_days of a misspelt rule is refused', async () => {
    const rules = [{ if: 'comment_days("stale-roten") > 1', add: 'x' }];
    await expect(setUp({ extends: 'preset:stale', rules })).rejects.toThrow('Did you mean "stale-rotten"?');
  });

  test.each([
    ["a bystander's comment", (life) => life.comment('Me too.', 'bystander')],
    ['an edit', (life) => life.edit('More.')],
    ['another label', (life) => life.label('bug')],
    ['taking rotten off', (life) => life.unlabel(ROTTEN)],
    ['taking stale off', (life) => life.unlabel(STALE)],
  ])('%s starts it all again, with a new warning', async (_, act) => {
    const life = await closing();
    sweeps(life, 30, 30);
    act(life).run();
    expect(life.item.labels.filter((label) => label !== 'bug')).toEqual([]);
    expect(sweeps(life, 29, 1, 30, 14)).toEqual([[], [add(STALE)], WARNING, CLOSE]);
  });

  test('a reply that no run saw for months still voids the warning', async () => {
    const life = await closing();
    sweeps(life, 30, 30);
    expect(sweeps(life.comment(), 99, 99).flat()).not.toContain('close not-planned');
  });

  test.each([
    [KEEPALIVE, []],
    ['blocked/hold', [STALE]],
    ['blocked/needs-decision', [STALE]],
  ])('with %s there is no warning and no close', async (label, others) => {
    const life = await closing();
    sweeps(life, 30, 30);
    life.label(label).run();
    sweeps(life, 99, 99, 99);
    expect(life.item).toMatchObject({ state: 'open', comments: 1, labels: [label, ...others] });
  });

  test("a person's label outlasts their explanation, but not a reply, later activity or keepalive", async () => {
    for (const act of [
      (life) => life.comment(),
      (life) => life.wait(2).comment('Hm.', 'bo'),
      (life) => life.label(KEEPALIVE),
    ]) {
      const life = await closing();
      expect(life.label(STALE).comment('Marking this stale.', 'maintainer').run()).toEqual([]);
      expect(act(life).run()).toEqual([remove(STALE)]);
    }
  });

  test("a person's rotten label closes nothing before the warning", async () => {
    const life = (await closing()).label(ROTTEN);
    expect(sweeps(life, 20, 10, 30, 13, 1)).toEqual([[], [add(STALE)], ['comment'], [], CLOSE]);
  });

  test.each([
    ["the workflow's token", undefined, ['close not-planned']],
    // There our own reopening looks like that person's.
    ["a person's token with no db", { identity: { logins: [BOT], person: 'owner' } }, []],
  ])("under %s, what it closed reopens on the author's reply", async (_, options, secondClose) => {
    const life = await closing(options);
    expect(sweeps(life, 30, 30, 14).at(-1)).toEqual(CLOSE);
    expect(life.comment('Me too.', 'bystander').run()).toEqual([]);
    expect(life.comment().run()).toEqual(['reopen', remove(STALE), remove(ROTTEN)]);
    expect(sweeps(life, 30, 30, 14)).toEqual([[add(STALE)], WARNING, secondClose]);
  });

  test('it does not reopen what a person or another rule closed', async () => {
    for (const closer of ['maintainer', BOT]) {
      const life = await closing();
      sweeps(life, 30, 30);
      expect(life.does(closer, { kind: 'close', reason: 'completed' }).comment().run()).toEqual([]);
    }
  });

  test('it does not close what a person reopened', async () => {
    const life = await closing();
    sweeps(life, 30, 30, 14);
    expect(life.does('maintainer', { kind: 'reopen' }).run()).toEqual([remove(STALE), remove(ROTTEN)]);
    sweeps(life, 99, 99, 99);
    expect(life.item.state).toBe('open');
  });
});

describe('size', () => {
  const resize = (life, changedLines) =>
    life.happens('reporter', { kind: 'pushed' }, { pull: { ...life.item.pull, changedLines } });

  test('both ends of each range, as a pull request grows', async () => {
    const life = await story({ extends: 'preset:size' }, pullRequest());
    const ranges = { XS: [0, 9], S: [10, 29], M: [30, 99], L: [100, 499], XL: [500, 999], XXL: [1000, 1e6] };
    for (const [size, ends] of Object.entries(ranges)) {
      for (const lines of ends) {
        resize(life, lines).run();
        expect(life.item.labels).toEqual([`size/${size}`]);
      }
    }
  });

  test("a person's removal or choice stands", async () => {
    const life = await story({ extends: 'preset:size' }, pullRequest({ changedLines: 50 }));
    life.run();
    expect(life.unlabel('size/M').run()).toEqual([]);
    expect(resize(life.label('size/XS'), 5000).run()).toEqual([]);
  });

  test.each([
    ['an issue', issue()],
    ['a pull request of unknown size', pullRequest({ changedLines: null })],
  ])('%s gets none', async (_, item) => {
    expect((await story({ extends: 'preset:size' }, item)).run()).toEqual([]);
  });
});

describe('conventional', () => {
  const titled = (title) => story({ extends: 'preset:conventional' }, pullRequest({}, { title }));

  test.each([
    ['fix: stop at the end', 'bug'],
    ['Feat(parser): read tabs', 'feature'],
    ['perf(a, b): cache', 'optimization'],
    ['docs: spell it out', 'docs'],
    ['revert: feat: read tabs', 'change'],
    ['chore(deps): bump', 'cleanup'],
    ['feat(api)!: drop v1', 'breaking'],
    ['refactor!: rename', 'breaking'],
    ['fixture: add one', null],
    ['Fix the build', null],
    ['Do not write fix: here', null],
  ])('%s', async (title, kind) => {
    expect((await titled(title)).run()).toEqual(kind ? [add(`kind/${kind}`)] : []);
  });

  test('the label follows the title until a person chooses one', async () => {
    const life = await titled('fix: a');
    const retitle = (title) =>
      life.does('reporter', { kind: 'title', title, previous: life.item.title }).run();
    life.run();
    expect(retitle('feat: a')).toEqual([remove('kind/bug'), add('kind/feature')]);
    expect(retitle('A')).toEqual([remove('kind/feature')]);
    life.label('kind/enhancement');
    expect(retitle('fix: a')).toEqual([]);
  });
});
