import { fold, includesName, sameName } from '../text/names.ts';
import type { EventOf, Happening, Item, Time, TimelineEvent } from './item.ts';
import { readComment, type MarkedComment, type Note } from './markers.ts';

/** The writes of one run on one item, each as `deedOf` spells it. */
export interface WriteRecord {
  at: Time;
  did: string[];
}

/** Whose acts are the action's own. */
export interface Identity {
  /** Everything that these did is ours. */
  logins: readonly string[];
  /** The token's owner, if that is a person: only their recorded writes are ours. */
  person: string | null;
}

/** `template`: put on by the template, and so nobody's choice. */
export type Doer = 'us' | 'person' | 'template';

/** The last that happened to a label. `index` is in the timeline; -1 if no event is behind the label. */
export interface LabelChoice {
  on: boolean;
  by: Doer;
  index: number;
}

export interface PostedNote extends Note {
  comment: MarkedComment;
  event: EventOf<'commented'>;
  index: number;
}

const TEMPLATE_DELAY = 10_000;
/** No run takes longer than this between its first and last write on an item. */
export const RUN_SPAN = 10 * 60_000;

/** Who did what on an item. */
export class Ledger {
  private readonly doers: Doer[];
  private readonly labelEvents = new Map<string, number>();
  private readonly notes = new Map<string, PostedNote>();

  constructor(
    readonly item: Item,
    readonly identity: Identity,
    private readonly templateLabels: readonly string[] = [],
    private readonly recorded: readonly WriteRecord[] = [],
  ) {
    const records = [...recorded];
    this.doers = item.timeline.map((event, index) => {
      if (event.kind === 'labeled' || event.kind === 'unlabeled')
        this.labelEvents.set(fold(event.label), index);
      const comment =
        event.kind === 'commented' && this.isOurLogin(event.actor) ? readComment(event.body) : null;
      if (comment && event.kind === 'commented') {
        for (const note of comment.notes) this.notes.set(note.key, { ...note, comment, event, index });
        records.push({ at: event.at, did: comment.did }, ...editsOf(comment, event));
      }
      if (comment || includesName(identity.logins, event.actor)) return 'us';
      return this.isFromTemplate(event) ? 'template' : 'person';
    });
    for (const record of records) this.credit(record);
  }

  /** The same reading of another state of the item. */
  of(item: Item): Ledger {
    return new Ledger(item, this.identity, this.templateLabels, this.recorded);
  }

  by(index: number): Doer {
    return this.doers[index] ?? 'person';
  }

  /** The index of the last such event, or -1. */
  last(test: (event: TimelineEvent, by: Doer, index: number) => boolean): number {
    return this.item.timeline.findLastIndex((event, index) => test(event, this.by(index), index));
  }

  /** Whether a person ever did one of these. */
  personDid(...kinds: TimelineEvent['kind'][]): boolean {
    return this.last((event, by) => by === 'person' && kinds.includes(event.kind)) >= 0;
  }

  personActedAfter(index: number): boolean {
    return this.doers.lastIndexOf('person') > index;
  }

  /** Whether the author commented, edited or pushed after the event at `index`. */
  authorRepliedAfter(index: number): boolean {
    const isReply = ({ kind, actor }: TimelineEvent) =>
      (['commented', 'edited', 'renamed', 'pushed'].includes(kind) && sameName(actor, this.item.author)) ||
      // A commit often has no account behind it.
      (kind === 'pushed' && actor === null);
    return this.last((event, by) => by === 'person' && isReply(event)) > index;
  }

  /** When a person last did anything. */
  get lastActivity(): Time {
    const { timeline, timelineMissing, createdAt, updatedAt } = this.item;
    return Math.max(
      timelineMissing ? updatedAt : createdAt,
      timeline[this.doers.lastIndexOf('person')]?.at ?? 0,
    );
  }

