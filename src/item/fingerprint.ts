import { hashOf } from '../text/hash.ts';
import { fold } from '../text/names.ts';
import type { Item } from './item.ts';

/** Changes when anything that a plan rests on does, and is the same for an item and its snapshot. */
export function fingerprintOf(item: Item): string {
  const names = (list: string[]) => list.map(fold).sort();
  const events = item.timeline.map((event) => [
    event.kind,
    event.at,
    event.kind === 'commented' && (event.thumbsDown ?? 0),
  ]);
  const pull = item.pull && [item.pull.headCommit, item.pull.baseBranch, item.pull.draft];
  return hashOf(
    item.title,
    item.body,
    item.state,
    item.locked,
    item.type,
    names(item.labels),
    names(item.assignees),
    events,
    pull,
  );
}
