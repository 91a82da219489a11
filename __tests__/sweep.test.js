import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { sweepOrder } from '../src/run/backlog.ts';
import { folderWith, runAction } from './support/bundle.js';
import { fuzzOptions } from './support/fuzz.js';
import { startGitHub } from './support/github-server.js';
import { seededFaults, startModelServer } from './support/model-server.js';

const CONFIG = `
questions: { spam: Is this spam? }
groups: { state: { labels: [new, junk], initial: new } }
rules:
  - { name: seen, add: seen }
  - { name: spam, if: spam and not has_label("junk"), add: junk, comment: Closing as spam., close: true }
  - { name: hello, if: number mod 3 == 0, comment: Hello., assign: ann }
`;
const open = (count, fields) =>
  Array.from({ length: count }, (_, index) => ({
    number: index + 1,
    title: `${index % 2 ? 'Buy pills' : 'Crash'} ${index}`,
    user: 'reporter',
    ...fields?.(index + 1),
  }));
const answers = (request) => ({ spam: request.user.includes('pills') });

let servers = [];
async function start(issues, { config = CONFIG, faults, fault, ...options } = {}) {
  const github = await startGitHub({ issues, files: { '.github/triage.yml': config }, faults, ...options });
  const model = await startModelServer({ answers, fault });
  servers.push(github, model);
  return { github, model };
}
afterEach(async () => {
  await Promise.all(servers.map((server) => server.close()));
  servers = [];
});

const numbersOf = (plan, status) =>
  plan.items.filter((item) => !status || item.status === status).map((item) => item.number);

test('a sweep takes open items back to `since`; shards share them out; a named item is taken anyway', async () => {
  const issues = open(7, (number) => ({
    created_at: `2026-0${number}-01T00:00:00Z`,
    state: number === 7 ? 'closed' : 'open',
  }));
  const { github } = await start(issues, { config: 'since: 2026-03-01\nrules: [{ add: seen }]' });
  const swept = async (inputs) =>
    numbersOf((await runAction({ github, inputs: { enabled: false, ...inputs } })).plan);
  expect(await swept()).toEqual([3, 4, 5, 6]);
  expect([await swept({ shard: '1/2' }), await swept({ shard: '2/2' })]).toEqual([
    [4, 6],
    [3, 5],
  ]);
  expect(await swept({ 'issue-numbers': '1 7' })).toEqual([1, 7]);
});

test('max-changes defers the rest, which later runs reach', async () => {
  const { github } = await start(open(5), { config: 'rules: [{ add: seen }]' });
  const counts = [];
  for (let run = 0; run < 3; run++) {
    const { outputs } = await runAction({ github, inputs: { 'max-changes': 2 } });
    counts.push(`${outputs.changed}/${outputs.deferred}`);
  }
  expect(counts).toEqual(['2/3', '2/1', '1/0']);
});

test('never-triaged, deferred and changed items go first, and with no state the start moves round', () => {
  const listing = (number, updatedAt = 10) => ({ number, updatedAt });
  const triaged = new Map([
    [1, 30],
    [2, 20],
    [3, 0],
    [4, 20],
  ]);
  expect(sweepOrder([listing(1), listing(2), listing(3), listing(4, 25), listing(5)], triaged, 0)).toEqual([
    3, 4, 5, 2, 1,
  ]);
  const backlog = Array.from({ length: 200 }, (_, index) => listing(index + 1));
  const reached = new Set(
    Array.from({ length: 15 }, (_, turn) => sweepOrder(backlog, new Map(), turn + 1).slice(0, 20)).flat(),
  );
  expect(reached.size).toBe(200);
});

test("another repository is triaged by the workspace's config", async () => {
  const { github } = await start([], { repositories: { 'o/other': { issues: open(2) } } });
  const workspace = folderWith({ '.github/triage.yml': 'rules: [{ add: central }]' });
  const { plan, outputs } = await runAction({ github, workspace, inputs: { repository: 'o/other' } });
  expect([plan.repository, numbersOf(plan, 'applied'), outputs['new-labels']]).toEqual([
    'o/other',
    [1, 2],
    'central',
  ]);
});

