import type { Question } from '../model/question.ts';
import { sameName } from '../text/names.ts';
import { nearest, suggestion } from '../text/nearest.ts';
import { FACTS, FUNCTIONS, type ValueType } from './facts.ts';
import type { Scope } from './scope.ts';
import type { Node } from './syntax.ts';

/** Undefined after a fault, so that one slip is reported once. */
type Checked = ValueType | undefined;

type Call = Node & { kind: 'call' };
type Operator = Node & { kind: 'operator' };

export const TYPE_NAMES: Record<ValueType, string> = {
  boolean: 'true or false',
  number: 'a number',
  text: 'text',
  list: 'a list',
  answer: 'text or a list',
};
const QUESTION_TYPES: Record<Question['kind'], ValueType> = {
  'yes-no': 'boolean',
  choice: 'text',
  range: 'number',
};
const MATH = ['abs', 'ceil', 'floor', 'log', 'log2', 'log10', 'round', 'sqrt', 'max', 'min'];
const TESTS = ['empty', 'exists'];

/** Reports every fault of a tree, puts its names in their declared spelling, and gives its type. */
export function typeCheck(node: Node, scope: Scope): Checked {
  switch (node.kind) {
    case 'literal':
      return typeof node.value === 'string' ? 'text' : typeof node.value === 'number' ? 'number' : 'boolean';
    case 'name':
      return checkName(node, scope);
    case 'call':
      return checkCall(node, scope);
    case 'operator':
      return checkOperator(node, scope);
  }
}

function checkName(node: Node & { kind: 'name' }, scope: Scope): Checked {
  const names = [...Object.keys(scope.variables ?? {}), ...scope.questions.keys(), ...FACTS.keys()];
  const name = names.includes(node.name) ? node.name : names.find((known) => sameName(known, node.name));
  if (name === undefined) {
    const near = nearest(node.name, names);
    const hint = node.source.startsWith("'")
      ? `Text takes double quotes: "${node.name}".`
      : /^(github|inputs|env|secrets)\./.test(node.name)
        ? "A workflow's contexts cannot be read here. Use a fact, such as author or title."
        : near
          ? `Did you mean "${near}"?`
          : 'Add it under questions:, or put text in double quotes.';
    scope.fault(`"${node.name}" is not a question or a fact. ${hint}`);
    return undefined;
  }
  node.name = name;
  if (scope.variables && Object.hasOwn(scope.variables, name)) return scope.variables[name];
  const question = scope.questions.get(name);
  if (question) scope.refer({ kind: 'question', name });
  return question ? QUESTION_TYPES[question.kind] : FACTS.get(name)?.type;
}

function expect(node: Node, wanted: ValueType, place: string, scope: Scope): void {
  const type = typeCheck(node, scope);
  if (type === undefined || type === wanted || (type === 'answer' && wanted === 'text')) return;
  const hint = place === 'not' ? ' "not" binds tightly: write not (a > b).' : '';
  scope.fault(`"${place}" needs ${TYPE_NAMES[wanted]}, but ${node.source} is ${TYPE_NAMES[type]}.${hint}`);
}

function checkCall(node: Call, scope: Scope): Checked {
  const { name, operands } = node;
  const known = FUNCTIONS.get(name);
  if (!known && !MATH.includes(name) && !TESTS.includes(name)) {
    scope.fault(`"${name}" is not a function.${suggestion(name, [...FUNCTIONS.keys(), ...TESTS, ...MATH])}`);
    return undefined;
  }
  const takes =
    known?.takes ??
    (['max', 'min'].includes(name) && operands.length > 0 ? operands.map(() => 'number') : ['value']);
  if (operands.length !== takes.length) {
    scope.fault(`${node.source} has ${operands.length} argument(s). Write ${name}(${takes.join(', ')}).`);
  } else if (known) {
    known.takes.forEach((role, index) => checkArgument(node, index, role, scope));
  } else {
    for (const operand of operands) {
      if (MATH.includes(name)) expect(operand, 'number', name, scope);
      else typeCheck(operand, scope);
    }
  }
  return known?.type ?? (MATH.includes(name) ? 'number' : 'boolean');
}

const textOf = (node: Node | undefined) =>
  node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;

