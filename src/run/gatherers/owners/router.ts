import { isMaintainer } from '../../../conditions/facts.ts';
import { Unknown } from '../../../conditions/verdict.ts';
import { postedFinding } from '../../../features/duplicates/note.ts';
import { openCommands } from '../../../features/owners/conversation.ts';
import type { OwnersFeature } from '../../../features/owners/feature.ts';
import { indexPastWork } from './past-work.ts';
import { mayCommand } from './rights.ts';
import { Roster } from './roster.ts';
import { LOOK_UPS, type Routing } from '../../../features/owners/routing.ts';
import type { OwnersSettings } from '../../../features/owners/settings.ts';
import { shortlist, SHOWN } from './shortlist.ts';
import { chooseTeam } from '../../../features/owners/team-choice.ts';
import { TraceReader } from './trace-reader.ts';
import { Workload } from './workload.ts';
import { eventsOf } from '../../../item/item.ts';
import type { Operation } from '../../../plan/operation.ts';
import type { Decision } from '../../../plan/plan-item.ts';
import { RESUME_WITHIN } from '../../../plan/resume.ts';
import { factsOf } from '../../../plan/round.ts';
import { ledgerOf, nextRun } from '../../../plan/settle.ts';
import { uniqueNames } from '../../../text/names.ts';
import type { Run } from '../../context.ts';
import { historyFor } from '../../history.ts';
import type { Subject } from '../../subject.ts';
import type { Gatherer } from '../gatherer.ts';

const CONTRIBUTIONS = 100;
/** Each costs a request, and anyone can write a command. */
const MAX_COMMANDERS = 20;

const routers = new WeakMap<Run, Router>();

function routerOf(run: Run): Router {
  const router = routers.get(run) ?? new Router(run);
  routers.set(run, router);
  return router;
}

/** Runs before the model is asked, as a stack trace can spare it the question. */
export const beforeQuestions = {
  create: (run: Run): Gatherer => ({
    gather: async (subject) => void (await routerOf(run).findTeam(subject)),
  }),
};

export const create = (run: Run): Gatherer => routerOf(run);

/** Looks up what the `owners` feature waits on, and no more. */
class Router implements Gatherer {
  private readonly settings: OwnersSettings;
  private readonly roster: Roster;
  private readonly traces: TraceReader;
  private past?: ReturnType<Router['readPast']>;
  /** The run's finished assignments, by any feature, that the workload has yet to take in. */
  private readonly uncounted: [number: number, login: string][] = [];
  private readonly chosen = new Map<number, string>();

  constructor(private readonly run: Run) {
    const { config, repository, options, log, tree } = run;
    this.settings = (config.features.find(({ key }) => key === 'owners') as OwnersFeature).settings;
    this.roster = new Roster(this.settings, {
      live: repository.live,
      log,
      now: run.now(),
      variable: (name) => options.variables[name],
    });
    this.traces = new TraceReader(repository, repository.files() ?? tree, this.roster, log);
  }

  async findTeam(subject: Subject): Promise<Decision> {
    const routing = (subject.signals.routing ??= await this.routingSoFar(subject));
    let decision = subject.decide();
    if (decision.waitsOn.has(LOOK_UPS.authorised)) {
      const logins = uniqueNames(openCommands(subject.ledger).map(({ by }) => by)).slice(-MAX_COMMANDERS);
      const rights = await Promise.all(logins.map((login) => mayCommand(this.run.repository.live, login)));
      routing.authorised = logins.filter((_, index) => rights[index]);
      decision = subject.decide();
    }
    if (decision.waitsOn.has(LOOK_UPS.byTrace)) {
      routing.byTrace = await this.traces.teamFor(subject.item.body, this.settings.teams ?? []);
      decision = subject.decide();
    }
    return decision;
  }

