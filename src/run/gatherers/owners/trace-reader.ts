import { InputError, messageOf } from '../../../files/fault.ts';
import type { FileTree } from '../../../files/file-tree.ts';
import { Memory } from '../../../source/memory.ts';
import type { Evidence } from '../../../history/people/work.ts';
import {
  codeOwnersMatcher,
  parseCodeOwners,
  readCodeOwners,
  type CodeOwnersRule,
} from '../../../owners/codeowners.ts';
import { frameLocator, possiblePaths, type SourceLine } from '../../../owners/frame-paths.ts';
import { stackFrames } from '../../../owners/stack-trace.ts';
import type { Log } from '../../../report/log.ts';
import type { BlameRange } from '../../../source/live-reads.ts';
import { RefusedError, type Repository } from '../../../source/repository.ts';
import type { Roster } from './roster.ts';
import type { TeamChoice } from '../../../features/owners/routing.ts';
import type { Team } from '../../../features/owners/settings.ts';

const MAX_PLACES = 10;
/** Blame is the slowest thing that GitHub is asked. */
const MAX_BLAMED = 3;
const WEIGHTS = { codeOwners: 0.25, blame: 0.3, defaultOwners: 0.05 };

/** Someone, or an `org/team`, whom a frame leads to. */
interface Lead {
  name: string;
  why: string;
  /** Of the frame, from the fault outwards. */
  depth: number;
}

/** Follows an issue's stack trace to the repository's files, and from there to teams and people. */
export class TraceReader {
  private locator?: Promise<ReturnType<typeof frameLocator>>;
  private rules?: Promise<{ rules: CodeOwnersRule[]; ruleFor: ReturnType<typeof codeOwnersMatcher> }>;
  private readonly blames = new Memory<BlameRange[]>();

  constructor(
    private readonly repository: Repository,
    private readonly files: FileTree,
    private readonly roster: Roster,
    private readonly log: Log,
  ) {}

  /** `paths` are the maintainers' word for this very purpose, so they come before CODEOWNERS, and blame comes last. */
  async teamFor(body: string, teams: Team[]): Promise<TeamChoice | null> {
    const places = await this.placesIn(body);
    for (const { path } of places.flat()) {
      const team = teams.find(({ hasPath }) => hasPath?.(path));
      if (team) return { teams: [team], because: `the stack trace runs through ${path}` };
    }
    for (const leads of [() => this.ownersOf(places), () => this.authorsOf(places)]) {
      for (const { name, why } of await leads()) {
        const found = await this.roster.teamsOf(name, teams);
        if (found.length > 0) return { teams: found, because: `${name} ${why}` };
      }
    }
    return null;
  }

  async evidenceIn(body: string): Promise<Evidence[]> {
    const places = await this.placesIn(body);
    const [owners, authors, { rules }] = await Promise.all([
      this.ownersOf(places),
      this.authorsOf(places),
      this.codeOwners(),
    ]);
    const general = rules.findLast(({ globs }) => globs.includes('**'))?.owners ?? [];
    const shares = await Promise.all([
      this.share(WEIGHTS.codeOwners, owners),
      this.share(WEIGHTS.blame, authors),
      this.share(
        WEIGHTS.defaultOwners,
        general.map((name) => ({ name, why: 'is a code owner of the repository', depth: 0 })),
      ),
    ]);
    return shares.flat();
  }

  /** For each frame that may be the repository's, the places that it can mean: one, if the files are known. */
  private async placesIn(body: string): Promise<SourceLine[][]> {
    const frames = stackFrames(body);
    if (frames.length === 0) return [];
    const { live, name } = this.repository;
    const locate = await (this.locator ??= live?.filePaths().then((paths) => frameLocator(paths, name)));
    return frames
      .map((frame) =>
        locate
          ? [locate(frame) ?? []].flat()
          : possiblePaths(frame, name).map((path) => ({ path, line: null })),
      )
      .filter((places) => places.length > 0)
      .slice(0, MAX_PLACES);
  }

  private async ownersOf(places: SourceLine[][]): Promise<Lead[]> {
    if (places.length === 0) return [];
    const { ruleFor } = await this.codeOwners();
    return places.flatMap((candidates, depth) => {
      // Of several guesses at a path, the one under the latest rule is the one that CODEOWNERS knows best.
      const [rule] = candidates.flatMap(({ path }) => ruleFor(path) ?? []).sort((a, b) => b.line - a.line);
      return (
        rule?.owners.map((name) => ({
          name,
          why: `owns \`${rule.pattern}\` in CODEOWNERS, where the stack trace leads`,
          depth,
        })) ?? []
      );
    });
  }

  private codeOwners() {
    const leaveOut = (error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      this.log.warning(`${error.message} Owners are found without it.`);
      return null;
    };
    return (this.rules ??= readCodeOwners(this.files)
      .catch(leaveOut)
      .then((file) => {
        const rules = parseCodeOwners(file?.text ?? '');
        return { rules, ruleFor: codeOwnersMatcher(rules) };
      }));
  }

  /** GitHub can time out on a long file every time, and the issue must not wait for ever on that. */
  private async blame(path: string): Promise<BlameRange[]> {
    try {
      return (await this.repository.live?.blame(path)) ?? [];
    } catch (error) {
      if (error instanceof RefusedError) throw error;
      this.log.warning(`The blame of ${path} is left out: ${messageOf(error)}`);
      return [];
    }
  }

  private async authorsOf(places: SourceLine[][]): Promise<Lead[]> {
    const lines = places.flat().filter(({ line }) => line !== null);
    const leads = lines.slice(0, MAX_BLAMED).map(async ({ path, line }, depth) => {
      const ranges = await this.blames.get(path, () => this.blame(path));
      const range = ranges.find(
        ({ firstLine, lastLine }) => line !== null && firstLine <= line && line <= lastLine,
      );
      return range?.author
        ? { name: range.author, why: `last changed \`${path}:${line}\`, which is in the stack trace`, depth }
        : [];
    });
    return (await Promise.all(leads)).flat();
  }

  /** Each frame counts half as much as the one before it. */
  private async share(weight: number, leads: Lead[]): Promise<Evidence[]> {
    const total = leads.reduce((sum, { depth }) => sum + 2 ** -depth, 0);
    const shares = leads.map(async ({ name, why, depth }) => {
      const logins = await this.roster.peopleIn(name);
      return logins.map((login) => ({ login, why, weight: (weight * 2 ** -depth) / total / logins.length }));
    });
    return (await Promise.all(shares)).flat();
  }
}
