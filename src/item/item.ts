/** Milliseconds since the epoch. */
export type Time = number;

export type CloseReason = 'completed' | 'not-planned' | 'duplicate';

/** The values of `author_association` that go with rights in the repository. */
export const MAINTAINERS = ['OWNER', 'MEMBER', 'COLLABORATOR'];

export type Happening =
  | { kind: 'labeled' | 'unlabeled'; label: string }
  | {
      kind: 'commented';
      id: number;
      body: string;
      /** The last edit, if there was one. */
      editedAt?: Time;
      thumbsDown?: number;
    }
  /** The actor deleted a comment that `author` wrote. */
  | { kind: 'comment-deleted'; author: string }
  /** The item's body was edited. */
  | { kind: 'edited' }
  | { kind: 'renamed'; from: string; to: string }
  | { kind: 'typed'; type: string | null }
  | { kind: 'assigned' | 'unassigned'; login: string }
  /** A reviewer is a login or `org/team`. */
  | { kind: 'review-requested' | 'review-request-removed'; reviewer: string }
  | {
      kind: 'reviewed';
      state: 'approved' | 'changes-requested' | 'commented' | 'dismissed';
      /** The reviewer is known to have no write access. */
      outsider?: true;
    }
  | { kind: 'pushed' }
  | { kind: 'drafted' | 'readied' }
  | { kind: 'closed'; reason: CloseReason | null }
  | { kind: 'reopened' }
  | { kind: 'locked' | 'unlocked' };

/** Logins are spelled as REST spells them: an app ends in `[bot]`. A deleted account is null. */
export type TimelineEvent = Happening & { at: Time; actor: string | null };

export type EventOf<Kind extends TimelineEvent['kind']> = TimelineEvent & { kind: Kind };

export interface PullRequest {
  headBranch: string;
  baseBranch: string;
  headCommit: string | null;
  draft: boolean;
  merged: boolean;
  /** A renamed file is listed by its new path. */
  files: string[];
  /** False if GitHub cut the list, or it was not read. */
  filesComplete: boolean;
  changedFiles: number;
  /** Null if the source does not say. */
  changedLines: number | null;
  requestedReviewers: string[];
}

/** An issue or a pull request, the same from GitHub and from a snapshot. */
export interface Item {
  number: number;
  title: string;
  body: string;
  author: string | null;
  authorIsBot: boolean;
  /** GitHub's `author_association`, such as `MEMBER`. */
  association: string;
  state: 'open' | 'closed';
  closeReason: CloseReason | null;
  locked: boolean;
  createdAt: Time;
  updatedAt: Time;
  closedAt: Time | null;
  /** From a source that says so outside the timeline. */
  closedBy?: string;
  labels: string[];
  assignees: string[];
  type: string | null;
  reactions: number;
  /** Every comment, also where the timeline does not list them. */
  comments: number;
  /** Whole, oldest first. Empty if the source has none. */
  timeline: TimelineEvent[];
  /** The source has no timeline, so an empty one does not mean that nothing happened. */
  timelineMissing?: true;
  pull: PullRequest | null;
  /** The original that people marked, where the source knows it. Only for scoring: no plan may read it. */
  duplicateOf?: number;
}

export function eventsOf<Kind extends TimelineEvent['kind']>(item: Item, ...kinds: Kind[]): EventOf<Kind>[] {
  return item.timeline.filter((event): event is EventOf<Kind> => (kinds as string[]).includes(event.kind));
}
