import { fromGo, withCapture } from '../src/import/regex.ts';
import { planSnapshot } from './support/bundle.js';
import {
  CONFIG,
  form,
  imported,
  issue,
  labelsAfterImport,
  planned,
  pull,
  workflow,
} from './support/importing.js';

describe('github/issue-labeler', () => {
  const path = '.github/patterns.yml';
  const setup = (text, inputs, version = 'v3.4') => ({
    [path]: text,
    ...workflow(`github/issue-labeler@${version}`, { 'configuration-path': path, ...inputs }),
  });

  test.each([
    ['only the body is read', 'a: crash', {}, ['crash', ''], []],
    ['case counts', 'a: crash', {}, ['', 'Crash'], []],
    ['flags', 'a: /crash/gi', {}, ['', 'Crashed'], ['a']],
    ['a slash is text', 'a: /usr/lib', {}, ['', 'in /usr/lib'], ['a']],
    ['a list must all match', 'a: [x, y]', {}, ['', 'x'], []],
    ['an empty list always does', 'a: []', {}, ['', ''], ['a']],
    ['across title and body', 'a: [x, y]', { 'include-title': 1 }, ['x', 'y'], ['a']],
    ['^ is the start of the title', 'a: ^x', { 'include-title': 1 }, ['t', 'x'], []],
    ['true means off', 'a: x', { 'include-title': true }, ['x', ''], []],
    ['the title alone', 'a: x\nb: y', { 'include-title': 1, 'include-body': 0 }, ['x', 'y'], ['a']],
  ])('%s', async (_, text, inputs, [title, body], labels) => {
    expect(await labelsAfterImport(setup(text, inputs), [issue(title || '-', body)])).toEqual([labels]);
  });

  test.each([
    ['v2.5', true],
    ['v3', undefined],
    ['0a1b2c3d # v2.6', true],
  ])('sync at %s is %s', async (version, sync) => {
    expect((await imported(setup('a: x', {}, version))).config.rules[0].sync).toBe(sync);
  });

  test('not-before becomes since', async () => {
    const { config, notes } = await imported(setup('a: x', { 'not-before': '2024-01-31T10:00:00Z' }));
    expect(config.since).toBe('2024-01-31');
    expect(notes).toContain('"not-before" became "since"');
  });

  test('the version in the body chooses the file', async () => {
    const inputs = {
      'enable-versioned-regex': 1,
      'versioned-regex': 'form=(\\d+)',
      'body-missing-regex-label': 'no-form',
    };
    const files = {
      ...setup('', inputs),
      '.github/patterns-v1.yml': 'one: x',
      '.github/patterns-v12.yml': 'twelve: x',
    };
    const items = ['form=1 x', 'form=12 x', 'x'].map((body) => issue('t', body));
    expect(await labelsAfterImport(files, items)).toEqual([['one'], ['twelve'], ['no-form']]);
  });
});

describe('advanced-issue-labeler', () => {
  const uses = 'redhat-plumbers-in-action/advanced-issue-labeler@v3';
  const path = '.github/advanced-issue-labeler.yml';
  const bug = form('bug.yml', { os: ['Debian', 'Mac, ARM', 'Other'], steps: null });
  const idea = form('idea.yml', { os: ['Debian'], wish: null });
  const report = (os, field = 'steps') => issue('t', `### os\n\n${os}\n\n### ${field}\n\nsome text`);
  const section = (name, extra = '') =>
    `section: [{ id: [os], ${extra} label: [{ name: ${name}, keys: [Debian, "Mac, ARM", Other] }] }]`;

  test('one policy becomes fields, less what is blocked', async () => {
    const files = {
      ...bug,
      ...workflow(uses),
      [path]: `policy: [{ ${section('unix', 'block-list: [Other],')} }]`,
    };
    expect((await imported(files)).config.fields).toEqual({ os: { Debian: 'unix', 'Mac, ARM': 'unix' } });
    const items = ['Debian', 'Mac, ARM', 'Other'].map((os) => report(os));
    expect(await labelsAfterImport(files, items)).toEqual([['unix'], ['unix'], []]);
  });

  test.each([
    ['a policy stays with its template', `[{ template: [bug], ${section('a')} }]`, [['a'], []]],
    [
      'the first that fits applies',
      `[{ ${section('c')} }, { template: [bug.yml], ${section('a')} }, { template: [bug.yml], ${section('b')} }]`,
      [['a'], ['c']],
    ],
  ])('%s', async (_, policy, labels) => {
    const files = { ...bug, ...idea, [path]: `policy: ${policy}` };
    expect(await labelsAfterImport(files, [report('Debian'), report('Debian', 'wish')])).toEqual(labels);
  });

  test.each([
    [{}, [['Debian'], ['Other']]],
    [{ 'block-list': 'Other\nNone\n' }, [['Debian'], []]],
  ])('with no policy and %j, the answer is the label', async (inputs, labels) => {
    const files = { ...bug, ...workflow(uses, { section: 'os', ...inputs }) };
    expect(await labelsAfterImport(files, [report('Debian'), report('Other')])).toEqual(labels);
  });
});

