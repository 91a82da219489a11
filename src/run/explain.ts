import type { Condition } from '../conditions/condition.ts';
import type { Part } from '../conditions/expression.ts';
import { FACTS, type Facts, type Value } from '../conditions/facts.ts';
import { withTimeLimit } from '../conditions/time-limit.ts';
import { and, Unknown, type Verdict } from '../conditions/verdict.ts';
import { isFor, type Config } from '../config/config.ts';
import type { Origin } from '../config/origins.ts';
import type { Audience } from '../config/schema-parts.ts';
import { writeRecords } from '../db/write-records.ts';
import type { Rule } from '../features/rules/rule.ts';
import type { Item } from '../item/item.ts';
import { rulesOf } from '../lint/project.ts';
import type { Operation } from '../plan/operation.ts';
import { planItem } from '../plan/plan-item.ts';
import type { ItemPlan } from '../plan/plan.ts';
import { factsOf } from '../plan/round.ts';
import { describeChange } from '../report/describe.ts';
import type { Run } from './context.ts';
import { createGatherers } from './gatherers/registry.ts';
import { Subject } from './subject.ts';
import { existingLabelsFor, planSubject } from './triage.ts';

export const EXPLANATION_VERSION = 1;

export interface ExplainedPart {
  source: string;
  /** Null: unknown, for want of what `hangsOn` lists. */
  value: Value | null;
  hangsOn?: readonly string[];
  parts: ExplainedPart[];
}

/** `skip`, a feature or a rule. */
export interface Step extends Origin {
  title: string;
  outcome: 'matched' | 'not-matched' | 'unknown' | 'ran' | 'not-reached' | 'not-for-item' | 'disabled';
  why?: string;
  conditions: ExplainedPart[];
  /** Its part of the plan. Later steps see the item with these changes made. */
  changes: string[];
}

/** The item's entry in a plan, with how it came about. */
export interface Explanation extends ItemPlan {
  version: typeof EXPLANATION_VERSION;
  labels: string[];
  facts: Record<string, Value | null>;
  /** Questions whose answer could not have changed the plan. */
  notAsked: string[];
  steps: Step[];
}

interface Turn {
  reached: Verdict;
  holds: Verdict;
  conditions: ExplainedPart[];
}

/** Plans one item as a run would, and tells what each condition came to. It writes nothing. */
export async function explain(run: Run, number: number): Promise<Explanation> {
  const { config, db, repository } = run;
  const [[item], gatherers, existingLabels] = await Promise.all([
    repository.readItems([number]),
    createGatherers(run),
    existingLabelsFor(run),
  ]);
  if (!item || 'unread' in item) throw new Error(`#${number} cannot be explained. ${item?.why ?? ''}`);
  const recorded = run.identity.person && db.persists ? (writeRecords(db).get(number) ?? []) : undefined;
  const { entry, setting, ledger } = await planSubject(
    new Subject(item, run, { existingLabels, recorded }),
    gatherers,
  );

  const turns = new Map<string, Turn>();
  planItem(item, {
    ...setting,
    observe({ title, conditions, reached, facts }) {
      const turn = { reached, ...judge(conditions, facts) };
      const { inputs = [] } = config.features.find(({ key }) => key === title) ?? {};
      if (turn.holds !== false)
        turn.conditions.push(...inputs.map((input) => explained(input.explain(facts))));
      turns.set(title, turn);
    },
  });
  const facts = factsOf(ledger, setting);
  const skip = config.source.skip?.length ? withTimeLimit(() => judge([config.skip], facts)) : undefined;
  return {
    version: EXPLANATION_VERSION,
    ...entry,
    labels: item.labels,
    facts: Object.fromEntries(
      [...FACTS]
        .filter(([name]) => name !== 'matched')
        .map(([name, fact]) => [name, known(fact.read(facts))]),
    ),
    notAsked: [...config.questions.keys()].filter((name) => !Object.hasOwn(entry.answers, name)),
    steps: [
      ...(skip
        ? [
            {
              title: 'skip',
              ...config.origins.of(config.source, 'skip'),
              outcome: outcomeOf(skip.holds),
              conditions: skip.conditions,
              changes: [],
            },
          ]
        : []),
      ...stepsOf(config, item, entry, turns),
    ],
  };
}

