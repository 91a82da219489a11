import { checkedProse, impliedConfig } from '../features/policy/prose.ts';
import { InputError, type Fault } from '../files/fault.ts';
import type { FileTree, TextFile } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml, type YamlFile } from '../files/yaml-file.ts';
import type { LabelerOptions } from '../import/labeler/convert.ts';
import { RefusedError } from '../source/repository.ts';
import { suggestion } from '../text/nearest.ts';
import { checkSchema } from './check-schema.ts';
import { compileConfig } from './compile.ts';
import type { Config } from './config.ts';
import { DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH, DEFAULT_PROMPT_PATH } from './defaults.ts';
import { mergeConfigs } from './merge.ts';
import { normalize } from './normalize.ts';
import { Origins, type Origin } from './origins.ts';
import { PRESETS } from './presets.ts';
import type { ConfigSource } from './schema.ts';
import { unusedInputs } from './unused-inputs.ts';

export interface ConfigRequest {
  tree: FileTree;
  /** Unset: `.github/triage.yml`, else an actions/labeler file. */
  path?: string;
  labeler?: LabelerOptions & { path?: string };
  /** The prose of a policy that names none, or of a repository with no config. */
  promptPath?: string;
  /** For `owner/repo:path`. It gives nothing where there is no token. */
  treeOf?: (repository: string, ref?: string) => FileTree | undefined;
  warn(fault: Fault): void;
}

const MAX_EXTENDS_DEPTH = 10;
const MAX_FILES = 50;

/** A file with the tree that its own `extends` are read from. `home` names that tree in messages. */
interface Located {
  file: TextFile;
  tree: FileTree;
  home: string;
}

/** Finds, merges, checks and compiles the config. Throws an `InputError` that lists every fault. */
export async function loadConfig(request: ConfigRequest): Promise<Config> {
  const { tree, path, labeler } = request;
  const named = path || labeler?.path;
  const file = (await tree.read(named || DEFAULT_CONFIG_PATH)) ?? (named ? null : await standIn(request));
  if (file) return loadConfigFile(file, request);
  const advice =
    named && named !== DEFAULT_CONFIG_PATH
      ? 'Check the path.'
      : `Add it at the repository's root; "triage init" writes a first one.`;
  throw new InputError(`There is no ${named || DEFAULT_CONFIG_PATH} in ${tree.description}. ${advice}`);
}

/** What serves a repository with no config of its own: a labeler file, a prompt file, or both. */
async function standIn({ tree, promptPath = DEFAULT_PROMPT_PATH }: ConfigRequest): Promise<TextFile | null> {
  const [labeler, prompt] = await Promise.all([tree.read(DEFAULT_LABELER_PATH), tree.read(promptPath)]);
  return prompt ? impliedConfig(prompt, labeler) : labeler;
}

export async function loadConfigFile(root: TextFile, request: ConfigRequest): Promise<Config> {
  const origins = new Origins({ file: root.path });
  const faults: Fault[] = [];
  const seen = new Set<string>();
  let merged: ConfigSource = {};
  let complete = true;
  let hasLabelerFile = false;
  let prose: string | undefined;
  let promptHome = { tree: request.tree, home: '' };

  async function include({ file, tree, home }: Located, chain: string[]): Promise<void> {
    const path = home + file.path;
    // A file that two others extend counts once, where it first came.
    if (seen.has(path)) return;
    seen.add(path);
    const converted = await parseLabeler({ ...file, path }, request);
    hasLabelerFile ||= converted !== undefined;
    const data = normalize(converted ?? parseYaml({ ...file, path }), origins, faults);
    if (!isRecord(data))
      throw new InputError({
        file: path,
        line: 1,
        message: 'A config must be a map of keys, such as "rules:".',
      });
    faults.push(...checkSchema(data, origins));
    const { extends: references = [] } = data as ConfigSource;
    for (const [index, reference] of references.entries()) {
      const origin = origins.of(references, index);
      await collect(async () => {
        const located = await locate(reference, { tree, home }, origin, request);
        const next = [...chain, path, located.home + located.file.path];
        if (new Set(next).size < next.length)
          throw new InputError({
            ...origin,
            message: `"extends" goes in a circle: ${next.join(' → ')}. Remove one link.`,
          });
        if (chain.length >= MAX_EXTENDS_DEPTH || seen.size >= MAX_FILES) {
          throw new InputError({
            ...origin,
            message: `"extends" may go ${MAX_EXTENDS_DEPTH} deep and take in ${MAX_FILES} files. Join some.`,
          });
        }
        await include(located, [...chain, path]);
      });
    }
    if ((data as ConfigSource).policy?.prompt) promptHome = { tree, home };
    merged = mergeConfigs(merged, data, origins);
  }

  async function collect(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.faults);
      complete = false;
    }
  }

  await collect(() => include({ file: root, tree: request.tree, home: '' }, []));
  // Without a file that it extends, names from that file would be reported as unknown.
  const config = complete
    ? await compileConfig(root.path, merged, origins, (fault) => faults.push(fault), request.warn)
    : undefined;
  const { policy } = merged;
  if (policy)
    await collect(async () => {
      const { file, home } = await locateProse(policy, promptHome, origins, request);
      seen.add(home + file.path);
      prose = checkedProse(file);
    });
  if (config && faults.length === 0) {
    const files = [...seen];
    for (const message of await unusedInputs(request, {
      files,
      hasLabelerFile,
      policy,
    }))
      request.warn({ message });
    return { ...config, prose, files };
  }
  const distinct = [
    ...new Map(
      faults.map((fault) => [JSON.stringify([fault.file, fault.line, fault.message]), fault]),
    ).values(),
  ];
  throw new InputError(
    distinct.sort((a, b) => (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0)),
  );
}

