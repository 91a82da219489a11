import { describeWithData, readJsonLines } from './support/data.js';
import { lines, many, numbered, useGitHub } from './support/github/session.js';

const start = useGitHub();
const happenings = ({ timeline }) =>
  timeline.map((event) => Object.entries(event).flatMap(([key, value]) => (key === 'at' ? [] : [value])));
const expectation = (more) => ({ expect: { numbers: [], files: [], folders: [], ...more } });

describe('items', () => {
  test('an issue has every act of its life, in order', async () => {
    const { github, read } = await start({ now: '2026-01-01T00:00:00Z' });
    const [ann, bot] = [github.as('ann'), github.as('helper[bot]')];
    const number = ann.open({ title: 'Old', body: 'a', labels: ['bug'] });
    const id = bot.comment(number, 'Hello');
    ann.react(id, '-1');
    ann.react(id, '+1');
    ann.react(number);
    ann.edit(number, { title: 'New', body: 'b' });
    bot.editComment(id, 'Hello again');
    ann.unlabel(number, 'BUG');
    for (const type of ['Task', null, 'Task', 'Bug']) ann.setType(number, type);
    ann.assign(number, 'bo', 'cy');
    ann.unassign(number, 'cy');
    ann.close(number, 'duplicate');
    ann.reopen(number);
    ann.lock(number);
    github.as(null).unlock(number);
    ann.close(number, 'not_planned');

    const item = await read(number);
    expect(item).toMatchObject({
      ...{ title: 'New', body: 'b', author: 'ann', authorIsBot: false, type: 'Bug', pull: null },
      ...{ state: 'closed', closeReason: 'not-planned', closedAt: Date.parse(github.now()), locked: false },
      ...{ labels: [], assignees: ['bo'], reactions: 1, comments: 1 },
    });
    expect(happenings(item)).toEqual([
      ['labeled', 'bug', 'ann'],
      ['commented', id, 'Hello again', Date.parse('2026-01-01T00:00:05Z'), 1, 'helper[bot]'],
      ['renamed', 'Old', 'New', 'ann'],
      ['edited', 'ann'],
      ['unlabeled', 'bug', 'ann'],
      ...['Task', null, 'Task', 'Bug'].map((type) => ['typed', type, 'ann']),
      ['assigned', 'bo', 'ann'],
      ['assigned', 'cy', 'ann'],
      ['unassigned', 'cy', 'ann'],
      ['closed', 'duplicate', 'ann'],
      ['reopened', 'ann'],
      ['locked', 'ann'],
      ['unlocked', null],
      ['closed', 'not-planned', 'ann'],
    ]);
  });

  test('a pull request has its reviews, pushes and reviewers', async () => {
    const { github, read } = await start({
      permissions: { contents: 'read', 'pull-requests': 'read', members: 'read' },
    });
    const [ann, bo] = [github.as('ann'), github.as('bo')];
    const number = ann.openPull({
      files: ['a'],
      head: { ref: 'fix' },
      draft: true,
      additions: 3,
      deletions: 4,
    });
    ann.setDraft(number, false);
    ann.requestReview(number, 'bo', 'o/docs');
    bo.review(number, 'pending');
    bo.review(number, 'changes-requested');
    const headCommit = ann.push(number, { force: true, files: ['a', 'b'] });
    bo.review(number, 'approved');
    ann.dismissReview(number, 'bo');

    const item = await read(number);
    expect(item.pull).toEqual({
      ...{ headBranch: 'fix', baseBranch: 'main', headCommit, draft: false, merged: false },
      ...{ files: ['a', 'b'], filesComplete: true, changedFiles: 2, changedLines: 7 },
      requestedReviewers: ['o/docs'],
    });
    expect(happenings(item)).toEqual([
      ['pushed', 'ann'],
      ['readied', 'ann'],
      ['review-requested', 'bo', 'ann'],
      ['review-requested', 'o/docs', 'ann'],
      ['reviewed', 'changes-requested', 'bo'],
      ['pushed', 'ann'],
      ['reviewed', 'dismissed', 'bo'],
    ]);
  });

  test.each([
    ['a deleted account', null, { author: null, authorIsBot: false }],
    ['an app', 'dependabot[bot]', { author: 'dependabot[bot]', authorIsBot: true }],
  ])('the author is %s', async (_, user, expected) => {
    const { read } = await start({ issues: [{ user }] });
    expect(await read(1)).toMatchObject(expected);
  });

  test('long timelines are read whole, a page of each in one request', async () => {
    const comments = many(250, (index) => ({ user: 'ann', body: `${index}` }));
    const { repository, usage } = await start({ issues: many(3, () => ({ comments })) });
    for (const { timeline } of await repository.readItems([1, 2, 3]))
      expect(timeline.map(({ body }) => body)).toEqual(comments.map(({ body }) => body));
    expect(usage.requests).toBe(3);
  });

  test.each([
    [100, true, 1],
    [101, true, 2],
    [3001, false, 30],
  ])('of %i changed files, complete is %s after %i requests', async (count, filesComplete, requests) => {
    const files = many(count, (index) => `src/${index}.js`);
    const { read, usage } = await start({ issues: [{ pull_request: {}, files }] });
    expect((await read(1)).pull).toMatchObject({ files: files.slice(0, 3000), filesComplete });
    expect(usage.requests).toBe(requests);
  });

  test('deleted, transferred and unknown numbers spoil no other', async () => {
    const { github, repository } = await start({ issues: numbered(3) });
    github.as('ann').delete(1);
    github.as('ann').transfer(2);
    expect(await repository.readItems([1, 2, 3, 4, 2 ** 40])).toMatchObject([
      { number: 1, unread: 'missing', why: '#1 was deleted.' },
      { number: 2, unread: 'transferred' },
      { number: 3, title: 'Item 3' },
      { number: 4, unread: 'missing' },
      { number: 2 ** 40, unread: 'missing' },
    ]);
  });

  test('an issue deleted between two pages of its timeline is missing', async () => {
    const { github, read } = await start({ issues: [{ comments: many(101, () => ({ body: 'x' })) }] });
    github.before(
      ({ body }) => body.query.includes('page:'),
      () => github.as('ann').delete(1),
    );
    expect(await read(1)).toMatchObject({ unread: 'missing' });
  });

  test.each([
    ['closed as one', { state: 'closed', duplicate_of: 1 }, {}, 1],
    [
      'marked by a comment',
      { state: 'closed', comments: [{ body: 'Duplicate of #1.' }] },
      { oldServer: true },
      1,
    ],
    ['only talked about', { state: 'closed', comments: [{ body: 'Not a duplicate of #1' }] }, {}, undefined],
    ['open again', { duplicate_of: 1 }, {}, undefined],
  ])('the original of a duplicate that is %s', async (_, record, server, original) => {
    const { read } = await start({ issues: [{}, record], ...server });
    expect((await read(2)).duplicateOf).toBe(original);
  });

  test('a server without issue types is asked without them from then on', async () => {
    const { read, usage } = await start({ issues: numbered(2), oldServer: true });
    expect([await read(1), await read(2)]).toMatchObject([{ type: null }, { type: null }]);
    expect(usage.requests).toBe(3);
  });
});

