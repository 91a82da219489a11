import * as fc from 'fast-check';
import { visibleText } from '../src/item/markers.ts';
import { issueEvent, runAction } from './support/bundle.js';
import { bodyOf, element, formText } from './support/forms.js';
import { fuzzOptions } from './support/fuzz.js';
import { startGitHub } from './support/github-server.js';
import { BOT, DAY, issue, pullRequest, setUp, story, Story } from './support/planner.js';

const PAGE = `## Idea
Say in a few words what you want.

Link to an example of the thing:

## Size
- [ ] Small - a day
- [ ] Large - a month

## Screenshots
<!-- Drop them here. -->

---
Thank you for taking the time to write.`;
const files = {
  '.github/ISSUE_TEMPLATE/bug.yml': formText([
    element('textarea', 'Steps', { required: true, value: 'A bug!' }),
    element('input', 'Version', { required: true, value: '1.0' }),
    element('checkboxes', 'Terms', {
      options: [{ label: 'I asked @support', required: true }, { label: 'I can help' }],
    }),
  ]),
  '.github/ISSUE_TEMPLATE/idea.md': PAGE,
  '.github/pull_request_template.md': '## Why\n\n## How',
};
const report = ({ steps = 'Click.', version = '1.0', terms = '- [x] I asked @support' } = {}) =>
  bodyOf(['Steps', steps], ['Version', version], ['Terms', terms]);
const idea = PAGE.replace('Say in a few words what you want.', 'Dark mode.');
const BAD = report({ steps: '', version: 'new' });

const comments = ({ item }) =>
  item.timeline.filter(({ kind }) => kind === 'commented').map(({ body }) => visibleText(body));
const kinds = (life) => life.run().map((operation) => operation.split(' ')[0]);

