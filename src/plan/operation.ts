import type { CloseReason } from '../item/item.ts';

/** A change to one item. These spellings are part of the plan format. */
export type Change =
  | { kind: 'add-label'; label: string }
  | { kind: 'remove-label'; label: string }
  /** `id` is set once the comment is written. */
  | { kind: 'comment'; body: string; id?: number }
  | { kind: 'edit-comment'; id: number; body: string; previous: string }
  | { kind: 'title'; title: string; previous: string }
  | { kind: 'type'; type: string; previous: string | null }
  | { kind: 'assign'; login: string }
  /** A login or `org/team`. */
  | { kind: 'request-review'; reviewer: string }
  /** `original` is the number of the issue that this one duplicates. */
  | { kind: 'close'; reason: CloseReason; original?: number }
  | { kind: 'reopen'; previous: CloseReason | null }
  | { kind: 'lock' };

export type Operation = Change & {
  because: string;
  /** When it was written, as an ISO time. Absent in a dry run and on a write that was not made. */
  applied?: string;
  /** When `undo` took it back. */
  undone?: string;
};

/** An operation that a promise held back. `because` says who wanted it, `why` what stopped it. */
export type HeldOperation = Change & { because: string; why: string };

/** Writes that only `undo` makes. */
export type Reversal =
  | { kind: 'delete-comment'; id: number }
  | { kind: 'clear-type' }
  | { kind: 'unassign'; login: string }
  | { kind: 'withdraw-review-request'; reviewer: string }
  | { kind: 'unlock' };
