import { many, useGitHub } from './support/github/session.js';

const start = useGitHub();
const day = (number) => Date.UTC(2026, 0, number);
const numbersOf = (items) => items.map(({ number }) => number);
const live = async (seed) => (await start(seed)).repository.live;

async function pagesOf(iterable) {
  const pages = [];
  for await (const page of iterable) pages.push(numbersOf(page));
  return pages;
}

describe('history', () => {
  const issues = [
    { created_at: day(1), updated_at: day(9), state: 'closed' },
    { created_at: day(2), updated_at: day(3) },
    { created_at: day(3), updated_at: day(7), pull_request: {} },
    { created_at: day(4), updated_at: day(5) },
  ];

  test.each([
    ['all issues', undefined, {}, [2, 4, 1]],
    ['since a time', day(5), {}, [4, 1]],
    ['with pull requests', day(5), { pulls: true }, [4, 3, 1]],
  ])('changes, oldest first: %s', async (_, since, options, numbers) => {
    expect(await pagesOf((await live({ issues })).changedSince(since, options))).toEqual([numbers]);
  });

  test('a page that times out is asked for smaller, and none is lost', async () => {
    const { github, repository } = await start({ issues: many(130, () => ({})) });
    github.fail('timeout');
    const pages = await pagesOf(repository.live.changedSince());
    expect([pages[0].length, pages.flat()]).toEqual([50, many(130, Number)]);
  });

  test('the newest issues take one request', async () => {
    const { repository, usage } = await start({ issues });
    expect([numbersOf(await repository.live.newestIssues(2)), usage.requests]).toEqual([[4, 2], 1]);
  });

  test.each([
    ['plain words', 'crash on start', [2, 1]],
    ['qualifiers and operators', 'repo:o/secret "crash" OR is:pr', [1, 2]],
    ['a long text', `start ${'zzz '.repeat(500)}`, [2]],
    ['no words', '?!', []],
  ])('a search for %s', async (_, text, numbers) => {
    const titles = ['crash', 'crash at start', 'unlike'].map((title) => ({ title }));
    const reads = await live({ issues: [...titles, { title: 'crash', pull_request: {} }] });
    expect(numbersOf(await reads.searchIssues(text))).toEqual(numbers);
  });
});

describe('people', () => {
  test.each(['admin', 'maintain', 'write', 'triage', 'read', 'none'])('the role %s', async (role) => {
    expect(await (await live({ people: { ann: role } })).roleOf('Ann')).toBe(role);
  });

  test('who can be assigned is asked once, in one request', async () => {
    const { repository, usage } = await start({ people: { anna: 'write', bo: 'triage', cy: 'read' } });
    expect(await repository.live.assignable(['ann', 'Bo', 'cy', 'anna'])).toEqual(['Bo', 'anna']);
    expect([await repository.live.assignable(['bo']), usage.requests]).toEqual([['bo'], 1]);
  });

  test.each([
    ['all its pages', { members: 'read' }, 'o/big', many(120, String)],
    ['no such team', { members: 'read' }, 'o/none', null],
    ['a token that cannot see it', {}, 'o/big', null],
  ])('a team: %s', async (_, permissions, team, members) => {
    const reads = await live({ teams: { 'o/big': many(120, String) }, permissions });
    expect(await reads.teamMembers(team)).toEqual(members);
  });

  test('blame of a file that is there, beside one that is not', async () => {
    const ranges = [
      { from: 1, to: 4, author: 'ann', at: day(1) },
      { from: 5, to: 5, at: day(2) },
    ];
    const reads = await live({ blame: { 'a.js': ranges } });
    expect(await Promise.all([reads.blame('a.js'), reads.blame('b.js')])).toEqual([
      [
        { firstLine: 1, lastLine: 4, author: 'ann', at: day(1) },
        { firstLine: 5, lastLine: 5, author: null, at: day(2) },
      ],
      [],
    ]);
  });

  const commit = { kind: 'commit', author: 'ann', title: 'Fix', at: day(1) };
  const merged = { kind: 'pull-request', author: 'bo', title: 'Add', at: day(2) };
  test.each([
    ['both kinds', undefined, [merged, commit]],
    ['commits alone if pull requests are hidden', { contents: 'read' }, [commit]],
  ])('recent work: %s', async (_, permissions, expected) => {
    const pull = { pull_request: {}, user: 'bo', title: 'Add' };
    const issues = [
      { ...pull, merged: true, closed_at: day(2) },
      { ...pull, state: 'closed' },
    ];
    expect(await (await live({ commits: [commit], issues, permissions })).recentContributions(5)).toEqual(
      expected,
    );
  });
});

test.each([
  ['a repository', { 'a/b/c.js': '', 'd.md': '' }],
  ['an empty repository', {}],
])('the file paths of %s', async (_, files) => {
  expect(await (await live({ files })).filePaths()).toEqual(Object.keys(files));
});

test('the rendered body', async () => {
  const reads = await live({ issues: [{ body_html: '<img src="signed">' }] });
  expect([await reads.bodyHtml(1), await reads.bodyHtml(2)]).toEqual(['<img src="signed">', null]);
});
