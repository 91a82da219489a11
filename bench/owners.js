// How often a real assignee is among the first three suggested, with no model. Run: node bench/owners.js [cli.js]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

const HISTORY_SHARE = 0.8;
const cli = resolve(process.argv[2] ?? fileURLToPath(new URL('../dist/cli.js', import.meta.url)));

function load(set) {
  const text = gunzipSync(
    readFileSync(join(process.env.TRIAGE_DATA, 'issues', `${set}.jsonl.gz`)),
  ).toString();
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Plans the newer issues as if they had just been opened. Gives the suggestions by number, and the time. */
function suggest(history, newer, { withLabels }) {
  const folder = mkdtempSync(join(tmpdir(), 'triage-owners-'));
  const opened = newer.map(({ number, title, body, created_at, user, author_association, labels }) => ({
    ...{ number, title, body, created_at, user, author_association },
    labels: withLabels ? labels : [],
  }));
  try {
    mkdirSync(join(folder, '.github'));
    writeFileSync(join(folder, '.github/triage.yml'), 'owners: {}\n');
    writeFileSync(join(folder, 'issues.json'), JSON.stringify([...history, ...opened]));
    const started = performance.now();
    const plan = execFileSync(process.execPath, [cli, 'run', '--snapshot', 'issues.json', '--json'], {
      cwd: folder,
      maxBuffer: 2 ** 28,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const seconds = (performance.now() - started) / 1000;
    const logins = JSON.parse(plan).items.map(({ number, owners }) => [
      number,
      owners.map(({ login }) => login),
    ]);
    return { suggestions: new Map(logins), seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function mostFrequent(history) {
  const counts = new Map();
  for (const login of history.flatMap(({ assignees }) => assignees))
    counts.set(login, (counts.get(login) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1]).map(([login]) => login);
}

function score(newer, suggestionsFor) {
  const assigned = newer.filter(({ assignees }) => assignees.length > 0);
  const byOthers = assigned.filter(({ assignees, user }) => !assignees.includes(user?.login));
  const rate = (issues, top) => {
    const hits = issues.filter((issue) =>
      suggestionsFor(issue)
        .slice(0, top)
        .some((login) => issue.assignees.includes(login)),
    );
    return `${(hits.length / issues.length).toFixed(3)} of ${issues.length}`;
  };
  return {
    'top 3': rate(assigned, 3),
    'top 3, not self-assigned': rate(byOthers, 3),
    first: rate(assigned, 1),
  };
}

function measure(set) {
  const records = load(set);
  const cut = Math.floor(records.length * HISTORY_SHARE);
  const [history, newer] = [records.slice(0, cut), records.slice(cut)];
  const frequent = mostFrequent(history);
  const rows = { [`${set}, most frequent`]: score(newer, () => frequent) };
  for (const withLabels of [false, true]) {
    const { suggestions, seconds } = suggest(history, newer, { withLabels });
    rows[`${set}, ${withLabels ? 'with' : 'no'} labels`] = {
      ...score(newer, ({ number }) => suggestions.get(number)),
      run: `${suggestions.size} issues in ${seconds.toFixed(1)} s`,
    };
  }
  return rows;
}

if (process.env.TRIAGE_DATA) {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  console.table({ ...measure('rust'), ...measure('raku-doc') });
} else console.log('Skipped, as TRIAGE_DATA is not set: the accuracy of owners.');
