import { posix } from 'node:path';
import { DEFAULT_CONFIG_PATH, DEFAULT_PROMPT_PATH } from './defaults.ts';
import type { ConfigRequest } from './load.ts';

/** What a loaded config drew on. */
export interface Usage {
  files: string[];
  hasLabelerFile: boolean;
  policy?: { prompt?: string };
}

/** A warning for each file or input that the caller may think is in force, and is not. */
export async function unusedInputs(
  { tree, path, labeler = {}, promptPath = DEFAULT_PROMPT_PATH }: ConfigRequest,
  { files, hasLabelerFile, policy }: Usage,
): Promise<string[]> {
  const isRead = (file: string) => files.some((read) => posix.normalize(read) === posix.normalize(file));
  const warnings: string[] = [];
  if (labeler.path && path && !isRead(labeler.path))
    warnings.push(
      `configuration-path is ignored, as config-path is set. To use both files, add "extends: ${labeler.path}" to ${path}.`,
    );
  if (labeler.path && !path && !isRead(DEFAULT_CONFIG_PATH) && (await tree.read(DEFAULT_CONFIG_PATH)))
    warnings.push(
      `${DEFAULT_CONFIG_PATH} is ignored, as configuration-path names ${labeler.path}. To use both, take that input off and add "extends: ${labeler.path}" to ${DEFAULT_CONFIG_PATH}.`,
    );
  if (!hasLabelerFile && labeler.sync)
    warnings.push(
      'sync-labels does nothing, as no actions/labeler file is read. Name one in "extends", or give a rule "sync: true".',
    );
  if (!hasLabelerFile && labeler.dot !== undefined)
    warnings.push('dot does nothing, as no actions/labeler file is read. Name one in "extends".');
  if (promptPath !== DEFAULT_PROMPT_PATH && (!policy || policy.prompt))
    warnings.push(
      `prompt-path is ignored, as ${policy ? 'the policy names its own "prompt"' : 'the config has no "policy"'}.`,
    );
  return warnings;
}
