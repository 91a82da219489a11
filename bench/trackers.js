// The public trackers under TRIAGE_DATA, and the built command line run on them as a user runs it.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

const HISTORY_SHARE = 0.8;
const project = fileURLToPath(new URL('..', import.meta.url));
const REPORT_USAGE =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,JSON.stringify(process.resourceUsage())))';

let scratch;

export const dataFile = (set) => resolve(process.env.TRIAGE_DATA, 'issues', `${set}.jsonl.gz`);
export const builtCommandLine = () => join(scratch, 'dist/cli.js');
export const ratio = (part, whole) => (part / whole).toFixed(3);

export function readRecords(set) {
  return gunzipSync(readFileSync(dataFile(set)))
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** The oldest 80% and the newest 20%. */
export function splitByAge(records) {
  const cut = Math.floor(records.length * HISTORY_SHARE);
  return [records.slice(0, cut), records.slice(cut)];
}

/** Without anything that people did later. */
export function asOpened({ number, title, body, created_at, user, author_association }) {
  return { number, title, body, created_at, user, author_association };
}

/** Each copy follows the last in time, and has long words of its own, so that the vocabulary grows too. */
export function repeated(records, copies) {
  const span = Date.parse(records.at(-1).created_at) - Date.parse(records[0].created_at) + 1000;
  return Array.from({ length: copies }, (_, copy) => {
    const vary = (text) => (copy ? text.replace(/\w{10,}/g, `$&${'qxzjkvwyb'[copy - 1]}`) : text);
    const shift = (time) => time && new Date(Date.parse(time) + copy * span).toISOString();
    const renumber = (number) => number && number + copy * 1e5;
    return records.map((record) => ({
      ...record,
      number: renumber(record.number),
      duplicate_of: renumber(record.duplicate_of),
      title: vary(record.title),
      body: vary(record.body ?? ''),
      created_at: shift(record.created_at),
      closed_at: shift(record.closed_at),
    }));
  }).flat();
}

/**
 * A folder with a config, the set's issue forms if it has any, and a snapshot: `records`, or else the set's own file.
 * The function that it returns runs a command there with --json, and gives { json, cost }.
 */
export function commandLineOn(set, config, records) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  const forms = join(process.env.TRIAGE_DATA, set, '.github/ISSUE_TEMPLATE');
  mkdirSync(join(folder, '.github'));
  if (existsSync(forms)) cpSync(forms, join(folder, '.github/ISSUE_TEMPLATE'), { recursive: true });
  writeFileSync(join(folder, '.github/triage.yml'), JSON.stringify(config));
  const snapshot = records ? join(folder, 'issues.jsonl') : dataFile(set);
  if (records) writeFileSync(snapshot, records.map((record) => JSON.stringify(record)).join('\n'));

  return (...words) => {
    const args = [...words.map(String), '--snapshot', snapshot, '--json'];
    const started = performance.now();
    const { status, output } = spawnSync(
      process.execPath,
      ['--import', REPORT_USAGE, builtCommandLine(), ...args],
      // No variables, so that no model key is found.
      { cwd: folder, env: {}, maxBuffer: 2 ** 30, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] },
    );
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`triage ${words[0]} failed on ${set}:\n${output[2]}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
    const cpu = (userCPUTime + systemCPUTime) / 1e6;
    return {
      json: JSON.parse(output[1]),
      cost: `${seconds.toFixed(1)} s (${cpu.toFixed(1)} s of CPU), ${maxRSS >> 10} MB`,
    };
  };
}

/** Builds the bundle, then runs the parts that the arguments name, or all of them. */
export async function benchmark(parts) {
  if (!process.env.TRIAGE_DATA) return console.log('Skipped, as TRIAGE_DATA is not set.');
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown)
    throw new Error(`There is no part "${unknown}". Name any of: ${Object.keys(parts).join(', ')}.`);
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  scratch = mkdtempSync(join(tmpdir(), 'triage-bench-'));
  try {
    const build = ['--import', 'tsx', 'scripts/bundle.ts', join(scratch, 'dist')];
    execFileSync(process.execPath, build, { cwd: project });
    for (const name of names) await parts[name]();
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
