import { AsyncLocalStorage } from 'node:async_hooks';
import pLimit from 'p-limit';
import { durationOf } from '../config/duration.ts';
import { DEFAULT_MAX_LINKS } from '../features/duplicates/defaults.ts';
import { isRecord } from '../files/is-record.ts';
import type { History } from '../history/history.ts';
import type { PastIssue } from '../history/past-issue.ts';
import { buildSimilarityIndex, type SimilarityIndex } from '../history/similarity/similarity-index.ts';
import type { Time } from '../item/item.ts';
import { Ledger } from '../item/ledger.ts';
import { rewind } from '../item/rewind.ts';
import type { Operation } from '../plan/operation.ts';
import { planItem } from '../plan/plan-item.ts';
import { nextRun } from '../plan/settle.ts';
import type { Run } from '../run/context.ts';
import { createGatherers } from '../run/gatherers/registry.ts';
import { Subject } from '../run/subject.ts';
import { existingLabelsFor, planSubject } from '../run/triage.ts';
import { snapshotRepository } from '../snapshot/snapshot-repository.ts';
import { meteredModel } from './metered-model.ts';
import { asItStood, asOpened, chosenLabels } from './past.ts';
import { sourcesOf, type Replayed } from './replayed.ts';

/** Each era learns from this share of the issues up to its end, so all eras together cost five times the last. */
const PAST_SHARE = 0.8;
const MIN_PAST = 10;
const PROGRESS_EVERY = 5000;

/** Where each era starts and ends in the history, oldest first. The last is the newest fifth. */
function erasOf(length: number): [start: number, end: number][] {
  if (length === 0) return [];
  const start = Math.floor(length * PAST_SHARE);
  return start < MIN_PAST ? [[0, length]] : [...erasOf(start), [start, length]];
}

/**
 * Plans each of `chosen` as it was opened, through the same gatherers and planner as a run. Labels and owners are
 * learned once an era, from the issues before it. Similar issues are sought among all that are older.
 */
export async function replay(
  run: Run,
  history: History,
  chosen: ReadonlySet<PastIssue>,
): Promise<Replayed[]> {
  // Several issues are under way at once, each at its own time.
  const current = new AsyncLocalStorage<{ time: Time; modelCalls: number }>();
  const model = meteredModel(run.model, () => {
    const turn = current.getStore();
    if (turn) turn.modelCalls++;
  });
  const limit = pLimit(run.model ? run.config.model.concurrency : 1);
  const existingLabels = await existingLabelsFor(run);
  let index: SimilarityIndex | undefined;
  // It answers each query from the issues that are older. A later title may be what tells of the duplicate.
  const similarity = () =>
    (index ??= buildSimilarityIndex(
      history.issues.map((issue) => ({ ...issue, title: rewind(issue.item, -1).title })),
    ));
  const replays: Replayed[] = [];
  let [done, reported] = [0, performance.now()];

  for (const [start, end] of erasOf(history.issues.length)) {
    const issues = history.issues.slice(start, end).filter((issue) => chosen.has(issue));
    const [first] = issues;
    if (!first || run.signal.aborted) continue;
    const now = () => current.getStore()?.time ?? first.createdAt;
    const past = history.issues
      .slice(0, history.issues.indexOf(first))
      .map((issue) => asItStood(issue, first.createdAt));
    const era: Run = {
      ...run,
      options: { ...run.options, numbers: issues.map(({ number }) => number), apply: false },
      // Nothing is read from GitHub, which knows only today.
      repository: snapshotRepository(past.map(({ item }) => item)),
      writer: undefined,
      identity: { logins: run.identity.logins, person: null },
      history: { ...historyAt(history, past, now), similarity },
      model,
      now,
    };
    const gatherers = await createGatherers(era);

    const replayOne = async (issue: PastIssue): Promise<Replayed[]> => {
      if (run.signal.aborted) return [];
      const turn = { time: issue.createdAt, modelCalls: 0 };
      const opened = asOpened(issue);
      const subject = await current.run(turn, () =>
        planSubject(new Subject(opened, era, { existingLabels }), gatherers),
      );
      const { operations, similar, learned, owners } = subject.entry;
      // Work on a snapshot never waits, and would keep a signal from being heard.
      if (++done % 100 === 0) await new Promise((resolve) => setImmediate(resolve));
      if (performance.now() - reported > PROGRESS_EVERY) {
        reported = performance.now();
        run.log.info(`${done} of ${chosen.size} issues replayed.`);
      }
      return [
        {
          item: issue.item,
          plan: { operations, similar, learned, owners },
          linked: linkedBy(subject),
          laterClose: closeIfUnanswered(subject, history),
          given: opened.labels,
          chosen: chosenLabels(new Ledger(issue.item, run.identity, opened.labels), opened.labels),
          modelCalls: turn.modelCalls,
          isNewest: end === history.issues.length,
        },
      ];
    };
    for (const results of await limit.map(issues, replayOne)) replays.push(...results);
  }
  return replays;
}

function historyAt(history: History, issues: PastIssue[], now: () => Time): Omit<History, 'similarity'> {
  return {
    issues,
    // Or caches would drop what they hold of later issues.
    isWhole: false,
    find(number) {
      const issue = history.find(number);
      return issue && issue.createdAt <= now() ? asItStood(issue, now()) : undefined;
    },
    gone: async () => [],
  };
}

function linkedBy({ entry, signals, setting }: Subject): number[] {
  const isPosted = entry.operations.some(
    (made) => made.kind === 'comment' && sourcesOf(made, ['duplicates']).includes('duplicates'),
  );
  const { max = DEFAULT_MAX_LINKS } = setting.config.source.duplicates ?? {};
  return isPosted ? (signals.duplicates?.links ?? []).slice(0, max).map(({ number }) => number) : [];
}

/** Plans again when the longest `close-after` is over, as if the plan had been applied and nobody had answered. */
function closeIfUnanswered({ item, entry, setting }: Subject, history: History): Operation | undefined {
  const waits = Object.values(setting.config.source).flatMap((section: unknown) =>
    isRecord(section) && typeof section['close-after'] === 'string' ? durationOf(section['close-after']) : [],
  );
  const kinds = entry.operations.map(({ kind }) => kind);
  if (waits.length === 0 || !kinds.includes('comment') || kinds.includes('close')) return undefined;
  const [warned, next] = nextRun(item, entry.operations, setting);
  const now = setting.now + Math.max(...waits) + 1;
  const original = history.find(next.signals.duplicates?.links[0]?.number ?? 0);
  const originalIsOpen = original !== undefined && asItStood(original, now).item.state === 'open';
  const duplicates = next.signals.duplicates && { ...next.signals.duplicates, originalIsOpen };
  const { operations } = planItem(warned, { ...next, now, signals: { ...next.signals, duplicates } });
  return operations.find(({ kind }) => kind === 'close');
}
