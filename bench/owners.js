// How often a real assignee is among the first three suggested, with no model, through the command line.
// Run: npx tsx bench/owners.js [run] [backtest]
import { asOpened, benchmark, commandLineOn, ratio, readRecords, splitByAge } from './trackers.js';

const CONFIG = { owners: {} };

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
    return `${ratio(hits.length, issues.length)} of ${issues.length}`;
  };
  return {
    'top 3': rate(assigned, 3),
    'top 3, not self-assigned': rate(byOthers, 3),
    first: rate(assigned, 1),
  };
}

/** The newer issues are planned as if they had just been opened. */
function measure(set) {
  const [history, newer] = splitByAge(readRecords(set));
  const frequent = mostFrequent(history);
  const rows = { [`${set}, most frequent`]: score(newer, () => frequent) };
  for (const withLabels of [false, true]) {
    const opened = newer.map((record) => ({ ...asOpened(record), labels: withLabels ? record.labels : [] }));
    const { json, cost } = commandLineOn(set, CONFIG, [...history, ...opened])('run');
    const suggested = new Map(json.items.map(({ number, owners }) => [number, owners]));
    rows[`${set}, ${withLabels ? 'with' : 'no'} labels`] = {
      ...score(newer, ({ number }) => suggested.get(number).map(({ login }) => login)),
      run: `${suggested.size} issues in ${cost}`,
    };
  }
  return rows;
}

function backtest() {
  const { json, cost } = commandLineOn('rust', CONFIG)('backtest');
  for (const [part, figures] of Object.entries(json.owners))
    for (const [name, { issues, topThree }] of Object.entries(figures))
      console.log(`rust, backtest, ${part}, ${name}: ${topThree} of ${issues}`);
  console.log(`rust, backtest of ${json.issues} issues: ${cost}`);
}

await benchmark({ run: () => console.table({ ...measure('rust'), ...measure('raku-doc') }), backtest });
