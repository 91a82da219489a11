import { prefixOf } from '../history/learning/family-of.ts';
import { includesName, sameName } from '../text/names.ts';
import { addedLabels, type Replayed } from './replayed.ts';
import type { Closing, Miss } from './report.ts';

const MISSES_OF_A_KIND = 5;

export function closesOf(replays: readonly Replayed[]): Closing[] {
  return replays.flatMap(({ item, plan, laterClose }) => {
    const close = plan.operations.find(({ kind }) => kind === 'close') ?? laterClose;
    if (!close) return [];
    const outcome = item.duplicateOf === undefined ? item.closeReason : 'duplicate';
    const { number, title } = item;
    return { number, title, because: close.because, afterWarning: close === laterClose, outcome };
  });
}

/** The costliest kinds first. Within a kind, the surest mistakes and then the newest. */
export function worstMisses(
  replays: readonly Replayed[],
  scored: readonly string[],
  originals: ReadonlyMap<number, number[]>,
): Miss[] {
  const newestFirst = replays.toReversed();
  const wrongCloses = closesOf(newestFirst)
    .filter(({ outcome }) => outcome === 'completed')
    .map(({ number, title, because }): Miss => {
      return { kind: 'wrong-close', number, title, planned: because, people: 'closed it as completed' };
    });
  const wrongLabels = newestFirst.flatMap(wrongLabel).sort((left, right) => right.sureness - left.sureness);
  const shown = new Set<string>();
  const kinds = [
    wrongCloses,
    // One for each label, or one bad rule would fill the list.
    wrongLabels.flatMap(({ label, miss }) => (shown.size < shown.add(label).size ? miss : [])),
    newestFirst.flatMap((replay) => missedDuplicate(replay, originals.get(replay.item.number))),
    newestFirst.flatMap((replay) => missedLabels(replay, scored)),
  ];
  return kinds.flatMap((misses) => misses.slice(0, MISSES_OF_A_KIND));
}

const missOf = ({ item }: Replayed, kind: Miss['kind'], planned: string, people: string): Miss => ({
  kind,
  number: item.number,
  title: item.title,
  planned,
  people,
});

/** Only where people chose another label like it: an issue that nobody sorted shows no mistake. */
function wrongLabel(replay: Replayed): { label: string; miss: Miss; sureness: number }[] {
  return addedLabels(replay)
    .flatMap(({ label, because }) => {
      const instead = replay.chosen.filter((other) => prefixOf(other) === prefixOf(label));
      if (instead.length === 0 || includesName(instead, label)) return [];
      const sureness = replay.plan.learned?.find((learned) => sameName(learned.label, label))?.score ?? 1;
      const miss = missOf(replay, 'wrong-label', `${label}, by ${because}`, instead.join(', '));
      return { label, miss, sureness: because.startsWith('learn:') ? sureness : 1 };
    })
    .slice(0, 1);
}

function missedDuplicate(replay: Replayed, originals: number[] | undefined): Miss[] {
  const { similar } = replay.plan;
  if (!originals || !similar || similar.some(({ number }) => originals.includes(number))) return [];
  const planned = similar[0] ? `best match #${similar[0].number}` : 'no match';
  return [missOf(replay, 'missed-duplicate', planned, `duplicate of #${replay.item.duplicateOf}`)];
}

function missedLabels(replay: Replayed, scored: readonly string[]): Miss[] {
  if (addedLabels(replay).length > 0) return [];
  const wanted = replay.chosen.filter((label) => includesName(scored, label));
  return wanted.length > 0 ? [missOf(replay, 'missed-label', 'no label', wanted.join(', '))] : [];
}
