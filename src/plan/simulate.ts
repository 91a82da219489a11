import type { Item, Time } from '../item/item.ts';
import { sameName } from '../text/names.ts';
import { happeningOf } from './deeds.ts';
import type { Change } from './operation.ts';

/** The order in which the writer makes an item's changes. */
const WRITE_ORDER: Change['kind'][] = [
  'comment',
  'edit-comment',
  'title',
  'type',
  'assign',
  'request-review',
  'add-label',
  'remove-label',
  'reopen',
  'close',
  'lock',
];

export const inWriteOrder = <Kind extends Change>(changes: readonly Kind[]) =>
  changes.toSorted((left, right) => WRITE_ORDER.indexOf(left.kind) - WRITE_ORDER.indexOf(right.kind));

/** The item as the next run will read it, once `actor` has made the changes. */
export function afterChanges(item: Item, changes: readonly Change[], actor: string, at: Time): Item {
  const next: Item = { ...item, pull: item.pull && { ...item.pull }, timeline: [...item.timeline] };
  for (const change of inWriteOrder(changes)) {
    make(change, next, at);
    const happening = happeningOf(change);
    if (happening) next.timeline.push({ ...happening, actor, at });
  }
  return next;
}

function make(change: Change, item: Item, at: Time): void {
  switch (change.kind) {
    case 'add-label':
      item.labels = [...item.labels, change.label];
      break;
    case 'remove-label':
      item.labels = item.labels.filter((label) => !sameName(label, change.label));
      break;
    case 'comment':
      item.comments++;
      break;
    case 'edit-comment':
      item.timeline = item.timeline.map((event) =>
        event.kind === 'commented' && event.id === change.id
          ? { ...event, body: change.body, editedAt: at }
          : event,
      );
      break;
    case 'title':
      item.title = change.title;
      break;
    case 'type':
      item.type = change.type;
      break;
    case 'assign':
      item.assignees = [...item.assignees, change.login];
      break;
    case 'request-review':
      if (item.pull) item.pull.requestedReviewers = [...item.pull.requestedReviewers, change.reviewer];
      break;
    case 'close':
      Object.assign(item, { state: 'closed', closeReason: change.reason, closedAt: at });
      break;
    case 'reopen':
      Object.assign(item, { state: 'open', closeReason: null, closedAt: null });
      break;
    case 'lock':
      item.locked = true;
      break;
  }
}
