import { byAge } from '../../history/similarity/document.ts';
import type { Candidate } from './candidates.ts';
import type { Link } from './signal.ts';
import type { PairVerdict } from './verdicts.ts';

export const isStrong = ({ strength }: Candidate) => strength === 'strong' || strength === 'near-identical';

/** What the words alone bear out. An author who names the best match knows of it, and needs no telling. */
export function linksByText(candidates: readonly Candidate[], body: string): Link[] {
  const strong = candidates.filter(isStrong);
  const links = strong.map((candidate) => {
    const isSame = candidate.strength === 'near-identical';
    const why = isSame ? 'has nearly the same text' : `is a strong match (${candidate.score.toFixed(2)})`;
    return linkTo(candidate, { isSame, fromModel: false, why });
  });
  return links.some(({ isSame }) => isSame) || !mentions(body, strong[0]) ? inOrder(links) : [];
}

/** The model has the last word on each pair. "Related" is too cheap to start a comment with no strong match. */
export function linksByVerdict(
  candidates: readonly Candidate[],
  verdicts: ReadonlyMap<number, PairVerdict>,
  body: string,
): Link[] {
  const kept = candidates.flatMap((candidate) => {
    const verdict = verdicts.get(candidate.issue.number);
    return verdict && verdict.value !== 'neither' ? [{ candidate, ...verdict }] : [];
  });
  const isNews = kept.some(
    ({ candidate, value }) => value === 'same' || (isStrong(candidate) && !mentions(body, candidate)),
  );
  if (!isNews) return [];
  return inOrder(
    kept.map(({ candidate, value, reason, model }) => {
      const isSame = value === 'same';
      return linkTo(candidate, {
        isSame,
        fromModel: true,
        why: `is ${isSame ? 'the same problem' : 'related'}, says ${model} (${reason})`,
      });
    }),
  );
}

export function linkTo({ issue }: Candidate, judgement: Pick<Link, 'isSame' | 'fromModel' | 'why'>): Link {
  const { number, state, closeReason, createdAt } = issue.item;
  return { number, state, closeReason, createdAt, ...judgement };
}

/** The first link is the original, if there is one: the oldest open issue, so that copies do not form a chain. */
function inOrder(links: Link[]): Link[] {
  const originals = links.filter(({ isSame, state }) => isSame && state === 'open');
  originals.sort(byAge);
  return [...new Set([...originals, ...links.filter(({ isSame }) => isSame), ...links])];
}

function mentions(body: string, candidate: Candidate | undefined): boolean {
  return candidate !== undefined && new RegExp(`(?:#|/issues/)${candidate.issue.number}\\b`).test(body);
}
