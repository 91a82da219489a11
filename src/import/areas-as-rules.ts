import { allOf, anyOf, compact, ifKey, oneOrList, type Condition, type Data } from './native.ts';

export const AREAS_AS_RULES =
  'A config has one "areas", so these became rules: each applies if a keyword or pattern of its own occurs, with no scores, affixes or typos.';

const ACTION_KEYS = ['add', 'assign', 'reviewers'];

/** The nearest that rules come to a second `areas`. */
export function areasAsRules(areas: Data): Data[] {
  const gate = (areas.if ?? true) as Condition;
  const list = Object.entries((areas.list ?? {}) as Record<string, Data>);
  const ruleOf = (name: string, condition: Condition, area: Data) => {
    const actions = Object.entries(area).filter(([key]) => ACTION_KEYS.includes(key));
    const rule = {
      name,
      for: areas.for,
      if: ifKey(allOf([gate, condition])),
      ...Object.fromEntries(actions),
    };
    return actions.length > 0 ? [compact(rule)] : [];
  };
  const unmatched = occurs(list.map(([, area]) => area));
  return [
    ...list.flatMap(([name, area]) => ruleOf(name, occurs([area]), area)),
    ...ruleOf('default area', unmatched === false || { not: unmatched }, (areas.default ?? {}) as Data),
  ];
}

function occurs(areas: Data[]): Condition {
  const patterns = areas.flatMap((area) => [
    ...[area.keywords ?? []].flat(),
    ...Object.keys(area.patterns ?? {}),
  ]);
  return patterns.length > 0 && anyOf([{ title: oneOrList(patterns) }, { body: oneOrList(patterns) }]);
}
