// Accuracy, time and memory of learned labels. Run: npx tsx bench/learn.js
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { localTree } from '../src/files/local-tree.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { predictorFor } from '../src/history/learning/classifier.ts';
import { packModel, unpackModel } from '../src/history/learning/stored.ts';
import { train } from '../src/history/learning/train.ts';
import { pastIssueOf } from '../src/history/past-issue.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { matchesWildcard } from '../src/text/names.ts';

const data = process.env.TRIAGE_DATA;
const fileOf = (set) => join(data, 'issues', `${set}.jsonl.gz`);
const sum = (list, count) => list.reduce((total, entry) => total + count(entry), 0);
const ratio = (part, whole) => (part / whole).toFixed(3);

async function load(set, pattern) {
  const templates = await loadTemplates(localTree(join(data, set)), console.warn);
  return readSnapshot(fileOf(set)).map((item) => {
    const { title, text, createdAt } = pastIssueOf(item, templates);
    const labels = item.labels.filter((label) => matchesWildcard(pattern, label));
    return { title, text, createdAt, labels, isExample: item.state === 'closed' || labels.length > 0 };
  });
}

/** The oldest 80% train. The newest 20% are scored if people gave them a label of the family. */
async function accuracy(set, pattern) {
  const issues = await load(set, pattern);
  const cut = Math.floor(issues.length * 0.8);
  const examples = issues.slice(0, cut).filter(({ isExample }) => isExample);
  for (const precision of ['balanced', 0.8]) {
    const predict = predictorFor(train(examples, precision));
    const results = issues.slice(cut).map((issue) => {
      const applied = predict(issue).filter(({ applies }) => applies);
      const right = applied.filter(({ label }) => issue.labels.includes(label)).length;
      return { applied: applied.length, right, wanted: issue.labels.length };
    });
    const [scored, bare] = [results.filter(({ wanted }) => wanted), results.filter(({ wanted }) => !wanted)];
    const [applied, right, wanted] = ['applied', 'right', 'wanted'].map((key) =>
      sum(scored, (row) => row[key]),
    );
    const coverage = (rows) => ratio(rows.filter((row) => row.applied).length, rows.length);
    console.log(
      `${set} ${pattern}, ${precision} (${scored.length}): micro-F1 ${ratio(2 * right, applied + wanted)}, ` +
        `precision ${ratio(right, applied)}, recall ${ratio(right, wanted)}, coverage ${coverage(scored)}; ` +
        `labels ${coverage(bare)} of the ${bare.length} that people left without`,
    );
  }
}

/** Dates and row order give the label away in these sets, so the rows are put in the order of their titles. */
async function issueType(set) {
  const records = gunzipSync(readFileSync(fileOf(set)))
    .toString()
    .trim()
    .split('\n');
  const issues = (await load(set, '*'))
    .map((issue, at) => ({ ...issue, createdAt: 0, split: JSON.parse(records[at]).split }))
    .sort((left, right) => (left.title < right.title ? -1 : 1));
  const [examples, tests] = ['train', 'test'].map((part) => issues.filter(({ split }) => split === part));
  const predict = predictorFor(train(examples, 'balanced'));
  const pairs = tests.map((issue) => [issue.labels[0], predict(issue)[0].label]);
  const types = [...new Set(pairs.map(([wanted]) => wanted))];
  const f1 = (type) =>
    (2 * pairs.filter((pair) => pair.every((label) => label === type)).length) /
    pairs.flat().filter((label) => label === type).length;
  console.log(`${set} (${tests.length}): macro-F1 of the top label ${ratio(sum(types, f1), types.length)}`);
}

/** Each copy follows the last in time, and has long words of its own, so that the vocabulary grows too. */
async function cost(set, pattern, copies) {
  const issues = await load(set, pattern);
  const span = issues.at(-1).createdAt - issues[0].createdAt + 1;
  const history = Array.from({ length: Number(copies) }, (_, copy) =>
    issues.map((issue) => ({
      ...issue,
      text: copy ? issue.text.replace(/\w{10,}/g, `$&${'qxzjkvwyb'[copy - 1]}`) : issue.text,
      createdAt: issue.createdAt + copy * span,
    })),
  ).flat();
  const timed = (work) => {
    const started = performance.now();
    return [work(), performance.now() - started];
  };
  const [classifier, training] = timed(() => train(history, 0.8));
  const bytes = packModel({ settings: '', history: '', families: [{ name: pattern, classifier }] });
  const [predict, loading] = timed(() => predictorFor(unpackModel(bytes).families[0].classifier));
  const times = issues.slice(-500).map((issue) => timed(() => predict(issue))[1]);
  times.sort((left, right) => left - right);
  console.log(
    `${set}, ${history.length} issues, ${classifier.labels.length} labels: trained in ${(training / 1000).toFixed(1)} s, ` +
      `${process.resourceUsage().maxRSS >> 10} MB at the peak; stored in ${bytes.length >> 10} kB, loaded in ` +
      `${loading.toFixed(0)} ms; a prediction takes ${times[250].toFixed(1)} ms, ${times.at(-1).toFixed(0)} ms at most`,
  );
}

if (!data) console.log('Skipped, as TRIAGE_DATA is not set.');
else if (process.argv[2]) await cost(...process.argv.slice(2));
else {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  // Each size has a process of its own, so that its peak memory is its own.
  for (const size of ['quarkus area/* 1', 'rust A-* 1', 'rust A-* 10'])
    execFileSync(
      process.execPath,
      [...process.execArgv, fileURLToPath(import.meta.url), ...size.split(' ')],
      {
        stdio: 'inherit',
      },
    );
  await accuracy('quarkus', 'area/*');
  await accuracy('rust', 'A-*');
  await accuracy('raku-doc', '*');
  await accuracy('bitcoin-gui', '*');
  await issueType('nlbse24-react');
  await issueType('nlbse24-tensorflow');
}
