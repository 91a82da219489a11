// A GitHub on loopback, for tests and benchmarks. It runs in your process, so start a bundle with `spawn`,
// never `spawnSync`.
//
//   const github = await startGitHub({      // all optional
//     repository: 'o/r',
//     issues: [{ number: 1, title: 'Crash', labels: ['bug'], user: 'ann' }],  // snapshot or shared-data records
//     labels: ['bug', { name: 'docs', color: '0075ca' }],
//     files: { '.github/triage.yml': 'version: 1' },       // text, a Buffer or { link }; on `main`
//     refs: { release: { 'a.txt': '…' } },                 // other branches and commits, each whole
//     people: { ann: 'write' },      // roles. Without it anyone can be assigned, and everyone has `read`
//     types, teams, commits, blame,  // see github/repository.js
//     repositories: { 'o/other': { files } },
//     viewer: 'ann', permissions: { issues: 'read' },      // of `github.token`; or `github.addToken({…})`
//     scopes: ['repo'],                                    // makes it a classic token
//     now: '2026-12-21T12:00:00Z', latency: 100, faults: { rate: 0.2, seed: 1 }, oldServer: true,
//   });
//   github.env                       // GITHUB_API_URL, GITHUB_GRAPHQL_URL, GITHUB_REPOSITORY, GITHUB_TOKEN
//   github.settings                  // the same, for `connectGitHub`
//   const number = github.as('ann').open({ title, body }); // .label(number, 'bug') and all of github/person.js
//   github.issue(number)             // { state, labels, comments: [{ id, user, body }], assignees, … }
//   github.advance('3d'); github.now()                     // each act also moves the clock one second
//   github.requests; github.writes; github.takeWrites()    // [{ method, path, body, status }]
//   github.fail('lost-reply', { on: /POST .*comments/ })   // kinds: github/faults.js
//   github.before(/POST .*labels/, () => github.as('ann').delete(number))
//   await github.close();            // throws if a request or a reply broke GitHub's published schemas
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Clock } from './github/clock.js';
import { Faults } from './github/faults.js';
import { answerGraphql } from './github/graphql.js';
import { Person } from './github/person.js';
import { Repository, viewOf } from './github/repository.js';
import { answerRest, OPERATIONS } from './github/rest.js';
import { graphqlSchema, restContract } from './github/schemas.js';

const WORKFLOW_PERMISSIONS = { contents: 'read', issues: 'write', 'pull-requests': 'write' };

export async function startGitHub(options = {}) {
  const { repository: name = 'o/r', repositories = {}, latency = 0, oldServer = false } = options;
  const clock = new Clock(options.now);
  const all = Object.entries({ [name]: options, ...repositories }).map(
    ([each, seed]) => new Repository(each, seed, clock),
  );
  const world = {
    clock,
    oldServer,
    teams: options.teams ?? {},
    schema: graphqlSchema(oldServer),
    contract: restContract(OPERATIONS),
    violations: [],
    find: (wanted) => all.find((repository) => repository.answersTo(wanted)),
  };
  const tokens = new Map();
  const faults = new Faults(clock, options.faults);

  function answer(request) {
    const token = tokens.get(request.token);
    if (!token) return { status: 401, body: { message: 'Bad credentials' } };
    try {
      const reply = (request.path === '/graphql' ? answerGraphql : answerRest)(world, token, request);
      if (request.isWrite && reply.status < 300) github.writes.push(request);
      return reply;
    } catch (error) {
      world.violations.push(`${request.method} ${request.path}: ${error.message}`);
      return { status: 400, body: { message: `The test server objects: ${error.message}` } };
    }
  }

  const server = createServer(async (incoming, outgoing) => {
    const request = await readRequest(incoming);
    if (!request) return;
    github.requests.push(request);
    const due = github.latency > 0 && sleep(github.latency);
    const reply = faults.apply(request, () => answer(request));
    request.status = reply.status;
    const text = reply.body === undefined ? '' : JSON.stringify(reply.body);
    await due;
    if (reply.connection === 'hang') return;
    if (reply.connection === 'drop') return void outgoing.destroy();
    outgoing.writeHead(reply.status, {
      date: new Date(clock.now).toUTCString(),
      ...(text && { 'content-type': 'application/json; charset=utf-8' }),
      ...reply.headers,
    });
    if (reply.connection === 'cut') outgoing.write(text.slice(0, text.length / 2), () => outgoing.destroy());
    else outgoing.end(text);
  });
  server.keepAliveTimeout = 60_000;
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  server.unref();
  const apiUrl = (world.url = `http://127.0.0.1:${server.address().port}`);
  const graphqlUrl = `${apiUrl}/graphql`;

  function addToken({ viewer = 'github-actions[bot]', permissions = WORKFLOW_PERMISSIONS, scopes } = {}) {
    const token = `test-token-${tokens.size + 1}`;
    tokens.set(token, { viewer, permissions, scopes });
    return token;
  }

  const token = addToken(options);
  const github = {
    apiUrl,
    graphqlUrl,
    token,
    repository: name,
    latency,
    settings: { token, repository: name, apiUrl, graphqlUrl },
    env: {
      GITHUB_API_URL: apiUrl,
      GITHUB_GRAPHQL_URL: graphqlUrl,
      GITHUB_REPOSITORY: name,
      GITHUB_TOKEN: token,
    },
    requests: [],
    /** The requests that GitHub carried out, whether or not their reply arrived. */
    writes: [],
    violations: world.violations,
    takeWrites: () => github.writes.splice(0),
    addToken,
    /** From now on the token is a bad one, as when it expires. */
    revoke: (revoked = token) => tokens.delete(revoked),
    /** A repository's state, to read or to change: `github.state().setFiles({…})`. */
    state: (repository = name) => world.find(repository),
    as: (login, repository = name) => new Person(world, world.find(repository), login),
    issue: (number, repository = name) => viewOf(world.find(repository).item(number)),
    issues: (repository = name) => world.find(repository).present().map(viewOf),
    labels: (repository = name) => [...world.find(repository).labels.values()],
    now: () => new Date(clock.now).toISOString(),
    setTime: (time) => clock.set(time),
    advance: (duration) => clock.advance(duration),
    fail: (kind, how) => faults.script(kind, how),
    before: (on, act) => faults.before(on, act),
    /** Changes the seeded faults. Without an argument it ends them. */
    setFaults: (seeded) => faults.seed(seeded),
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
      if (world.violations.length > 0)
        throw new Error(`GitHub's schemas were broken:\n${[...new Set(world.violations)].join('\n')}`);
    },
  };
  return github;
}

async function readRequest(incoming) {
  const chunks = [];
  try {
    for await (const chunk of incoming) chunks.push(chunk);
  } catch {
    // The client was killed half way.
    return undefined;
  }
  const { pathname: path, searchParams } = new URL(incoming.url, 'http://127.0.0.1');
  const text = Buffer.concat(chunks).toString();
  return {
    method: incoming.method,
    path,
    query: Object.fromEntries(searchParams),
    body: text ? JSON.parse(text) : undefined,
    token: incoming.headers.authorization?.replace(/^(token|bearer) /i, ''),
    isWrite: incoming.method !== 'GET' && path !== '/graphql',
  };
}