const known = (value: Value | Unknown) => (value instanceof Unknown ? null : value);

const outcomeOf = (holds: Verdict): Step['outcome'] =>
  holds instanceof Unknown ? 'unknown' : holds ? 'matched' : 'not-matched';

function explained({ source, value, parts }: Part): ExplainedPart {
  return {
    source,
    value: known(value),
    ...(value instanceof Unknown && { hangsOn: value.on }),
    parts: parts.map(explained),
  };
}

function judge(conditions: Condition[], facts: Facts): Omit<Turn, 'reached'> {
  const parts = conditions
    .filter(({ source }) => source !== 'always')
    .map((condition) => condition.explain(facts));
  return { holds: and(...parts.map(({ value }) => value as Verdict)), conditions: parts.map(explained) };
}

/** A reason begins with its rule's title, or with its feature's key: "fields" gives "field os: …". */
function isFrom(title: string, { kind, because }: Operation): boolean {
  const start = title.startsWith('rule ') ? `${title}: ` : title.replace(/s$/, '');
  // A run's comments go out as one, with all of their reasons.
  return because.startsWith(start) || (kind === 'comment' && because.includes(`; ${start}`));
}

const describeShare = (operation: Operation) =>
  operation.kind === 'comment' ? 'comment' : describeChange(operation);

function stepsOf(config: Config, item: Item, entry: ItemPlan, turns: Map<string, Turn>): Step[] {
  const { origins, source } = config;
  let lastRule = '';

  function stepOf(title: string, origin: Origin, audience: Audience, isObserved: boolean): Step {
    const step = (outcome: Step['outcome'], why?: string, conditions: ExplainedPart[] = []) => ({
      title,
      ...origin,
      outcome,
      why,
      conditions,
      changes: entry.operations.filter((operation) => isFrom(title, operation)).map(describeShare),
    });
    if (!isFor(audience, item)) return step('not-for-item', `it is for ${audience.replace('-', ' ')}`);
    if (entry.status === 'skipped') return step('not-reached', 'the item is left alone');
    if (!isObserved) return step('ran');
    const turn = turns.get(title);
    if (!turn)
      return step(
        'not-reached',
        lastRule ? `${lastRule} stops the later rules` : 'the run first finishes one that was cut short',
      );
    const isRule = title.startsWith('rule ');
    if (isRule) lastRule = title;
    if (turn.holds !== false && turn.reached instanceof Unknown)
      return step(
        'unknown',
        `an earlier rule may stop it, which hangs on ${turn.reached.on.join(', ')}`,
        turn.conditions,
      );
    if (turn.holds === true && !isRule) return step('ran', undefined, turn.conditions);
    const actsLater =
      turn.holds === false &&
      entry.operations.some(
        ({ because }) => because.startsWith(`${title}: `) && !because.startsWith(`${title}: no longer holds`),
      );
    return actsLater
      ? step(
          'matched',
          'only once the other changes are made; the values are from before them',
          turn.conditions,
        )
      : step(outcomeOf(turn.holds), undefined, turn.conditions);
  }

  const compiled = new Map<object, Rule>(rulesOf(config).map((rule) => [rule.source, rule]));
  const ruleSteps = (rules = source.rules ?? []): Step[] =>
    rules.map((written, index) => {
      const [rule, origin] = [compiled.get(written), origins.of(rules, index)];
      return rule
        ? stepOf(rule.title, origin, written.for ?? 'both', true)
        : {
            title: `rule ${written.name ?? index + 1}`,
            ...origin,
            outcome: 'disabled',
            conditions: [],
            changes: [],
          };
    });
  return config.features.flatMap(({ key, gate }) =>
    key === 'rules'
      ? ruleSteps()
      : stepOf(key, origins.of(source, key), gate?.for ?? 'both', gate !== undefined),
  );
}