describe('super-labeler', () => {
  const setup = (requires, conditions) => ({
    '.github/labels.json': JSON.stringify({
      labels: { id: { name: 'Hot', colour: '#001100', description: 'Now' } },
      issue: { id: { requires, conditions } },
      pr: { id: { requires, conditions } },
    }),
  });
  const title = (pattern) => ({ type: 'titleMatches', pattern });

  test.each([
    ['two of three', 2, [title('a'), title('/B/i'), title('c')], issue('ab'), true],
    ['one of three is too few', 2, [title('a'), title('B'), title('c')], issue('ab'), false],
    [
      'the author and the state',
      2,
      [
        { type: 'creatorMatches', pattern: '^an' },
        { type: 'isOpen', value: true },
      ],
      issue('t'),
      true,
    ],
    ['a pull request type on an issue', 1, [{ type: 'isDraft', value: false }], issue('t'), false],
    ['the same on a pull request', 1, [{ type: 'isDraft', value: false }], pull(['x']), true],
    ['dot files', 1, [{ type: 'filesMatch', glob: '**' }], pull(['.x']), false],
    ['the head branch', 1, [{ type: 'branchMatches', pattern: '^top' }], pull(['x']), true],
    ['an unknown type', 2, [title('t'), { type: 'changesSize', min: 0 }], pull(['x'], { title: 't' }), false],
    ['not locked', 2, [title('t'), { type: 'isLocked', value: false }], issue('t'), true],
  ])('%s', async (_, requires, conditions, item, holds) => {
    expect(await labelsAfterImport(setup(requires, conditions), [item])).toEqual([holds ? ['Hot'] : []]);
  });

  test('labels are defined, and like entries become one rule', async () => {
    expect((await imported(setup(1, [title('a')]))).config).toEqual({
      version: 1,
      labels: { Hot: { color: '001100', description: 'Now' } },
      rules: [{ name: 'Hot', if: { title: '/a/' }, add: 'Hot', sync: true }],
    });
  });
});

describe('aws-issue-triage-manager', () => {
  const areas = [
    { area: 'queue', keywords: ['broker'], labels: ['queue'], assignees: ['ann'] },
    {
      area: 'store',
      keywords: ['database'],
      labels: ['store'],
      enableGlobalAffixes: false,
      areaIsKeyword: false,
    },
  ];
  const setup = (inputs) =>
    workflow(
      'aws-github-ops/aws-issue-triage-manager@main',
      { parameters: JSON.stringify(areas), ...inputs },
      '[issues, pull_request]',
    );
  const affixes = '{"prefixes": ["acme-"]}';

  test.each([
    ['the earlier title word wins', {}, issue('database broker'), ['store']],
    ['the title outweighs the body', {}, issue('the broker', 'database database'), ['queue']],
    ['a typo', {}, issue('databose'), ['store']],
    ['no typo at similarity 0', { similarity: 0 }, issue('databose'), []],
    ['an affix', { affixes }, issue('acme-broker'), ['queue']],
    ['an area that does without', { affixes }, issue('acme-database'), []],
    ['the name as a keyword', { 'area-is-keyword': true }, issue('store queue'), ['queue']],
    [
      'excluded expressions',
      { 'excluded-expressions': '[ database | x ]' },
      issue('database broker'),
      ['queue'],
    ],
    ['the default', { 'default-area': '{"labels": ["lost"]}' }, issue('hello'), ['lost']],
    ['the target', { target: 'pull-requests' }, issue('broker'), []],
    ['a label that is wanted', { 'included-labels': '[new|old]' }, issue('broker'), []],
    ['a label that is not', { 'excluded-labels': '[p1]' }, issue('broker', '', { labels: ['p1'] }), []],
  ])('%s', async (_, inputs, item, labels) => {
    expect(await labelsAfterImport(setup(inputs), [item])).toEqual([labels]);
  });

  test('assignees and reviewers', async () => {
    const files = setup({
      'default-area': '{"reviewers": {"reviewers": ["bo"], "teamReviewers": ["core"]}}',
    });
    const { text } = await imported(files, { owner: 'acme' });
    const [first, second] = await planned({ [CONFIG]: text }, [issue('broker'), pull(['x'])]);
    expect(first.operations).toContainEqual(expect.objectContaining({ kind: 'assign', login: 'ann' }));
    expect(second.operations.map(({ reviewer }) => reviewer)).toEqual(['bo', 'acme/core']);
  });

  test('broken JSON is named with its line', async () => {
    await expect(imported(setup({ parameters: '[{"area": "a"' }))).rejects.toThrow(
      /old\.yml:\d+: In "parameters"/,
    );
  });
});

