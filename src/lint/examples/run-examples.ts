import type { Config } from '../../config/config.ts';
import { durationOf } from '../../config/duration.ts';
import { noSignals } from '../../features/signals.ts';
import type { Fault } from '../../files/fault.ts';
import type { Item } from '../../item/item.ts';
import type { Answer, Question } from '../../model/question.ts';
import { planItem, type Decision } from '../../plan/plan-item.ts';
import { afterChanges } from '../../plan/simulate.ts';
import { includesName, matchesAnyWildcard, matchesWildcard, sameName } from '../../text/names.ts';
import { suggestion } from '../../text/nearest.ts';
import { isLocal, rulesOf, type Project } from '../project.ts';
import { OPENED } from './blank-item.ts';
import { exampleItem, type Reporter } from './example-item.ts';
import type { ExampleSource } from './schema.ts';

export interface ExampleResults {
  passed: number;
  failed: number;
  errors: Fault[];
  warnings: Fault[];
}

/** Plans each of the config's `tests`. Those of a preset or another repository were written for another config. */
export function runExamples(project: Project): ExampleResults {
  const { origins, source } = project.config;
  const { tests = [] } = source;
  const results: ExampleResults = { passed: 0, failed: 0, errors: [], warnings: [] };
  for (const [index, example] of tests.entries()) {
    if (!isLocal(origins.of(tests, index))) continue;
    const title = example.name ? `The test "${example.name}"` : `Test ${index + 1}`;
    const errors: Fault[] = [];
    const at: Reporter = (container, key) => ({
      fault: (message) =>
        errors.push({ ...origins.of(container, key), message: `${title} failed. ${message}` }),
      warn: (message) => results.warnings.push({ ...origins.of(container, key), message }),
    });
    runExample(example, project, at, () => errors.length === 0);
    results[errors.length === 0 ? 'passed' : 'failed']++;
    results.errors.push(...errors);
  }
  return results;
}

function runExample(
  example: ExampleSource,
  { config, templates }: Project,
  at: Reporter,
  isSound: () => boolean,
): void {
  const { item: source = {}, labels: expected } = example;
  const { item, form } = exampleItem(source, templates, at);
  const answers = answersOf(example, config, at);
  const { fault } = at(example, 'labels');
  if (!expected) return fault('It needs "labels": those that the item must have afterwards, or [] for none.');
  if (!isSound()) return;

  const now = OPENED + (source.age ? durationOf(source.age) : 0);
  const identity = { logins: config.identity, person: null };
  const decision = planItem(item, { config, form, signals: { ...noSignals(), answers }, now, identity });
  const actual = afterChanges(item, decision.operations, '', now).labels;
  // A made-up title fits no area, and a test about something else should not have to say so.
  const isFallback = (label: string) =>
    includesName(config.source.areas?.default?.add ?? [], label) &&
    about(decision.operations, 'add-label', label)?.because.startsWith('areas: ');
  const differences = [
    ...expected
      .filter((label) => !includesName(actual, label))
      .map((label) => `"${label}" is missing: ${whyMissing(label, decision, config)}.`),
    ...actual
      .filter((label) => !includesName(expected, label) && !isFallback(label))
      .map((label) => `"${label}" is extra: ${whyOn(label, decision, item)}.`),
  ];
  if (differences.length > 0)
    fault(`Expected [${expected.join(', ')}], got [${actual.join(', ')}]. ${differences.join(' ')}`);
}

function answersOf(
  { answers: written = {} }: ExampleSource,
  { questions }: Config,
  at: Reporter,
): Map<string, Answer> {
  const answers = new Map<string, Answer>(
    [...questions.keys()].map((name) => [
      name,
      { value: null, confidence: 0, reason: 'not in the test\'s "answers"', model: null },
    ]),
  );
  for (const [name, given] of Object.entries(written)) {
    const { fault } = at(written, name);
    const question = [...questions.values()].find((known) => sameName(known.name, name));
    if (!question) {
      fault(`"${name}" is not a question.${suggestion(name, [...questions.keys()])}`);
      continue;
    }
    const value = valueOf(given, question);
    if (value === undefined)
      fault(`The answer to "${name}" cannot be ${JSON.stringify(given)}.${allowed(given, question)}`);
    else answers.set(question.name, { value, confidence: 1, reason: '', model: null });
  }
  return answers;
}

type Given = NonNullable<Answer['value']>;

function valueOf(given: Given, question: Question): Given | undefined {
  if (question.kind === 'yes-no')
    return /^(true|yes)$/i.test(String(given)) || (/^(false|no)$/i.test(String(given)) ? false : undefined);
  if (question.kind === 'choice')
    return [...question.choices.keys()].find(
      (choice) => sameName(choice, String(given)) || Number(choice) === given,
    );
  return typeof given === 'number' &&
    Number.isInteger(given) &&
    given >= question.min &&
    given <= question.max
    ? given
    : undefined;
}

function allowed(given: Given, question: Question): string {
  if (question.kind === 'choice') return suggestion(String(given), [...question.choices.keys()]);
  return question.kind === 'range'
    ? ` Write a whole number from ${question.min} to ${question.max}.`
    : ' Write true or false.';
}

const about = <Operation extends Decision['operations'][number]>(
  operations: Operation[],
  kind: string,
  label: string,
) =>
  operations.find(
    (operation) => operation.kind === kind && 'label' in operation && matchesWildcard(operation.label, label),
  );

function whyMissing(label: string, { skipped, operations, held }: Decision, config: Config): string {
  if (skipped) return `the item is left alone (${skipped})`;
  const [removal, wanted] = [about(operations, 'remove-label', label), about(held, 'add-label', label)];
  if (removal) return `it was taken off (${removal.because})`;
  if (wanted) return `it was held back, as ${wanted.why}`;
  const rules = rulesOf(config).filter((rule) => matchesAnyWildcard(rule.labels, label));
  const places = config.references.filter(({ adds, name }) => adds && matchesWildcard(name, label));
  const candidates =
    rules.length > 0
      ? rules.map((rule) => `${rule.title} (${rule.if.source})`)
      : places.map(({ origin }) => `${origin.file}:${origin.line}`);
  return candidates.length > 0
    ? `it can come from ${candidates.join(' or ')}, which did not apply or was overruled`
    : 'no rule or field puts it on';
}

function whyOn(label: string, { operations, held }: Decision, item: Item): string {
  const [added, unwanted] = [about(operations, 'add-label', label), about(held, 'remove-label', label)];
  if (added) return added.because;
  if (unwanted) return `it stays, as ${unwanted.why}`;
  const event = item.timeline.find((each) => each.kind === 'labeled' && each.label === label);
  return event?.actor === item.author ? 'the form puts it on' : 'the item had it, and nothing takes it off';
}
