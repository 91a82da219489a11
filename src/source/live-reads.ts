import type { Item, Time } from '../item/item.ts';

/** Lines of a file, both ends included and counted from 1, and the commit that last changed them. */
export interface BlameRange {
  firstLine: number;
  lastLine: number;
  /** Null if the commit's address belongs to no account. */
  author: string | null;
  at: Time;
}

/** A commit of the default branch, or a merged pull request. */
export interface Contribution {
  kind: 'commit' | 'pull-request';
  author: string | null;
  title: string;
  at: Time;
}

/** Reads that only GitHub can answer. Each may throw `TryLaterError` or `RefusedError`. */
export interface LiveReads {
  /** Open and closed issues updated at or after a time, with whole timelines, oldest update first. */
  changedSince(since: Time | undefined, options?: { pulls?: boolean }): AsyncIterable<Item[]>;
  /** How many issues there are, open and closed. */
  countIssues(): Promise<number>;
  /** The number of every issue, open and closed, at a request for each hundred. */
  issueNumbers(): Promise<number[]>;
  /** The most recently opened issues, open and closed, newest first. */
  newestIssues(count: number): Promise<Item[]>;
  /** Issues like a text, best first, by GitHub's hybrid search. The text is taken as plain words. */
  searchIssues(text: string, count?: number): Promise<Item[]>;
  /** `admin`, `maintain`, `write`, `triage`, `read` or `none`. A custom role gives the one that it builds on. */
  roleOf(login: string): Promise<Role>;
  /** Those of the logins that can be assigned, as they were given. */
  assignable(logins: string[]): Promise<string[]>;
  /** On the default branch. Empty if there is no such file. */
  blame(path: string): Promise<BlameRange[]>;
  /** Every file of the default branch, up to GitHub's 100,000. */
  filePaths(): Promise<string[]>;
  /** Up to `count` commits and `count` merged pull requests, newest first. */
  recentContributions(count: number): Promise<Contribution[]>;
  /** The logins in `org/team`. Null if there is no such team, or the token may not see it. */
  teamMembers(team: string): Promise<string[] | null>;
  /** An item's body as GitHub renders it, with short-lived links to private attachments. */
  bodyHtml(number: number): Promise<string | null>;
}

export const ROLES = ['none', 'read', 'triage', 'write', 'maintain', 'admin'] as const;

export type Role = (typeof ROLES)[number];
