import type { Facts } from '../../conditions/facts.ts';
import type { Unknown } from '../../conditions/verdict.ts';
import { inertMarkdown } from '../../text/inert.ts';
import type { Owner } from './routing.ts';
import type { OwnersSettings, Team } from './settings.ts';

const evidenceOf = ({ reasons }: Owner) => reasons.join('; ');

export const describeOwner = (owner: Owner) => `${owner.login} ${evidenceOf(owner)}`;

/** The comment. The usual wording names the person without notifying them. */
export function wordingFor(
  owner: Owner,
  team: Team | undefined,
  { comment }: OwnersSettings,
  facts: Facts,
): string | Unknown {
  const variables = {
    owner: owner.login,
    team: team?.name ?? '',
    evidence: inertMarkdown(evidenceOf(owner)),
  };
  const where = team && owner.teams.includes(team) ? ` (${inertMarkdown(team.name)})` : '';
  return (
    comment?.markdown({ ...facts, variables }) ??
    `Suggested owner: \`${owner.login}\`${where}, who ${variables.evidence}.\n\nA maintainer can confirm with \`/triage assign\`.`
  );
}
