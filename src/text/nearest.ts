import { distance } from 'fastest-levenshtein';
import { fold } from './names.ts';

/** The candidate that `name` is most likely a slip for, if any is near enough. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = fold(name);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const gap = distance(wanted, fold(candidate));
    if (gap < bestDistance && gap < Math.max(wanted.length, candidate.length))
      [best, bestDistance] = [candidate, gap];
  }
  return best;
}

/** A sentence to append to an error: the nearest name, else all of them. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const near = nearest(name, candidates);
  if (near !== undefined) return ` Did you mean "${near}"?`;
  return candidates.length > 0 ? ` Use one of: ${candidates.join(', ')}.` : '';
}
