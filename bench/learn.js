// Accuracy, time and memory of learned labels, through the command line.
// Run: npx tsx bench/learn.js [areas] [types] [small] [time] [scale]
import { createHash } from 'node:crypto';
import { matchesWildcard } from '../src/text/names.ts';
import { asOpened, benchmark, commandLineOn, ratio, readRecords, repeated, splitByAge } from './trackers.js';

const sum = (list, count) => list.reduce((total, entry) => total + count(entry), 0);

/** Plans `newer` as just opened, after `older`. Gives each one's entry with the labels that people chose. */
function plan(set, learn, older, newer) {
  const triage = commandLineOn(set, { learn }, [...older, ...newer.map(asOpened)]);
  const { items } = triage('run', ...newer.map(({ number }) => number)).json;
  const entries = new Map(items.map((entry) => [entry.number, entry]));
  return newer.map(({ number, labels }) => ({ ...entries.get(number), labels }));
}

/** The newest 20% are scored if people gave them a label of the family. */
function accuracy(set, pattern) {
  const [older, newer] = splitByAge(readRecords(set));
  for (const precision of ['balanced', 0.8]) {
    const results = plan(set, { labels: [pattern], precision }, older, newer).map(
      ({ operations, labels }) => ({
        added: operations.length,
        right: operations.filter(({ label }) => labels.includes(label)).length,
        wanted: labels.filter((label) => matchesWildcard(pattern, label)).length,
      }),
    );
    const [scored, bare] = [results.filter(({ wanted }) => wanted), results.filter(({ wanted }) => !wanted)];
    const [added, right, wanted] = ['added', 'right', 'wanted'].map((key) => sum(scored, (row) => row[key]));
    const coverage = (rows) => ratio(rows.filter((row) => row.added).length, rows.length);
    console.log(
      `${set} ${pattern}, ${precision} (${scored.length}): micro-F1 ${ratio(2 * right, added + wanted)}, ` +
        `precision ${ratio(right, added)}, recall ${ratio(right, wanted)}, coverage ${coverage(scored)}; ` +
        `labels ${coverage(bare)} of the ${bare.length} that people left without`,
    );
  }
}

/** Dates and numbers give the label away in these sets, so the dates are dropped and the rows numbered by a hash. */
function issueType(set) {
  const hashOf = ({ title }) => createHash('sha256').update(title).digest('hex');
  const records = readRecords(set)
    .sort((left, right) => hashOf(left).localeCompare(hashOf(right)))
    .map(({ title, body, labels, split }, at) => ({ number: at + 1, title, body, labels, split }));
  const [examples, tests] = ['train', 'test'].map((part) => records.filter(({ split }) => split === part));
  const types = ['bug', 'feature', 'question'];
  const pairs = plan(set, { labels: types }, examples, tests).map(({ labels, learned }) => [
    labels[0],
    learned[0].label,
  ]);
  const f1 = (type) =>
    (2 * pairs.filter((pair) => pair.every((label) => label === type)).length) /
    pairs.flat().filter((label) => label === type).length;
  console.log(`${set} (${tests.length}): macro-F1 of the top label ${ratio(sum(types, f1), types.length)}`);
}

/** A run that trains and stores the model, then one that only predicts. Both read the whole snapshot. */
function cost(set, pattern, copies = 1) {
  const records = repeated(readRecords(set), copies);
  const opened = { ...asOpened(records.at(-1)), number: 1e7 };
  const triage = commandLineOn(set, { learn: { labels: [pattern] } }, [...records, opened]);
  const [training, predicting] = [1, 2].map(() => triage('run', opened.number, '--db-path', 'db.json').cost);
  console.log(`${set}, ${records.length} issues: training ${training}; from the stored model ${predicting}`);
}

await benchmark({
  areas() {
    accuracy('quarkus', 'area/*');
    accuracy('rust', 'A-*');
  },
  types() {
    issueType('nlbse24-react');
    issueType('nlbse24-tensorflow');
  },
  small() {
    accuracy('raku-doc', '*');
    accuracy('bitcoin-gui', '*');
  },
  time() {
    cost('quarkus', 'area/*');
    cost('rust', 'A-*');
  },
  scale: () => cost('rust', 'A-*', 10),
});
