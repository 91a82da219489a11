import { byAge, type SimilarityDocument } from '../../history/similarity/document.ts';

type Member = Pick<SimilarityDocument, 'number' | 'createdAt'>;

/** Joins pairs into groups. Each group is oldest first, and so are the groups. */
export function clustersOf(pairs: readonly (readonly [Member, Member])[]): number[][] {
  const groups = new Map<number, Member[]>();
  for (const pair of pairs) {
    const [smaller = [], larger = []] = pair
      .map((member) => groups.get(member.number) ?? [member])
      .sort((left, right) => left.length - right.length);
    if (smaller === larger) continue;
    larger.push(...smaller);
    for (const { number } of [...smaller, ...pair]) groups.set(number, larger);
  }
  return [...new Set(groups.values())]
    .map((group) => group.sort(byAge))
    .sort(([left], [right]) => (left && right ? byAge(left, right) : 0))
    .map((group) => group.map(({ number }) => number));
}
