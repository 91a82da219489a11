import { prefixOf } from '../history/learning/family-of.ts';
import { fold, includesName, matchesAnyWildcard, sameName } from '../text/names.ts';
import { addedLabels, sourcesOf, type Replayed } from './replayed.ts';
import { shareOf, type Backtest, type LabelFigures, type Period } from './report.ts';

/** Each rule or feature of the config, by the name that its reasons begin with, and the labels or wildcards that it may add. */
export type Sources = ReadonlyMap<string, readonly string[]>;

const MAX_PERIODS = 12;
const MIN_PERIOD_ISSUES = 20;

/** Whether people gave the issue any label like this one. If not, they may just not have got to it. */
export const isSorted = ({ chosen, given }: Replayed, label: string) =>
  [...chosen, ...given].some((other) => prefixOf(other) === prefixOf(label));

/** `isCounted` picks among the labels that were added, and `isWanted` among people's. */
function figuresOf(
  replays: readonly Replayed[],
  isCounted: (added: ReturnType<typeof addedLabels>[number]) => boolean,
  isWanted: (label: string) => boolean,
): LabelFigures {
  let [added, sorted, right, wanted, covered] = [0, 0, 0, 0, 0];
  for (const replay of replays) {
    const labels = addedLabels(replay).filter(isCounted);
    added += labels.length;
    sorted += labels.filter(({ label }) => isSorted(replay, label)).length;
    right += labels.filter(({ label }) => includesName(replay.chosen, label)).length;
    wanted += replay.chosen.filter(isWanted).length;
    covered += Number(labels.length > 0);
  }
  return {
    added,
    right,
    wanted,
    precision: shareOf(right, added),
    precisionWhereSorted: shareOf(right, sorted),
    recall: shareOf(right, wanted),
    coverage: shareOf(covered, replays.length),
  };
}

export function scoreLabels(
  replays: readonly Replayed[],
  declared: Sources,
): Pick<Backtest, 'total' | 'rules' | 'labels' | 'periods'> {
  const names = [...declared.keys()];
  const sources = new Map(
    names.map((name) => [name, { labels: new Set(declared.get(name)), issues: new Set() }]),
  );
  for (const { item, plan, laterClose } of replays) {
    for (const operation of [...plan.operations, ...(laterClose ? [laterClose] : [])]) {
      for (const name of sourcesOf(operation, names)) {
        const source = sources.get(name) ?? { labels: new Set(), issues: new Set() };
        sources.set(name, source);
        source.issues.add(item.number);
        if (operation.kind === 'add-label') source.labels.add(operation.label);
      }
    }
  }
  const used = new Set(
    replays.flatMap((replay) => [...addedLabels(replay).map(({ label }) => label), ...replay.chosen]),
  );
  const among = (patterns: string[]) =>
    new Set([...used].filter((label) => matchesAnyWildcard(patterns, label)));
  const inScope = among([...sources.values()].flatMap(({ labels }) => [...labels]));
  const overall = (part: readonly Replayed[]) =>
    figuresOf(
      part,
      () => true,
      (label) => inScope.has(label),
    );

  const rules = [...sources].map(([rule, { labels, issues }]) => {
    const own = among([...labels]);
    const figures = figuresOf(
      replays,
      (added) => sourcesOf(added, names).includes(rule),
      (label) => own.has(label),
    );
    return { rule, issues: issues.size, ...figures, coverage: shareOf(issues.size, replays.length) };
  });
  const labels = [...new Map([...inScope].map((label) => [fold(label), label])).values()]
    .map((label) => {
      const spellings = new Set([...inScope].filter((other) => sameName(other, label)));
      return {
        label,
        ...figuresOf(
          replays,
          (added) => spellings.has(added.label),
          (other) => spellings.has(other),
        ),
      };
    })
    .sort((left, right) => right.wanted + right.added - left.wanted - left.added);
  return { total: overall(replays), rules, labels, periods: periodsOf(replays, overall) };
}

/** Periods hold the same number of issues, so that each figure is as sure as the next. */
function periodsOf(replays: readonly Replayed[], figures: (part: Replayed[]) => LabelFigures): Period[] {
  const count = Math.max(1, Math.min(MAX_PERIODS, Math.floor(replays.length / MIN_PERIOD_ISSUES)));
  const startOf = (period: number) => Math.floor((period * replays.length) / count);
  return Array.from({ length: count }, (_, period) => {
    const part = replays.slice(startOf(period), startOf(period + 1));
    return {
      from: new Date(part[0]?.item.createdAt ?? 0).toISOString(),
      issues: part.length,
      ...figures(part),
    };
  });
}
