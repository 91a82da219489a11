import type { Facts } from '../conditions/facts.ts';
import type { Unknown, Verdict } from '../conditions/verdict.ts';
import type { CloseReason } from '../item/item.ts';
import type { Note } from '../item/markers.ts';

export interface ProposedComment extends Note {
  /**
   * What happens if a note of this key is already there. By default nothing.
   * `edit`: it is rewritten if `data` differs (without `data`, if the text does).
   * `with-label`: it is posted again if one of the proposal's labels has come off since and now goes on anew.
   * `again`: it is posted again; the feature must stop asking once it sees the new note.
   */
  repeat?: 'edit' | 'with-label' | 'again';
}

/**
 * What a feature wants. It need not look at the promises: the planner drops what is already so and holds back what
 * a promise forbids. If all of `add` is held back, so is the rest; if `close` is, so are the comment and the lock.
 */
export interface Proposal {
  because: string;
  /** Set if it is unknown whether this is wanted. Nothing is done, and `add` may then hold wildcards. */
  hangsOn?: Unknown;
  /** Why the feature itself holds this back. It is only reported. */
  refused?: string;
  add?: string[];
  /** Add only where the label's groups are empty. */
  fillOnly?: boolean;
  /** Labels of `add` that come from free text, and so must exist in the repository already. */
  mustExist?: string[];
  /** Labels or wildcards to take off. */
  remove?: string[];
  /** The same, but only those that no other proposal wants. */
  withdraw?: string[];
  force?: 'always' | 'when-new';
  /** The condition behind it, so that the planner can ask whether it held at an earlier time. */
  condition?: { test(facts: Facts): Verdict };
  /** It rests on what a model said. */
  fromModel?: boolean;
  /** The text must be safe already: see `inertMarkdown`. */
  comment?: ProposedComment;
  title?: string;
  type?: string;
  assign?: string[];
  reviewers?: string[];
  close?: { reason: CloseReason; original?: number };
  reopen?: boolean;
  lock?: boolean;
}