describe('Grafana', () => {
  const labeler = {
    '.github/regex-labeler.yml': `
requireLabel: [new, moved]
labels:
  ui: { matchers: [{ regex: "(?i)button" }, { regex: menu, weight: 0 }] }
  db: { matchers: [{ regex: "[[:digit:]]+ rows", weight: 3 }] }`,
  };

  test.each([
    ['Button', '', ['new'], ['ui']],
    ['Button button button button menu', 'loses 12 rows', ['moved'], ['db']],
    ['Button', '', [], []],
    ['Button', '', ['new', 'db'], []],
    ['Menu', '', ['new'], []],
  ])('regex-labeler on %j, %j with %j', async (title, body, labels, added) => {
    expect(await labelsAfterImport(labeler, [issue(title, body, { labels })])).toEqual([added]);
  });

  test.each([
    ['(?is)a.b', 'A\nB', 'ab'],
    ['\\Aa\\z', 'a', 'a\nb'],
    ['\\Qa.b\\E+', 'a.bb', 'axb'],
    ['(?P<n>a)[[:upper:]]', 'aB', 'ab'],
    ['\\p{Han}\\pN', '漢1', 'a1'],
    ['a\\\\z', 'a\\z', 'a'],
  ])("Go's %s", (written, matching, other) => {
    const { source, flags } = fromGo(written);
    expect([matching, other].map((text) => new RegExp(source, flags).test(text))).toEqual([true, false]);
  });

  const teams = {
    '.auto-ic-assignment-cfg.yml': `
ignoreLabels: [stale]
unavailabilityLimit: 1h30m
teams:
  store:
    requireLabel: "db, disk"
    members: [{ name: ann-b, ical-url: "https://calendar.example.com/secret.ics", output: U1 }]`,
  };
  const uses = 'grafana/issue-team-scheduler/ic-assignment@v0.4';

  test("ic-assignment assigns a team's issues, and keeps the calendar's address out", async () => {
    const { text, config, notes } = await imported({ ...teams, ...workflow(uses, { 'dry-run': false }) });
    expect(config.owners.teams.store.members).toEqual([
      { login: 'ann-b', calendar: 'ANN_B_CALENDAR', output: 'U1' },
    ]);
    expect(config.owners['min-absence']).toBe('1.5h');
    expect(text + notes).not.toContain('secret.ics');
    const items = [['disk'], ['disk', 'stale'], ['ui']].map((labels) => issue('t', '', { labels }));
    const plans = (
      await planSnapshot(
        text,
        items.map((item, index) => ({ ...item, number: index + 1 })),
        { args: ['1-3'] },
      )
    ).json.items;
    expect(plans.map(({ operations }) => operations.flatMap(({ login }) => login ?? []))).toEqual([
      ['ann-b'],
      [],
      [],
    ]);
  });

  test('its default dry run assigns nobody', async () => {
    expect((await imported({ ...teams, ...workflow(uses) })).config.owners.action).toBe('suggest');
  });
});

