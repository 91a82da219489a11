import type { FileTree } from '../files/file-tree.ts';
import type { Item, Time } from '../item/item.ts';
import type { Change, Reversal } from '../plan/operation.ts';
import type { LabelDefinition } from '../plan/plan.ts';
import type { LiveReads } from './live-reads.ts';

/** Enough of an open item to put a sweep in order. */
export interface Listing {
  number: number;
  isPull: boolean;
  createdAt: Time;
  updatedAt: Time;
}

/** A number that gave no item. `failed` is an error; the others are a deleted, transferred or unknown item. */
export interface Unread {
  number: number;
  unread: 'missing' | 'transferred' | 'failed';
  why: string;
}

/** What a run reads: the same from GitHub and from a snapshot. */
export interface Repository {
  /** `owner/name`, or null for a snapshot that does not say. */
  readonly name: string | null;
  /** The token's own login; an app's ends in `[bot]`. Null for a snapshot. */
  viewer(): Promise<string | null>;
  /** Open issues and pull requests, oldest first. */
  listOpen(since: Time | undefined): Promise<Listing[]>;
  /** One result for each number, in order, with whole timelines and file lists. Takes up to 100 numbers. */
  readItems(numbers: number[]): Promise<(Item | Unread)[]>;
  labels(): Promise<LabelDefinition[]>;
  /** The files at a branch or commit; the default branch if none is given. Null for a snapshot. */
  files(ref?: string): FileTree | null;
  /** Absent for a snapshot. */
  readonly live?: LiveReads;
  /** Every item, where they are all at hand: in a snapshot. */
  readonly items?: readonly Item[];
}

export type Write = Change | Reversal;

export type WriteResult =
  /** `id` is that of a new comment. */
  | { outcome: 'done'; id?: number }
  /** GitHub answered well but did not do it: a login that cannot be assigned, a type that it does not know. */
  | { outcome: 'ignored'; why: string }
  /** `gone`: the item was deleted or transferred. `later`: a rate limit or an outage. `refused`: see `RefusedError`. */
  | { outcome: 'failed' | 'gone' | 'later' | 'refused'; why: string }
  /** An earlier write on the item did not succeed. */
  | { outcome: 'not-tried' };

export interface RepositoryWriter {
  /**
   * Makes an item's writes, and gives one result for each, in the order given. It stops at the first that
   * fails, so nothing is closed without its comment. It never throws, so no write goes unrecorded.
   * A label that is added is first created from
   * `definitions`, if it is there and the repository lacks it.
   */
  write(item: Item, writes: Write[], definitions: LabelDefinition[]): Promise<WriteResult[]>;
  /** Brings the colour and description of a label that exists in line. */
  updateLabel(definition: LabelDefinition): Promise<void>;
}

/** A rate limit or an outage that outlasted the retries: what is left is deferred. */
export class TryLaterError extends Error {
  override name = 'TryLaterError';
}

/** The token is bad or lacks a permission, which the message names. It ends the run. */
export class RefusedError extends Error {
  override name = 'RefusedError';
}
