import { Memory } from '../../../source/memory.ts';
import type { Time } from '../../../item/item.ts';
import { download } from '../../../network/download.ts';
import type { Availability } from '../../../owners/calendar.ts';
import type { Log } from '../../../report/log.ts';
import type { LiveReads } from '../../../source/live-reads.ts';
import { includesName, sameName, uniqueNames } from '../../../text/names.ts';
import type { Member, OwnersSettings, Team } from '../../../features/owners/settings.ts';

const CALENDAR_LIMITS = { maxBytes: 10 * 2 ** 20, seconds: 15 };

export interface RosterSource {
  live: Pick<LiveReads, 'assignable' | 'teamMembers'> | undefined;
  log: Log;
  now: Time;
  variable(name: string): string | undefined;
}

/** Who is in which team, who may be given an issue, and who is away. */
export class Roster {
  private readonly teamMembers = new Memory<string[]>();
  private readonly absences = new Memory<boolean>();

  constructor(
    private readonly settings: OwnersSettings,
    private readonly source: RosterSource,
  ) {}

  /** The members whom the config lists under this login, in any team. */
  entriesFor(login: string): Member[] {
    return (this.settings.teams ?? []).flatMap(({ members }) =>
      members.filter((member) => sameName(member.login, login)),
    );
  }

  /** The logins that a login or an `org/team` stands for. None if it is excluded. */
  async peopleIn(name: string): Promise<string[]> {
    return includesName(this.settings.exclude, name) ? [] : this.expand(name);
  }

  async membersOf(teams: Team[]): Promise<string[]> {
    const logins = await Promise.all(
      teams.flatMap(({ members }) => members.map(({ login }) => this.peopleIn(login))),
    );
    return uniqueNames(logins.flat());
  }

  /** The teams that a person is in, or that an `org/team` is, by its name or as a member. */
  async teamsOf(name: string, teams: Team[]): Promise<Team[]> {
    const [, slug] = name.split('/');
    if (await this.isExcluded(name)) return [];
    if (slug !== undefined)
      return teams.filter(
        (team) =>
          includesName([name, slug], team.name) || team.members.some(({ login }) => sameName(login, name)),
      );
    return (await this.memberships(teams))(name);
  }

  async memberships(teams: Team[]): Promise<(login: string) => Team[]> {
    const members = await Promise.all(teams.map((team) => this.membersOf([team])));
    return (login) => teams.filter((_, index) => includesName(members[index] ?? [], login));
  }

  /** Those who are not excluded and whom GitHub lets be assigned. A snapshot cannot say, so there anyone can be. */
  async eligible(logins: string[]): Promise<string[]> {
    const excluded = await Promise.all(logins.map((login) => this.isExcluded(login)));
    const people = logins.filter((login, index) => !excluded[index] && !login.endsWith('[bot]'));
    return this.source.live?.assignable(people) ?? people;
  }

  async available(logins: string[]): Promise<string[]> {
    const calendarsOf = (login: string) => this.entriesFor(login).flatMap(({ calendar }) => calendar ?? []);
    const away = await Promise.all(
      logins.map((login) => Promise.all(calendarsOf(login).map((variable) => this.showsAbsence(variable)))),
    );
    return logins.filter((_, index) => !away[index]?.includes(true));
  }

  /** Someone who is listed in a team by login stays, even if they are also in an excluded `org/team`. */
  private async isExcluded(name: string): Promise<boolean> {
    const { exclude } = this.settings;
    if (includesName(exclude, name)) return true;
    if (name.includes('/') || this.entriesFor(name).length > 0) return false;
    return includesName((await Promise.all(exclude.map((entry) => this.expand(entry)))).flat(), name);
  }

  private async expand(name: string): Promise<string[]> {
    if (!name.includes('/')) return [name];
    return this.teamMembers.get(name, async () => {
      const { live, log } = this.source;
      const members = await live?.teamMembers(name);
      if (!members)
        log.warning(
          `The members of ${name} are not known. ${live ? "Use a token that may read the organisation's members, or list" : 'For a snapshot, list'} their logins.`,
        );
      return members ?? [];
    });
  }

  private showsAbsence(variable: string): Promise<boolean> {
    return this.absences.get(variable, async () => {
      const found = await this.readCalendar(this.source.variable(variable)?.trim());
      if (found.state === 'unknown')
        this.source.log.warning(
          `The calendar in ${variable} cannot be read, as ${found.why}. Its owner counts as available.`,
        );
      return found.state === 'away';
    });
  }

  private async readCalendar(address: string | undefined): Promise<Availability> {
    if (!address) return { state: 'unknown', why: 'the variable is not set' };
    if (!/^(https?|webcals?):\/\//i.test(address))
      return { state: 'unknown', why: 'the variable holds no https:// address' };
    const [file, { availabilityIn }] = await Promise.all([
      download(address.replace(/^webcals?:/i, 'https:'), {
        ...CALENDAR_LIMITS,
        headersFor: ({ protocol }) => (protocol.startsWith('http') ? {} : null),
      }),
      import('../../../owners/calendar.ts'),
    ]);
    return file.ok
      ? availabilityIn(file.bytes, { now: this.source.now, minAbsence: this.settings.minAbsence })
      : { state: 'unknown', why: file.why };
  }
}