function checkArgument(call: Call, index: number, role: string, scope: Scope): void {
  const operand = call.operands[index] as Node;
  const [first, name] = [textOf(call.operands[0]), textOf(operand)];
  if (role === 'question') {
    const written = operand.kind === 'name' ? operand.name : (name ?? operand.source);
    const question = [...scope.questions.keys()].find((known) => sameName(known, written));
    if (question === undefined)
      return scope.fault(
        `"${written}" is not a question.${suggestion(written, [...scope.questions.keys()])}`,
      );
    call.operands[index] = { kind: 'literal', value: question, source: operand.source };
    return scope.refer({ kind: 'question', name: question });
  }
  expect(operand, 'text', call.name, scope);
  if (name === undefined) {
    if (role === 'path' || role === 'key')
      scope.fault(`The ${role} of file_value must be written out in double quotes.`);
  } else if (role === 'field' || role === 'label' || role === 'rule') scope.refer({ kind: role, name });
  else if (role === 'option' && first !== undefined) scope.refer({ kind: 'option', field: first, name });
  else if (role === 'key' && first !== undefined) scope.refer({ kind: 'file', name: first, key: name });
}

function checkOperator(node: Operator, scope: Scope): Checked {
  const { operator, operands } = node;
  const all = (wanted: ValueType, gives: ValueType) => {
    for (const operand of operands) expect(operand, wanted, operator, scope);
    return gives;
  };
  if (['and', 'or', 'not'].includes(operator)) return all('boolean', 'boolean');
  if (['<', '<=', '>', '>='].includes(operator)) return all('number', 'boolean');
  if (['-', '*', '/', '^', 'mod', 'negate'].includes(operator)) return all('number', 'number');
  if (operator === '~=') {
    if (textOf(operands[1]) === undefined)
      scope.fault('The pattern after ~= must be written out in double quotes.');
    return all('text', 'boolean');
  }
  if (operator === 'if') {
    const [condition, ...branches] = operands;
    expect(condition as Node, 'boolean', 'if', scope);
    const [whenTrue, whenFalse] = branches.map((branch) => typeCheck(branch, scope));
    return whenTrue === whenFalse ? whenTrue : whenTrue && whenFalse && 'text';
  }
  const types = operands.map((operand) => typeCheck(operand, scope));
  if (operator === 'list') return 'list';
  if (operator !== '+') return checkComparison(node, types, scope);
  if (types.includes('boolean') || types.includes('list'))
    scope.fault(`"+" needs text or numbers, in ${node.source}.`);
  return types.includes(undefined) ? undefined : types.every((type) => type === 'number') ? 'number' : 'text';
}

function checkComparison({ operator, operands, source }: Operator, types: Checked[], scope: Scope): Checked {
  const [left, right] = operands as [Node, Node];
  const [leftType, rightType] = types.map((type) => (type === 'answer' ? 'text' : type));
  const isMembership = operator.endsWith('in');
  if (leftType && rightType && leftType !== rightType && !(isMembership && rightType === 'list')) {
    const hint =
      left.kind === 'operator' && left.operator === 'not'
        ? '"not" binds tightly: write not (a == b).'
        : 'Compare like with like; a form\'s answer is text, such as "3".';
    scope.fault(`${source} compares ${TYPE_NAMES[leftType]} with ${TYPE_NAMES[rightType]}. ${hint}`);
  } else if (isMembership && right.kind === 'name' && ['title', 'body', 'text'].includes(right.name)) {
    scope.fault(`"in" looks in a list, not in text. Write ${right.name} ~= ${left.source}.`);
  }
  checkValues(left, right, scope);
  checkValues(right, left, scope);
  return 'boolean';
}

/** Holds the literals on one side against what the other side can be. */
function checkValues(subject: Node, other: Node, scope: Scope): void {
  const literals = (
    other.kind === 'operator' && other.operator === 'list' ? other.operands : [other]
  ).flatMap((node) => textOf(node) || []);
  const field = subject.kind === 'call' && subject.name === 'field' ? textOf(subject.operands[0]) : undefined;
  for (const name of literals) {
    if (field !== undefined) scope.refer({ kind: 'option', field, name, exact: true });
    if (subject.kind !== 'name') continue;
    const question = scope.questions.get(subject.name);
    if (!question && subject.name === 'form') scope.refer({ kind: 'form', name });
    const values = question
      ? question.kind === 'choice' && [...question.choices.keys()]
      : FACTS.get(subject.name)?.values;
    if (values && !values.includes(name))
      scope.fault(`${subject.name} is never "${name}".${suggestion(name, values)}`);
  }
}
