import type { ConditionSource } from '../conditions/condition.ts';
import { compileConfig } from '../config/compile.ts';
import type { Config } from '../config/config.ts';
import { Origins } from '../config/origins.ts';
import type { Rule } from '../features/rules/rule.ts';
import type { RuleSource } from '../features/rules/schema.ts';
import { noSignals } from '../features/signals.ts';
import type { Fault } from '../files/fault.ts';
import { planItem } from '../plan/plan-item.ts';
import { FIGHT } from '../plan/round.ts';
import { afterChanges } from '../plan/simulate.ts';
import { uniqueNames } from '../text/names.ts';
import { blankItem, blankPull, OPENED } from './examples/blank-item.ts';
import {
  allOf,
  atAnotherTime,
  atomsOf,
  domainsOf,
  mapAtoms,
  solve,
  type Formula,
  type World,
} from './logic/formula.ts';
import {
  audienceFormula,
  isAbout,
  labelIn,
  labelsWrittenBy,
  overlap,
  withinGroups,
} from './logic/label-variables.ts';
import { Translator } from './logic/translate.ts';
import { isLocal, leading, quoted, rulesOf, type Project } from './project.ts';

// The planner knows a fight when it plays one. So this supposes items on which two rules that touch the same thing
// can both act, cuts each condition down to what the rules themselves change, and has the planner play that.

const MAX_PAIRS = 300;

interface Player {
  rule: Rule;
  considered: Formula;
  holds: Formula;
  writes: string[];
}

/** A rule as it is for one supposed item. */
interface Part {
  rule: Rule;
  source: RuleSource;
}

export async function fights(project: Project): Promise<Fault[]> {
  const { config } = project;
  const translator = new Translator(project);
  const players = rulesOf(config).map((rule) => ({
    rule,
    considered: allOf(audienceFormula(rule.source.for), translator.condition(rule.source['only-if'])),
    holds: translator.condition(rule.source.if),
    writes: labelsWrittenBy(rule, config),
  }));
  const written = uniqueNames(players.flatMap(({ writes }) => writes));
  const isPlayed = (variable: string) =>
    ['state', 'matched'].includes(variable) ||
    (variable.startsWith('on:') && !variable.includes('*') && isAbout(variable, written));
  const skip = translator.condition({ any: config.source.skip ?? [] });
  const plainest = domainsOf([skip, ...players.flatMap(({ considered, holds }) => [considered, holds])]);

  // No time passes within a run, and nobody replies.
  const inOneRun = (formula: Formula) =>
    mapAtoms(formula, (atom) => {
      if (atom.variable.startsWith('replied:')) return false;
      return atom.variable.startsWith('days:') && isAbout(atom.variable, written) ? atom.test(0) : atom;
    });
  const mayAct = ({ rule, considered, holds }: Player) =>
    atAnotherTime(inOneRun(allOf(considered, holds)), rule.title, isPlayed);
  const cutDown = (formula: Formula, world: World) =>
    sourceOf(
      mapAtoms(inOneRun(formula), (atom) => {
        const [usual = false] = plainest.get(atom.variable) ?? [];
        return isPlayed(atom.variable) ? atom : atom.test(world.get(atom.variable) ?? usual);
      }),
    );

  const tried = new Set<string>();
  const faults = new Map<string, Fault>();
  for (const pair of entangled(players).slice(0, MAX_PAIRS)) {
    const world = solve(withinGroups(allOf(...pair.map(mayAct)), config));
    if (typeof world === 'string') continue;
    const parts = players
      .map(({ rule, considered, holds }) => partOf(rule, cutDown(considered, world), cutDown(holds, world)))
      .filter(({ source }) => source['only-if'] !== false && (source.if !== false || source.sync));
    const [skipped, isPull] = [cutDown(skip, world), world.get('is_pr') === true];
    const key = JSON.stringify([parts.map(({ source }) => source), skipped, isPull]);
    if (tried.has(key)) continue;
    tried.add(key);
    const fault = await faultOf(parts, config, (some) => contested(some, skipped, isPull, config));
    if (fault) faults.set(fault.message, fault);
  }
  return [...faults.values()];
}

