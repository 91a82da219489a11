import { compileExpression } from 'filtrex';
import { messageOf } from '../files/fault.ts';
import { findEntry } from '../files/file-tree.ts';
import { FACTS, FUNCTIONS, type Facts, type Value, type ValueType } from './facts.ts';
import { PatternError, regexPattern, type Pattern } from './pattern.ts';
import type { Scope } from './scope.ts';
import { ExpressionError, nodesOf, parseExpression, type Node } from './syntax.ts';
import { typeCheck } from './type-check.ts';
import { every, joinUnknowns, not, some, Unknown, type Verdict } from './verdict.ts';

/** A part of a condition with its value, for `explain`. */
export interface Part {
  source: string;
  value: Value | Unknown;
  parts: Part[];
}

export interface Expression {
  tree: Node;
  type: ValueType;
  /** The questions that it reads. */
  questions: string[];
  evaluate(facts: Facts): Value | Unknown;
  explain(facts: Facts): Part;
}

/** Undefined if it has faults, which go to the scope. */
export function compile(source: string, scope: Scope): Expression | undefined {
  const questions = new Set<string>();
  let sound = true;
  const watched: Scope = {
    ...scope,
    fault(message) {
      sound = false;
      scope.fault(message);
    },
    refer(reference) {
      if (reference.kind === 'question') questions.add(reference.name);
      scope.refer(reference);
    },
  };
  try {
    const tree = parseExpression(source.trim(), [...scope.questions.keys()]);
    const type = typeCheck(tree, watched);
    const evaluate = evaluator(tree, scope);
    const explain = (node: Node, facts: Facts): Part => ({
      source: node.source,
      value: evaluate(node, facts),
      parts:
        'operands' in node
          ? node.operands.filter(({ kind }) => kind !== 'literal').map((operand) => explain(operand, facts))
          : [],
    });
    if (!sound || !type) return undefined;
    return {
      tree,
      type,
      questions: [...questions],
      evaluate: (facts) => evaluate(tree, facts),
      explain: (facts) => explain(tree, facts),
    };
  } catch (error) {
    if (!(error instanceof ExpressionError || error instanceof PatternError)) throw error;
    scope.fault(error.message);
    return undefined;
  }
}

export const slowPatternWarning = (scope: Scope, source: string) => () =>
  scope.warn(
    `The pattern ${source} ran out of time, so its result is unknown. Anchor it with ^, and avoid repeats inside repeats.`,
  );

/** Logic and look-ups are done here, where unknowns can be seen. filtrex does every other operation, on known values. */
function evaluator(tree: Node, scope: Scope): (node: Node, facts: Facts) => Value | Unknown {
  const patterns = new Map<Node, Pattern>();
  const texts: string[] = [];
  for (const node of nodesOf(tree)) {
    if (node.kind === 'literal') texts.push(String(node.value));
    const pattern = node.kind === 'operator' && node.operator === '~=' ? node.operands[1] : undefined;
    if (pattern?.kind === 'literal')
      patterns.set(node, regexPattern(String(pattern.value), '', slowPatternWarning(scope, pattern.source)));
  }

  function lookUp(name: string, facts: Facts): Value | Unknown {
    if (scope.variables && Object.hasOwn(scope.variables, name)) return facts.variables?.[name] ?? '';
    if (scope.questions.has(name)) return facts.answers.get(name)?.value ?? new Unknown([name]);
    const value = FACTS.get(name)?.read(facts) ?? '';
    // form == "bug.yml" also holds for Bug.yaml.
    return name === 'form' && typeof value === 'string' ? (findEntry(texts, value) ?? value) : value;
  }

  return function evaluate(node, facts): Value | Unknown {
    if (node.kind === 'literal') return node.value;
    if (node.kind === 'name') return lookUp(node.name, facts);
    const test = (operand: Node) => evaluate(operand, facts) as Verdict;
    const name = node.kind === 'call' ? node.name : node.operator;
    if (name === 'and') return every(node.operands, test);
    if (name === 'or') return some(node.operands, test);
    if (name === 'not') return not(every(node.operands, test));
    if (name === 'if') {
      const [condition, whenTrue, whenFalse] = node.operands as [Node, Node, Node];
      const verdict = test(condition);
      if (verdict instanceof Unknown)
        return joinUnknowns([verdict, test(whenTrue), test(whenFalse)]) ?? verdict;
      return evaluate(verdict ? whenTrue : whenFalse, facts);
    }
    const values = node.operands.map((operand) => evaluate(operand, facts));
    const unknown = joinUnknowns(values);
    if (unknown) return unknown;
    const pattern = patterns.get(node);
    if (pattern) return some([values[0] as Value].flat(), (text) => pattern.test(String(text)));
    const [first = '', second = ''] = (values as Value[]).map(asText);
    return FUNCTIONS.get(name)?.call(facts, first, second) ?? calculate(node.kind, name, values as Value[]);
  };
}

export function asText(value: Value): string {
  return typeof value === 'number' ? String(Math.round(value * 100) / 100) : [value].flat().join(', ');
}

const calculators = new Map<string, (data: object) => unknown>();

function calculate(kind: 'call' | 'operator', name: string, values: Value[]): Value | Unknown {
  if (name === 'list') return values.flat() as string[];
  // filtrex takes an empty list to be in every list, but an unanswered field is in none.
  if (
    name.endsWith('in') &&
    kind === 'operator' &&
    asText(values[0] ?? '') === '' &&
    Array.isArray(values[0])
  )
    return name !== 'in';
  const names = values.map((_, index) => `v${index}`);
  const source =
    kind === 'call' ? `${name}(${names.join(', ')})` : name === 'negate' ? '-v0' : names.join(` ${name} `);
  const calculator = calculators.get(source) ?? compileExpression(source);
  calculators.set(source, calculator);
  const operands = ['==', '!=', '+'].includes(name)
    ? values.map((value) => (Array.isArray(value) ? asText(value) : value))
    : values;
  const result = calculator(Object.fromEntries(operands.map((value, index) => [`v${index}`, value])));
  // filtrex returns its errors.
  return typeof result === 'object'
    ? new Unknown([`an expression that failed: ${messageOf(result)}`])
    : (result as Value);
}
