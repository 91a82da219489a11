import type { Config } from '../../config/config.ts';
import type { Audience } from '../../config/schema-parts.ts';
import type { Rule } from '../../features/rules/rule.ts';
import { fold, matchesAnyWildcard, matchesWildcard } from '../../text/names.ts';
import { allOf, anyOf, atomsOf, countOf, flag, negated, type Formula } from './formula.ts';

export const IS_PULL = flag('is_pr');

export const audienceFormula = (audience: Audience = 'both'): Formula =>
  audience === 'both' || (audience === 'issues' ? negated(IS_PULL) : IS_PULL);

/** `on`: the label is on. For a wildcard: some label that matches is on, and the config does not name it. */
export const labelVariable = (aspect: 'on' | 'days' | 'replied', label: string) => `${aspect}:${fold(label)}`;

export const labelIn = (variable: string) => /^(?:on|days|replied):(.*)$/s.exec(variable)?.[1];

export const overlap = (left: string, right: string) =>
  matchesWildcard(left, right) || matchesWildcard(right, left);

/** The labels or wildcards that a rule can put on or take off, also through groups and `implies`. */
export function labelsWrittenBy(rule: Rule, { labels }: Config): string[] {
  const added = rule.add.flatMap(({ wildcard }) => [wildcard, ...labels.implied(wildcard)]);
  const rivals = labels.groups
    .filter((group) => group.labels.some((member) => added.some((label) => overlap(member, label))))
    .flatMap((group) => group.labels);
  return [...added, ...rivals, ...rule.remove.map(({ wildcard }) => wildcard)];
}

export function isAbout(variable: string, labels: readonly string[]): boolean {
  const label = labelIn(variable);
  return label !== undefined && labels.some((other) => overlap(label, other));
}

/** The formula, on an item that has at most one label of each group. */
export function withinGroups(formula: Formula, { labels }: Config): Formula {
  const named = [...new Set(atomsOf(formula).map(({ variable }) => variable))].filter(
    (variable) => variable.startsWith('on:') && !variable.includes('*'),
  );
  const limits = labels.groups.map((group) => {
    const members = named.filter((variable) => matchesAnyWildcard(group.labels, labelIn(variable) ?? ''));
    return anyOf(negated(countOf(2, members.map(flag))), negated(audienceFormula(group.for)));
  });
  return allOf(formula, ...limits);
}