/** Pairs in which one rule changes what the other looks at. A rule can be its own partner. */
function entangled(players: Player[]): [Player, Player][] {
  return players.flatMap((reader) => {
    const { reopen } = reader.rule.source;
    const reads = atomsOf(allOf(reader.considered, reader.holds)).flatMap(
      ({ variable }) => labelIn(variable) ?? [],
    );
    return players
      .filter(
        ({ rule, writes }) =>
          (reopen && rule.source.close) ||
          reads.some((label) => writes.some((other) => overlap(label, other))),
      )
      .map((writer): [Player, Player] => [reader, writer]);
  });
}

function sourceOf(formula: Formula): ConditionSource {
  if (typeof formula === 'boolean') return formula;
  if ('not' in formula) return { not: sourceOf(formula.not) };
  if ('of' in formula) return { 'at-least': { count: formula.count, of: formula.of.map(sourceOf) } };
  if (formula.variable === 'state')
    return { any: ['open', 'closed'].filter(formula.test).map((state) => `state == "${state}"`) };
  return formula.variable === 'matched'
    ? 'matched'
    : `has_label(${JSON.stringify(labelIn(formula.variable))})`;
}

function partOf(rule: Rule, considered: ConditionSource, holds: ConditionSource): Part {
  const { add, remove, sync, force, stop, close, reopen } = rule.source;
  const literal = (labels: string[] = []) => labels.filter((label) => !label.includes('{{'));
  return {
    rule,
    source: {
      'only-if': considered,
      if: holds,
      add: literal(add),
      remove: literal(remove),
      sync,
      force,
      stop,
      close,
      reopen,
    },
  };
}

/** What the planner holds back as a fight, on a new item and on one that has one of the rules' labels from us. */
async function contested(
  parts: Part[],
  skip: ConditionSource,
  isPull: boolean,
  whole: Config,
): Promise<string[]> {
  const { labels, groups, 'never-close': neverClose } = whole.source;
  const rules = parts.map(({ source }) => source);
  const ignore = () => undefined;
  const source = { labels, groups, 'never-close': neverClose, skip: [skip], rules };
  const config = await compileConfig(whole.path, source, new Origins({ file: whole.path }), ignore, ignore);
  const [login = ''] = config.identity;
  const blank = { ...blankItem(), pull: isPull ? blankPull() : null };
  const read = rules.filter((rule) => typeof rule.if !== 'boolean').flatMap(({ add = [] }) => add);
  const starts = uniqueNames(read).map((label) =>
    afterChanges(blank, [{ kind: 'add-label', label }], login, OPENED),
  );
  for (const item of [blank, ...starts]) {
    const { held } = planItem(item, {
      config,
      form: { template: null, answers: new Map(), ownWords: '' },
      signals: noSignals(),
      now: OPENED,
      identity: { logins: config.identity, person: null },
    });
    const fought = held.filter(({ why }) => why === FIGHT);
    if (fought.length > 0)
      return uniqueNames(fought.map((change) => ('label' in change ? change.label : ''))).sort();
  }
  return [];
}

/** Leaves out every rule that the fight can do without, and blames the last of the rest that is the user's. */
async function faultOf(
  parts: Part[],
  { origins }: Config,
  play: (parts: Part[]) => Promise<string[]>,
): Promise<Fault | undefined> {
  if ((await play(parts)).length === 0) return undefined;
  let needed = parts;
  for (const part of parts) {
    const without = needed.filter((other) => other !== part);
    if ((await play(without)).length > 0) needed = without;
  }
  const origin = needed.map(({ rule }) => origins.of(rule.source, 'if')).findLast(isLocal);
  const labels = (await play(needed)).filter(Boolean);
  const [first, ...others] = needed.map(({ rule }) => rule.title);
  const outcome =
    labels.length > 0 ? `${quoted(labels)} would go on and off` : 'an item would be closed and reopened';
  return (
    origin && {
      ...origin,
      message: `${leading(first)} fights ${others.join(' and ') || 'itself'}: ${outcome} for ever, so the change is held back. Add a condition that tells their cases apart.`,
    }
  );
}