describe('requests', () => {
  test('an opened issue takes one read and one write', async () => {
    const { github, repository, write } = await start(
      {
        issues: numbered(1),
        labels: many(138, (index) => `label ${index}`),
        files: {
          '.github/Triage.YAML': 'a',
          '.github/ISSUE_TEMPLATE/bug.yml': 'b',
          'PULL_REQUEST_TEMPLATE.md': 'c',
        },
      },
      expectation({
        numbers: [1],
        files: ['.github/triage.yml', '.github/labeler.yml', 'pull_request_template.md', 'docs/absent.md'],
        folders: ['.github/ISSUE_TEMPLATE'],
      }),
    );
    const files = repository.files();
    expect(await repository.viewer()).toBe('github-actions[bot]');
    expect(await files.read('.github/triage.yml')).toEqual({ path: '.github/Triage.YAML', text: 'a' });
    expect(await files.read('.github/labeler.yml')).toBeNull();
    expect(await files.read('docs/absent.md')).toBeNull();
    expect(await files.read('pull_request_template.md')).toMatchObject({ text: 'c' });
    expect(await files.readFolder('.github/ISSUE_TEMPLATE')).toMatchObject([{ text: 'b' }]);
    const adds = ['label 1', 'label 138'].map((label) => ({ kind: 'add-label', label }));
    await write(1, adds, [{ name: 'label 1', color: 'ff0000' }, { name: 'not added' }]);
    expect(lines(github.requests)).toEqual(['POST /graphql', 'POST /issues/1/labels']);
  });

  test('an expected item is served once, and then read afresh', async () => {
    const { github, repository, read } = await start({ issues: numbered(1) }, expectation({ numbers: [1] }));
    await repository.viewer();
    github.as('ann').label(1, 'late');
    expect([await read(1), await read(1)]).toMatchObject([{ labels: [] }, { labels: ['late'] }]);
  });

  test('a sweep of 1,000 takes 20', async () => {
    const { repository, usage } = await start({
      issues: many(1000, (n) => ({ pull_request: n % 10 === 0 && {} })),
    });
    const numbers = (await repository.listOpen()).map(({ number }) => number);
    expect(numbers).toEqual(many(1000, Number));
    while (numbers.length > 0) expect(await repository.readItems(numbers.splice(0, 100))).toHaveLength(100);
    expect(usage.requests).toBeLessThanOrEqual(20);
  });

  test('a listing leaves out closed items, and stops at `since`', async () => {
    const day = (number) => Date.UTC(2026, 0, number);
    const issues = many(300, (number) => ({
      created_at: day(number),
      state: number === 299 ? 'closed' : 'open',
    }));
    const { repository, usage } = await start({ issues });
    expect((await repository.listOpen(day(298))).map(({ number }) => number)).toEqual([298, 300]);
    expect(usage.requests).toBe(1);
  });

  test('labels are read once, all pages', async () => {
    const labels = many(138, (index) => ({ name: `${index}`, color: 'ff0000', description: 'red' }));
    const { repository, usage } = await start({ labels });
    expect([await repository.labels(), await repository.labels()]).toEqual([labels, labels]);
    expect(usage.requests).toBe(2);
  });
});

