import { checkGlobs, fileSet, type FileTest } from '../../conditions/globs.ts';
import type { Wording } from '../../conditions/placeholders.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import { durationOf } from '../../config/duration.ts';
import { includesName } from '../../text/names.ts';
import { DEFAULT_MIN_ABSENCE } from './defaults.ts';
import type { OwnersSource } from './schema.ts';

export interface Member {
  /** A login or `org/team`. */
  login: string;
  calendar?: string;
  output?: string;
}

export interface Team {
  name: string;
  /** What the model knows it by, so that it cannot match on a name. */
  id: string;
  owns: string | undefined;
  labels: string[];
  hasPath: FileTest | undefined;
  add: string[];
  members: Member[];
}

export interface OwnersSettings {
  action: 'suggest' | 'assign';
  comment: Wording | undefined;
  exclude: string[];
  ignoreLabels: string[];
  minAbsence: number;
  /** Undefined if the config names none. Excluded teams are left out. */
  teams: Team[] | undefined;
}

type TeamSource = NonNullable<OwnersSource['teams']>[string];

export function compileSettings(section: OwnersSource, context: CompileContext): OwnersSettings {
  const exclude = (section.exclude ?? []).map((name) => name.replace(/^@/, ''));
  const teams = Object.entries(section.teams ?? {}).map(([name, team], index): Team => {
    if (!team.members?.length && !team.add?.length)
      context
        .at(section.teams ?? {}, name)
        .fault(`The team "${name}" would do nothing. Give it "members", or a label to "add".`);
    checkGlobs(team.paths, context.at);
    return {
      name,
      id: `t${index + 1}`,
      owns: team.owns,
      labels: context.matchedLabels(team.labels),
      hasPath: team.paths?.length ? fileSet(team.paths, true) : undefined,
      add: context.addedLabels(team.add),
      members: compileMembers(team.members ?? [], context),
    };
  });
  return {
    action: section.action ?? 'suggest',
    comment: context.wording(section, 'comment', { owner: 'text', team: 'text', evidence: 'text' }),
    exclude,
    ignoreLabels: context.matchedLabels(section['ignore-labels']),
    minAbsence: durationOf(section['min-absence'] ?? DEFAULT_MIN_ABSENCE),
    teams: teams.length > 0 ? teams.filter(({ name }) => !includesName(exclude, name)) : undefined,
  };
}

function compileMembers(written: NonNullable<TeamSource['members']>, context: CompileContext): Member[] {
  return written.map((entry, index) => {
    const member = typeof entry === 'string' ? { login: entry } : entry;
    const login = (member.login ?? '').replace(/^@/, '');
    const { fault } = context.at(written, index);
    if (login === '') fault('A member needs the key "login".');
    else if (!/^[\w-]+(\/[\w.-]+)?$/.test(login))
      fault(`"${login}" cannot be a member. Write a person's login, or org/team.`);
    // The value is not repeated, as it may be the secret address itself.
    if (member.calendar !== undefined && !/^[a-z_]\w*$/i.test(member.calendar))
      fault(
        '"calendar" takes the name of an environment variable, such as BO_CALENDAR. Keep the address itself in a secret.',
      );
    return { ...member, login };
  });
}
