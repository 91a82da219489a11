// The command line as npm installs it, away from the checkout and with no network.
import { execFile } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { folderWith, projectRoot } from './support/bundle.js';

const env = {
  PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
  HOME: folderWith(),
  npm_config_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

const copy = folderWith();
for (const path of ['package.json', 'README.md', 'LICENSE', 'action.yml', 'schemas', 'docs', 'examples'])
  cpSync(join(projectRoot, path), join(copy, path), { recursive: true });
cpSync(join(process.env.TRIAGE_TEST_FOLDER, 'dist'), join(copy, 'dist'), { recursive: true });

async function expectToWork(source) {
  const prefix = folderWith({
    '.github/triage.yml': 'extends: preset:lifecycle',
    'a.json': '[{"number":1,"title":"A"}]',
  });
  await run(prefix, 'npm', 'install', '--global', '--prefix', prefix, source);
  expect(await run(prefix, join(prefix, 'bin/triage'), 'run', '--snapshot', 'a.json')).toMatch(
    /add-label +triage\/needs-triage/,
  );
}

test('npm pack holds only what is needed, and works when installed', async () => {
  const destination = folderWith();
  const [{ filename, files }] = JSON.parse(
    await run(copy, 'npm', 'pack', '--json', '--pack-destination', destination),
  );
  expect(new Set(files.map(({ path }) => path.split('/')[0]))).toEqual(
    new Set(['LICENSE', 'README.md', 'action.yml', 'dist', 'package.json', 'schemas']),
  );
  await expectToWork(join(destination, filename));
});

test('it works when installed from a git address', async () => {
  await run(copy, 'git', 'init', '--quiet');
  await run(copy, 'git', 'add', '.');
  await run(
    copy,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-qm',
    'Test',
  );
  await expectToWork(`git+${pathToFileURL(copy)}`);
});

test("the bundles come with their libraries' notices", () => {
  const notices = readFileSync(join(copy, 'dist/licenses.txt'), 'utf8');
  for (const name of ['@actions/core', '@google/genai', 'ajv', 'filtrex', 'minimatch', 'yaml'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  expect(notices).toMatch(/^ical\.js .*\nLicence: MPL-2\.0\nSource: .*\n\nMozilla Public License/m);
});