describe('what is listed', () => {
  const size = { checkboxes: { Size: { min: 1, max: 1 } } };

  test.each([
    ['a good report', {}, report(), []],
    ['no template', {}, 'Help!', [/Use one of this repository's templates/]],
    ['no template, where none is required', { template: 'optional', ...size }, 'Help!', []],
    [
      'blank parts',
      {},
      report({ steps: '_No response_', version: '' }),
      [/Fill in “Steps”/, /Fill in “Version”/],
    ],
    ['sample text', {}, report({ steps: 'A bug!' }), [/sample text under “Steps”/]],
    [
      'a required box, whose text mentions nobody',
      {},
      report({ terms: '- [ ] I asked @support' }),
      [/Tick “I asked @\u200bsupport”/],
    ],
    [
      'too few boxes',
      { checkboxes: { terms: { min: 2 } } },
      report({ terms: '- [x] I can help\n- [x] Mine' }),
      [/at least 2 boxes/],
    ],
    [
      'a pattern',
      { patterns: { version: '/\\d+\\.\\d+/' } },
      BAD,
      [/“Version” an answer that matches `\/\\d/],
    ],
    [
      'one problem for a blank field',
      { template: 'required', patterns: { version: '/1/' } },
      report({ version: '' }),
      [/Fill in/],
    ],
    ["another template's fields", size, report(), []],
    ['a good Markdown body, with its prompts and footer', {}, idea, []],
    [
      'an untouched Markdown body',
      { template: 'required', ...size },
      PAGE,
      [/sample text under “Idea”/, /exactly 1 box in “Size”/],
    ],
    ['sample text beside an answer', {}, PAGE.replace('want.', 'want.\nDark mode.'), [/sample text/]],
    ['a field that is let off', { optional: 'Idea' }, PAGE, []],
    [
      'too many boxes',
      { checkboxes: { size: { max: 1 } } },
      idea.replaceAll('[ ]', '[x]'),
      [/at most 1 box/],
    ],
    ['a template that `if` leaves out', { if: 'form == "idea.md"' }, BAD, []],
  ])('%s', async (_, checks, body, expected) => {
    const life = await story({ checks }, issue({ body }), { files });
    life.run();
    expect(comments(life).join().match(/^- .*/gm) ?? []).toEqual(
      expected.map((problem) => expect.stringMatching(problem)),
    );
  });

  test.each([
    ['a bot', issue({ authorIsBot: true }), files],
    ['a maintainer', issue({ association: 'MEMBER' }), files],
    ['a closed issue', issue({ state: 'closed' }), files],
    ['a pull request', pullRequest(), files],
    ['a repository with no template', issue(), {}],
  ])('nothing, for %s', async (_, item, templates) => {
    expect((await story({ checks: { label: 'incomplete' } }, item, { files: templates })).run()).toEqual([]);
  });

  test('in the wording of the config, for a pull request too', async () => {
    const checks = { for: 'both', comment: '@{{ author }}, fix: {{ problems }} Thanks.' };
    const life = await story({ checks }, pullRequest({}, { body: '## Why\nSpeed\n## How' }), { files });
    life.run();
    expect(comments(life)).toEqual(['@reporter, fix:\n\n- Fill in “How”.\n\nThanks.']);
  });
});

describe('the life of a report', () => {
  const checks = {
    template: 'required',
    patterns: { version: '/\\d/' },
    label: 'incomplete',
    'close-after': '7d',
  };
  async function warned(more = {}) {
    const life = await story({ checks, ...more }, issue({ body: BAD }), { files });
    expect(kinds(life.wait(100))).toEqual(['add-label', 'comment']);
    return life;
  }

  test("under a person's token and with no db, a fix reopens, and a relapse is asked about again", async () => {
    const identity = { logins: [BOT], person: 'ann' };
    const life = await story({ checks }, issue({ body: BAD }), { files, identity });
    life.run();
    expect(kinds(life.wait(8))).toEqual(['edit-comment', 'close']);
    expect(kinds(life.wait(1).edit(report()))).toEqual(['reopen', 'remove-label', 'edit-comment']);
    expect(kinds(life.wait(1).edit(BAD))).toEqual(['add-label', 'edit-comment']);
    expect(kinds(life.wait(8))).toEqual(['edit-comment', 'close']);
  });

  test('with preset:lifecycle, a reply that fixes nothing leaves the label on through the close', async () => {
    const life = await warned({
      extends: 'preset:lifecycle',
      checks: { ...checks, label: 'triage/needs-information' },
    });
    expect(kinds(life.comment().wait(8))).toEqual(['edit-comment', 'close']);
  });

  test('one comment is edited as the author fixes it, and the label clears', async () => {
    const life = await warned();
    expect(kinds(life.edit(report({ steps: '', version: 'newer' })))).toEqual([]);
    expect(kinds(life.edit(report({ version: 'new' })))).toEqual(['edit-comment']);
    expect(comments(life)).toEqual([expect.stringMatching(/description:\n\n- Give “Version”.*\n\n.*7 days/)]);
    expect(kinds(life.edit(report()))).toEqual(['remove-label', 'edit-comment']);
    expect(kinds(life.wait(30))).toEqual([]);
    expect(comments(life)).toEqual([expect.stringMatching(/^Thank you/)]);
  });

  test("the deadline counts from the warning, and the author's fix reopens", async () => {
    const life = await warned();
    expect(kinds(life.wait(6).edit(report({ steps: '' })))).toEqual(['edit-comment']);
    expect(kinds(life.wait(1))).toEqual(['edit-comment', 'close']);
    expect(kinds(life.edit(BAD))).toEqual([]);
    expect(kinds(life.edit(report()))).toEqual(['reopen', 'remove-label', 'edit-comment']);
  });

  test('problems that come back get a new deadline', async () => {
    const life = await warned();
    life.edit(report()).run();
    expect(kinds(life.wait(30).edit(BAD))).toEqual(['add-label', 'edit-comment']);
    expect(kinds(life.wait(6))).toEqual([]);
    expect(kinds(life.wait(1))).toContain('close');
  });

  test('a deadline added to the config later is announced first', async () => {
    const life = await warned({ checks: { label: 'incomplete' } });
    life.setup = await setUp({ checks }, files);
    expect(kinds(life.wait(30))).toEqual(['comment']);
    expect(kinds(life.wait(7))).toContain('close');
  });

  test.each([
    ['takes the label off', (life) => life.unlabel('incomplete')],
    ['puts on another of its group', (life) => life.label('accepted')],
    ['puts on a never-close label', (life) => life.label('hold')],
    ['reopens it', (life) => life.wait(7).run() && life.does('maintainer', { kind: 'reopen' })],
  ])('it stays open if a person %s', async (_, act) => {
    const life = await warned({
      'never-close': 'hold',
      groups: { triage: { labels: ['incomplete', 'accepted'] } },
    });
    act(life);
    expect(kinds(life.wait(30)).filter((kind) => ['close', 'add-label', 'comment'].includes(kind))).toEqual(
      [],
    );
  });

  test("a fix undoes neither a person's close nor a rule's", async () => {
    const byPerson = (await warned()).does('maintainer', { kind: 'close', reason: 'completed' });
    expect(kinds(byPerson.edit(report()))).toEqual(['remove-label']);
    const byRule = await warned({ rules: [{ if: 'has_label("spam")', close: true }] });
    expect(kinds(byRule.label('spam'))).toEqual(['close']);
    expect(kinds(byRule.edit(report()))).toEqual(['remove-label']);
  });

  test('the label stays where a person or a rule put it on', async () => {
    const rules = [{ if: 'comments == 0', add: 'incomplete' }];
    const life = await story({ checks, rules }, issue({ body: report() }), { files });
    expect(kinds(life)).toEqual(['add-label']);
    expect(kinds(life.comment())).toEqual([]);
    expect(
      kinds((await story({ checks }, issue({ body: report() }), { files })).label('incomplete')),
    ).toEqual([]);
  });

  test('a reopening that failed is made by the next run', async () => {
    const life = await warned();
    life.wait(7).run();
    const { operations } = life.edit(report()).plan();
    life.does(BOT, ...operations.filter(({ kind }) => kind === 'edit-comment'));
    expect(kinds(life)).toEqual(['reopen', 'remove-label']);
  });

  test('whatever happens, twice is once, there is one comment, and only a bad report is closed', async () => {
    const setup = await setUp({ checks }, files);
    const steps = {
      fix: (life) => life.edit(report()),
      spoil: (life) => life.edit(BAD),
      blank: (life) => life.edit(''),
      wait: (life) => life.wait(4),
      label: (life) => life.item.labels.length === 0 && life.label('incomplete'),
      unlabel: (life) => life.item.labels.length > 0 && life.unlabel('incomplete'),
      reopen: (life) => life.item.state === 'closed' && life.does('maintainer', { kind: 'reopen' }),
    };
    fc.assert(
      fc.property(fc.array(fc.constantFrom('wait', ...Object.keys(steps))), (names) => {
        const life = new Story(setup, issue({ body: BAD }));
        for (const name of names) {
          steps[name](life);
          life.run();
          if (life.item.body === report()) expect(life.item.state).toBe('open');
        }
        expect(comments(life).length).toBeLessThanOrEqual(1);
      }),
      fuzzOptions(60),
    );
  });

  test('passes through the bundle', async () => {
    const github = await startGitHub({
      files: { ...files, '.github/triage.yml': JSON.stringify({ checks }) },
    });
    async function runTwice() {
      const settings = { github, event: issueEvent(1, 'edited'), now: github.now() };
      expect((await runAction(settings)).status).toBe(0);
      github.takeWrites();
      await runAction(settings);
      expect(github.writes).toEqual([]);
      const { state, labels, comments } = github.issue(1);
      return [state, labels, comments.length];
    }
    try {
      github.as('reporter').open({ title: 'Broken', body: BAD });
      expect(await runTwice()).toEqual(['open', ['incomplete'], 1]);
      github.advance(8 * DAY);
      expect(await runTwice()).toEqual(['closed', ['incomplete'], 1]);
      github.advance(DAY);
      github.as('reporter').edit(1, { body: report() });
      expect(await runTwice()).toEqual(['open', [], 1]);
    } finally {
      await github.close();
    }
  });
});

test.each([
  ['{ checkboxes: { a: {} } }', /needs "min" or "max"/],
  ['{ checkboxes: { a: { min: 2, max: 1 } } }', /can never pass/],
  ['{ comment: "{{ problem }}" }', /Did you mean "problems"/],
  ['{ close-after: 7 }', /duration/],
])('a bad config is refused: %s', async (checks, message) => {
  await expect(setUp(`checks: ${checks}`)).rejects.toThrow(message);
});
