import type { ConditionMap, ConditionSource } from '../../conditions/condition.ts';
import { compile } from '../../conditions/expression.ts';
import { FACTS } from '../../conditions/facts.ts';
import type { Node } from '../../conditions/syntax.ts';
import type { Config } from '../../config/config.ts';
import type { Rule } from '../../features/rules/rule.ts';
import { findEntry } from '../../files/file-tree.ts';
import type { Template } from '../../forms/template.ts';
import { fold, matchesWildcard } from '../../text/names.ts';
import { fieldOf, type Project } from '../project.ts';
import { allOf, anyOf, countOf, flag, negated, type Formula, type Scalar } from './formula.ts';
import { audienceFormula, IS_PULL, labelVariable } from './label-variables.ts';

type Test = (value: Scalar) => boolean;

const COMPARE: Record<string, (left: Scalar, right: Scalar) => boolean> = {
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};
const ANY_OTHER_TEXT = '\0';
const SMALL_STEP = 1e-6;

export function treeOf(source: string, { questions }: Config): Node | undefined {
  const ignore = () => undefined;
  return compile(source, { questions, fault: ignore, warn: ignore, refer: ignore })?.tree;
}

export function constantOf(node: Node | undefined): Scalar | undefined {
  if (node?.kind === 'literal') return node.value;
  const inner =
    node?.kind === 'operator' && node.operator === 'negate' ? constantOf(node.operands[0]) : undefined;
  return typeof inner === 'number' ? -inner : undefined;
}

/** The same for two ways of spacing one expression. */
const keyOf = (node: Node): string =>
  node.kind === 'name'
    ? node.name
    : JSON.stringify(node, (key, value: unknown) => (key === 'source' ? undefined : value));

/** Turns conditions into logic. What it does not understand is a free variable, so it never proves too much. */
export class Translator {
  private readonly labels: string[];
  private readonly forms: string[];

  constructor(private readonly project: Project) {
    const named = project.config.references.flatMap(({ kind, name }) =>
      kind === 'label' ? [fold(name)] : [],
    );
    this.labels = [...new Set(named)];
    this.forms = project.templates.map(({ file }) => file);
  }

  rule({ source }: Rule): Formula {
    return allOf(audienceFormula(source.for), this.condition(source['only-if']), this.condition(source.if));
  }

  condition(source: ConditionSource = true): Formula {
    if (typeof source === 'boolean') return source;
    if (typeof source !== 'string')
      return allOf(...Object.keys(source).map((key) => this.key(source, key as keyof ConditionMap)));
    const tree = treeOf(source, this.project.config);
    return tree ? this.node(tree) : flag(source);
  }

  private key(map: ConditionMap, key: keyof ConditionMap): Formula {
    const each = (list: ConditionSource[] = []) => list.map((entry) => this.condition(entry));
    switch (key) {
      case 'dot':
        return true;
      case 'not':
        return negated(this.condition(map.not));
      case 'all':
        return allOf(...each(map.all));
      case 'any':
        return anyOf(...each(map.any));
      case 'at-least':
        return countOf(map[key]?.count ?? 1, each(map[key]?.of));
      case 'files':
      case 'all-files':
        return allOf(IS_PULL, flag(`${key} ${JSON.stringify([map[key], map.dot])}`));
      default:
        return allOf(
          !key.endsWith('-branch') || IS_PULL,
          anyOf(...(map[key] ?? []).map((pattern) => flag(`${key} has ${pattern}`))),
        );
    }
  }

  private node(node: Node): Formula {
    if (node.kind === 'literal') return node.value === true;
    if (node.kind === 'name') return this.name(node.name);
    if (node.kind === 'call') return this.call(node) ?? flag(keyOf(node));
    const parts = () => node.operands.map((operand) => this.node(operand));
    if (node.operator === 'and') return allOf(...parts());
    if (node.operator === 'or') return anyOf(...parts());
    if (node.operator === 'not') return negated(allOf(...parts()));
    return this.comparison(node) ?? flag(keyOf(node));
  }

  private name(name: string): Formula {
    if (this.project.config.questions.has(name)) return flag(`answer ${name}`);
    if (name === 'is_issue') return negated(IS_PULL);
    return allOf(!['is_draft', 'is_merged'].includes(name) || IS_PULL, flag(name));
  }

  private call({ name, operands }: Node & { kind: 'call' }): Formula | undefined {
    const [first, second] = operands.map(constantOf);
    if (name === 'empty' && operands[0]?.kind === 'call' && operands[0].name === 'field')
      return this.about(operands[0], [''], (value) => value === '');
    if (typeof first !== 'string') return undefined;
    if (name === 'has_label') return this.hasLabel(first);
    if (name === 'replied_since') return flag(labelVariable('replied', first));
    return name === 'selected' && typeof second === 'string'
      ? this.field(first, [second], (value) => value === second)
      : undefined;
  }

  private hasLabel(glob: string): Formula {
    const labels = new Set([fold(glob), ...this.labels.filter((label) => matchesWildcard(glob, label))]);
    return anyOf(...[...labels].map((label) => flag(labelVariable('on', label))));
  }

