import type { Item, Time, TimelineEvent } from '../item/item.ts';
import { deedOf } from '../item/ledger.ts';
import { sameName } from '../text/names.ts';
import { happeningOf } from './deeds.ts';
import { isAlreadySo } from './draft.ts';
import type { Change, Operation, Reversal } from './operation.ts';

/** The write that takes an operation back, or why it stays. */
export type Undoing = { write: Change | Reversal } | { why: string };

/** For each applied operation of one item, in order. `after` is the time of the last event before they were made. */
export function undoingsOf(item: Item, operations: Operation[], after: Time): Undoing[] {
  const recent = item.timeline.filter(({ at }) => at >= after);
  const isOwnEvent = (operation: Operation, event: TimelineEvent) => {
    const happening = happeningOf(operation);
    return event.kind === 'commented'
      ? 'id' in operation && operation.id === event.id
      : happening !== undefined && deedOf(happening) === deedOf(event);
  };
  const own = operations.map((operation) => recent.findIndex((event) => isOwnEvent(operation, event)));
  return operations.map((operation, index) => {
    const since = recent.filter((_, at) => at > (own[index] ?? -1) && !own.includes(at));
    const why =
      whyGone(operation, item) ??
      (since.some((event) => buildsOn(operation, event)) ? 'someone has acted on it since' : undefined);
    return why ? { why } : { write: reverseOf(operation) };
  });
}

function whyGone(operation: Operation, item: Item): string | undefined {
  if (operation.kind !== 'comment' && operation.kind !== 'edit-comment')
    return isAlreadySo(operation, item) ? undefined : 'it no longer stands';
  const comment = item.timeline.findLast((event) => event.kind === 'commented' && event.id === operation.id);
  if (comment?.kind !== 'commented') return 'the comment is gone';
  return comment.body.trim() === operation.body.trim() ? undefined : 'the comment has been edited since';
}

/** Whether a later event shows that someone has made the operation their own, or has gone on from it. */
function buildsOn(operation: Operation, event: TimelineEvent): boolean {
  switch (operation.kind) {
    case 'add-label':
      return 'label' in event && sameName(event.label, operation.label);
    case 'remove-label':
      // Any label that they added may be its successor.
      return event.kind === 'labeled';
    case 'comment':
    case 'edit-comment':
      return event.kind === 'commented';
    case 'title':
      return event.kind === 'renamed';
    case 'type':
      return event.kind === 'typed';
    case 'assign':
      return 'login' in event
        ? sameName(event.login, operation.login)
        : event.kind === 'commented' && sameName(event.actor, operation.login);
    case 'request-review':
      return 'reviewer' in event && sameName(event.reviewer, operation.reviewer);
    case 'close':
      return event.kind === 'closed' || event.kind === 'reopened';
    case 'reopen':
      return true;
    case 'lock':
      return event.kind === 'locked' || event.kind === 'unlocked';
  }
}

function reverseOf(operation: Operation): Change | Reversal {
  switch (operation.kind) {
    case 'add-label':
      return { kind: 'remove-label', label: operation.label };
    case 'remove-label':
      return { kind: 'add-label', label: operation.label };
    case 'comment':
      return { kind: 'delete-comment', id: operation.id ?? 0 };
    case 'edit-comment':
      return { kind: 'edit-comment', id: operation.id, body: operation.previous, previous: operation.body };
    case 'title':
      return { kind: 'title', title: operation.previous, previous: operation.title };
    case 'type':
      return operation.previous === null
        ? { kind: 'clear-type' }
        : { kind: 'type', type: operation.previous, previous: operation.type };
    case 'assign':
      return { kind: 'unassign', login: operation.login };
    case 'request-review':
      return { kind: 'withdraw-review-request', reviewer: operation.reviewer };
    case 'close':
      return { kind: 'reopen', previous: operation.reason };
    case 'reopen':
      return { kind: 'close', reason: operation.previous ?? 'not-planned' };
    case 'lock':
      return { kind: 'unlock' };
  }
}