test('a deleted or transferred item is skipped, and a failed one fails the step after the others are done', async () => {
  const { github } = await start(
    open(4, (number) => ({
      labels: number === 3 ? Array.from({ length: 99 }, (_, index) => `l${index}`) : [],
    })),
    { config: 'rules: [{ add: seen }]' },
  );
  github.before(/POST .*issues\/1\/labels/, () => github.as('ann').delete(1));
  github.before(/POST .*issues\/2\/labels/, () => github.as('ann').transfer(2));
  github.before(/POST .*issues\/3\/labels/, () => github.as('ann').label(3, 'the hundredth'));
  const { status, plan } = await runAction({ github });
  expect([status, plan.items.map((item) => item.status)]).toEqual([
    1,
    ['skipped', 'skipped', 'failed', 'applied'],
  ]);
});

test('when the model keeps failing the asking ends, and the other rules go on', async () => {
  const { github, model } = await start(open(30), {
    config: `${CONFIG}model: { concurrency: 1, fast: one }`,
    fault: () => 'unavailable',
  });
  const { status, plan, summary } = await runAction({ github, model, inputs: { enabled: false } });
  expect([status, numbersOf(plan, 'deferred').length]).toEqual([0, 30]);
  expect(plan.items.every(({ operations }) => operations.some(({ label }) => label === 'seen'))).toBe(true);
  expect(new Set(model.requests.map((request) => request.user)).size).toBeLessThan(6);
  expect(summary).toMatch(/\d+ GitHub requests, \d+ model calls, \d+ tokens/);
});

test('a long rate limit defers, and is no failure', async () => {
  const { github } = await start(open(3), { config: 'rules: [{ add: seen }]' });
  github.fail('rate-limit', { on: /POST .*labels/, seconds: 3000 });
  const { status, outputs, stdout } = await runAction({ github });
  expect([status, Number(outputs.deferred) > 0]).toEqual([0, true]);
  expect(stdout).toMatch(/::warning::.*rate limit/);
});

test('a cancelled run saves its plan and its answers', async () => {
  const { github, model } = await start(open(40), { config: `${CONFIG}model: { concurrency: 1 }` });
  const onStart = (child) => {
    model.answers = (request) => {
      if (model.requests.length === 5) child.kill('SIGINT');
      return answers(request);
    };
  };
  const { status, plan, workspace } = await runAction({
    github,
    model,
    onStart,
    inputs: { 'db-path': 'db.json' },
  });
  expect([status, plan.items.length, existsSync(join(workspace, 'db.json'))]).toEqual([1, 40, true]);
  expect(numbersOf(plan, 'deferred').length).toBeGreaterThan(20);
  expect(numbersOf(plan, 'failed')).toEqual([]);
});

const { numRuns, seed: firstSeed } = fuzzOptions(2);
const seeds = Array.from({ length: numRuns }, (_, index) => firstSeed + index);

test.concurrent.each(seeds)(
  'with one request in five failing and the process killed at random, runs end as a clean one does (seed %i)',
  async (seed) => {
    const stateOf = (github) =>
      open(6).map(({ number }) => {
        const { state, labels, assignees, comments } = github.issue(number);
        const notes = comments.flatMap(({ body }) => body.match(/"key":"[^"]+"/g)).sort();
        return { state, labels: labels.sort(), assignees, notes };
      });
    const setting = { issues: open(6), files: { '.github/triage.yml': CONFIG } };
    const clean = {
      github: await startGitHub({ ...setting, now: new Date() }),
      model: await startModelServer({ answers }),
    };
    const github = await startGitHub({ ...setting, now: new Date(), faults: { rate: 0.2, seed } });
    const model = await startModelServer({ answers, fault: seededFaults({ seed, rate: 0.2 }) });
    try {
      await runAction(clean);
      const workspace = folderWith();
      const inputs = seed % 2 ? { 'db-path': 'db.json' } : {};
      let finished = false;
      for (let run = 1; run <= 15 && !finished; run++) {
        const killAt = run <= 3 ? github.requests.length + 4 + ((seed * 7 + run * 5) % 9) : Infinity;
        let running;
        github.before(
          () => github.requests.length >= killAt && running.exitCode === null,
          () => running.kill('SIGKILL'),
        );
        const { status, outputs, plan } = await runAction({
          github,
          model,
          workspace,
          inputs,
          onStart: (child) => (running = child),
        });
        // A blocked prompt defers nothing, but it holds operations back.
        finished = status === 0 && outputs.deferred === '0' && plan.items.every(({ held }) => !held.length);
      }
      expect(stateOf(github)).toEqual(stateOf(clean.github));
    } finally {
      await Promise.all([github, model, clean.github, clean.model].map((server) => server.close()));
    }
  },
  120_000,
);
