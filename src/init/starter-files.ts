import type { Config } from '../config/config.ts';
import { DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH, DEFAULT_PROMPT_PATH } from '../config/defaults.ts';
import { loadConfigFile, type ConfigRequest } from '../config/load.ts';
import { impliedConfig } from '../features/policy/prose.ts';
import { InputError } from '../files/fault.ts';
import type { TextFile } from '../files/file-tree.ts';
import { loadTemplates } from '../forms/load-templates.ts';
import { usesKnownTool } from '../import/find-setups.ts';
import { usedActions, WORKFLOW_FOLDER } from '../import/workflow/read.ts';
import { parseCodeOwners, readCodeOwners } from '../owners/codeowners.ts';
import { declaredLabels } from './known-labels.ts';
import { starterConfig } from './starter-config.ts';
import { ACTION_REFERENCE, starterWorkflow } from './starter-workflow.ts';

const WORKFLOW_PATH = `${WORKFLOW_FOLDER}/triage.yml`;
const ACTION_NAME = ACTION_REFERENCE.replace(/^[^/]+|@.*/g, '');

export interface StarterRequest extends Pick<ConfigRequest, 'tree' | 'treeOf' | 'warn'> {
  /** The repository's labels on GitHub, where they were read. */
  labels: string[];
  /** YYYY-MM-DD. */
  today: string;
}

export interface Starter {
  /** The files to write. None of them exists. */
  files: TextFile[];
  /** The files that are there in place of the others. */
  kept: string[];
  /** Workflows of tools that `triage import` knows. */
  importable: string[];
}

/** What a repository lacks to get going. The workflow fits the config, whether that is new or was there. */
export async function starterFiles(request: StarterRequest): Promise<Starter> {
  const { tree } = request;
  const workflows = await tree.readFolder(WORKFLOW_FOLDER);
  const oldConfig = await tree.read(DEFAULT_CONFIG_PATH);
  const oldWorkflow =
    workflows.find((file) => usedActions(file).some((action) => action.endsWith(ACTION_NAME))) ??
    (await tree.read(WORKFLOW_PATH));
  const config = oldConfig ?? { path: DEFAULT_CONFIG_PATH, text: await newConfig(request) };
  const files = oldConfig ? [] : [config];
  if (!oldWorkflow)
    files.push({
      path: WORKFLOW_PATH,
      text: starterWorkflow((await loadConfigFile(config, request)).source),
    });
  return {
    files,
    kept: [oldConfig, oldWorkflow].flatMap((file) => file?.path ?? []),
    importable: oldConfig ? [] : workflows.filter(usesKnownTool).map(({ path }) => path),
  };
}

async function newConfig(request: StarterRequest): Promise<string> {
  const { tree, warn, today } = request;
  const templates = await loadTemplates(tree, warn);
  const labels = [
    ...request.labels,
    ...(await declaredLabels(tree)),
    ...templates.flatMap((form) => form.labels),
  ];
  const codeOwners = parseCodeOwners((await readCodeOwners(tree))?.text ?? '');
  // Without a config the action reads these two files, so a new config must not lose them.
  const labeler = (await usable(await tree.read(DEFAULT_LABELER_PATH), request))?.path;
  const prompt = await tree.read(DEFAULT_PROMPT_PATH);
  const policy = (await usable(prompt && impliedConfig(prompt, null), request))?.source.policy;
  return starterConfig({ templates, labels, codeOwners, labeler, policy }, today);
}

async function usable(file: TextFile | null, { tree, warn }: StarterRequest): Promise<Config | undefined> {
  if (!file) return undefined;
  try {
    return await loadConfigFile(file, { tree, warn: () => undefined });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults.slice(0, 1))
      warn({ ...fault, message: `${fault.message} The file is not used.` });
    return undefined;
  }
}
