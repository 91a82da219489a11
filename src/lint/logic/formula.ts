import { atLeast, not, Unknown, type Verdict } from '../../conditions/verdict.ts';

export type Scalar = boolean | number | string;

/** A test of one variable. `values` holds one for each way in which it can come out, the plainest first. */
export interface Atom {
  variable: string;
  values: Scalar[];
  test(value: Scalar): boolean;
}

/** A condition as logic over variables, each of which is something about an item. */
export type Formula = boolean | Atom | { not: Formula } | { count: number; of: Formula[] };

export type World = Map<string, Scalar>;

const MAX_STEPS = 3000;

export const flag = (variable: string): Atom => ({ variable, values: [false, true], test: Boolean });

export const negated = (formula: Formula): Formula =>
  typeof formula === 'boolean' ? !formula : { not: formula };

export function countOf(count: number, parts: Formula[]): Formula {
  const open = parts.filter((part) => typeof part !== 'boolean');
  const left = count - parts.filter((part) => part === true).length;
  if (left <= 0 || left > open.length) return left <= 0;
  return open.length === 1 ? (open[0] as Formula) : { count: left, of: open };
}

export const allOf = (...parts: Formula[]) => countOf(parts.length, parts);
export const anyOf = (...parts: Formula[]) => countOf(1, parts);

export function atomsOf(formula: Formula): Atom[] {
  if (typeof formula === 'boolean') return [];
  return 'variable' in formula
    ? [formula]
    : 'not' in formula
      ? atomsOf(formula.not)
      : formula.of.flatMap(atomsOf);
}

export function mapAtoms(formula: Formula, replace: (atom: Atom) => Formula): Formula {
  if (typeof formula === 'boolean') return formula;
  if ('variable' in formula) return replace(formula);
  if ('not' in formula) return negated(mapAtoms(formula.not, replace));
  return countOf(
    formula.count,
    formula.of.map((part) => mapAtoms(part, replace)),
  );
}

/** The formula at another moment, `when`, at which the variables that can change need not be as they are now. */
export const atAnotherTime = (formula: Formula, when: string, canChange: (variable: string) => boolean) =>
  mapAtoms(formula, (atom) =>
    canChange(atom.variable) ? { ...atom, variable: `${when}@${atom.variable}` } : atom,
  );

export function domainsOf(formulas: Formula[]): Map<string, Set<Scalar>> {
  const domains = new Map<string, Set<Scalar>>();
  for (const { variable, values } of formulas.flatMap(atomsOf))
    domains.set(variable, new Set([...(domains.get(variable) ?? []), ...values]));
  return domains;
}

/** Unknown names a variable that still matters. */
function evaluate(formula: Formula, world: World): Verdict {
  if (typeof formula === 'boolean') return formula;
  if ('not' in formula) return not(evaluate(formula.not, world));
  if ('of' in formula) return atLeast(formula.count, formula.of, (part) => evaluate(part, world));
  const value = world.get(formula.variable);
  return value === undefined ? new Unknown([formula.variable]) : formula.test(value);
}

/** Searches for values under which the formula holds. Only `never` is proof that there are none. */
export function solve(formula: Formula): World | 'never' | 'undecided' {
  const domains = domainsOf([formula]);
  const world: World = new Map();
  let steps = 0;
  function search(): boolean {
    if (++steps > MAX_STEPS) return false;
    const verdict = evaluate(formula, world);
    if (!(verdict instanceof Unknown)) return verdict;
    const [variable = ''] = verdict.on;
    for (const value of domains.get(variable) ?? []) {
      world.set(variable, value);
      if (search()) return true;
    }
    world.delete(variable);
    return false;
  }
  return search() ? world : steps > MAX_STEPS ? 'undecided' : 'never';
}
