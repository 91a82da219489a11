import type { Config } from '../config/config.ts';
import type { Rule } from '../features/rules/rule.ts';
import type { Fault } from '../files/fault.ts';
import { shorten } from '../text/inert.ts';
import { fold, includesName, matchesAnyWildcard, sameName } from '../text/names.ts';
import {
  allOf,
  anyOf,
  atAnotherTime,
  atomsOf,
  flag,
  mapAtoms,
  negated,
  solve,
  type Formula,
} from './logic/formula.ts';
import {
  audienceFormula,
  isAbout,
  labelsWrittenBy,
  labelVariable,
  withinGroups,
} from './logic/label-variables.ts';
import { Translator } from './logic/translate.ts';
import { leading, rulesOf, type Project } from './project.ts';

interface Step {
  rule: Rule;
  holds: Formula;
  writes: string[];
}

/** Something that is so whenever a rule gets its turn, and what to say if the rule cannot match for it. */
interface Given {
  formula: Formula;
  why: string;
}

const MATCHED = flag('matched');

/** Rules and features that can never match, and labels that a later rule always takes off again. */
export function* deadRules(project: Project): Generator<Fault> {
  const { config } = project;
  const { origins, source } = config;
  const translator = new Translator(project);
  const isImpossible = (...parts: Formula[]) => solve(withinGroups(allOf(...parts), config)) === 'never';
  const steps = rulesOf(config).map((rule) => ({
    rule,
    holds: translator.rule(rule),
    writes: labelsWrittenBy(rule, config),
  }));
  const added = config.references.flatMap(({ adds, name }) => (adds ? [name] : []));
  const notSkipped = negated(
    atAnotherTime(
      translator.condition({ any: source.skip ?? [] }),
      'skip',
      changes([...added, ...steps.flatMap(({ writes }) => writes)]),
    ),
  );

  for (const { key, gate } of config.features) {
    const section = (source as Record<string, Pick<Rule['source'], 'if'>>)[key];
    if (gate && section?.if && isImpossible(audienceFormula(gate.for), translator.condition(section.if)))
      yield {
        ...origins.of(section, 'if'),
        message: `"${key}" never acts: ${contradiction(gate.if.source, gate.for)}`,
      };
  }

  for (const [index, { rule, holds }] of steps.entries()) {
    // `if: false` is a way to put a rule aside.
    if (rule.if.source === 'false') continue;
    const givens = givensOf(steps.slice(0, index), holds, notSkipped);
    if (!isImpossible(holds, ...givens.map(({ formula }) => formula))) {
      yield* undoneLabels(steps.slice(index), config, isImpossible);
      continue;
    }
    const written = [rule.onlyIf, rule.if].map((part) => part.source).filter((text) => text !== 'always');
    const why = isImpossible(holds)
      ? contradiction(written.join(' and '), rule.source.for)
      : (givens.find(({ formula }) => isImpossible(holds, formula))?.why ??
        'between them, "skip" and the earlier rules leave no item for it. Move it up, or remove it.');
    yield { ...origins.of(rule.source, 'if'), message: `${leading(rule.title)} can never match: ${why}` };
  }
}

const changes = (labels: string[]) => (variable: string) =>
  variable === 'matched' || isAbout(variable, labels);

function contradiction(condition: string, audience = 'both'): string {
  const items = { issues: 'issue', 'pull-requests': 'pull request' }[audience];
  return `${shorten(condition, 200)} holds for no ${items ?? 'item'}. Change ${items ? '"for" or ' : ''}the condition; "and" may be meant as "or".`;
}

function givensOf(earlier: Step[], holds: Formula, notSkipped: Formula): Given[] {
  const givens = [
    {
      formula: notSkipped,
      why: '"skip" leaves out every item that it is for. Narrow "skip", or remove the rule.',
    },
  ];
  const readsMatched = atomsOf(holds).some(({ variable }) => variable === 'matched');
  if (readsMatched && earlier.length === 0)
    givens.push({ formula: negated(MATCHED), why: '"matched" is false in the first rule. Move it down.' });
  for (const [index, { rule, holds: held }] of earlier.entries()) {
    const { stop, sync } = rule.source;
    if (!stop && !readsMatched) continue;
    const since = earlier.slice(stop && !sync ? index + 1 : index).flatMap(({ writes }) => writes);
    const missed = negated(atAnotherTime(held, rule.title, changes(since)));
    givens.push(
      stop
        ? {
            formula: missed,
            why: `${rule.title} always stops first. Move it above that rule, or take out that "stop".`,
          }
        : {
            formula: anyOf(missed, MATCHED),
            why: `${rule.title} has always matched by then. Move it above that rule, or take out "not matched".`,
          },
    );
  }
  return givens;
}

function* undoneLabels(
  steps: Step[],
  config: Config,
  isImpossible: (...parts: Formula[]) => boolean,
): Generator<Fault> {
  const [{ rule, holds }, ...later] = steps as [Step, ...Step[]];
  const labels = rule.source.add ?? [];
  for (const [position, label] of labels.entries()) {
    if (label.includes('{{') || later.some((step) => matchesAnyWildcard(step.rule.labels, label))) continue;
    const written: string[] = [];
    for (const [index, step] of later.entries()) {
      const previous = steps[index] as Step;
      if (previous.rule.source.stop) break;
      written.push(...previous.writes);
      const takesOff = whenTakenOff(label, step.rule, config);
      if (takesOff === false) continue;
      const known = new Set(['matched', labelVariable('on', label)]);
      const afterwards = mapAtoms(step.holds, (atom) => known.has(atom.variable) || atom);
      if (
        !isImpossible(holds, negated(allOf(takesOff, atAnotherTime(afterwards, 'later', changes(written)))))
      )
        continue;
      yield {
        ...config.origins.of(labels, position),
        message: `${leading(rule.title)} fights ${step.rule.title}, which always takes "${label}" off again. Narrow the later rule's condition, or swap the two.`,
      };
      break;
    }
  }
}

function whenTakenOff(label: string, { source }: Rule, config: Config): Formula {
  const literal = (list: string[] = []) => list.filter((name) => !name.includes('{{'));
  if (matchesAnyWildcard(literal(source.remove), label)) return true;
  const replaces = config.labels.groups.filter(
    ({ labels, transitions }) =>
      matchesAnyWildcard(labels, label) &&
      literal(source.add).some(
        (rival) =>
          !sameName(rival, label) &&
          matchesAnyWildcard(labels, rival) &&
          (!transitions || includesName(transitions.get(fold(label)) ?? [], rival)),
      ),
  );
  return anyOf(...replaces.map((group) => audienceFormula(group.for)));
}
