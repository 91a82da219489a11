import type { Item } from '../item/item.ts';
import { editsOf, type PostedNote } from '../item/ledger.ts';
import { writeComment, type Note } from '../item/markers.ts';
import { shorten } from '../text/inert.ts';
import { fold, includesName, sameName } from '../text/names.ts';
import { deedsOf } from './deeds.ts';
import type { Change, Operation } from './operation.ts';

/** GitHub takes 65,536 characters; the rest is for markers. */
const COMMENT_ROOM = 56_000;

const EDITS_KEPT = 10;

const ORDER: Change['kind'][] = [
  'reopen',
  'remove-label',
  'add-label',
  'title',
  'type',
  'assign',
  'request-review',
  'edit-comment',
  'comment',
  'close',
  'lock',
];

interface DraftNote extends Note {
  because: string;
  /** The posted note that this one rewrites. */
  replaces?: PostedNote;
  /** Of a note that was posted before: the labels, newly on, for which it is posted again. */
  repeatedFor?: string[];
}

/** The one thing about an item that a change sets. Two changes of a slot replace or cancel each other. */
export function slotOf(change: Change): string {
  if ('label' in change) return `label ${fold(change.label)}`;
  if (change.kind === 'assign') return `assignee ${fold(change.login)}`;
  if (change.kind === 'request-review') return `reviewer ${fold(change.reviewer)}`;
  return change.kind === 'close' || change.kind === 'reopen' ? 'state' : change.kind;
}

export const noteSlot = (key: string) => `note ${key}`;

/** Whether the change would leave the item as it is. */
export function isAlreadySo(change: Change, item: Item): boolean {
  switch (change.kind) {
    case 'add-label':
    case 'remove-label':
      return includesName(item.labels, change.label) === (change.kind === 'add-label');
    case 'title':
      return change.title === item.title;
    case 'type':
      return sameName(change.type, item.type);
    case 'assign':
      return includesName(item.assignees, change.login);
    case 'request-review':
      return includesName(item.pull?.requestedReviewers ?? [], change.reviewer);
    case 'close':
    case 'reopen':
      return (item.state === 'closed') === (change.kind === 'close');
    case 'lock':
      return item.locked;
    case 'comment':
    case 'edit-comment':
      return false;
  }
}

/** The net changes to an item so far. What is put on and taken off again leaves no trace. */
export class Draft {
  constructor(
    readonly item: Item,
    private readonly changes = new Map<string, Operation>(),
    readonly notes = new Map<string, DraftNote>(),
    private current: readonly string[] = item.labels,
  ) {}

  copy(): Draft {
    return new Draft(this.item, new Map(this.changes), new Map(this.notes), this.current);
  }

  get labels(): readonly string[] {
    return this.current;
  }

  get state(): Item['state'] {
    return this.changes.has('state') === (this.item.state === 'open') ? 'closed' : 'open';
  }

  get assigns(): boolean {
    return [...this.changes.values()].some(({ kind }) => kind === 'assign');
  }

  change(slot: string): Operation | undefined {
    return this.changes.get(slot);
  }

  set(operation: Operation): void {
    if (isAlreadySo(operation, this.item)) this.changes.delete(slotOf(operation));
    else this.changes.set(slotOf(operation), operation);
    if (!('label' in operation)) return;
    const others = this.current.filter((label) => !sameName(label, operation.label));
    this.current = operation.kind === 'add-label' ? [...others, operation.label] : others;
  }

  /** Drops a repeated note whose label a later proposal took off again. */
  dropIdleRepeats(): void {
    for (const [key, { repeatedFor }] of this.notes)
      if (repeatedFor && !repeatedFor.some((label) => includesName(this.current, label)))
        this.notes.delete(key);
  }

  /** What each slot holds, reasons aside: two drafts that agree here make the same writes. */
  contents(): Map<string, string> {
    const spell = ({ because, ...change }: Operation) =>
      'label' in change ? change.kind : JSON.stringify(change);
    return new Map([
      ...[...this.changes].map(([slot, operation]) => [slot, spell(operation)] as const),
      ...[...this.notes].map(
        ([key, { text, data }]) => [noteSlot(key), JSON.stringify([text, data])] as const,
      ),
    ]);
  }

  /** All new notes go out as one comment. `withDeeds` has its marker record the other writes. */
  operations(signature: string, withDeeds: boolean): Operation[] {
    const changes = [...this.changes.values()];
    const notes = [...this.notes.values()];
    const fresh = notes.filter((note) => !note.replaces);
    const because = (list: DraftNote[]) => [...new Set(list.map((note) => note.because))].join('; ');
    const did = withDeeds ? deedsOf(changes) : [];
    if (fresh.length > 0) {
      const body = writeComment({
        notes: fitted(fresh),
        footer: signature,
        did,
      });
      changes.push({ kind: 'comment', body, because: because(fresh) });
    }
    for (const [id, { event, comment }] of new Map(
      notes.flatMap(({ replaces }) => (replaces ? [[replaces.event.id, replaces] as const] : [])),
    )) {
      const edits = notes.filter((note) => note.replaces?.event.id === id);
      const rewritten = comment.notes.map(
        (posted) => edits.find((edit) => edit.key === posted.key) ?? posted,
      );
      const records = [...editsOf(comment, event), ...(did.length > 0 ? [{ did }] : [])];
      changes.push({
        kind: 'edit-comment',
        id,
        body: writeComment({ ...comment, notes: fitted(rewritten), edits: records.slice(-EDITS_KEPT) }),
        previous: event.body,
        because: because(edits),
      });
    }
    return changes.sort((left, right) => ORDER.indexOf(left.kind) - ORDER.indexOf(right.kind));
  }
}

function fitted(notes: Note[]): Note[] {
  const fits = notes.reduce((length, note) => length + note.text.length, 0) <= COMMENT_ROOM;
  return fits
    ? notes
    : notes.map((note) => ({ ...note, text: shorten(note.text, Math.floor(COMMENT_ROOM / notes.length)) }));
}

/** The slots in which the drafts do not all agree. */
export function differingSlots(drafts: Draft[]): string[] {
  const contents = drafts.map((draft) => draft.contents());
  return [...new Set(contents.flatMap((slots) => [...slots.keys()]))].filter((slot) =>
    contents.some((slots) => slots.get(slot) !== contents[0]?.get(slot)),
  );
}