  private comparison({ operator, operands }: Node & { kind: 'operator' }): Formula | undefined {
    const [left, right] = operands as [Node, Node];
    if (operator === 'in' || operator === 'not in') {
      if (right.kind !== 'operator' || right.operator !== 'list') return undefined;
      const listed = right.operands.flatMap((operand) => constantOf(operand) ?? []);
      if (listed.length < right.operands.length) return undefined;
      const constants = listed.map((constant) => this.spelled(left, constant));
      return this.about(left, constants, (value) => constants.includes(value) === (operator === 'in'));
    }
    const compare = COMPARE[operator];
    const isFlipped = constantOf(right) === undefined;
    const [subject, written] = isFlipped ? [right, constantOf(left)] : [left, constantOf(right)];
    if (!compare || written === undefined) return undefined;
    const constant = this.spelled(subject, written);
    if (typeof constant === 'boolean')
      return compare(true, constant) ? this.node(subject) : negated(this.node(subject));
    return this.about(subject, [constant], (value) =>
      isFlipped ? compare(constant, value) : compare(value, constant),
    );
  }

  private spelled(subject: Node, constant: Scalar): Scalar {
    return keyOf(subject) === 'form' ? (findEntry(this.forms, String(constant)) ?? constant) : constant;
  }

  /** A test of a number or a text against constants. */
  private about(subject: Node, constants: Scalar[], test: Test): Formula | undefined {
    const question = subject.kind === 'name' ? this.project.config.questions.get(subject.name) : undefined;
    const fact = subject.kind === 'name' && !question ? subject.name : '';
    const [call, argument] = subject.kind === 'call' ? [subject.name, constantOf(subject.operands[0])] : [];
    const variable = question ? `answer ${question.name}` : keyOf(subject);
    const numbers = (min: number, max: number, whole: boolean) => numbersAround(constants, min, max, whole);
    const atom = (values: Scalar[], name = variable) => ({ variable: name, values, test });

    if (call === 'field')
      return typeof argument === 'string' ? this.field(argument, constants, test) : undefined;
    if (call === 'label_days' && typeof argument === 'string') {
      const days = atom(numbers(0, Infinity, false), labelVariable('days', argument));
      return choose(this.hasLabel(argument), days, test(-1));
    }
    if (call === 'confidence') return atom(numbers(0, 1, false));
    if (question?.kind === 'range') return atom(numbers(question.min, question.max, true));
    if (question?.kind === 'choice') return atom([...question.choices.keys()]);
    if (fact === 'form') return this.form(constants, test);
    const { type, values } = FACTS.get(fact) ?? {};
    const free =
      typeof constants[0] === 'number'
        ? atom(numbers(type ? 0 : -Infinity, Infinity, Boolean(type) && !fact.endsWith('_days')))
        : atom(values ?? [ANY_OTHER_TEXT, ...constants]);
    if (!/^changed_|_branch$/.test(fact)) return free;
    return choose(IS_PULL, free, test(type === 'number' ? 0 : ''));
  }

  /** An issue's form is never a pull request's. A name that no template has could be either's. */
  private form(constants: Scalar[], test: Test): Formula {
    const ofKind = (kind: Template['for']): Formula => ({
      variable: `form of ${kind}`,
      values: [
        '',
        ...this.project.templates.filter((template) => template.for === kind).map(({ file }) => file),
        ...constants.filter((name) => !this.forms.includes(String(name))),
      ],
      test,
    });
    return anyOf(allOf(negated(IS_PULL), ofKind('issues')), allOf(IS_PULL, ofKind('pull-requests')));
  }

  /** A field with one answer, which is blank unless the item's form has the field. */
  private field(id: string, constants: Scalar[], test: Test): Formula | undefined {
    const holders = this.project.templates.filter((template) => fieldOf(template, id));
    const fields = holders.flatMap((template) => fieldOf(template, id) ?? []);
    if (fields.length === 0 || fields.some(({ kind, multiple }) => multiple || kind === 'checkboxes'))
      return undefined;
    const isHeld: Test = (form) => holders.some(({ file }) => file === form);
    return choose(
      this.form([], isHeld),
      { variable: `field ${fold(id)}`, values: ['', ANY_OTHER_TEXT, ...constants], test },
      test(''),
    );
  }
}

const choose = (condition: Formula, whenTrue: Formula, whenFalse: boolean) =>
  whenFalse ? anyOf(negated(condition), whenTrue) : allOf(condition, whenTrue);

function numbersAround(constants: Scalar[], min: number, max: number, whole: boolean): number[] {
  const near = constants
    .map(Number)
    .flatMap((at) =>
      whole
        ? [Math.ceil(at) - 1, Math.round(at), Math.floor(at) + 1]
        : [at - SMALL_STEP, at, at + SMALL_STEP],
    );
  return [min, ...near, max].filter((value) => Number.isFinite(value) && value >= min && value <= max);
}
