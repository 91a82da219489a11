import { startGitHub } from './support/github-server.js';

const query = (fields) => [
  'POST',
  '/graphql',
  { query: `{ repository(owner: "o", name: "r") { ${fields} } }` },
];
const ISSUE = '/repos/o/r/issues/1';

test.each([
  ['an unknown field', query('issue(number: 1) { heading }'), /Cannot query field "heading"/],
  ['a page of 101', query('labels(first: 101) { nodes { name } }'), /from 1 to 100/],
  ['a field that it does not model', query('forkCount'), /does not model Repository.forkCount/],
  ['a wrong value', ['PATCH', ISSUE, { state_reason: 'not-planned' }], /state_reason/],
  ['an unknown property', ['PATCH', ISSUE, { duplicate_of: 1 }], /duplicate_of/],
  ['an unknown parameter', ['GET', `${ISSUE}/comments?after=1`], /after/],
  ['replacing the labels', ['PATCH', ISSUE, { labels: ['a'] }], /replace the whole set/],
  ['an unknown route', ['DELETE', ISSUE], /no such route/],
  ['its own bad reply', ['GET', '/repos/o/r/issues/2'], /the 200 breaks the schema: \/title/],
])('the test server fails a test for %s', async (_, [method, path, body], message) => {
  const github = await startGitHub({ issues: [{}, { title: 7 }] });
  const headers = { authorization: `token ${github.token}` };
  await fetch(github.apiUrl + path, { method, headers, body: JSON.stringify(body) });
  await expect(github.close()).rejects.toThrow(message);
});
