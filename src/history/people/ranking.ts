import { fold } from '../../text/names.ts';
import type { Evidence } from './work.ts';

export interface RankedPerson {
  login: string;
  /** From 0 to 1. It orders people and is no probability. */
  score: number;
  /** The strongest evidence first. */
  reasons: string[];
}

export interface RankingOptions {
  /** If given, these and only these are ranked, and ties go to the earlier. */
  members?: readonly string[];
  /** The open issues that a person has in hand. */
  loadOf?(login: string): number;
}

/** What membership counts for: enough that the best-placed member gets at most a few times another's share. */
const MEMBERSHIP = 0.4;
/** The load that halves a score. A team shares its work; elsewhere, knowing the subject matters far more. */
const HALVING_LOAD = { team: 1, open: 10 };

export function rankPeople(
  evidence: readonly Evidence[],
  { members, loadOf }: RankingOptions = {},
): RankedPerson[] {
  const people = new Map<string, { login: string; evidence: Evidence[] }>(
    members?.map((login) => [fold(login), { login, evidence: [] }]),
  );
  for (const piece of evidence) {
    const person = people.get(fold(piece.login));
    if (person) person.evidence.push(piece);
    else if (!members && !piece.login.endsWith('[bot]'))
      people.set(fold(piece.login), { login: piece.login, evidence: [piece] });
  }
  const [base, halving] = members ? [MEMBERSHIP, HALVING_LOAD.team] : [0, HALVING_LOAD.open];
  return [...people.values()]
    .map(({ login, evidence: pieces }) => {
      const fit = pieces.reduce((sum, { weight }) => sum + weight, base);
      const strongest = pieces.sort((a, b) => b.weight - a.weight).slice(0, 3);
      const score = fit / (1 + (loadOf?.(login) ?? 0) / halving);
      return { login, score: Math.tanh(score), reasons: strongest.map(({ why }) => why) };
    })
    .sort((a, b) => b.score - a.score);
}
