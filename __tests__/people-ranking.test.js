import * as fc from 'fast-check';
import { buildPeopleIndex } from '../src/history/people/people-index.ts';
import { rankPeople } from '../src/history/people/ranking.ts';
import { fuzzOptions } from './support/fuzz.js';

const DAY = 86_400_000;
const issue = (number, title, more) => ({
  number,
  title,
  text: '',
  createdAt: number * DAY,
  author: 'visitor',
  authorIsMaintainer: false,
  assignees: [],
  closedBy: null,
  labels: [],
  ...more,
});
const HISTORY = [
  issue(1, 'Backup fails on large tables', { assignees: ['ann'], labels: ['db'] }),
  issue(2, 'Button colour is wrong', { assignees: ['bo'], labels: ['ui'] }),
  issue(3, 'Login token expires early', { closedBy: 'cy' }),
  issue(4, 'Printer jams', { author: 'di', closedBy: 'di' }),
  issue(5, 'Printer smokes', { closedBy: 'stale[bot]' }),
];
const CHANGES = [{ name: 'abc1234', title: 'Speed up the exporter', text: '', author: 'ed', createdAt: DAY }];
const rank = (query, options) => rankPeople(buildPeopleIndex(HISTORY, CHANGES).evidenceFor(query), options);

test.each([
  ['a similar issue', issue(9, 'Backup hangs'), 'ann', 'handled similar issues (#1)'],
  ['a label', issue(9, 'Odd', { labels: ['UI'] }), 'bo', 'has handled UI issues'],
  ['closing, where few issues are assigned', issue(9, 'Token rejected'), 'cy', 'handled similar issues (#3)'],
  ['a similar commit', issue(9, 'Exporter crashes'), 'ed', 'wrote similar changes (abc1234)'],
  [
    'having opened it',
    issue(9, 'Odd', { author: 'bo' }),
    'bo',
    'opened the issue and works on this repository',
  ],
  [
    "an insider's mention",
    issue(9, 'Odd', { author: 'bo', text: 'cc @Ann' }),
    'ann',
    'is named in the issue',
  ],
])('a person is found by %s', (_, query, login, reason) => {
  const [best] = rank(query);
  expect([best.login.toLowerCase(), best.reasons[0]]).toEqual([login, reason]);
});

test('bots, strangers and people who closed their own issue are not ranked', () => {
  expect(
    rank(issue(9, 'Printer'))
      .map(({ login }) => login)
      .sort(),
  ).toEqual(['ann', 'bo', 'cy', 'ed']);
});

test("a stranger's mention counts for nothing", () => {
  expect(rank(issue(9, 'Odd', { text: '@ann' }))).toEqual(rank(issue(9, 'Odd', { text: 'ann' })));
});

test('within a team, load outweighs a better fit', () => {
  const first = (load) =>
    rank(issue(9, 'Backup hangs'), {
      members: ['new', 'ann'],
      loadOf: (login) => (login === 'ann' ? load : 0),
    })[0].login;
  expect([first(0), first(2)]).toEqual(['ann', 'new']);
});

test('how an issue ended plays no part in its own ranking', () => {
  const login = fc.constantFrom('ann', 'bo', 'zed');
  const query = issue(9, 'Backup button', { author: 'zed', labels: ['db'] });
  const expected = rank(query);
  fc.assert(
    fc.property(fc.array(login), fc.option(login), (assignees, closedBy) => {
      const index = buildPeopleIndex([...HISTORY, { ...query, assignees, closedBy }], CHANGES);
      expect(rankPeople(index.evidenceFor(query))).toEqual(expected);
    }),
    fuzzOptions(10),
  );
});