describe('files', () => {
  test.each([
    ['UTF-8 with a mark and CRLF', '\uFEFFcafé €\r\n'],
    ['decomposed accents', 'cafe\u0301 €\n'],
    ['UTF-16', Buffer.from('\uFEFFcafé €\r\n', 'utf16le')],
    ['Windows-1252', Buffer.from('café \x80\n', 'latin1')],
    ['a symbolic link', { link: '../real.yml' }],
  ])('%s', async (_, content) => {
    const { repository } = await start({ files: { 'a b/c#.yml': content, 'real.yml': 'café €\n' } });
    const file = { path: 'a b/c#.yml', text: 'café €\n' };
    expect(await repository.files().read('a b/c#.yml')).toEqual(file);
    expect(await repository.files().readFolder('a b')).toEqual([file]);
  });

  test.each([
    ['./docs//Guide.yaml', 'docs/Guide.yaml'],
    ['DOCS/guide.yml', 'docs/Guide.yaml'],
    ['docs\\Guide.yaml', 'docs/Guide.yaml'],
    ['docs', undefined],
    ['docs/Guide.yaml/more', undefined],
    ['../docs/Guide.yaml', undefined],
    ['a "quoted" name', undefined],
  ])('%s is %s', async (wanted, path) => {
    const { repository } = await start({ files: { 'docs/Guide.yaml': 'a' } });
    expect((await repository.files().read(wanted))?.path).toBe(path);
  });

  test('a text that GraphQL cuts is downloaded, and one over the limit is refused', async () => {
    const { repository } = await start({
      files: { long: 'x'.repeat(600_000), huge: 'x'.repeat(2 ** 20 + 1) },
    });
    expect((await repository.files().read('long')).text).toHaveLength(600_000);
    await expect(repository.files().read('huge')).rejects.toThrow(
      'huge: The file is over the limit of 1 MiB.',
    );
  });

  test('other refs and repositories', async () => {
    const { repository, filesOf } = await start({
      files: { a: 'main' },
      refs: { 'release/1': { a: Buffer.from('release', 'utf16le') } },
      repositories: { 'o/.github': { files: { a: 'shared' } } },
    });
    expect(await repository.files('release/1').read('a')).toMatchObject({ text: 'release' });
    expect(await filesOf('o/.github').read('a')).toMatchObject({ text: 'shared' });
    await expect(repository.files('nope').read('a')).rejects.toThrow('no branch, tag or commit "nope"');
    await expect(filesOf('o/private').read('a')).rejects.toThrow(/o\/private does not exist, or the token/);
    expect(() => filesOf('o/..')).toThrow('Write it as owner/name.');
  });
});

describe('a token with few permissions', () => {
  const issues = [{}, { pull_request: {}, requested_reviewers: ['o/team', 'bo'] }];

  test.each([
    ['issues', 1, 2, 'pull-requests'],
    ['pull-requests', 2, 1, 'issues'],
  ])('with only %s it reads those', async (scope, seen, hidden, lacking) => {
    const { repository, logged } = await start(
      { issues, permissions: { [scope]: 'write' } },
      expectation({ numbers: [1, 2], files: ['.github/triage.yml'] }),
    );
    expect(await repository.readItems([seen, hidden])).toMatchObject([
      { title: `Item ${seen}` },
      { unread: 'failed', why: expect.stringContaining(`${lacking}: write`) },
    ]);
    expect(await repository.listOpen()).toMatchObject([{ number: seen }]);
    expect(logged).toEqual([expect.stringContaining(`add \`${lacking}: write\``)]);
    await expect(repository.readItems([hidden])).rejects.toMatchObject({ name: 'RefusedError' });
    await expect(repository.files().read('.github/triage.yml')).rejects.toThrow('`contents: read`');
  });

  test('with neither, a sweep is refused', async () => {
    const { repository } = await start({ issues, permissions: { contents: 'read' } });
    await expect(repository.listOpen()).rejects.toMatchObject({ name: 'RefusedError' });
  });

  test('a team that it cannot see is left out of the reviewers', async () => {
    const { read } = await start({ issues });
    expect((await read(2)).pull.requestedReviewers).toEqual(['bo']);
  });
});

describeWithData('real timelines through the test server', () => {
  test('every label and close of bitcoin-gui arrives', async () => {
    const records = readJsonLines('issues', 'bitcoin-gui.jsonl.gz');
    const { repository } = await start({ issues: records });
    const items = await repository.readItems(records.map(({ number }) => number));
    expect(items.map((item) => [item.labels, item.state, item.timeline.length])).toEqual(
      records.map((record) => [record.labels, record.state, record.timeline.length]),
    );
  });
});
