import type { Match } from './document.ts';
import { FILLER, termsOf, wordsOf } from './terms.ts';

/** How many matches `strongMatches` needs to see. */
export const MATCHES_TO_JUDGE = 10;

const PLAUSIBLE_EVIDENCE = 9;
const STRONG_EVIDENCE = 9.75;
/** An original may have earlier duplicates, so the best few are not held against it. */
const CONTENDERS = 3;
const BACKGROUND_WEIGHT = 0.5;
/** What chance alone gives, for a history too short to show it. */
const MIN_BACKGROUND = 8.5;
/** A match this far behind the best is still worth a link. */
const LINK_MARGIN = 2.5;
const SAME_WORDING = 0.85;

const NEGATION = new Set('no not non never without cannot t'.split(' ').flatMap(termsOf));

/** The matches to tell a reporter of with no model's word: none, unless the best stands out from the crowd. */
export function strongMatches(matches: readonly Match[]): Match[] {
  const [best] = matches;
  if (!best) return [];
  const crowd = matches
    .slice(CONTENDERS, MATCHES_TO_JUDGE)
    .reduce((sum, { evidence }) => sum + Math.exp(evidence), 0);
  const background = Math.max(MIN_BACKGROUND, Math.log(crowd));
  if (best.evidence - BACKGROUND_WEIGHT * background < STRONG_EVIDENCE) return [];
  return matches.filter(({ evidence }) => evidence >= best.evidence - LINK_MARGIN);
}

/**
 * Whether two issues are one report filed twice. Titles that each name something that the other does not
 * are a series (a body copied for each module, a bump for each version), however alike the rest is.
 */
export function isNearIdentical(match: Match, title: string, otherTitle: string): boolean {
  if (match.wording < SAME_WORDING) return false;
  const [ours, theirs] = [titleTerms(title), titleTerms(otherTitle)];
  const onlyOurs = [...ours].filter((term) => !theirs.has(term));
  const onlyTheirs = [...theirs].filter((term) => !ours.has(term));
  return (
    (onlyOurs.length === 0 || onlyTheirs.length === 0) &&
    ![...onlyOurs, ...onlyTheirs].some((term) => NEGATION.has(term) || /\d/.test(term))
  );
}

function titleTerms(title: string): Set<string> {
  // A hash or an id gives no term, but it still tells two titles apart.
  const terms = wordsOf(title).map((word) => termsOf(word)[0] ?? word);
  return new Set(terms.filter((term) => !FILLER.has(term)));
}

/** Whether the match is worth a model's time. */
export function isPlausible({ evidence }: Match): boolean {
  return evidence >= PLAUSIBLE_EVIDENCE;
}
