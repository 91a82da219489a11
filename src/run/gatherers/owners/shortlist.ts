import { rankPeople, type RankedPerson } from '../../../history/people/ranking.ts';
import type { Evidence } from '../../../history/people/work.ts';
import { includesName, uniqueNames } from '../../../text/names.ts';
import type { Roster } from './roster.ts';
import type { Team } from '../../../features/owners/settings.ts';

/** With no teams, so many are checked at a time, best first, until enough of them can be assigned. */
const CHECKED_AT_ONCE = 10;
const MAX_CHECKED = 50;
export const SHOWN = 5;

export interface Search {
  number: number;
  evidence: Evidence[];
  /** Undefined if the config has none, and anyone may be chosen. */
  teams: Team[] | undefined;
  /** The issue that this one repeats, and its assignees. */
  original: { number: number; owners: string[] } | undefined;
  /** Those whom a person has taken off the issue. */
  unassigned: string[];
  loadOf(login: string): number;
}

/**
 * Finds out who can take an issue, and gives a function that ranks them. That needs no wait, so the caller can rank
 * and count its choice as load before another issue of a sweep is ranked.
 */
export async function shortlist(search: Search, roster: Roster): Promise<() => RankedPerson[]> {
  const { evidence, teams, original, loadOf } = search;
  const eligible = (logins: string[]) =>
    roster.eligible(logins.filter((login) => !includesName(search.unassigned, login)));
  const heirs = await roster.available(await eligible(original?.owners ?? []));
  const first = heirs.map((login) => ({
    login,
    score: 1,
    reasons: [`has #${original?.number}, which this duplicates`],
  }));
  const afterHeirs = (ranked: RankedPerson[]) => [
    ...first,
    ...ranked.filter(({ login }) => !includesName(heirs, login)),
  ];

  if (teams === undefined) {
    const ranked = rankPeople(evidence, { loadOf }).map(({ login }) => login);
    const found: string[] = [];
    for (
      let start = 0;
      start < Math.min(ranked.length, MAX_CHECKED) && found.length < SHOWN;
      start += CHECKED_AT_ONCE
    )
      found.push(...(await eligible(ranked.slice(start, start + CHECKED_AT_ONCE))));
    return () => afterHeirs(rankPeople(evidence, { loadOf }).filter(({ login }) => found.includes(login)));
  }

  const all = await eligible(await roster.membersOf(teams));
  const present = await roster.available(all);
  // An issue that waits for someone's return is better than one that nobody has.
  const pool = present.length > 0 ? present : all;
  // Ties go to the first, so each issue starts with another member.
  const members = uniqueNames([...pool.slice(search.number % pool.length), ...pool]);
  const withLoad = (person: RankedPerson) => ({
    ...person,
    reasons: [...person.reasons, describeLoad(loadOf(person.login))],
  });
  return () => afterHeirs(rankPeople(evidence, { members, loadOf }).map(withLoad));
}

function describeLoad(load: number): string {
  const count = Math.floor(load);
  return `has ${count || 'no'} active issue${count === 1 ? '' : 's'}`;
}
