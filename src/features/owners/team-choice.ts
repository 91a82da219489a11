import { hasLabel, type Facts } from '../../conditions/facts.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import type { Question } from '../../model/question.ts';
import { oneLine } from '../../text/inert.ts';
import { includesName, matchesAnyWildcard } from '../../text/names.ts';
import { LOOK_UPS, type Routing, type TeamChoice } from './routing.ts';
import type { Team } from './settings.ts';

export const TEAM_QUESTION = 'owning_team';

/** Undefined if no team says what it owns. */
export function teamQuestion(teams: Team[]): Question | undefined {
  const choices = new Map(
    teams.flatMap(({ id, owns }) => (owns === undefined ? [] : [[id, oneLine(owns)] as const])),
  );
  if (choices.size === 0) return undefined;
  choices.set('none', 'It fits none of the others');
  return {
    name: TEAM_QUESTION,
    kind: 'choice',
    ask: 'Which of these areas of work does the item belong to?',
    choices,
  };
}

/** The cheapest and surest sign decides: labels, then a stack trace, then the model. Null: no team. */
export function chooseTeam(teams: Team[], facts: Facts, routing: Routing): TeamChoice | Unknown | null {
  const marks = (team: Team) =>
    team.add.filter((label) => teams.every((other) => other === team || !includesName(other.add, label)));
  const byPerson = facts.labels.filter((label) => facts.ledger.labelChoice(label)?.by === 'person');
  const labelled =
    byLabel(teams, byPerson, marks) ??
    byLabel(teams, facts.labels, (team) => team.labels) ??
    byLabel(teams, facts.labels, marks);
  if (labelled) return labelled;
  if (routing.byTrace === undefined) return new Unknown([LOOK_UPS.byTrace]);
  return routing.byTrace ?? byModel(teams, facts) ?? byDefault(teams, facts);
}

function byLabel(
  teams: Team[],
  labels: readonly string[],
  labelsOf: (team: Team) => string[],
): TeamChoice | undefined {
  const found = teams.flatMap((team) => {
    const label = labels.find((name) => matchesAnyWildcard(labelsOf(team), name));
    return label === undefined ? [] : { team, label };
  });
  if (found.length === 0) return undefined;
  return {
    teams: found.map(({ team }) => team),
    because: `it has the label ${[...new Set(found.map(({ label }) => label))].join(', ')}`,
  };
}

function byModel(teams: Team[], { answers }: Facts): TeamChoice | Unknown | undefined {
  if (teams.every(({ owns }) => owns === undefined)) return undefined;
  const answer = answers.get(TEAM_QUESTION);
  if (!answer || answer.value === null) return new Unknown([TEAM_QUESTION]);
  const team = teams.find(({ id }) => id === answer.value);
  return team && { teams: [team], because: `the model says: ${oneLine(answer.reason)}`, fromModel: true };
}

function byDefault(teams: Team[], facts: Facts): TeamChoice | Unknown | null {
  const general = teams.filter(
    ({ labels, hasPath, owns }) => labels.length === 0 && !hasPath && owns === undefined,
  );
  if (general.length === 0) return null;
  const doubt = joinUnknowns(teams.flatMap(({ labels }) => labels.map((label) => hasLabel(facts, label))));
  return doubt ?? { teams: general, because: 'it takes what no other team does' };
}