async function locateProse(
  policy: { prompt?: string },
  from: Omit<Located, 'file'>,
  origins: Origins,
  request: ConfigRequest,
): Promise<Located> {
  const origin = origins.of(policy, 'prompt');
  if (policy.prompt) return locate(policy.prompt, from, origin, request);
  const { tree, promptPath = DEFAULT_PROMPT_PATH } = request;
  const file = await tree.read(promptPath);
  if (file) return { file, tree, home: '' };
  throw new InputError({
    ...origin,
    message: `The policy needs its prose, but there is no ${promptPath} in ${tree.description}. Add it, or name another file with "prompt".`,
  });
}

/** Undefined unless it is an actions/labeler file. */
async function parseLabeler(file: TextFile, { labeler, warn }: ConfigRequest): Promise<YamlFile | undefined> {
  // The repository's own config is never taken for another tool's, which spares most runs the converter.
  if (!/(^|\/)triage\.ya?ml$|^preset:/i.test(file.path)) {
    const { convertLabeler, looksLikeLabeler } = await import('../import/labeler/convert.ts');
    if (looksLikeLabeler(file)) {
      const { rules, warnings } = convertLabeler(file, labeler);
      warnings.forEach(warn);
      return {
        path: file.path,
        value: { rules },
        lineOf: () => 1,
        sourceOf: () => undefined,
        keysOf: () => [],
      };
    }
  }
  return undefined;
}

async function locate(
  reference: string,
  from: Omit<Located, 'file'>,
  origin: Origin,
  { treeOf }: ConfigRequest,
): Promise<Located> {
  const refuse = (message: string) => new InputError({ ...origin, message });
  const preset = /^preset:\s*(.*)$/i.exec(reference)?.[1]?.toLowerCase();
  if (preset !== undefined) {
    const load = PRESETS.get(preset);
    if (!load) throw refuse(`There is no preset "${preset}".${suggestion(preset, [...PRESETS.keys()])}`);
    return { file: { path: `preset:${preset}`, text: (await load()).default }, tree: from.tree, home: '' };
  }
  const [, repository, path = reference, ref] =
    /^([\w.-]+\/[\w.-]+):([^@]+)(?:@(.+))?$/.exec(reference) ?? [];
  if (/^[/\\]|(^|[/\\])\.\.[/\\]/.test(path))
    throw refuse(`"${reference}" is outside the repository. Write the path from its root.`);
  const tree = repository ? treeOf?.(repository, ref) : from.tree;
  if (!tree)
    throw refuse(`Reading ${reference} needs GitHub. Set GITHUB_TOKEN, or sign in with "gh auth login".`);
  const file = await tree.read(path.replace(/^\.\//, '')).catch((error: unknown) => {
    // A wrong ref or repository is mended on this line.
    if (repository && (error instanceof InputError || error instanceof RefusedError))
      throw refuse(`${reference} cannot be read. ${error.message}`);
    throw error;
  });
  if (!file) {
    const hint = repository
      ? 'Check the path, and that the token may read that repository.'
      : PRESETS.has(path)
        ? `Did you mean "preset:${path}"?`
        : "Write the path from the repository's root.";
    throw refuse(`There is no ${path} in ${tree.description}. ${hint}`);
  }
  return { file, tree, home: repository ? `${repository}${ref ? `@${ref}` : ''}:` : from.home };
}
