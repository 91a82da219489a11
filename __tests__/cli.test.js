import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, planSnapshot, projectRoot, runCli } from './support/bundle.js';
import { dataPath, describeWithData } from './support/data.js';
import { startGitHub } from './support/github-server.js';

const { version, scripts } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
const demo = scripts.start.split(' ').slice(2);

test('"npm start" triages the demo, and gives each operation its reason', async () => {
  const { status, stdout } = await runCli(demo, { cwd: projectRoot });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^ {2}add-label +priority\/high +priority: "No and the platform is unusable" × "All"$/m,
  );
  expect(stdout).toMatch(/^ {2}close +not-planned +rule no-reply: /m);
  expect(stdout).toMatch(/^ {2}held +add-label priority\/low +priority\/high stays, as a person put it on$/m);
  expect(stdout).not.toContain('\x1b');
  expect((await runCli(demo, { cwd: projectRoot, env: { FORCE_COLOR: '1' } })).stdout).toContain(
    '\x1b[32madd-label',
  );
});

test('--version and --help', async () => {
  expect(await runCli(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await runCli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('validate') });
  expect(await runCli(['run', '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--snapshot FILE'),
  });
});

test.each([
  ['rnu', 'Did you mean "run"?'],
  ['run', 'Give either --repo OWNER/NAME or --snapshot FILE'],
  ['run --snapshto a', 'Did you mean --snapshot?'],
  ['run --snapshot --json', '--snapshot needs a value'],
  ['run --snapshot a.jsonl --apply=false', '--apply takes no value'],
  ['run --snapshot a.jsonl --apply', 'A snapshot cannot be written to'],
  ['run --snapshot a.jsonl --now tomorrow', '--now cannot be "tomorrow"'],
  ['run --snapshot a.jsonl 12 abc', 'cannot be "abc"'],
  ['run --snapshot a.jsonl --root nowhere', 'which does not exist'],
  ['run --snapshot a.jsonl', 'There is no .github/triage.yml in this folder'],
  ['run --repo o/r', 'There is no GitHub token'],
  ['run --repo nope', 'Write owner/name'],
  ['run --dry-run', 'without --apply, it is a dry run'],
  ['import --dry-run', 'without --write, it is a dry run'],
  ['run a.jsonl', 'Did you mean --snapshot a.jsonl?'],
  ['explain 1 o/r', 'Did you mean --repo o/r?'],
  ['validate mine.yml', 'Did you mean --config mine.yml?'],
  ['validate --config mine.yml', 'There is no mine.yml in this folder. Check the path.'],
  ['snapshot extra', 'does not take "extra"'],
])('"triage %s" is bad usage', async (line, message) => {
  const { status, stdout, stderr } = await runCli(line.split(' '), {
    cwd: folderWith({ 'a.jsonl': '{"number":1,"title":"A"}' }),
  });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

test('a null body is an ordinary issue, and a number that is not there is a failed run', async () => {
  const records = [{ number: 1, title: 'A', body: null }];
  const { json } = await planSnapshot('rules: [{ if: empty(body), add: empty }]', records);
  expect(json).toMatchObject({
    version: 1,
    repository: null,
    items: [{ form: { template: null, fields: {} }, operations: [{ label: 'empty' }] }],
  });
  expect((await planSnapshot('', records, { args: [2] })).status).toBe(1);
});

test('a sweep says that "since" left items out, and a run on named items does not', async () => {
  const run = (...args) => planSnapshot('since: 2026-12-01', [{ number: 1, title: 'A' }], { args });
  expect(await run()).toMatchObject({
    json: { items: [] },
    stderr: expect.stringContaining('Items opened before 2026-12-01 are left out'),
  });
  expect(await run(1)).toMatchObject({ json: { items: [{ number: 1 }] }, stderr: '' });
});

test("a run says when it uses the repository's config for want of a local one", async () => {
  const files = { '.github/triage.yml': 'rules: [{ add: a }]' };
  const github = await startGitHub({ files, issues: [{ number: 1, title: 'A' }] });
  const run = (cwd) => runCli(['run', 1, '--repo', 'o/r'], { cwd, servers: [github] });
  const [remote, local] = [await run(folderWith()), await run(folderWith(files))];
  await github.close();
  expect(remote.stderr).toMatch(/There is no config in this folder, so the one in .*o\/r.* is used/);
  expect(local).toMatchObject({ stderr: '', stdout: expect.stringContaining('request, no model call.') });
});

test("the triaged repository's own config may not say where the OpenAI key goes", async () => {
  // With no question, nothing is sent there in any case.
  const files = { '.github/triage.yml': 'model:\n  openai: { base-url: "https://models.invalid/v1" }' };
  const github = await startGitHub({ files });
  const run = (cwd, env) => runCli(['run', '--repo', 'o/r'], { cwd, env, servers: [github] });
  const key = { OPENAI_API_KEY: 'a-key-for-tests' };
  const runs = await Promise.all([run(folderWith(), key), run(folderWith(files), key), run(folderWith())]);
  await github.close();
  expect(runs.map(({ status }) => status)).toEqual([2, 0, 0]);
  expect(runs[0].stderr).toMatch(/triage.yml:2: .*OpenAI key to models.invalid/);
});

test('"import" points from actions/stale to the preset', async () => {
  const cwd = folderWith({ '.github/workflows/old.yml': '- uses: actions/stale@v9' });
  expect((await runCli(['import'], { cwd })).stderr).toMatch(/old\.yml uses actions\/stale.*preset:stale/);
});

describeWithData("Quarkus's backlog", () => {
  test('all 932 open issues are planned', async () => {
    const { json } = await runCli([
      'run',
      '--root',
      dataPath('quarkus'),
      '--snapshot',
      dataPath('issues', 'quarkus.jsonl.gz'),
      '--json',
    ]);
    expect(json.items.filter(({ status }) => status === 'planned')).toHaveLength(932);
    const labelsOf = (number) =>
      json.items.find((item) => item.number === number).operations.flatMap(({ label }) => label ?? []);
    expect([28143, 30249, 27628].map(labelsOf)).toEqual([
      ['env/windows', 'triage/needs-reproducer'],
      ['env/windows'],
      [],
    ]);
  });
});
