import type { Config } from '../config/config.ts';
import type { Database } from '../db/database.ts';
import type { FileTree } from '../files/file-tree.ts';
import type { Template } from '../forms/template.ts';
import type { History } from '../history/history.ts';
import type { Time } from '../item/item.ts';
import type { Identity } from '../item/ledger.ts';
import type { Model } from '../model/model.ts';
import type { Repository, RepositoryWriter } from '../source/repository.ts';
import type { RunOptions, Surroundings } from './options.ts';

/** An open source of items. */
export interface Connection {
  repository: Repository;
  /** Absent for a snapshot. */
  writer?: RepositoryWriter;
  treeOf(repository: string, ref?: string): FileTree | undefined;
  usage: { requests: number };
  firstRequestSent?: Promise<unknown>;
}

/** All that is settled before the first item. */
export interface Run extends Surroundings, Connection {
  options: RunOptions;
  config: Config;
  /** Where the config came from, and so where the files that it names are. */
  tree: FileTree;
  templates: Template[];
  identity: Identity;
  /** Null with no key. */
  model: Model | null;
  db: Database;
  /** Set by a backtest, in place of the repository's own. Read it with `historyFor`. */
  history?: History;
  now(): Time;
  /** What was skipped for want of a key. One notice names it all at the end. */
  skippedForKey: Set<string>;
  /** The items that have had the pro pass. */
  reviewed: Set<number>;
  /** Outputs of the action that a feature sets. */
  outputs: Map<string, string>;
}