  /** Undefined for a label that is off and that nobody took off. */
  labelChoice(label: string): LabelChoice | undefined {
    const on = includesName(this.item.labels, label);
    const index = this.labelEvents.get(fold(label)) ?? -1;
    const event = this.item.timeline[index];
    if (event && on === (event.kind === 'labeled')) return { on, by: this.by(index), index };
    // The timeline can lag behind the labels. What it does not explain is taken for a person's doing.
    if (event) return { on, by: 'person', index: this.item.timeline.length - 1 };
    return on
      ? { on, by: includesName(this.templateLabels, label) ? 'template' : 'person', index: -1 }
      : undefined;
  }

  /** Whether the event is ours, or may be: under a person's token, an unrecorded write looks like theirs. */
  mayBeOurs(index: number): boolean {
    return this.by(index) !== 'template' && this.isOurLogin(this.item.timeline[index]?.actor ?? null);
  }

  /** Our newest note of that key. */
  note(key: string): PostedNote | undefined {
    return this.notes.get(key);
  }

  /** The index of the last time that a person deleted a comment of ours, or -1. Its markers went with it. */
  get lastDeletion(): number {
    return this.last(
      (event, by) =>
        event.kind === 'comment-deleted' &&
        by === 'person' &&
        includesName(this.identity.logins, event.author),
    );
  }

  /** The index of our close, if the item is closed and we closed it; else -1. */
  get ourClose(): number {
    const index = this.last((event) => event.kind === 'closed' || event.kind === 'reopened');
    const stands = this.item.state === 'closed' && this.item.timeline[index]?.kind === 'closed';
    return stands && this.by(index) === 'us' ? index : -1;
  }

  /** The title as a person last wrote it. */
  get ownTitle(): string {
    const theirs = this.last((event, by) => event.kind === 'renamed' && by !== 'us');
    const ours = this.item.timeline.find((event, index) => index > theirs && event.kind === 'renamed');
    return ours?.kind === 'renamed' ? ours.from : this.item.title;
  }

  /** The index of the first write of the run that made our event at `index`. */
  startOfRun(index: number): number {
    const timeAt = (at: number) => this.item.timeline[at]?.at ?? 0;
    let start = index;
    while (start > 0 && this.by(start - 1) === 'us' && timeAt(start) - timeAt(start - 1) <= RUN_SPAN) start--;
    return start;
  }

  private isOurLogin(login: string | null): boolean {
    return includesName(this.identity.logins, login) || sameName(this.identity.person, login);
  }

  private isFromTemplate(event: TimelineEvent): boolean {
    return (
      event.kind === 'labeled' &&
      event.at - this.item.createdAt <= TEMPLATE_DELAY &&
      (event.actor === null || sameName(event.actor, this.item.author)) &&
      includesName(this.templateLabels, event.label)
    );
  }

  /** Each recorded write makes one event ours: the nearest in time, as the person may have done the same. */
  private credit({ at, did }: WriteRecord): void {
    for (const deed of did) {
      let nearest = -1;
      let gap = RUN_SPAN + 1;
      this.item.timeline.forEach((event, index) => {
        if (Math.abs(event.at - at) >= gap || !sameName(event.actor, this.identity.person)) return;
        if (deedOf(event) === deed) [nearest, gap] = [index, Math.abs(event.at - at)];
      });
      if (nearest >= 0) this.doers[nearest] = 'us';
    }
  }
}

/** The writes of the runs that edited a comment, each with its time. */
export function editsOf({ edits = [] }: MarkedComment, event: EventOf<'commented'>): WriteRecord[] {
  return edits.map(({ did, at = event.editedAt ?? event.at }) => ({ did, at }));
}

/** An event as markers and the db record it. */
export function deedOf(happening: Happening): string {
  if ('label' in happening) return `${happening.kind} ${fold(happening.label)}`;
  if ('login' in happening) return `${happening.kind} ${fold(happening.login)}`;
  if ('reviewer' in happening) return `${happening.kind} ${fold(happening.reviewer)}`;
  return happening.kind;
}
