import type { PastIssue } from '../history/past-issue.ts';
import { eventsOf, type Item, type Time } from '../item/item.ts';
import type { Ledger } from '../item/ledger.ts';
import { rewind, withoutEvents } from '../item/rewind.ts';
import { includesName, uniqueNames } from '../text/names.ts';

/** The issue as its author sent it, but for the body, whose edits are not known. */
export function asOpened({ item, template }: PastIssue): Item {
  const { duplicateOf, closedBy, timelineMissing, ...opened } = rewind(item, -1);
  return {
    ...opened,
    state: 'open',
    closeReason: null,
    closedAt: null,
    updatedAt: item.createdAt,
    locked: false,
    labels: template?.labels ?? [],
    assignees: [],
    type: null,
    reactions: 0,
    comments: 0,
  };
}

/** An older issue as it stood at a time. Labels and assignees that no event dates are taken to be there already. */
export function asItStood(past: PastIssue, time: Time): PastIssue {
  const { item } = past;
  if (item.updatedAt < time && (item.closedAt ?? 0) < time && (item.timeline.at(-1)?.at ?? 0) < time)
    return past;
  const { closedBy, ...then } = withoutEvents(item, (index) => (item.timeline[index]?.at ?? 0) >= time);
  if (then.updatedAt >= time) then.updatedAt = then.timeline.at(-1)?.at ?? then.createdAt;
  if (then.state === 'open' || (then.closedAt ?? 0) >= time) {
    const open: Item = { ...then, state: 'open', closeReason: null, closedAt: null };
    return { ...past, title: then.title, closedAt: null, closedBy: null, item: open };
  }
  const closer = eventsOf(then, 'closed').at(-1)?.actor ?? past.closedBy;
  return { ...past, title: then.title, closedAt: then.closedAt, closedBy: closer, item: then };
}

/** The labels that stayed, and those that a person put on for a while, as `needs-information` is. */
export function chosenLabels(ledger: Ledger, given: readonly string[]): string[] {
  const { item } = ledger;
  const ever = item.timeline.flatMap((event, index) =>
    event.kind === 'labeled' && ledger.by(index) === 'person' && !wasSlip(item, index) ? event.label : [],
  );
  return uniqueNames([...item.labels, ...ever]).filter((label) => !includesName(given, label));
}

const SLIP_TIME = 10 * 60_000;

function wasSlip({ timeline }: Item, index: number): boolean {
  const added = timeline[index];
  return timeline.some(
    (event, at) =>
      at > index &&
      event.kind === 'unlabeled' &&
      added?.kind === 'labeled' &&
      event.label === added.label &&
      event.at - added.at < SLIP_TIME,
  );
}
