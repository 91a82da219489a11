// What users of other tools complained of, each under the issue where they did.
import { readForm } from '../src/forms/read-form.ts';
import { folderWith, pullEvent, runAction } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { issue, pullRequest, setUp, story } from './support/planner.js';

const DOCS = { rules: [{ if: { files: 'docs/**' }, add: 'docs', sync: true }] };
const LABELER = 'docs:\n  - changed-files:\n      - any-glob-to-any-file: docs/**\n';
const CLOSING = {
  extends: 'preset:stale',
  rules: ['stale-rotten', 'stale-close'].map((name) => ({ name, enabled: true })),
};
const push = (life, ...files) =>
  life.happens('reporter', { kind: 'pushed' }, { pull: { ...life.item.pull, files } });

let github;
afterEach(async () => {
  await github?.close();
  github = undefined;
});

async function start(config, options) {
  github = await startGitHub({ files: { '.github/triage.yml': JSON.stringify(config) }, ...options });
  return github.as('reporter');
}

describe('labels on pull requests', () => {
  test('actions/labeler#104: with sync off no label vanishes, and a misspelt switch is an error', async () => {
    (await start({}, { files: { '.github/labeler.yml': LABELER } })).openPull({ files: ['src/a.ts'] });
    github.as('github-actions[bot]').label(1, 'docs');
    const runWith = async (sync) => {
      const { status } = await runAction({ github, event: pullEvent(1), inputs: { 'sync-labels': sync } });
      return [status, github.issue(1).labels];
    };
    expect(await runWith('false')).toEqual([0, ['docs']]);
    expect(await runWith('flase')).toEqual([1, ['docs']]);
    expect(await runWith('true')).toEqual([0, []]);
  });

  test('actions/labeler#908: a label that is added during the run is kept', async () => {
    (await start(DOCS)).openPull({ files: ['docs/a.md'] });
    github.before(/POST .*labels/, () => github.as('ann').label(1, 'urgent'));
    await runAction({ github, event: pullEvent(1) });
    expect(github.issue(1).labels).toEqual(['urgent', 'docs']);
  });

  test('actions/labeler#624: sync leaves a label that a person put on', async () => {
    const life = await story(DOCS, pullRequest());
    expect(push(life.label('docs'), 'src/b.ts').run()).toEqual([]);
    expect(life.held).toEqual(['remove-label docs: a person put it on']);
  });

  test('actions/labeler#14: a label goes when its change is reverted', async () => {
    const life = await story(DOCS, pullRequest({ files: ['docs/a.md'] }));
    expect(life.run()).toEqual(['add-label docs']);
    expect(push(life, 'src/a.ts').run()).toEqual(['remove-label docs']);
  });

  test.each([
    ['old', 'docs:\n  - docs/**\n'],
    ['new', LABELER],
  ])('actions/labeler#710: a file of the %s format is recognised', async (_, text) => {
    const files = { '.github/labeler.yml': text };
    const life = await story('extends: .github/labeler.yml', pullRequest({ files: ['docs/a.md'] }), {
      files,
    });
    expect(life.run()).toEqual(['add-label docs']);
    expect((await story('extends: .github/labeler.yml', pullRequest(), { files })).run()).toEqual([]);
  });

  test('actions/labeler#742: a misplaced key is an error on its line', async () => {
    await expect(setUp('rules:\n  - add: docs\n    files: docs/**')).rejects.toMatchObject({
      faults: [{ line: 3, message: expect.stringContaining('"files"') }],
    });
  });

  test('actions/labeler#628: for a config that is new in the pull request, the message names the branch that was read', async () => {
    const reporter = await start({}, { files: {}, refs: { release: { 'a.txt': '' } } });
    const contents = { '.github/triage.yml': JSON.stringify(DOCS) };
    reporter.push(reporter.openPull({ base: { ref: 'release' } }), { contents });
    const { status, stdout } = await runAction({
      github,
      event: pullEvent(1, 'release'),
      workspace: folderWith(contents),
    });
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/There is no .github\/triage.yml in .*release/),
    ]);
  });

  test('actions/labeler#809: one title rule serves pull requests and issues', async () => {
    for (const item of [pullRequest({}, { title: 'Fix a typo' }), issue({ title: 'A typo' })])
      expect((await story({ rules: [{ if: { title: 'typo' }, add: 'docs' }] }, item)).run()).toEqual([
        'add-label docs',
      ]);
  });

  test('actions/labeler#486: a big refactoring collects no labels', async () => {
    const config = { rules: [{ ...DOCS.rules[0], 'only-if': 'changed_files < 50' }] };
    const changing = (changedFiles) => story(config, pullRequest({ files: ['docs/a.md'], changedFiles }));
    expect([(await changing(49)).run(), (await changing(50)).run()]).toEqual([['add-label docs'], []]);
  });

  test('actions/labeler#913: a new label has its colour and description', async () => {
    const look = { color: '0075ca', description: 'Documentation' };
    (await start({ ...DOCS, labels: { docs: look } })).openPull({ files: ['docs/a.md'] });
    await runAction({ github, event: pullEvent(1) });
    expect(github.labels()).toEqual([{ name: 'docs', ...look }]);
  });

  test('rust-lang/triagebot#1688: a label that was taken off does not return on a push', async () => {
    const life = await story({ extends: 'preset:lifecycle', ...DOCS }, pullRequest({ files: ['docs/a.md'] }));
    expect(life.run()).toEqual(['add-label review/needs-review', 'add-label docs']);
    expect(push(life.unlabel('docs').unlabel('review/needs-review'), 'docs/b.md').run()).toEqual([]);
  });
});

