import type { Item } from '../item/item.ts';
import { deedOf } from '../item/ledger.ts';
import { readComment } from '../item/markers.ts';
import { rewind } from '../item/rewind.ts';
import { happeningOf } from './deeds.ts';
import { isAlreadySo } from './draft.ts';
import type { Change, Operation } from './operation.ts';
import type { Waiting } from './round.ts';
import type { Setting } from './setting.ts';
import { ledgerOf, settle } from './settle.ts';

export const RESUME_WITHIN = 86_400_000;

/** What the writer leaves until after the new labels. */
const LAST_KINDS: Change['kind'][] = ['remove-label', 'reopen', 'close', 'lock'];

const deed = (change: Change) => deedOf(happeningOf(change) ?? { kind: 'edited' });

/**
 * A run can be killed between two writes, and the first may have made the rule's condition false. So if our writes are
 * the last that happened, the plan is made again from before them. If they are its beginning, this gives the rest.
 */
export function unfinishedWork(
  item: Item,
  setting: Setting,
): { operations: Operation[]; waiting: Waiting[] } {
  const none = { operations: [], waiting: [] };
  const ledger = ledgerOf(item, setting);
  const last = item.timeline.length - 1;
  if (last < 0 || ledger.by(last) !== 'us' || setting.now - (item.timeline[last]?.at ?? 0) > RESUME_WITHIN)
    return none;
  const start = ledger.startOfRun(last);
  const done = item.timeline.slice(start).map(deedOf);
  const then = { ...setting, now: item.timeline[start]?.at ?? setting.now, observe: undefined };
  const replay = settle(rewind(item, start - 1), then);

  const planned = [...replay.operations, ...replay.waiting.flatMap(({ changes }) => changes)].map(deed);
  // The comment is written first. If any of it is missing, this is a new plan, and no close may go without it.
  const notes = replay.operations.flatMap((operation) =>
    operation.kind === 'comment' ? (readComment(operation.body)?.notes ?? []) : [],
  );
  if (
    done.some((made) => !planned.includes(made)) ||
    notes.some(({ key }) => (ledger.note(key)?.index ?? -1) < start)
  )
    return none;

  const close = replay.operations.find(({ kind }) => kind === 'close');
  const isLeft = (change: Change) =>
    !isAlreadySo(change, item) && !done.includes(deed(change)) && !('body' in change);
  const suitsState = ({ kind, because }: Operation) =>
    !done.includes('closed') || (kind === 'lock' && because === close?.because);
  const isHalfDone = ({ changes }: Waiting) =>
    changes.some((change) => done.includes(deed(change))) &&
    changes.some((change) => LAST_KINDS.includes(change.kind) && isLeft(change));
  return {
    operations: replay.operations.filter(isLeft).filter(suitsState),
    waiting: replay.waiting.filter(isHalfDone),
  };
}
