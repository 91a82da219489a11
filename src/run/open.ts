import { DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH, DEFAULT_PROMPT_PATH } from '../config/defaults.ts';
import { Database } from '../db/database.ts';
import type { FileTree } from '../files/file-tree.ts';
import { localTree } from '../files/local-tree.ts';
import { TEMPLATE_FILES, TEMPLATE_FOLDERS } from '../forms/template-paths.ts';
import type { Expectation } from '../github/connect.ts';
import type { Identity } from '../item/ledger.ts';
import { includesName } from '../text/names.ts';
import type { Connection, Run } from './context.ts';
import { refuseForeignAddress } from './foreign-config.ts';
import type { ConfigPlace, RunOptions, Source, Surroundings } from './options.ts';
import { treesOnDemand } from './trees-on-demand.ts';

/**
 * Reads the config and the templates, and connects to what the run needs. It writes nothing.
 * `meanwhile` is for loading the caller's own code while GitHub answers.
 */
export async function openRun(
  options: RunOptions,
  surroundings: Surroundings,
  meanwhile?: () => Promise<unknown>,
): Promise<Run> {
  const { log } = surroundings;
  const { source, config: place, model: keys } = options;
  for (const key of [keys.geminiKey, keys.openaiKey]) if (key) log.secret(key);
  const checkout = await checkoutOf(place, source);
  const ownTemplates = checkout && !place.foreignRoot;
  const connection = await connect(source, surroundings, {
    numbers: options.numbers?.filter((number) => isInShard(number, options)) ?? [],
    ref: place.ref,
    files: [
      ...(checkout ? [] : [...configPaths(place), ...passedOver(place)]),
      ...(ownTemplates ? [] : TEMPLATE_FILES),
    ],
    folders: ownTemplates ? [] : TEMPLATE_FOLDERS,
  });
  const remote = connection.repository.files(place.ref);
  const tree = checkout ?? remote ?? localTree(place.root ?? '.');

  // Loading code blocks the process, so it waits until the first request has left, and then costs no time.
  await connection.firstRequestSent;
  const [{ loadConfig }, { loadTemplates }, models] = await Promise.all([
    import('../config/load.ts'),
    import('../forms/load-templates.ts'),
    keys.geminiKey || keys.openaiKey ? import('../model/connect.ts') : undefined,
    meanwhile?.(),
  ]);
  await models?.preloadClient(keys);
  const warn = log.warning.bind(log);
  const [config, templates, viewer] = await Promise.all([
    loadConfig({ ...place, tree, treeOf: connection.treeOf, warn }),
    loadTemplates(ownTemplates ? tree : (remote ?? tree), warn),
    connection.repository.viewer(),
  ]);
  if (!checkout && place.expectsLocal)
    log.notice(
      `There is no config in ${place.root === '.' ? 'this folder' : place.root}, so the one in ${tree.description} is used.`,
    );
  if (!checkout && (place.expectsLocal || place.foreignRoot) && keys.openaiKey) refuseForeignAddress(config);
  const {
    geminiKey,
    geminiBaseUrl,
    openaiKey,
    temperature,
    fast = config.model.fast,
    pro = config.model.pro,
  } = keys;
  const settings = { ...config.model, fast, pro, geminiKey, geminiBaseUrl, openaiKey, temperature };
  return {
    ...surroundings,
    ...connection,
    options,
    config: { ...config, model: { ...config.model, fast, pro } },
    tree,
    templates,
    identity: identityOf(config.identity, viewer),
    model:
      models?.connectModel(settings, { ...surroundings, artifact: surroundings.artifacts.write }) ?? null,
    db: new Database(options.dbPath, connection.repository.name, log),
    now: () => options.now ?? Date.now(),
    skippedForKey: new Set(),
    reviewed: new Set(),
    outputs: new Map(),
  };
}

export function isInShard(number: number, { shard }: Pick<RunOptions, 'shard'>): boolean {
  return !shard || number % shard.of === shard.index - 1;
}

export async function connect(
  source: Source,
  { log, signal }: Surroundings,
  expect?: Expectation,
): Promise<Connection> {
  if (source.kind === 'github') {
    log.secret(source.access.token);
    const { connectGitHub } = await import('../github/connect.ts');
    const { filesOf, ...connection } = connectGitHub({
      ...source.access,
      repository: source.repository,
      log,
      signal,
      expect,
    });
    return { ...connection, treeOf: filesOf };
  }
  const [{ readSnapshot }, { snapshotRepository }] = await Promise.all([
    import('../snapshot/read-snapshot.ts'),
    import('../snapshot/snapshot-repository.ts'),
  ]);
  return {
    repository: snapshotRepository(readSnapshot(source.file)),
    treeOf: treesOnDemand(source.access, { log, signal }),
    usage: { requests: 0 },
  };
}

export function identityOf(logins: string[], viewer: string | null): Identity {
  if (viewer === null || includesName(logins, viewer)) return { logins, person: null };
  return viewer.endsWith('[bot]')
    ? { logins: [...logins, viewer], person: null }
    : { logins, person: viewer };
}

export function configPaths({ path, labeler, promptPath = DEFAULT_PROMPT_PATH }: ConfigPlace): string[] {
  const named = path ?? labeler?.path;
  return named ? [named] : [DEFAULT_CONFIG_PATH, DEFAULT_LABELER_PATH, promptPath];
}

/** Read only to warn that it is not used. */
const passedOver = ({ path, labeler }: ConfigPlace) => (!path && labeler?.path ? [DEFAULT_CONFIG_PATH] : []);

async function checkoutOf(place: ConfigPlace, source: Source): Promise<FileTree | undefined> {
  if (place.root === undefined) return undefined;
  const tree = localTree(place.root, place.root === '.' ? 'this folder' : place.root);
  const found = await Promise.all(configPaths(place).map((path) => tree.read(path)));
  return source.kind === 'snapshot' || found.some(Boolean) ? tree : undefined;
}
