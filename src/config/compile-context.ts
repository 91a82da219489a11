import {
  ALWAYS,
  compileCondition,
  compilePattern,
  type Condition,
  type ConditionSource,
} from '../conditions/condition.ts';
import type { ValueType } from '../conditions/facts.ts';
import type { Pattern } from '../conditions/pattern.ts';
import { compileWording, type Wording } from '../conditions/placeholders.ts';
import type { Reference, Scope } from '../conditions/scope.ts';
import type { Fault } from '../files/fault.ts';
import type { Question } from '../model/question.ts';
import type { Origin, Origins } from './origins.ts';
import type { Audience } from './schema-parts.ts';

export const MAX_LABEL_LENGTH = 50;

/** One that is never closed runs to the end, and is reported where it is compiled. */
const PLACEHOLDER = /\{\{.*?(?:\}\}|$)/gs;

type Variables = Record<string, ValueType>;

/** A feature's `for` and `if`. */
export interface Gate {
  for: Audience;
  if: Condition;
}

/** What a feature compiles its section with. Values are named by container and key, which gives a fault its line. */
export class CompileContext {
  readonly questions = new Map<string, Question>();
  readonly references: (Reference & { origin: Origin; adds?: boolean })[] = [];

  constructor(
    readonly origins: Origins,
    private readonly onFault: (fault: Fault) => void,
    private readonly onWarning: (fault: Fault) => void,
  ) {}

  readonly at = (container: object, key: string | number, variables?: Variables): Scope => {
    const origin = this.origins.of(container, key);
    return {
      questions: this.questions,
      variables,
      fault: (message) => this.onFault({ ...origin, message }),
      warn: (message) => this.onWarning({ ...origin, message }),
      refer: (reference) => this.references.push({ ...reference, origin }),
    };
  };

  condition<Key extends string>(container: Partial<Record<Key, ConditionSource>>, key: Key): Condition {
    const written = container[key];
    return written === undefined ? ALWAYS : compileCondition(written, this.at(container, key), this.at);
  }

  gate(section: { if?: ConditionSource; for?: Audience }, usual: Audience): Gate {
    return { for: section.for ?? usual, if: this.condition(section, 'if') };
  }

  wording<Key extends string>(
    container: Partial<Record<Key, string>>,
    key: Key,
    variables?: Variables,
  ): Wording | undefined {
    const written = container[key];
    return written === undefined ? undefined : compileWording(written, this.at(container, key, variables));
  }

  wordings(list: string[] = [], variables?: Variables): Wording[] {
    return list.map((written, index) => compileWording(written, this.at(list, index, variables)));
  }

  pattern(source: string, container: object, key: string | number): Pattern {
    return compilePattern(source, this.at(container, key));
  }

  /** A label that the config may put on: checked, and noted for the linter. */
  addedLabel(name: string, container: object, key: string | number): string {
    const { fault } = this.at(container, key);
    const literal = name.replace(PLACEHOLDER, '');
    if (literal.includes('*')) fault(`"${name}" cannot be put on: * is a wildcard. Name one label.`);
    if ([...literal].length > MAX_LABEL_LENGTH)
      fault(`The label "${name}" is over GitHub's ${MAX_LABEL_LENGTH} characters. Shorten it.`);
    this.references.push({
      kind: 'label',
      name: name.replace(PLACEHOLDER, '*'),
      adds: true,
      origin: this.origins.of(container, key),
    });
    return name;
  }

  addedLabels(list: string[] = []): string[] {
    list.forEach((name, index) => this.addedLabel(name, list, index));
    return list;
  }

  /** Labels or wildcards that the config looks for, noted for the linter. */
  matchedLabels(list: string[] = []): string[] {
    list.forEach((name, index) => this.at(list, index).refer({ kind: 'label', name }));
    return list;
  }
}
