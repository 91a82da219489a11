import { fold } from '../text/names.ts';
import type { Item } from './item.ts';

/** Each reviewer's last verdict stands until a push, a dismissal or a new request to them. One objection outweighs approvals. */
export function reviewState({ timeline }: Item): 'approved' | 'changes-requested' | 'none' {
  const verdicts = new Map<string, string>();
  for (const event of timeline) {
    if (event.kind === 'pushed') verdicts.clear();
    else if (event.kind === 'review-requested') verdicts.delete(fold(event.reviewer));
    else if (event.kind === 'reviewed' && event.state !== 'commented' && !event.outsider)
      verdicts.set(fold(event.actor ?? ''), event.state);
  }
  const standing = new Set(verdicts.values());
  return (['changes-requested', 'approved'] as const).find((state) => standing.has(state)) ?? 'none';
}
