import { InputError } from '../files/fault.ts';
import { findEntry } from '../files/file-tree.ts';
import { TEMPLATE_FILES, TEMPLATE_FOLDERS } from '../forms/template-paths.ts';
import type { PullRequest } from '../item/item.ts';
import { configPaths, connect, openRun } from '../run/open.ts';
import type { Surroundings } from '../run/options.ts';
import type { PreviewRequest } from '../run/preview.ts';
import type { Outcome } from '../run/triage.ts';
import { loadEngine } from './engine.ts';
import type { Inputs } from './inputs.ts';
import type { ActionLog } from './log.ts';

type ActionSurroundings = Surroundings & { log: ActionLog };

/** Triages a pull request by the base branch's config, then previews what it does to the config or a template. */
export async function triageAndPreview(
  inputs: Inputs,
  surroundings: ActionSurroundings,
  show: (outcome: Outcome) => Promise<boolean>,
): Promise<boolean> {
  const opened = await openRun(inputs, surroundings, loadEngine).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  if (opened instanceof InputError) return previewAlone(opened, inputs, surroundings);
  const { triage } = await loadEngine();
  const outcome = await triage(opened);
  const succeeded = await show(outcome);
  const { pull } = outcome;
  if (
    !changesAny(pull, [...configPaths(inputs.config), ...opened.config.files]) ||
    surroundings.signal.aborted
  )
    return succeeded;
  const { repository, treeOf, config, templates } = opened;
  const request = { repository, treeOf, place: inputs.config, pull, base: { config, templates } };
  return (await showPreview(request, surroundings.log)) && succeeded;
}

/** The base branch has no config that loads. This pull request may bring the first one, or mend it. */
async function previewAlone(
  error: InputError,
  inputs: Inputs,
  surroundings: ActionSurroundings,
): Promise<boolean> {
  const { repository, treeOf } = await connect(inputs.source, surroundings);
  const [item] = await repository.readItems(inputs.numbers?.length === 1 ? inputs.numbers : []);
  const pull = (item && 'pull' in item && item.pull) || undefined;
  const faulty = error.faults.flatMap(({ file }) => file ?? []);
  if (!changesAny(pull, [...configPaths(inputs.config), ...faulty])) throw error;
  surroundings.log.notice(
    `This pull request is not triaged, as its base branch has no config that loads. ${error.message}`,
  );
  return showPreview({ repository, treeOf, place: inputs.config, pull }, surroundings.log);
}

function changesAny(pull: PullRequest | undefined, files: string[]): pull is PullRequest {
  if (!pull || pull.merged) return false;
  const folders = pull.files.map((path) => path.slice(0, path.lastIndexOf('/')));
  return (
    [...files, ...TEMPLATE_FILES].some((file) => findEntry(pull.files, file.replace(/^\.\//, ''))) ||
    TEMPLATE_FOLDERS.some((folder) => findEntry(folders, folder))
  );
}

async function showPreview(request: PreviewRequest, log: ActionLog): Promise<boolean> {
  const [{ preview }, { previewSummary, previewVerdict }, { writeSummary }] = await Promise.all([
    import('../run/preview.ts'),
    import('../report/preview.ts'),
    import('./show-outcome.ts'),
  ]);
  const result = await preview(request);
  for (const fault of result.errors) log.error(fault);
  for (const fault of result.warnings) log.warning(fault);
  log.info(`Preview: ${previewVerdict(result)}`);
  await writeSummary(previewSummary(result), log);
  return result.errors.length === 0;
}
