import type { Config } from '../config/config.ts';
import { acts } from '../features/rules/rule.ts';
import type { Fault } from '../files/fault.ts';
import type { FileTree } from '../files/file-tree.ts';
import type { Template } from '../forms/template.ts';
import { deadRules } from './dead-rules.ts';
import { runExamples, type ExampleResults } from './examples/run-examples.ts';
import { fights } from './fights.ts';
import { formNames } from './form-names.ts';
import { labelNames } from './label-names.ts';
import { matrixHoles } from './matrix-holes.ts';
import { missingPermissions } from './permissions.ts';
import { isLocal, leading, rulesOf, type Project } from './project.ts';
import { missingSchedule } from './schedule.ts';
import { unreachableStates } from './unreachable-states.ts';

const WORKFLOW_FOLDER = '.github/workflows';

const LINTS: ((project: Project) => Iterable<Fault> | Promise<Fault[]>)[] = [
  formNames,
  labelNames,
  unusedQuestions,
  rulesWithoutAction,
  deadRules,
  fights,
  matrixHoles,
  unreachableStates,
  missingPermissions,
  missingSchedule,
];

export interface Findings extends ExampleResults {
  warnings: Fault[];
}

/** Lints a config that has loaded, and runs its tests. `labels` are the repository's, if they are known. */
export async function checkConfig(
  config: Config,
  templates: Template[],
  tree: FileTree,
  labels?: string[],
): Promise<Findings> {
  const project = { config, templates, labels, workflows: await tree.readFolder(WORKFLOW_FOLDER) };
  const examples = runExamples(project);
  const found = [...examples.warnings];
  for (const lint of LINTS) found.push(...(await lint(project)));
  const distinct = new Map(
    found.filter(isLocal).map((fault) => [JSON.stringify([fault.file, fault.line, fault.message]), fault]),
  );
  const warnings = [...distinct.values()].sort(
    (left, right) =>
      (left.file ?? '').localeCompare(right.file ?? '') || (left.line ?? 0) - (right.line ?? 0),
  );
  return { ...examples, warnings };
}

function* unusedQuestions({ config: { source, references, origins } }: Project): Generator<Fault> {
  const { questions = {} } = source;
  for (const name of Object.keys(questions)) {
    if (references.some((reference) => reference.kind === 'question' && reference.name === name)) continue;
    yield {
      ...origins.of(questions, name),
      message: `Nothing uses the question "${name}", so it is never asked. Use it in a condition, or remove it.`,
    };
  }
}

function* rulesWithoutAction({ config }: Project): Generator<Fault> {
  // Such a rule still sets `matched` for the later ones.
  if (/\bmatched\b/i.test(JSON.stringify(config.source))) return;
  for (const { source, title } of rulesOf(config)) {
    if (acts(source)) continue;
    yield {
      ...config.origins.of(source, 'if'),
      message: `${leading(title)} does nothing. Give it an action, such as "add" or "comment", or remove it.`,
    };
  }
}
