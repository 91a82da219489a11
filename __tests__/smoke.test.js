// The smoke test itself, against the loopback servers. The child gets only their variables.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

let github, model;
beforeEach(async () => {
  github = await startGitHub({ issues: [{ title: 'Not ours' }], viewer: 'ann' });
  model = await startModelServer({ answers: { bug: true, harm: 3 } });
});
afterEach(() => Promise.all([github.close(), model.close()]));

function smoke(args, env) {
  const cli = join(process.env.TRIAGE_TEST_FOLDER, 'dist/cli.js');
  const options = { cwd: projectRoot, env: { ...github.env, ...model.env, ...env } };
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      ['--import', 'tsx', 'scripts/smoke.ts', '--cli', cli, ...args],
      options,
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test.each([
  ['no repository is named, though GITHUB_REPOSITORY is set', [], {}, /No scratch repository/],
  ['there is no token', ['--scratch', 'o/r'], { GITHUB_TOKEN: '' }, /GITHUB_TOKEN is not set/],
])('it does nothing if %s', async (_, args, env, message) => {
  expect(await smoke(args, env)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect([github.requests, model.requests]).toEqual([[], []]);
});

test('it passes every step, and touches only its own issues', async () => {
  const before = github.issue(1);
  const { status, stdout } = await smoke(['--scratch', 'o/r']);
  expect([stdout, status]).toEqual([expect.stringMatching(/^(ok .*\n){9}$/), 0]);
  expect(new Set(model.requests.map((request) => request.model)).size).toBe(2);
  expect(github.issues()).toMatchObject([before, { state: 'closed' }, { state: 'closed' }]);
}, 60_000);

test('it fails at a step that goes wrong, and still closes its issues', async () => {
  const { status, stdout } = await smoke(['--scratch', 'o/r'], { GEMINI_API_KEY: 'a-mistyped-key' });
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/FAILED +the fast model.*refused the API key.*skipped/s),
  ]);
  expect(github.issues().map(({ state }) => state)).toEqual(['open', 'closed', 'closed']);
}, 60_000);
