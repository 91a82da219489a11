import { MAINTAINERS, type Happening, type TimelineEvent } from '../item/item.ts';
import { spelling, type RecordFields } from './record-fields.ts';

/** Events that carry nothing but their name, by REST's name for them. */
export const PLAIN_EVENTS = {
  edited: 'edited',
  head_ref_force_pushed: 'pushed',
  committed: 'pushed',
  convert_to_draft: 'drafted',
  ready_for_review: 'readied',
  reopened: 'reopened',
  locked: 'locked',
  unlocked: 'unlocked',
} as const;

/** A record's `timeline`, or else what gh prints of it: `comments`, `reviews` and `commits`. Oldest first. */
export function timelineFromRecord(record: RecordFields, author: string | null): TimelineEvent[] {
  const timeline = record.objects('timeline') ?? [];
  const events = timeline.flatMap((entry) =>
    toEvent(entry, entry.text('event')?.trim().toLowerCase() ?? entry.missing('event'), author),
  );
  for (const [key, name, kind] of [
    ['comments', 'commented', 'commented'],
    ['reviews', 'reviewed', 'reviewed'],
    ['commits', 'committed', 'pushed'],
  ] as const) {
    if (typeof record.raw(key) !== 'object' || events.some((event) => event.kind === kind)) continue;
    for (const entry of record.objects(key) ?? []) events.push(...toEvent(entry, name, author));
  }
  return events.sort((left, right) => left.at - right.at);
}

function toEvent(entry: RecordFields, name: string, author: string | null): TimelineEvent[] {
  const happening = toHappening(entry, name);
  if (!happening) return [];
  const at =
    entry.time('created_at', 'createdAt', 'submitted_at', 'submittedAt', 'committedDate') ??
    entry.object('committer')?.time('date') ??
    entry.missing('created_at');
  // A commit names its author as git does, with no login.
  const isCommit = name === 'committed' && (entry.raw('sha') ?? entry.raw('oid')) !== undefined;
  return [{ ...happening, at, actor: isCommit ? author : entry.login('actor', 'user', 'author') }];
}

function toHappening(entry: RecordFields, name: string): Happening | undefined {
  switch (name) {
    case 'labeled':
    case 'unlabeled':
      return { kind: name, label: entry.name(['label'], ['name']) ?? entry.missing('label') };
    case 'commented':
      return toComment(entry);
    case 'comment_deleted': {
      const author = entry.login('comment_author');
      return author === null ? undefined : { kind: 'comment-deleted', author };
    }
    case 'renamed': {
      const rename = entry.object('rename') ?? entry.missing('rename');
      return { kind: name, from: rename.text('from') ?? '', to: rename.text('to') ?? '' };
    }
    case 'issue_type_added':
    case 'issue_type_changed':
      return { kind: 'typed', type: entry.name(['issue_type'], ['name']) ?? null };
    case 'issue_type_removed':
      return { kind: 'typed', type: null };
    case 'assigned':
    case 'unassigned': {
      const login = entry.login('assignee');
      return login === null ? undefined : { kind: name, login };
    }
    case 'review_requested':
    case 'review_request_removed': {
      const team = entry.object('requested_team');
      const reviewer = team ? teamName(team) : entry.login('requested_reviewer');
      const kind = name === 'review_requested' ? 'review-requested' : 'review-request-removed';
      return reviewer ? { kind, reviewer } : undefined;
    }
    case 'reviewed': {
      const written = spelling(entry.text('state') ?? '');
      const states = ['approved', 'changes-requested', 'commented', 'dismissed'] as const;
      const state = states.find((candidate) => candidate === written);
      return state && { kind: name, state, ...(!mayPush(entry) && { outsider: true }) };
    }
    case 'closed':
      return { kind: name, reason: entry.closeReason() };
    default:
      return Object.hasOwn(PLAIN_EVENTS, name)
        ? { kind: PLAIN_EVENTS[name as keyof typeof PLAIN_EVENTS] }
        : undefined;
  }
}

/** A review that does not say is taken to count. */
function mayPush(review: RecordFields): boolean {
  const association = review.association();
  return (
    review.flag('authorCanPushToRepository') ??
    (association === undefined || MAINTAINERS.includes(association))
  );
}

function toComment(entry: RecordFields): Happening {
  const id = entry.raw('id');
  const editedAt = entry.time('lastEditedAt', 'updated_at');
  const wasEdited = entry.raw('lastEditedAt') !== undefined || editedAt !== entry.time('created_at');
  const thumbsDown = entry.object('reactions')?.count('-1') ?? countReactions(entry, 'THUMBS_DOWN');
  return {
    kind: 'commented',
    // gh prints a node id, and the number only in the address.
    id: typeof id === 'number' ? id : Number(/#issuecomment-(\d+)$/.exec(entry.text('url') ?? '')?.[1] ?? 0),
    body: entry.text('body') ?? '',
    ...(editedAt !== undefined && wasEdited && { editedAt }),
    ...(thumbsDown !== undefined && { thumbsDown }),
  };
}

/** From gh's `reactionGroups`: those of one kind, or all. */
export function countReactions(record: RecordFields, content?: string): number | undefined {
  return record
    .objects('reactionGroups')
    ?.filter((group) => content === undefined || group.text('content') === content)
    .reduce((sum, group) => sum + (group.object('users', 'reactors')?.count('totalCount') ?? 0), 0);
}

/** `org/team`. REST names the organisation only in the team's address. */
export function teamName(team: RecordFields): string {
  const slug = team.text('slug', 'name') ?? team.missing('slug');
  const organisation = /\/orgs\/([^/]+)\/teams\//.exec(team.text('html_url') ?? '')?.[1];
  return organisation && !slug.includes('/') ? `${organisation}/${slug}` : slug;
}
