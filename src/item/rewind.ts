import { sameName } from '../text/names.ts';
import type { Item, TimelineEvent } from './item.ts';

/** The item as it was just after the event at `index`; -1 gives it as it was opened. Its body cannot be rewound. */
export function rewind(item: Item, index: number): Item {
  return withoutEvents(item, (at) => at > index);
}

/** The item as it would be had some events not happened. */
export function withoutEvents(item: Item, dropped: (index: number) => boolean): Item {
  const past: Item = {
    ...item,
    pull: item.pull && { ...item.pull },
    timeline: item.timeline.filter((_, index) => !dropped(index)),
  };
  for (const event of item.timeline.filter((_, index) => dropped(index)).reverse()) takeBack(past, event);
  return past;
}

const toggled = (names: string[], name: string, on: boolean) => [
  ...names.filter((other) => !sameName(other, name)),
  ...(on ? [name] : []),
];

function takeBack(item: Item, event: TimelineEvent): void {
  switch (event.kind) {
    case 'labeled':
    case 'unlabeled':
      item.labels = toggled(item.labels, event.label, event.kind === 'unlabeled');
      break;
    case 'assigned':
    case 'unassigned':
      item.assignees = toggled(item.assignees, event.login, event.kind === 'unassigned');
      break;
    case 'review-requested':
    case 'review-request-removed':
      if (item.pull) {
        item.pull.requestedReviewers = toggled(
          item.pull.requestedReviewers,
          event.reviewer,
          event.kind !== 'review-requested',
        );
      }
      break;
    case 'commented':
      item.comments = Math.max(0, item.comments - 1);
      break;
    case 'renamed':
      item.title = event.from;
      break;
    case 'typed':
      item.type = item.timeline.findLast((earlier) => earlier.kind === 'typed')?.type ?? null;
      break;
    case 'closed':
      Object.assign(item, { state: 'open', closeReason: null, closedAt: null });
      if (item.pull) item.pull.merged = false;
      break;
    case 'reopened': {
      const close = item.timeline.findLast((earlier) => earlier.kind === 'closed');
      Object.assign(item, {
        state: 'closed',
        closeReason: close?.reason ?? null,
        closedAt: close?.at ?? null,
      });
      break;
    }
    case 'locked':
    case 'unlocked':
      item.locked = event.kind === 'unlocked';
      break;
    case 'drafted':
    case 'readied':
      if (item.pull) item.pull.draft = event.kind === 'readied';
      break;
    case 'comment-deleted':
    case 'edited':
    case 'pushed':
    case 'reviewed':
      break;
  }
}
