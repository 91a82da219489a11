import { Type, type Static } from '@sinclair/typebox';
import { choice, duration, gateKeys, many, named, section, text, texts } from '../../config/schema-parts.ts';
import { DEFAULT_MIN_ABSENCE } from './defaults.ts';

const member = Type.Union([
  text('A login, or `org/team`.'),
  section({
    login: text('Their login.'),
    calendar: text('The name of the environment variable that holds their iCal address.'),
    output: text('What the `assignee` output gives for them, such as a chat id. By default, the login.'),
  }),
]);

const team = section({
  owns: text('What the team works on, for the model.'),
  labels: texts("Issues with one of these labels are this team's."),
  paths: texts("Issues with a stack trace through these globs are this team's."),
  add: texts('Labels for the issues that go to this team.'),
  members: many(member, 'Who can get its issues.'),
});

export const ownersSchema = section(
  {
    ...gateKeys('issues'),
    action: choice(
      ['suggest', 'assign'],
      '`suggest` names a person, and a maintainer confirms with `/triage assign`.',
      { default: 'suggest' },
    ),
    comment: text('The wording of the comment. It may use `{{ owner }}`, `{{ team }}` and `{{ evidence }}`.'),
    exclude: texts('Logins and `org/team`s that never get an issue.'),
    'ignore-labels': texts("Issues with these labels are not routed, and are nobody's load."),
    'min-absence': { ...duration('A shorter calendar event is no absence.'), default: DEFAULT_MIN_ABSENCE },
    teams: named(
      team,
      'Teams by name. Without any, candidates are past assignees, committers and CODEOWNERS.',
    ),
  },
  'Routes each unassigned issue to a team and to an available person.',
);

export type OwnersSource = Static<typeof ownersSchema>;
