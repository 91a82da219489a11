import type { Happening } from '../item/item.ts';
import { deedOf } from '../item/ledger.ts';
import type { Change } from './operation.ts';

/** The event that GitHub writes to the timeline for a change. An edited comment leaves none. */
export function happeningOf(change: Change): Happening | undefined {
  switch (change.kind) {
    case 'add-label':
      return { kind: 'labeled', label: change.label };
    case 'remove-label':
      return { kind: 'unlabeled', label: change.label };
    case 'comment':
      return { kind: 'commented', id: change.id ?? -1, body: change.body };
    case 'edit-comment':
      return undefined;
    case 'title':
      return { kind: 'renamed', from: change.previous, to: change.title };
    case 'type':
      return { kind: 'typed', type: change.type };
    case 'assign':
      return { kind: 'assigned', login: change.login };
    case 'request-review':
      return { kind: 'review-requested', reviewer: change.reviewer };
    case 'close':
      return { kind: 'closed', reason: change.reason };
    case 'reopen':
      return { kind: 'reopened' };
    case 'lock':
      return { kind: 'locked' };
  }
}

/** Changes as a marker or the db records them. A comment carries its own marker. */
export function deedsOf(changes: readonly Change[]): string[] {
  return changes
    .flatMap((change) => happeningOf(change) ?? [])
    .filter(({ kind }) => kind !== 'commented')
    .map(deedOf);
}
