import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../files/fault.ts';
import { Artifacts } from '../report/artifacts.ts';
import { cancellationSignal } from '../run/cancellation.ts';
import {
  DEFAULT_LIMITS,
  type ConfigPlace,
  type GitHubAccess,
  type RunOptions,
  type Source,
  type Surroundings,
} from '../run/options.ts';
import {
  gitHubAccess,
  modelKeys,
  parseCap,
  parseModels,
  parseMoment,
  parseNumbers,
  parseRepository,
  parseShard,
} from '../run/parse-options.ts';
import type { Arguments, Flag } from './command.ts';
import type { Terminal } from './terminal.ts';

export const ROOT_FLAG: Flag = { takes: 'DIR', about: 'The folder that holds .github/ (default: this one)' };

export const CONFIG_FLAGS: Record<string, Flag> = {
  root: ROOT_FLAG,
  config: { takes: 'FILE', about: 'Another config than .github/triage.yml' },
};

export const SOURCE_FLAGS: Record<string, Flag> = {
  repo: { takes: 'OWNER/NAME', about: 'Read the items from GitHub' },
  snapshot: { takes: 'FILE', about: 'Read the items from a file' },
  ...CONFIG_FLAGS,
  now: { takes: 'TIME', about: 'Plan as at this time' },
  'db-path': { takes: 'FILE', about: 'Keep answers and history here between runs' },
  'prompt-path': { takes: 'FILE', about: 'The prose policy' },
  'model-fast': { takes: 'MODEL', about: "Override the config's fast model" },
  'model-pro': { takes: 'MODEL', about: "Override the config's pro model" },
  'max-triages': {
    takes: 'N',
    about: `Items that may get the pro pass (default: ${DEFAULT_LIMITS.maxTriages}; "" for no cap)`,
  },
};

export const WRITE_FLAGS: Record<string, Flag> = {
  apply: { about: 'Write to GitHub' },
  'max-changes': {
    takes: 'N',
    about: `Items that may be changed (default: ${DEFAULT_LIMITS.maxChanges}; "" for no cap)`,
  },
  json: { about: 'Print the plan as JSON' },
  'artifacts-path': {
    takes: 'DIR',
    about: "Leave the plan and the model's input and output here (run --apply: artifacts)",
  },
};

export function findAccess({ environment }: Arguments): GitHubAccess | undefined {
  const host =
    environment.GITHUB_API_URL && URL.canParse(environment.GITHUB_API_URL)
      ? new URL(environment.GITHUB_API_URL).host.replace(/^api\./, '')
      : 'github.com';
  // gh is asked for that host's token, so that github.com's is never sent to another.
  const fromGh = () =>
    spawnSync('gh', ['auth', 'token', '--hostname', host], { encoding: 'utf8', timeout: 10_000 }).stdout;
  const token = (environment.GITHUB_TOKEN || environment.GH_TOKEN || fromGh())?.trim();
  return token ? gitHubAccess(token, environment) : undefined;
}

export function gitHubSource(repository: string, args: Arguments): Source & { kind: 'github' } {
  const access = findAccess(args);
  if (!access)
    throw new InputError('There is no GitHub token. Set GITHUB_TOKEN, or sign in with "gh auth login".');
  return { kind: 'github', repository, access };
}

export function configPlace(args: Arguments): ConfigPlace {
  const root = args.text('root') ?? '.';
  if (!existsSync(root))
    throw new InputError(`--root names ${root}, which does not exist. Give the folder that holds .github/.`);
  // A path on a command line is from the working folder. One that is not there may be from the root.
  const located = (path: string | undefined) => (path && existsSync(path) ? resolve(path) : path);
  return { root, path: located(args.text('config')), promptPath: located(args.text('prompt-path')) };
}

function sourceOf(args: Arguments): Source {
  const [repository, file] = [args.parsed('repo', parseRepository), args.text('snapshot')];
  if (repository && file === undefined) return gitHubSource(repository, args);
  if (!file || repository) throw new InputError('Give either --repo OWNER/NAME or --snapshot FILE.');
  if (args.has('apply')) throw new InputError('A snapshot cannot be written to. Use --repo with --apply.');
  return { kind: 'snapshot', file, access: () => findAccess(args) };
}

/** The settings of any command that plans. Its words are item numbers. */
export function runOptions(args: Arguments): RunOptions {
  const numbers =
    args.words.length > 0
      ? parseNumbers('An item', args.words.join(' '), args.parsed('repo', parseRepository) ?? null)
      : undefined;
  return {
    numbers,
    config: { ...configPlace(args), expectsLocal: true },
    shard: args.parsed('shard', parseShard),
    apply: args.has('apply'),
    now: args.parsed('now', parseMoment),
    model: {
      ...modelKeys(args.environment),
      fast: args.parsed('model-fast', parseModels),
      pro: args.parsed('model-pro', parseModels),
    },
    maxTriages: args.parsed('max-triages', parseCap) ?? DEFAULT_LIMITS.maxTriages,
    maxChanges: args.parsed('max-changes', parseCap) ?? DEFAULT_LIMITS.maxChanges,
    maxTimelineEvents: DEFAULT_LIMITS.maxTimelineEvents,
    dbPath: args.text('db-path'),
    variables: args.environment,
    source: sourceOf(args),
  };
}

export function surroundingsOf(args: Arguments, terminal: Terminal, artifactsPath?: string): Surroundings {
  return {
    log: terminal,
    artifacts: new Artifacts(args.text('artifacts-path') ?? artifactsPath, terminal),
    signal: cancellationSignal(),
  };
}
