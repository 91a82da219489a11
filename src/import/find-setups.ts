import { posix } from 'node:path';
import { InputError, type Fault } from '../files/fault.ts';
import type { FileTree, TextFile } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml } from '../files/yaml-file.ts';
import type { Setup, Tool } from './tool.ts';
import { TOOLS } from './tools/index.ts';
import { isWorkflow, readSteps, usedActions, WORKFLOW_FOLDER } from './workflow/read.ts';
import { Step } from './workflow/step.ts';

export interface FoundSetup extends Setup {
  tool: Tool;
}

export interface Findings {
  setups: FoundSetup[];
  /** What looked like something to import, and why it is not. */
  failures: Fault[];
}

const KNOWN = `The tools that can be imported: ${TOOLS.map(({ name }) => name)
  .sort()
  .join(', ')}.`;

const toolUsedBy = (action: string) => TOOLS.find((tool) => tool.action.test(action));
export const usesKnownTool = (workflow: TextFile) => usedActions(workflow).some(toolUsedBy);

export function isTemplate({ path, text }: TextFile): boolean {
  return (
    /\.md$/i.test(path) ||
    (/^body:/m.test(text) && /^[ -]+type: *["']?(input|textarea|dropdown|checkboxes)/m.test(text))
  );
}

/** The tools of the files given or, with none, of the repository: each file with the steps that read it. */
export async function findSetups(files: FileTree, given: TextFile[]): Promise<Findings> {
  const findings: Findings = { setups: [], failures: [] };
  const { setups, failures } = findings;
  const workflows = given.filter(isWorkflow);
  const configs = given.filter((file) => !isWorkflow(file) && !isTemplate(file));
  const ownWorkflows = (await files.readFolder(WORKFLOW_FOLDER)).filter(usesKnownTool);

  for (const workflow of given.length > 0 ? workflows : ownWorkflows) {
    if (!usesKnownTool(workflow))
      failures.push({ file: workflow.path, message: `No step uses a known tool. ${KNOWN}` });
    await addSteps(findings, workflow, files, configs);
  }
  const isTaken = (file: TextFile) => setups.some((setup) => setup.file?.path === file.path);
  const rest = (given.length > 0 ? configs : await filesInUsualPlaces(files)).filter(
    (file) => !isTaken(file),
  );

  // A file given alone still takes its settings from the repository's workflow that reads it.
  const own: Findings = { setups: [], failures: [] };
  if (given.length > 0 && rest.length > 0)
    for (const workflow of ownWorkflows) await addSteps(own, workflow, files, []);
  for (const file of rest) {
    const used = own.setups.filter((setup) => setup.file?.path === file.path);
    const tool = toolOf(file);
    if (used.length > 0) setups.push(...used);
    else if (tool) setups.push({ tool, file, steps: [Step.assumed(file.path)] });
    else failures.push(...whyUnknown(file));
  }
  for (const template of given.filter(isTemplate)) {
    const tool = TOOLS.find((candidate) => candidate.ownsTemplate?.(template));
    if (!tool || setups.some((setup) => setup.tool === tool)) continue;
    setups.push({
      tool,
      file: tool.file ? await files.read(tool.file.path) : null,
      steps: [Step.assumed(template.path)],
    });
  }
  if (setups.length + failures.length === 0) {
    const where = given.length > 0 ? 'the files given' : `${WORKFLOW_FOLDER} of ${files.description}`;
    failures.push({
      message: `No other tool was found in ${where}. ${KNOWN} To start afresh, run "triage init".`,
    });
  }
  return findings;
}

async function addSteps(
  { setups, failures }: Findings,
  workflow: TextFile,
  files: FileTree,
  configs: TextFile[],
) {
  try {
    for (const step of readSteps(workflow)) {
      const tool = toolUsedBy(step.facts.action);
      if (!tool) continue;
      const path = tool.file && ((tool.file.input && step.input(tool.file.input)) || tool.file.path);
      const file = path === undefined ? null : await fileAt(posix.normalize(path), tool, files, configs);
      const same = setups.find((setup) => setup.tool === tool && setup.file?.path === file?.path);
      if (!file && tool.file && !tool.file.optional)
        failures.push(
          ...step.error(`${tool.name} reads ${path}, which was not found. Give that file to the command too.`)
            .faults,
        );
      else if (!same) setups.push({ tool, file, steps: [step] });
      // The jobs of a matrix often differ in nothing that matters here.
      else if (!same.steps.some((other) => other.isSameAs(step))) same.steps.push(step);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    failures.push(...error.faults);
  }
}

/** A file that was given stands in for the one that a step names, even under another name. */
async function fileAt(
  path: string,
  tool: Tool,
  files: FileTree,
  configs: TextFile[],
): Promise<TextFile | null> {
  const ownKind = configs.filter((file) => toolOf(file) === tool);
  const named = (file: TextFile) => file.path.endsWith(posix.basename(path));
  return (
    configs.find((file) => file.path === path) ??
    ownKind.find(named) ??
    configs.find((file) => posix.basename(file.path) === posix.basename(path)) ??
    (await files.read(path)) ??
    ownKind[0] ??
    null
  );
}

async function filesInUsualPlaces(files: FileTree): Promise<TextFile[]> {
  const found = await Promise.all(TOOLS.map((tool) => tool.file && files.read(tool.file.path)));
  return found.flatMap((file) => (file && toolOf(file) ? [file] : []));
}

function toolOf(file: TextFile): Tool | undefined {
  let data: unknown;
  try {
    data = parseYaml({ ...file, text: file.text.replaceAll('\t', '  ') }, { allowDuplicateKeys: true }).value;
  } catch {
    // A prompt is not YAML, and a broken file may still be told by its name.
    data = undefined;
  }
  return TOOLS.find((tool) => tool.file?.recognises(isRecord(data) ? data : {}, file));
}

function whyUnknown(file: TextFile): Fault[] {
  try {
    parseYaml(file);
  } catch (error) {
    if (error instanceof InputError) return error.faults.slice(0, 3);
  }
  return [
    {
      file: file.path,
      message: `This is not a file of a known tool. If it is, give its workflow too. ${KNOWN}`,
    },
  ];
}
