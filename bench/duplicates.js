// Accuracy, time and memory of duplicate search with no model, through the command line.
// Run: npx tsx bench/duplicates.js [recall] [comments] [small] [scale] [query]
import { pastIssueOf } from '../src/history/past-issue.ts';
import { buildSimilarityIndex } from '../src/history/similarity/similarity-index.ts';
import { itemFromRecord } from '../src/snapshot/item-from-record.ts';
import { benchmark, commandLineOn, ratio, readRecords, repeated } from './trackers.js';

const CONFIG = { duplicates: {} };
/** The weights were fitted on this share of rust's queries, the oldest. */
const TUNED_SHARE = 0.6;
const COPIES = 10;

/** Links join issues into groups. A query is a marked duplicate with an older member in its group. */
function groupsOf(records) {
  const parents = new Map();
  const groupOf = (number) => (parents.has(number) ? groupOf(parents.get(number)) : number);
  for (const { number, duplicate_of: original } of records)
    if (original && groupOf(number) !== groupOf(original)) parents.set(groupOf(number), groupOf(original));
  const seen = new Set();
  const queries = records.flatMap(({ number, duplicate_of: original }) => {
    const hasOlder = seen.has(groupOf(number));
    seen.add(groupOf(number));
    return original && hasOlder ? number : [];
  });
  return { queries, groupOf };
}

function recall(set) {
  const records = readRecords(set);
  const { queries, groupOf } = groupsOf(records);
  const figures = (items) => {
    const ranks = items.map(({ number, similar }) =>
      similar.findIndex((match) => groupOf(match.number) === groupOf(number)),
    );
    const at = (top) => ratio(ranks.filter((rank) => rank >= 0 && rank < top).length, ranks.length);
    return `(${items.length}): recall@1/5/10 ${[1, 5, 10].map(at).join(' / ')}`;
  };
  const { json, cost } = commandLineOn(set, CONFIG)('run', ...queries);
  console.log(`${set} ${figures(json.items)}; ${cost}`);
  console.log(`${set}, newest 40% ${figures(json.items.slice(Math.floor(queries.length * TUNED_SHARE)))}`);
  const undated = records.map((record) => ({ ...record, closed_at: null }));
  const { items } = commandLineOn(set, CONFIG, undated)('run', ...queries).json;
  console.log(`${set}, without closing dates ${figures(items)}`);
}

function comments(set) {
  const { json, cost } = commandLineOn(set, CONFIG)('backtest');
  const { marked, commentsOnMarked, commentPrecision, exactCommentPrecision, commentsOnOthers } =
    json.duplicates;
  const others = json.issues - marked;
  if (marked > 0)
    console.log(
      `${set}, backtest: ${commentsOnMarked} of ${marked} duplicates get a comment, which links their group in ` +
        `${commentPrecision} and the very issue marked in ${exactCommentPrecision}`,
    );
  console.log(
    `${set}, backtest: ${ratio(commentsOnOthers, others)} of ${others} other issues get a comment; ` +
      `a model would be asked about ${ratio(json.model.issues, json.issues)}; ${cost}`,
  );
}

/** Rust's queries, in the last of its copies. */
function enlargedRust() {
  const records = repeated(readRecords('rust'), COPIES);
  return { records, queries: groupsOf(records.slice(-records.length / COPIES)).queries };
}

function scale() {
  const { records, queries } = enlargedRust();
  const { cost } = commandLineOn('rust', CONFIG, records)('run', ...queries);
  console.log(`${records.length} issues, ${queries.length} queries: ${cost}`);
}

/** In process, as a run's time is nearly all reading and indexing. */
function query() {
  const { records, queries } = enlargedRust();
  const issues = new Map(records.map((record) => [record.number, pastIssueOf(itemFromRecord(record), [])]));
  const index = buildSimilarityIndex([...issues.values()]);
  const times = queries.map((number) => {
    const before = performance.now();
    index.similar(issues.get(number), 10);
    return performance.now() - before;
  });
  times.sort((left, right) => left - right);
  const [median, slowest] = [times[times.length >> 1], times.at(-1)].map((time) => time.toFixed(1));
  console.log(`${issues.size} issues: a query takes ${median} ms at the median, ${slowest} ms at most`);
}

await benchmark({
  recall: () => ['rust', 'seamonkey'].forEach(recall),
  comments: () => ['rust', 'seamonkey'].forEach(comments),
  small: () => ['raku-doc', 'bitcoin-gui'].forEach(comments),
  scale,
  query,
});