describe("a model's labels", () => {
  const config = {
    extends: 'preset:lifecycle',
    questions: { urgent: 'Is it urgent?' },
    rules: [
      { name: 'urgent', if: 'urgent', add: 'priority/P0', sync: true, comment: 'This looks urgent.' },
      { if: 'not urgent', add: 'priority/P3' },
    ],
  };
  const answered = (life, urgent) => Object.assign(life, { answers: { urgent } });

  test("google-gemini/gemini-cli#7232: a maintainer's label is not overwritten", async () => {
    const life = (await story(config)).label('priority/P2').label('triage/accepted');
    expect(answered(life, true).run()).toEqual([]);
  });

  test('google-gemini/gemini-cli#27015: a rerun flips no priority and repeats no comment, even on another answer', async () => {
    const life = await story(config);
    expect(answered(life, true).run()).toContain('comment "This looks urgent."');
    expect([false, true].map((urgent) => answered(life.wait(1), urgent).run())).toEqual([[], []]);
  });

  test('MudBlazor/MudBlazor#13516: a sweep drops a label only after something new has happened', async () => {
    const life = await story(config);
    answered(life, true).run();
    expect(answered(life.wait(90), false).run()).toEqual([]);
    expect(life.edit('There is a workaround.').run()).toEqual([
      'remove-label priority/P0',
      'add-label priority/P3',
    ]);
  });
});

describe('stale items', () => {
  test('travis-ci/travis-ci#9503: an author who may not reopen only has to reply', async () => {
    const life = await story(CLOSING);
    for (const days of [30, 30, 14]) life.wait(days).run();
    expect(life.item.state).toBe('closed');
    life.comment().run();
    expect(life.item).toMatchObject({ state: 'open', labels: [] });
  });

  test('actions/stale#1131: a cache that is stuck skips nothing', async () => {
    (await start(CLOSING)).open();
    const workspace = folderWith();
    const sweep = async () => {
      await runAction({ github, workspace, inputs: { 'db-path': 'triage.db' }, now: github.now() });
      return github.issue(1).labels;
    };
    expect(await sweep()).toEqual([]);
    // The cache now says that the issue was seen and has not changed since.
    github.advance('31d');
    expect(await sweep()).toEqual(['lifecycle/stale']);
  });
});

describe('forms', () => {
  const files = {
    '.github/ISSUE_TEMPLATE/bug.yml': `
name: Bug
description: A bug
body:
  - { type: textarea, id: steps, attributes: { label: Steps } }
  - { type: checkboxes, id: os, attributes: { label: Systems, options: [{ label: Linux }, { label: Windows }] } }
`,
  };
  const config = { fields: { os: { Linux: 'os/linux', Windows: 'os/windows' } } };
  const filled = (steps, tick = 'x') =>
    issue({ body: `### Steps\n\n${steps}\n\n### Systems\n\n- [${tick}] Linux\n- [ ] Windows` });

  test.each([
    [
      'issue-ops/parser#102: Markdown in an answer stays in it',
      '### First\n\nRun it.\n\n```\n### Systems\n\n- [x] Windows\n```',
      'x',
    ],
    ['issue-ops/parser#36: [X] is a tick', 'Run it.', 'X'],
    [
      'redhat-plumbers-in-action/advanced-issue-labeler#396: a list in a text field is text',
      '- [x] Windows\n- one, two',
      'x',
    ],
  ])('%s', async (_, steps, tick) => {
    const life = await story(config, filled(steps, tick), { files });
    expect(readForm(life.item, life.setup.templates).answers.get('steps')).toBe(steps);
    expect(life.run()).toEqual(['add-label os/linux']);
  });
});
