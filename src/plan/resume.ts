import type { Item } from '../item/item.ts';
import { deedOf, type Ledger } from '../item/ledger.ts';
import { readComment } from '../item/markers.ts';
import { rewind } from '../item/rewind.ts';
import { happeningOf } from './deeds.ts';
import { isAlreadySo } from './draft.ts';
import type { Change, Operation } from './operation.ts';
import type { Waiting } from './round.ts';
import type { Setting } from './setting.ts';
import { ledgerOf, settle } from './settle.ts';

export const RESUME_WITHIN = 86_400_000;

/** One run's writes on an item are closer together than this, but for retries. */
const BETWEEN_RUNS = 30_000;

/** What the writer leaves until after the new labels. */
const LAST_KINDS: Change['kind'][] = ['remove-label', 'reopen', 'close', 'lock'];

const deed = (change: Change) => deedOf(happeningOf(change) ?? { kind: 'edited' });

interface Unfinished {
  operations: Operation[];
  waiting: Waiting[];
}

/**
 * A run can be killed between two writes, and the first may have made the rule's condition false. So if our writes are
 * the last that happened, the plan is made again from before them. If they are its beginning, this gives the rest.
 */
export function unfinishedWork(item: Item, setting: Setting): Unfinished {
  const { timeline } = item;
  const ledger = ledgerOf(item, setting);
  const last = timeline.length - 1;
  const isRecent = setting.now - (timeline[last]?.at ?? 0) <= RESUME_WITHIN;
  if (last >= 0 && ledger.by(last) === 'us' && isRecent) {
    // The writes may be of several runs with different answers. Only the newest can be unfinished, and a comment starts one.
    const first = Math.max(
      ledger.startOfRun(last),
      ledger.last(({ kind }) => kind === 'commented'),
    );
    for (let start = first; start <= last; start++) {
      const isApart = (timeline[start]?.at ?? 0) - (timeline[start - 1]?.at ?? 0) >= BETWEEN_RUNS;
      const mayStart = start === first || isApart || isSecondAdding(timeline, start);
      const rest = mayStart ? restOfRun(start, ledger, setting) : undefined;
      if (rest) return rest;
    }
  }
  return { operations: [], waiting: [] };
}

/** A run adds all its labels in one write, and removes labels only after that. */
function isSecondAdding(timeline: Item['timeline'], index: number): boolean {
  const [previous, event] = [timeline[index - 1], timeline[index]];
  return (
    event?.kind === 'labeled' && previous !== undefined && 'label' in previous && previous.at !== event.at
  );
}

/** Undefined if the events from `start` on are not the beginning of one plan. */
function restOfRun(start: number, ledger: Ledger, setting: Setting): Unfinished | undefined {
  const { item } = ledger;
  const done = item.timeline.slice(start).map(deedOf);
  const then = { ...setting, now: item.timeline[start]?.at ?? setting.now, observe: undefined };
  const replay = settle(rewind(item, start - 1), then);

  const known = replay.operations.map(deed);
  const guessed = done.filter((made) => !known.includes(made));
  const explains = ({ changes }: Waiting, made: string) => changes.some((change) => deed(change) === made);
  // The comment is written first. If any of it is missing, this is a new plan, and no close may go without it.
  const notes = replay.operations.flatMap((operation) =>
    operation.kind === 'comment' ? (readComment(operation.body)?.notes ?? []) : [],
  );
  if (
    guessed.some((made) => !replay.waiting.some((waiting) => explains(waiting, made))) ||
    notes.some(({ key }) => (ledger.note(key)?.index ?? -1) < start)
  )
    return undefined;

  const close = replay.operations.find(({ kind }) => kind === 'close');
  const isLeft = (change: Change) =>
    !isAlreadySo(change, item) && !done.includes(deed(change)) && !('body' in change);
  const isLateAndLeft = (change: Change) => LAST_KINDS.includes(change.kind) && isLeft(change);
  const suitsState = ({ kind, because }: Operation) =>
    !done.includes('closed') || (kind === 'lock' && because === close?.because);
  const operations = replay.operations.filter(isLeft).filter(suitsState);
  const isHalfDone = (waiting: Waiting) =>
    done.some((made) => explains(waiting, made)) && [...waiting.changes, ...operations].some(isLateAndLeft);
  return {
    // That run had an answer which this one lacks, so its plan was another, and only the answer can tell the rest.
    operations: guessed.length > 0 ? [] : operations,
    waiting:
      guessed.length === 0 && operations.length > 0 ? replay.waiting : replay.waiting.filter(isHalfDone),
  };
}