  async gather(subject: Subject): Promise<void> {
    subject.entry.owners = [];
    const { waitsOn, operations } = await this.findTeam(subject);
    const { item, setting, signals } = subject;
    const { routing } = signals;
    if (!routing || !waitsOn.has(LOOK_UPS.owner)) return;

    const [planned, plannedSetting] = nextRun(item, operations, setting);
    const facts = factsOf(ledgerOf(planned, plannedSetting), plannedSetting);
    const choice = this.settings.teams && chooseTeam(this.settings.teams, facts, routing);
    const teams = choice === undefined ? undefined : choice instanceof Unknown ? [] : (choice?.teams ?? []);
    const original = postedFinding(facts.ledger)?.original;
    routing.owner = null;
    if (original === undefined && teams?.every(({ members }) => members.length === 0)) return;

    const [{ history, people, workload }, traced] = await Promise.all([
      (this.past ??= this.readPast()),
      this.traces.evidenceIn(item.body),
    ]);
    const { number, createdAt, author } = item;
    const issue = {
      number,
      createdAt,
      author,
      title: item.title,
      text: setting.form.ownWords,
      labels: planned.labels,
    };
    const rank = await shortlist(
      {
        number,
        evidence: [...traced, ...people.evidenceFor({ ...issue, authorIsMaintainer: isMaintainer(item) })],
        teams,
        original:
          original === undefined
            ? undefined
            : { number: original, owners: history.find(original)?.item.assignees ?? [] },
        unassigned: eventsOf(item, 'unassigned').map(({ login }) => login),
        loadOf: (login) => workload.of(login, number),
      },
      this.roster,
    );
    const teamsOf = await this.roster.memberships(teams ?? []);

    // Nothing is awaited from here on, so the next issue of a sweep meets the load that this one adds.
    for (const assignment of this.uncounted.splice(0)) workload.give(...assignment);
    const ranked = rank();
    subject.entry.owners = ranked
      .slice(0, SHOWN)
      .map(({ login, score }) => ({ login, score: Number(score.toFixed(4)) }));
    const [best] = ranked;
    if (!best) return;
    routing.owner = { ...best, teams: teamsOf(best.login) };
    const counts = this.settings.action === 'assign' || workload.countsSuggestions;
    if (counts && subject.decide().operations.some(namesOwner)) workload.give(number, best.login);
  }

  done({ item, entry, signals }: Subject): void {
    for (const made of entry.operations)
      if (made.kind === 'assign') this.uncounted.push([item.number, made.login]);
    const ours = entry.operations.filter(namesOwner);
    const act = ours.find(({ kind }) => kind === 'assign') ?? ours[0];
    if (!act || (this.run.options.apply && !act.applied)) return;
    const login = act.kind === 'assign' ? act.login : (signals.routing?.owner?.login ?? '');
    this.chosen.set(item.number, this.roster.entriesFor(login).find(({ output }) => output)?.output ?? login);
  }

  finish(): void {
    const inOrder = [...this.chosen].sort(([left], [right]) => left - right).map(([, output]) => output);
    this.run.outputs.set('assignee', [...new Set(inOrder)].join(','));
  }

  private async readPast() {
    const { repository, identity } = this.run;
    const [history, contributions = []] = await Promise.all([
      historyFor(this.run),
      repository.live?.recentContributions(CONTRIBUTIONS),
    ]);
    const workload = new Workload(
      this.settings,
      history.issues.map(({ item }) => item),
      identity,
      this.run.now(),
    );
    return { history, workload, people: indexPastWork(history, contributions, this.settings, identity) };
  }

  /** The planner finishes a killed run by planning it again, for which it must know whom that run chose. */
  private async routingSoFar({ item, ledger }: Subject): Promise<Routing> {
    const { teams = [] } = this.settings;
    const last = ledger.last((event, by) => by === 'us' && event.kind === 'assigned');
    const event = item.timeline[last];
    if (
      event?.kind !== 'assigned' ||
      item.assignees.length === 0 ||
      ledger.personActedAfter(last) ||
      this.run.now() - event.at > RESUME_WITHIN
    )
      return {};
    const [teamsOf, byTrace] = await Promise.all([
      this.roster.memberships(teams),
      teams.length > 0 ? this.traces.teamFor(item.body, teams) : null,
    ]);
    return {
      byTrace,
      owner: {
        login: event.login,
        reasons: ['was assigned by a run that was cut short'],
        teams: teamsOf(event.login),
      },
    };
  }
}

const namesOwner = (operation: Operation) =>
  !('label' in operation) && /(^|; )owners: /.test(operation.because);
