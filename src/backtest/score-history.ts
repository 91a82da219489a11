import { byAge } from '../history/similarity/document.ts';
import type { Item } from '../item/item.ts';
import { includesName } from '../text/names.ts';
import type { Replayed } from './replayed.ts';
import { shareOf, type DuplicateFigures, type HitRate, type OwnerFigures } from './report.ts';

/** For each issue that people marked as a duplicate: the older issues of its group, which links join transitively. */
export function originalsOf(items: readonly Item[]): Map<number, number[]> {
  const parents = new Map<number, number>();
  const rootOf = (number: number) => {
    let root = number;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) root = parent;
    if (root !== number) parents.set(number, root);
    return root;
  };
  for (const { number, duplicateOf } of items) {
    if (duplicateOf !== undefined && rootOf(number) !== rootOf(duplicateOf))
      parents.set(rootOf(number), rootOf(duplicateOf));
  }
  const groups = new Map<number, number[]>();
  const originals = new Map<number, number[]>();
  for (const { number, duplicateOf } of items.toSorted(byAge)) {
    const older = groups.get(rootOf(number)) ?? [];
    if (duplicateOf !== undefined && older.length > 0) originals.set(number, older);
    groups.set(rootOf(number), [...older, number]);
  }
  return originals;
}

export function scoreDuplicates(
  replays: readonly Replayed[],
  originals: ReadonlyMap<number, number[]>,
): DuplicateFigures {
  const marked = replays.filter(({ item }) => originals.has(item.number));
  const commented = marked.filter(({ linked }) => linked.length > 0);
  const hasOriginal = ({ item }: Replayed, numbers: number[]) =>
    numbers.some((number) => originals.get(item.number)?.includes(number));
  const shareAmong = (part: Replayed[], test: (replay: Replayed) => boolean) =>
    shareOf(part.filter(test).length, part.length);
  const recallAt = (top: number) =>
    shareAmong(marked, (replay) =>
      hasOriginal(replay, replay.plan.similar?.slice(0, top).map(({ number }) => number) ?? []),
    );
  return {
    marked: marked.length,
    recallAt1: recallAt(1),
    recallAt5: recallAt(5),
    recallAt10: recallAt(10),
    commentsOnMarked: commented.length,
    commentPrecision: shareAmong(commented, (replay) => hasOriginal(replay, replay.linked)),
    exactCommentPrecision: shareAmong(commented, ({ item, linked }) =>
      linked.includes(item.duplicateOf ?? 0),
    ),
    commentsOnOthers: replays.filter(({ linked }) => linked.length > 0).length - commented.length,
  };
}

export function scoreOwners(replays: readonly Replayed[]): OwnerFigures {
  const isHit = ({ item, plan }: Replayed) =>
    plan.owners?.slice(0, 3).some(({ login }) => includesName(item.assignees, login));
  const rate = (part: Replayed[]): HitRate => ({
    issues: part.length,
    topThree: shareOf(part.filter(isHit).length, part.length),
  });
  const assigned = replays.filter(({ item }) => item.assignees.length > 0);
  return {
    assigned: rate(assigned),
    withoutSelfAssigned: rate(assigned.filter(({ item }) => !includesName(item.assignees, item.author))),
  };
}
