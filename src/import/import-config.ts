import { posix } from 'node:path';
import { DEFAULT_CONFIG_PATH } from '../config/defaults.ts';
import { loadConfigFile } from '../config/load.ts';
import { formatFault, InputError, type Fault } from '../files/fault.ts';
import type { FileTree, TextFile } from '../files/file-tree.ts';
import { parseFormTemplate } from '../forms/form-template.ts';
import { loadTemplates } from '../forms/load-templates.ts';
import type { Template } from '../forms/template.ts';
import { ConfigDocument } from './config-document.ts';
import { findSetups, isTemplate, type FoundSetup } from './find-setups.ts';
import { mergeConfig } from './merge.ts';
import type { Data } from './native.ts';
import type { Surroundings } from './tool.ts';

export interface ImportRequest {
  files: FileTree;
  /** Workflows, tools' files and templates. With none, the repository is searched. */
  given: TextFile[];
  /** The config to add to. */
  existing: TextFile | null;
  owner?: string;
}

export interface ImportedTool {
  name: string;
  /** The files that it was read from. */
  sources: string[];
  /** What differs, or was left out. */
  notes: Fault[];
  /** A file to save with the config, which names it. */
  companion?: TextFile;
}

export interface ImportResult {
  text: string;
  tools: ImportedTool[];
  /** Why something was not imported at all. */
  failures: Fault[];
}

/** Other tools' set-ups as one native config. Throws an `InputError` if none of them can be imported. */
export async function importConfig({ files, given, existing, owner }: ImportRequest): Promise<ImportResult> {
  const document = new ConfigDocument(existing);
  const { setups, failures } = await findSetups(files, given);
  const surroundings = { files, given, owner, templates: await templatesOf(files, given) };
  const tools: ImportedTool[] = [];
  for (const setup of setups) {
    try {
      tools.push(await importTool(setup, surroundings, document));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(...error.faults);
    }
  }
  if (tools.length === 0) throw new InputError(distinct(failures));
  return { text: document.toString(), tools, failures: distinct(failures) };
}

async function importTool(
  setup: FoundSetup,
  surroundings: Surroundings,
  document: ConfigDocument,
): Promise<ImportedTool> {
  const { tool, file, steps } = setup;
  const { config, notes = [], companion } = await tool.convert(setup, surroundings);
  const [first] = steps;
  if (first.isAssumed && tool.file?.input)
    first.note('No workflow that reads this file was found, so the default inputs are assumed.');
  const stepNotes = steps.flatMap((step) => step.finish());
  const sources = [...new Set([...(file ? [file.path] : []), ...steps.map((step) => step.facts.file)])];
  await refuseIfInvalid(config, sources[0], withFile(surroundings.files, companion));
  const clashes = mergeConfig(document, config, `From ${tool.name} (${posix.basename(sources[0] ?? '')})`);
  const all = [...stepNotes, ...notes, ...clashes.map((message) => ({ file: sources[0], message }))];
  return { name: tool.name, sources, notes: distinct(all), companion };
}

/** A tool may take what GitHub or this action does not: a label that is too long, a name that nothing defines. */
async function refuseIfInvalid(config: Data, source: string | undefined, tree: FileTree): Promise<void> {
  const alone = new ConfigDocument(null);
  mergeConfig(alone, config, '');
  try {
    await loadConfigFile(
      { path: DEFAULT_CONFIG_PATH, text: alone.toString() },
      { tree, warn: () => undefined },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.faults.map(({ message }) => ({
        file: source,
        message: `It would give an invalid config. ${message}`,
      })),
    );
  }
}

function withFile(tree: FileTree, file: TextFile | undefined): FileTree {
  return { ...tree, read: async (path) => (path === file?.path ? file : tree.read(path)) };
}

async function templatesOf(files: FileTree, given: TextFile[]): Promise<Template[]> {
  const forms = given
    .filter((file) => isTemplate(file) && !/\.md$/i.test(file.path))
    .map((file) => parseFormTemplate(file));
  // A broken template is for `triage validate` to report.
  const own = await loadTemplates(files, () => undefined);
  return [...forms, ...own.filter((template) => !forms.some((form) => form.file === template.file))];
}

function distinct(faults: Fault[]): Fault[] {
  return [...new Map(faults.map((fault) => [formatFault(fault), fault])).values()];
}
