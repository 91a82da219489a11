import type { Time } from '../item/item.ts';
import type { LabelerOptions } from '../import/labeler/convert.ts';
import type { Artifacts } from '../report/artifacts.ts';
import type { Log } from '../report/log.ts';

export interface GitHubAccess {
  token: string;
  apiUrl: string;
  graphqlUrl: string;
}

export type Source =
  | { kind: 'github'; repository: string; access: GitHubAccess }
  /** `access` is only asked for if the config extends a file of another repository. */
  | { kind: 'snapshot'; file: string; access(): GitHubAccess | undefined };

/** Where the config and the templates are read. */
export interface ConfigPlace {
  /** Say so if `root` has no config and the repository's is used. */
  expectsLocal?: boolean;
  /** A checkout, used if it has a config. Otherwise they are read from GitHub. */
  root?: string;
  /** The checkout is of another repository than the items, so its templates are not theirs. */
  foreignRoot?: boolean;
  /** The branch to read from GitHub. Unset: the default one. */
  ref?: string;
  path?: string;
  labeler?: LabelerOptions & { path?: string };
  promptPath?: string;
}

export interface ModelOptions {
  geminiKey?: string;
  geminiBaseUrl?: string;
  openaiKey?: string;
  /** These override the config's. */
  fast?: string[];
  pro?: string[];
  temperature?: number;
}

export interface Shard {
  /** From 1. */
  index: number;
  of: number;
}

/** A run's settings, the same from the action and from the command line. */
export interface RunOptions {
  source: Source;
  config: ConfigPlace;
  /** Unset: sweep the open backlog. */
  numbers?: number[];
  shard?: Shard;
  /** Counts up from run to run, to rotate where a sweep starts. Unset: the clock does. */
  turn?: number;
  apply: boolean;
  /** Unset: the clock's. */
  now?: Time;
  model: ModelOptions;
  maxTriages: number;
  maxChanges: number;
  maxTimelineEvents: number;
  dbPath?: string;
  /** The environment, for the variables that a config names. */
  variables: Readonly<Record<string, string | undefined>>;
}

export const DEFAULT_LIMITS = { maxTriages: 20, maxChanges: 100, maxTimelineEvents: 50 };

/** How a run reaches its user. */
export interface Surroundings {
  log: Log;
  artifacts: Artifacts;
  /** Aborted when the run is cancelled: it then saves what it has done. */
  signal: AbortSignal;
}
