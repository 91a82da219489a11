import { DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH } from '../config/defaults.ts';
import { InputError } from '../files/fault.ts';
import { findEntry, type TextFile } from '../files/file-tree.ts';
import { isRecord, valueAt } from '../files/is-record.ts';
import { parseYaml, type KeyPath, type YamlFile } from '../files/yaml-file.ts';
import type { Project } from './project.ts';

const THIS_ACTION = /^([\w.-]+\/triage@.+|\.\/?)$/i;

export interface WorkflowStep {
  file: YamlFile;
  job: string;
  events: string[];
  /** The `if` of the job and of the step. */
  guard: string;
  inputs: Record<string, unknown>;
  /** A value of the workflow's file. */
  at(...path: KeyPath): unknown;
}

/** The steps of the repository's workflows that run this action with this config. */
export function* stepsOfAction({ workflows, config }: Project): Generator<WorkflowStep> {
  for (const file of workflows.flatMap(parseWorkflow)) {
    const at = (...path: KeyPath) => valueAt(file.value, path);
    const events = isRecord(at('on')) ? file.keysOf(['on']) : [at('on')].flat().map(String);
    for (const job of file.keysOf(['jobs']))
      for (const step of [at('jobs', job, 'steps')].flat().filter(isRecord)) {
        const inputs = isRecord(step.with) ? step.with : {};
        if (THIS_ACTION.test(String(step.uses)) && usesConfig(inputs, config.path))
          yield { file, job, events, guard: `${at('jobs', job, 'if')} ${step.if}`, inputs, at };
      }
  }
}

/** A broken workflow is GitHub's to report. */
function parseWorkflow(file: TextFile): YamlFile[] {
  try {
    return /\.ya?ml$/i.test(file.path) ? [parseYaml(file, { scalarsAsText: true })] : [];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function usesConfig(inputs: Record<string, unknown>, path: string): boolean {
  const named = inputs['config-path'] ?? inputs['configuration-path'];
  const paths = named ? [String(named).replace(/^\.\//, '')] : [DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH];
  return findEntry(paths, path) !== undefined;
}
