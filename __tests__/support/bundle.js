// Runs the built bundle as users do. The child gets only the variables given here, so it can reach nothing but the
// servers that a test has started.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Outside the project, where no node_modules can be found. */
const scratch = process.env.TRIAGE_TEST_FOLDER;
const bundle = (name) => join(scratch, 'dist', name);
const manifest = parse(readFileSync(join(projectRoot, 'action.yml'), 'utf8'));

/** A new folder with these files: path → text or bytes. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const jsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

function start(script, args, { env, cwd, onStart, nodeOptions = [] }) {
  const child = spawn(process.execPath, [...nodeOptions, bundle(script), ...args], {
    cwd,
    env: { PATH: scratch, NODE_COMPILE_CACHE: join(scratch, 'compiled'), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  onStart?.(child);
  return new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
}

/** Gives { status, stdout, stderr, json }. `servers` are test servers, whose variables the child gets. */
export async function runCli(args, { cwd = folderWith(), servers = [], env, ...rest } = {}) {
  const result = await start('cli.js', args.map(String), {
    cwd,
    env: Object.assign({}, ...servers.map((server) => server.env), env),
    ...rest,
  });
  return {
    ...result,
    json: args.includes('--json') && result.stdout ? JSON.parse(result.stdout) : undefined,
  };
}

/** Plans snapshot records under a config, and gives what `runCli` does. */
export function planSnapshot(config, records, { files, args = [], ...options } = {}) {
  const cwd = folderWith({ '.github/triage.yml': config, 'items.jsonl': jsonLines(records), ...files });
  return runCli(['run', '--snapshot', 'items.jsonl', '--json', ...args], { cwd, ...options });
}

export const issueEvent = (number, action = 'opened') => ({
  name: 'issues',
  payload: { action, issue: { number } },
});
export const commentEvent = (number, comment = {}) => ({
  name: 'issue_comment',
  payload: { action: 'created', issue: { number }, comment },
});
export const pullEvent = (number, base = 'main', name = 'pull_request_target') => ({
  name,
  payload: { action: 'opened', pull_request: { number, base: { ref: base } } },
});
export const SCHEDULE = { name: 'schedule', payload: {} };

/**
 * Starts the action as the runner does, with action.yml's defaults. `now` sets the child's clock.
 * Gives { status, stdout, stderr, outputs, summary, plan, workspace }.
 */
export async function runAction({
  github,
  model,
  event = SCHEDULE,
  inputs = {},
  env,
  workspace = folderWith(),
  now,
  nodeOptions = [],
  ...rest
}) {
  const runner = folderWith({ 'event.json': JSON.stringify(event.payload), output: '', summary: '' });
  const { GITHUB_TOKEN: token, ...gitHubVariables } = github.env;
  const defaults = Object.fromEntries(
    Object.entries(manifest.inputs).map(([name, input]) => [name, input.default ?? '']),
  );
  const given = { ...defaults, 'github-token': token, ...inputs };
  const variables = {
    ...gitHubVariables,
    ...model?.env,
    ...Object.fromEntries(
      Object.entries(given).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, String(value)]),
    ),
    GITHUB_ACTIONS: 'true',
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: join(runner, 'event.json'),
    GITHUB_OUTPUT: join(runner, 'output'),
    GITHUB_STEP_SUMMARY: join(runner, 'summary'),
    GITHUB_WORKSPACE: workspace,
    ...env,
  };
  const clock =
    now === undefined
      ? []
      : [
          '--import',
          `data:text/javascript,const real=Date.now,ahead=${+new Date(now)}-real();Date.now=()=>real()+ahead`,
        ];
  const result = await start('action.js', [], {
    cwd: workspace,
    env: variables,
    nodeOptions: [...clock, ...nodeOptions],
    ...rest,
  });
  const written = readFileSync(variables.GITHUB_OUTPUT, 'utf8').matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]));
  const plan =
    outputs.plan && existsSync(outputs.plan) ? JSON.parse(readFileSync(outputs.plan, 'utf8')) : undefined;
  return { ...result, outputs, summary: readFileSync(join(runner, 'summary'), 'utf8'), plan, workspace };
}
