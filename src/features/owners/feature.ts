import type { Facts } from '../../conditions/facts.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { eventsOf } from '../../item/item.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { includesName, matchesAnyWildcard } from '../../text/names.ts';
import type { Feature, Scene } from '../feature.ts';
import { NOTE_KEY, openCommands, suggestionData, suggestionOn, type GivenCommand } from './conversation.ts';
import { LOOK_UPS, type Owner, type TeamChoice } from './routing.ts';
import type { OwnersSource } from './schema.ts';
import { compileSettings, type OwnersSettings, type Team } from './settings.ts';
import { chooseTeam, TEAM_QUESTION, teamQuestion } from './team-choice.ts';
import { describeOwner, wordingFor } from './wording.ts';

/** Stands for the owner in what is held back, until one is known. */
const SOMEONE = '*';

export interface OwnersFeature extends Feature {
  settings: OwnersSettings;
}

export function compile(section: OwnersSource, context: CompileContext): OwnersFeature {
  const settings = compileSettings(section, context);
  const question = teamQuestion(settings.teams ?? []);
  if (question) {
    if (context.questions.has(TEAM_QUESTION))
      context
        .at(section, 'teams')
        .fault(`"owns" asks a question named ${TEAM_QUESTION}. Give yours another name.`);
    context.questions.set(TEAM_QUESTION, { ...question, leadsToComment: comments(settings) });
  }
  return {
    key: 'owners',
    settings,
    gate: context.gate(section, 'issues'),
    modelLabels: settings.teams?.flatMap(({ owns, add }) => (owns === undefined ? [] : add)),
    propose: (scene) => proposals(settings, scene),
  };
}

const comments = ({ action, comment }: OwnersSettings) => action === 'suggest' || comment !== undefined;

const wasGiven = (commands: GivenCommand[]) => ({
  test: ({ item }: Facts) => eventsOf(item, 'commented').some(({ id }) => id === commands.at(-1)?.id),
});

function* proposals(settings: OwnersSettings, scene: Scene): Generator<Proposal> {
  const { facts } = scene;
  const { item, ledger, labels } = facts;
  if (item.state === 'closed' || scene.isClosing || item.assignees.length > 0 || scene.isAssigning) return;
  if (labels.some((label) => matchesAnyWildcard(settings.ignoreLabels, label))) return;

  const routing = scene.signals.routing ?? {};
  const given = openCommands(ledger);
  if (given.length > 0 && routing.authorised === undefined)
    return yield {
      because: 'owners: a /triage command',
      assign: [SOMEONE],
      hangsOn: new Unknown([LOOK_UPS.authorised]),
    };
  const commands = given.filter(({ by }) => includesName(routing.authorised ?? [], by));
  const confirmer = commands.find(({ command }) => command === 'assign')?.by;
  const suggested = suggestionOn(ledger)?.login;
  if (confirmer && suggested)
    return yield {
      because: `owners: ${confirmer} confirmed the suggestion with /triage assign`,
      assign: [suggested],
    };

  const assigns = settings.action === 'assign' || confirmer !== undefined;
  // Taking an assignee off is a person's choice, and naming the next in line would go against it.
  const wantsOwner = commands.length > 0 || ((assigns || !suggested) && !ledger.personDid('unassigned'));
  const { owner } = routing;
  const choice = settings.teams ? chooseTeam(settings.teams, facts, routing) : null;
  const known = choice instanceof Unknown ? null : choice;
  const team = known ? teamOf(known, facts, owner) : undefined;
  const ofTeam = known && team && `team ${team.name}, as ${known.because}`;
  if (ofTeam) {
    const withdraw = settings.teams?.flatMap((other) => (other === team ? [] : other.add));
    yield { because: `owners: ${ofTeam}`, add: team.add, withdraw, fromModel: known.fromModel };
  }
  if (!wantsOwner) return;

  const data = (login: string) => suggestionData({ login, answers: commands.at(-1)?.id ?? 0 });
  // A command is news, even after a person deleted the last suggestion.
  const condition = commands.length > 0 ? wasGiven(commands) : undefined;
  if (owner) {
    const text = assigns && !settings.comment ? undefined : wordingFor(owner, team, settings, scene.facts);
    return yield {
      because: `owners: ${describeOwner(owner)}${ofTeam ? `; ${ofTeam}` : ''}`,
      assign: assigns ? [owner.login] : [],
      ...(text !== undefined && {
        comment: {
          key: NOTE_KEY,
          text: text instanceof Unknown ? owner.login : text,
          data: data(owner.login),
          repeat: 'edit',
        },
      }),
      condition,
      hangsOn: joinUnknowns([text]),
    };
  }
  const hangsOn = joinUnknowns([choice, owner === undefined && new Unknown([LOOK_UPS.owner])]);
  if (!hangsOn) return;
  yield {
    because: 'owners: whoever is best placed',
    ...(assigns
      ? { assign: [SOMEONE] }
      : { comment: { key: NOTE_KEY, text: 'A suggested owner.', data: data(SOMEONE), repeat: 'edit' } }),
    condition,
    hangsOn,
  };
  // So that a rule which looks at a team's label waits for the same answer.
  if (choice instanceof Unknown)
    for (const { name, add } of settings.teams ?? [])
      yield { because: `owners: team ${name}`, add, hangsOn: choice, fromModel: true };
}

/** Of pooled teams: the one whose label is on already, else the owner's, else, if there is no owner, the first. */
function teamOf({ teams }: TeamChoice, { labels }: Facts, owner: Owner | null | undefined): Team | undefined {
  const labelled = teams.find(
    ({ add }) => add.length > 0 && add.every((label) => includesName(labels, label)),
  );
  return (
    labelled ??
    teams.find((team) => owner?.teams.includes(team)) ??
    (teams.length === 1 || owner === null ? teams[0] : undefined)
  );
}
