import type { History } from '../../history/history.ts';
import type { PastIssue } from '../../history/past-issue.ts';
import type { SimilarityDocument } from '../../history/similarity/document.ts';
import {
  isNearIdentical,
  isPlausible,
  MATCHES_TO_JUDGE,
  strongMatches,
} from '../../history/similarity/strength.ts';

export interface Candidate {
  issue: PastIssue;
  /** From 0 to 1. */
  score: number;
  /** Each implies the one before. From `plausible` on, a model may be asked; from `strong` on, none need be. */
  strength: 'weak' | 'plausible' | 'strong' | 'near-identical';
}

/** Reciprocal rank fusion's constant. Small, as the lists are short: the head of either must stay near the top. */
const FUSION_DAMPING = 5;

/** The ten best older issues by their words. */
export function lexicalCandidates(query: SimilarityDocument, history: History): Candidate[] {
  const matches = history.similarity().similar(query, MATCHES_TO_JUDGE);
  const strong = strongMatches(matches);
  return matches.flatMap((match): Candidate[] => {
    const issue = history.find(match.number);
    if (!issue) return [];
    const { score } = match;
    if (isNearIdentical(match, query.title, issue.title))
      return [{ issue, score, strength: 'near-identical' }];
    if (strong.includes(match)) return [{ issue, score, strength: 'strong' }];
    return [{ issue, score, strength: isPlausible(match) ? 'plausible' : 'weak' }];
  });
}

/** One ranking from two. `semantic` is best first, and a place in it makes an issue plausible. */
export function fuse(lexical: Candidate[], semantic: PastIssue[]): Candidate[] {
  if (semantic.length === 0) return lexical;
  const share = (rank: number) => (rank < 0 ? 0 : FUSION_DAMPING / (FUSION_DAMPING + rank) / 2);
  return [...new Set([...lexical.map(({ issue }) => issue), ...semantic])]
    .map((issue): Candidate => {
      const [byWords, byMeaning] = [
        lexical.findIndex((other) => other.issue === issue),
        semantic.indexOf(issue),
      ];
      const strength = lexical[byWords]?.strength ?? 'weak';
      return {
        issue,
        score: share(byWords) + share(byMeaning),
        strength: strength === 'weak' && byMeaning >= 0 ? 'plausible' : strength,
      };
    })
    .sort((left, right) => right.score - left.score)
    .slice(0, MATCHES_TO_JUDGE);
}