describe('issuer', () => {
  const boxes = (...ticks) => `## Size\n\n- [${ticks[0]}] Small - a day\n- [${ticks[1]}] Large - a month\n`;
  const files = {
    '.github/issuer.yml':
      'messages:\n\tgreeting: "Hi {userName}, `{count}` things:"\nreact: { close: 5400, delete: 9000 }',
    '.github/ISSUE_TEMPLATE/idea.md': `---\nname: Idea\nlabels: idea\nissuer:\n  cbxSections: { Size: { min: 1, max: 1 } }\n  restSections: { Notes: { mustRemoveTemplate: false } }\n---\n\n## Notes\n\nKeep this.\n\n## What\n\nDescribe the idea here.\n\n${boxes(' ', ' ')}`,
  };
  const idea = (what, ...ticks) =>
    issue('t', `## What\n\n${what}\n\n${boxes(...ticks)}`, { labels: ['idea'] });

  test.each([
    ['a good issue', idea('A kite.', 'x', ' '), ['Small', 'valid']],
    ['too many ticks', idea('A kite.', 'x', 'X'), ['Large', 'Small', 'invalid']],
    ['the sample text', idea('Describe the idea here.', ' ', 'x'), ['Large', 'invalid']],
    ['another kind of issue', issue('t', 'A question.'), []],
  ])('%s', async (_, item, labels) => {
    expect(await labelsAfterImport(files, [item])).toEqual([labels]);
  });

  test('the greeting and the deadline are kept, and deleting is not', async () => {
    const { config, notes } = await imported(files);
    expect(config.checks).toMatchObject({
      comment: 'Hi @{{ author }}, things:\n\n{{ problems }}',
      'close-after': '2h',
    });
    expect(notes).toContain('issuer.yml:3: "delete" is left out');
  });
});

describe('IssueWhiz', () => {
  const files = workflow('pierotofy/issuewhiz@v2', {
    gemini: '${{ secrets.KEY }}',
    model: 'gemini-2.5-flash',
    filter: '- "#"\n- "^\\\\*.*"\n- "\\\\d+"',
    variables: '- Q: A question?\n- B: A bug?',
    logic: [
      '- \'Q and not (title_lowercase ~= "^body")\': [comment: "Ask {{ elsewhere }}", close: true, stop: true]',
      '- B: [label: bug]',
      '- B or Q: [label: seen, label: new]',
    ].join('\n'),
    signature: 'A bot.',
  });
  const outcomeOf = async (item, answers) => {
    const [{ operations }] = await planned({ [CONFIG]: (await imported(files)).text }, [item], answers);
    return operations.map((operation) => operation.label ?? operation.kind).toSorted();
  };

  test.each([
    ['stop ends the run', issue('How?'), { Q: true, B: true }, ['close', 'comment']],
    ['every true line runs', issue('Crash'), { Q: false, B: true }, ['bug', 'new', 'seen']],
    ['the title in lower case', issue('BODY'), { Q: true, B: false }, ['new', 'seen']],
    ['an issue with a label is passed over', issue('How?', '', { labels: ['x'] }), { Q: true, B: true }, []],
    ['so is one with a comment', issue('How?', '', { comments: 1 }), { Q: true, B: true }, []],
  ])('%s', async (_, item, answers, outcome) => {
    expect(await outcomeOf(item, answers)).toEqual(outcome);
  });

  test('plain filters are kept, and the rest is listed', async () => {
    const { config, notes } = await imported(files);
    expect(config.model).toEqual({ filter: ['#', '*'] });
    expect(notes).toMatch(/gemini-2.5-flash is outdated[^]*The filter "\\d\+" is left out/);
  });
});

describe('AutoTriage', () => {
  const uses = 'danielchalmers/AutoTriage@v4';

  test('the prompt becomes a policy', async () => {
    const inputs = {
      'prompt-path': 'policy.txt',
      'model-pro': "${{ inputs.x || 'big' }}",
      'max-pro-runs': 5,
      'budget-scale': 2,
    };
    const { config, notes } = await imported({ 'policy.txt': 'Label bugs.', ...workflow(uses, inputs) });
    expect(config).toEqual({
      version: 1,
      policy: {
        for: 'issues',
        prompt: 'policy.txt',
        allow: { labels: ['*'], comment: true, title: true, close: true, reopen: true },
      },
      model: { fast: 'big', review: 'never' },
    });
    expect(notes).toMatch(/"max-triages"[^]*"budget-scale" has no counterpart/);
  });

  test('without a prompt it may only label', async () => {
    expect((await imported(workflow(uses))).config.policy.allow).toEqual({ labels: ['*'] });
  });
});

test.each([
  ['v=(\\d+)', 'v=1(?!\\d)'],
  ['(?:a|b)\\((?<n>[12])\\)', '(?:a|b)\\(1\\)'],
  ['[(]none', undefined],
])('version 1 of %s is %s', (source, expected) => {
  expect(withCapture(source, '1')).toBe(expected);
});
