import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const bundle = resolve(process.argv[2] ?? here('../../dist'));

export const scratch = mkdtempSync(join(tmpdir(), 'triage-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const PEAK = join(scratch, 'peak');
const REPORT_PEAK = join(scratch, 'peak.cjs');
writeFileSync(
  REPORT_PEAK,
  `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(PEAK)}, String(process.resourceUsage().maxRSS)));`,
);

/** Times a whole process, and counts what it asked of the servers. `weigh` reads its peak memory, at a small cost. */
async function measure(args, { github, model, env, weigh }) {
  const count = () => [github?.requests.length ?? 0, model?.requests.length ?? 0, model?.bytes ?? 0];
  const before = count();
  const started = performance.now();
  const child = spawn(process.execPath, [...(weigh ? ['--require', REPORT_PEAK] : []), ...args], {
    cwd: scratch,
    env: { ...github?.env, ...model?.env, ...env },
  });
  const output = Promise.all([child.stdout.toArray(), child.stderr.toArray()]);
  const status = await new Promise((done) => child.on('exit', done));
  const ms = performance.now() - started;
  const text = (await output).flat().join('');
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${text.slice(-2000)}`);
  const [requests, calls, bytes] = count().map((now, index) => now - before[index]);
  return { ms, requests, calls, bytes, text, megabytes: weigh && Number(readFileSync(PEAK, 'utf8')) / 1024 };
}

export const timeFloor = (numbers, { write, ...servers }) =>
  measure([here('floor.js'), ...numbers.map(String)], { ...servers, env: write ? { WRITE: '1' } : {} });

export const timeCli = (...args) => measure([join(bundle, 'cli.js'), ...args], {});

/** As the runner starts it, with no checkout. */
export function timeAction({ event = 'workflow_dispatch', payload = {}, inputs = {}, ...servers }) {
  const file = (name, text = '') => (writeFileSync(join(scratch, name), text), join(scratch, name));
  const env = {
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: file('event.json', JSON.stringify(payload)),
    GITHUB_OUTPUT: file('output'),
    GITHUB_STEP_SUMMARY: file('summary'),
    GITHUB_WORKSPACE: mkdtempSync(join(scratch, 'workspace-')),
    ...Object.fromEntries(
      Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]),
    ),
  };
  return measure([join(bundle, 'action.js')], { ...servers, env });
}

/** Runs the contenders in turn, so that a slow moment hits them alike, and gives each one's median run. */
export async function medians(rounds, ...contenders) {
  const runs = contenders.map(() => []);
  // The first round only warms up the servers.
  for (let round = 0; round <= rounds; round++)
    for (const [index, contender] of contenders.entries()) runs[index].push(await contender(round));
  return runs.map((each) => each.slice(1).sort((left, right) => left.ms - right.ms)[rounds >> 1]);
}
