// Accuracy, time and memory of duplicate search with no model. Run: npx tsx bench/duplicates.js
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lexicalCandidates } from '../src/features/duplicates/candidates.ts';
import { DEFAULT_MAX_LINKS } from '../src/features/duplicates/defaults.ts';
import { linksByText } from '../src/features/duplicates/links.ts';
import { historyOf } from '../src/history/history.ts';
import { pastIssueOf } from '../src/history/past-issue.ts';
import { buildSimilarityIndex } from '../src/history/similarity/similarity-index.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';

/** The weights were fitted on this share of rust's queries, the oldest. */
const TUNED_SHARE = 0.6;

const share = (list, test) => (list.filter(test).length / list.length).toFixed(3);
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

const dataFile = (set) => resolve(process.env.TRIAGE_DATA, 'issues', `${set}.jsonl.gz`);
const load = (set) => readSnapshot(dataFile(set)).map((item) => pastIssueOf(item, []));

/** Links join issues into groups. A query is a marked duplicate with an older member in its group. */
function groupsOf(issues) {
  const parents = new Map();
  const groupOf = (number) => (parents.has(number) ? groupOf(parents.get(number)) : number);
  for (const { number, item } of issues) {
    if (item.duplicateOf && groupOf(number) !== groupOf(item.duplicateOf))
      parents.set(groupOf(number), groupOf(item.duplicateOf));
  }
  const seen = new Set();
  const queries = issues.filter(({ number, item }) => {
    const hasOlder = seen.has(groupOf(number));
    seen.add(groupOf(number));
    return item.duplicateOf && hasOlder;
  });
  return { queries, isHit: (query, { number }) => groupOf(number) === groupOf(query.number) };
}

function accuracy(set) {
  const issues = load(set);
  const { queries, isHit } = groupsOf(issues);
  const recall = (name, index, asked) => {
    const ranks = asked.map((query) => index.similar(query, 10).findIndex((match) => isHit(query, match)));
    const figures = [1, 5, 10].map((top) => share(ranks, (rank) => rank >= 0 && rank < top));
    console.log(`${set}, ${name} (${asked.length}): recall@1/5/10 ${figures.join(' / ')}`);
  };
  const index = buildSimilarityIndex(issues);
  recall('all queries', index, queries);
  recall('newest 40%', index, queries.slice(Math.floor(queries.length * TUNED_SHARE)));
  recall(
    'without closing dates',
    buildSimilarityIndex(issues.map((issue) => ({ ...issue, closedAt: null }))),
    queries,
  );
}

/** Every issue through the command line by its number. */
function commandLine(set, folder) {
  const issues = load(set);
  const { queries, isHit } = groupsOf(issues);
  const started = performance.now();
  const numbers = issues.map(({ number }) => String(number));
  const args = [
    'run',
    ...numbers,
    '--snapshot',
    dataFile(set),
    '--config',
    join(folder, 'triage.yml'),
    '--json',
  ];
  const output = execFileSync(process.execPath, [join(folder, 'dist/cli.js'), ...args], {
    cwd: folder,
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const similar = new Map(JSON.parse(output).items.map((item) => [item.number, item.similar]));
  const recall = share(queries, (query) =>
    similar
      .get(query.number)
      .slice(0, 5)
      .some((match) => isHit(query, match)),
  );
  console.log(
    `${set}, all ${issues.length} issues through the command line: ${seconds} s, recall@5 ${recall}`,
  );
}

/** Each issue as if it had just been opened. */
function comments(set) {
  const history = historyOf({ items: readSnapshot(dataFile(set)), isWhole: true }, []);
  const { queries, isHit } = groupsOf(history.issues);
  const links = new Map(
    history.issues.map((issue) => [
      issue,
      linksByText(lexicalCandidates(issue, history), issue.item.body).slice(0, DEFAULT_MAX_LINKS),
    ]),
  );
  const isTold = (issue) => links.get(issue).length > 0;
  const told = queries.filter(isTold);
  const others = history.issues.filter(({ item }) => !item.duplicateOf);
  const inGroup = share(told, (query) => links.get(query).some((link) => isHit(query, link)));
  const exact = share(told, (query) =>
    links.get(query).some(({ number }) => number === query.item.duplicateOf),
  );
  const confirmed = history.issues.filter((issue) => links.get(issue)[0]?.isSame).length;
  const plausible = share(history.issues, (issue) =>
    lexicalCandidates(issue, history).some(({ strength }) => strength !== 'weak'),
  );
  console.log(
    `${set}: ${told.length} of ${queries.length} duplicates get a comment, which links their group in ${inGroup} ` +
      `and the very issue marked in ${exact}; ${share(others, isTold)} of ${others.length} unmarked issues get one; ` +
      `${confirmed} are near-identical to another; a model would be asked about ${plausible}`,
  );
}

/** Each copy follows the last in time, and has long words of its own, so that the vocabulary grows too. */
function cost(copies) {
  const started = [performance.now(), cpuSeconds()];
  const rust = load('rust');
  const span = rust.at(-1).createdAt - rust[0].createdAt + 1;
  const copyOf = ({ number, title, text, createdAt, closedAt }, copy) => {
    const vary = (words) => (copy ? words.replace(/\w{10,}/g, `$&${'qxzjkvwyb'[copy - 1]}`) : words);
    const shift = copy * span;
    const dates = { createdAt: createdAt + shift, closedAt: closedAt && closedAt + shift };
    return { number: number + copy * 1e5, title: vary(title), text: vary(text), ...dates };
  };
  const index = buildSimilarityIndex(
    Array.from({ length: copies }, (_, copy) => rust.map((issue) => copyOf(issue, copy))).flat(),
  );
  const times = groupsOf(rust).queries.map((query) => {
    const before = performance.now();
    index.similar(copyOf(query, copies - 1), 10);
    return performance.now() - before;
  });
  times.sort((left, right) => left - right);
  console.log(
    `${rust.length * copies} issues read and indexed, ${times.length} queries: ` +
      `${((performance.now() - started[0]) / 1000).toFixed(1)} s (${(cpuSeconds() - started[1]).toFixed(1)} s of CPU), ` +
      `${process.resourceUsage().maxRSS >> 10} MB at the peak; a query takes ` +
      `${times[times.length >> 1].toFixed(1)} ms at the median, ${times.at(-1).toFixed(0)} ms at most`,
  );
}

if (!process.env.TRIAGE_DATA) console.log('Skipped, as TRIAGE_DATA is not set.');
else if (process.argv[2]) cost(Number(process.argv[2]));
else {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  // Each size has a process of its own, so that its peak memory is its own.
  for (const copies of ['1', '10'])
    execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), copies], {
      stdio: 'inherit',
    });
  const folder = mkdtempSync(join(tmpdir(), 'triage-bench-'));
  try {
    execFileSync(process.execPath, [...process.execArgv, 'scripts/bundle.ts', join(folder, 'dist')]);
    writeFileSync(join(folder, 'triage.yml'), 'duplicates: {}');
    for (const set of ['rust', 'seamonkey']) {
      accuracy(set);
      comments(set);
      commandLine(set, folder);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
