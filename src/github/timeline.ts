import { normalizeText } from '../files/decode.ts';
import type { CloseReason, Happening, TimelineEvent } from '../item/item.ts';
import { PAGE_INFO, PAGE_SIZE, literal, type Capacity } from './graph.ts';

export type ActorNode = { __typename: string; login?: string; combinedSlug?: string } | null;

export type GitAuthorNode = { user: { login: string } | null } | null;

type Detail =
  | { __typename: 'LabeledEvent' | 'UnlabeledEvent'; label: { name: string } }
  | {
      __typename: 'IssueComment';
      fullDatabaseId: string;
      body: string;
      lastEditedAt: string | null;
      reactions: { totalCount: number };
    }
  | { __typename: 'CommentDeletedEvent'; deletedCommentAuthor: ActorNode }
  | { __typename: 'RenamedTitleEvent'; previousTitle: string; currentTitle: string }
  | {
      __typename: 'IssueTypeAddedEvent' | 'IssueTypeChangedEvent' | 'IssueTypeRemovedEvent';
      issueType?: { name: string } | null;
    }
  | { __typename: 'AssignedEvent' | 'UnassignedEvent'; assignee: ActorNode }
  | { __typename: 'ReviewRequestedEvent' | 'ReviewRequestRemovedEvent'; requestedReviewer: ActorNode }
  | {
      __typename: 'PullRequestReview';
      state: string;
      submittedAt: string | null;
      authorCanPushToRepository: boolean;
      reviewed: { oid: string } | null;
    }
  | { __typename: 'PullRequestCommit'; commit: { committedDate: string; author: GitAuthorNode } }
  | { __typename: 'ClosedEvent'; stateReason: string | null }
  | { __typename: keyof typeof BARE_EVENTS };

export type EventNode = Detail & { createdAt: string; actor?: ActorNode; author?: ActorNode };

const BARE_EVENTS = {
  ReopenedEvent: 'reopened',
  LockedEvent: 'locked',
  UnlockedEvent: 'unlocked',
  HeadRefForcePushedEvent: 'pushed',
  ConvertToDraftEvent: 'drafted',
  ReadyForReviewEvent: 'readied',
} as const;

export const ACTOR = '{ __typename login }';
export const reviewerField = ({ teams }: Capacity) =>
  `requestedReviewer { __typename ... on Actor { login } ${teams ? '... on Team { combinedSlug }' : ''} }`;
const ASSIGNEE = 'assignee { __typename ... on Actor { login } }';
const STAMP = `createdAt actor ${ACTOR}`;

const SHARED_EVENTS = {
  IssueComment: `createdAt author ${ACTOR} fullDatabaseId body lastEditedAt
    reactions(content: THUMBS_DOWN) { totalCount }`,
  CommentDeletedEvent: `${STAMP} deletedCommentAuthor ${ACTOR}`,
  LabeledEvent: `${STAMP} label { name }`,
  UnlabeledEvent: `${STAMP} label { name }`,
  RenamedTitleEvent: `${STAMP} previousTitle currentTitle`,
  AssignedEvent: `${STAMP} ${ASSIGNEE}`,
  UnassignedEvent: `${STAMP} ${ASSIGNEE}`,
  ClosedEvent: `${STAMP} stateReason`,
  ReopenedEvent: STAMP,
  LockedEvent: STAMP,
  UnlockedEvent: STAMP,
};

const TYPE_EVENTS = {
  IssueTypeAddedEvent: `${STAMP} issueType { name }`,
  IssueTypeChangedEvent: `${STAMP} issueType { name }`,
  IssueTypeRemovedEvent: STAMP,
};

const pullEvents = (capacity: Capacity) => ({
  PullRequestReview: `createdAt author ${ACTOR} state submittedAt authorCanPushToRepository
    reviewed: commit { oid }`,
  PullRequestCommit: 'commit { committedDate author { user { login } } }',
  HeadRefForcePushedEvent: STAMP,
  ReviewRequestedEvent: `${STAMP} ${reviewerField(capacity)}`,
  ReviewRequestRemovedEvent: `${STAMP} ${reviewerField(capacity)}`,
  ConvertToDraftEvent: STAMP,
  ReadyForReviewEvent: STAMP,
});

export function timelineField(isPull: boolean, capacity: Capacity, after: string | null): string {
  const events = Object.entries({
    ...SHARED_EVENTS,
    ...(isPull ? pullEvents(capacity) : capacity.issueTypes && TYPE_EVENTS),
  });
  const itemTypes = events.map(([type]) => type.replace(/\B[A-Z]/g, '_$&').toUpperCase());
  return `timelineItems(first: ${PAGE_SIZE}, after: ${literal(after)}, itemTypes: [${itemTypes.join(' ')}]) {
    ${PAGE_INFO} nodes { __typename ${events.map(([type, fields]) => `... on ${type} { ${fields} }`).join(' ')} } }`;
}

/** GraphQL drops the `[bot]` that REST, and so `identity`, has. */
export function loginOf(actor: ActorNode | undefined): string | null {
  const login = actor?.login ?? actor?.combinedSlug ?? null;
  return actor?.__typename === 'Bot' && !login?.endsWith('[bot]') ? `${login}[bot]` : login;
}

const CLOSE_REASONS: Record<string, CloseReason> = {
  COMPLETED: 'completed',
  NOT_PLANNED: 'not-planned',
  DUPLICATE: 'duplicate',
};

export const closeReasonOf = (reason: string | null | undefined) => CLOSE_REASONS[reason ?? ''] ?? null;

const REVIEW_STATES: Record<string, (Happening & { kind: 'reviewed' })['state']> = {
  APPROVED: 'approved',
  CHANGES_REQUESTED: 'changes-requested',
  COMMENTED: 'commented',
  DISMISSED: 'dismissed',
};

export function eventOf(
  node: EventNode,
  item: { author: string | null; createdAt: number; updatedAt: number },
): TimelineEvent | undefined {
  if (node.__typename === 'PullRequestCommit') {
    // GitHub no longer says when a commit was pushed, and its own date is whatever the author's machine said.
    const at = Math.max(item.createdAt, Math.min(Date.parse(node.commit.committedDate), item.updatedAt));
    return { kind: 'pushed', at, actor: node.commit.author?.user?.login ?? item.author };
  }
  const happening = happeningOf(node);
  const time = (node.__typename === 'PullRequestReview' && node.submittedAt) || node.createdAt;
  return happening && { ...happening, at: Date.parse(time), actor: loginOf(node.actor ?? node.author) };
}

function happeningOf(node: Exclude<Detail, { __typename: 'PullRequestCommit' }>): Happening | undefined {
  switch (node.__typename) {
    case 'LabeledEvent':
    case 'UnlabeledEvent':
      return { kind: node.__typename === 'LabeledEvent' ? 'labeled' : 'unlabeled', label: node.label.name };
    case 'IssueComment':
      return {
        kind: 'commented',
        id: Number(node.fullDatabaseId),
        body: normalizeText(node.body),
        ...(node.lastEditedAt && { editedAt: Date.parse(node.lastEditedAt) }),
        ...(node.reactions.totalCount > 0 && { thumbsDown: node.reactions.totalCount }),
      };
    case 'CommentDeletedEvent': {
      const author = loginOf(node.deletedCommentAuthor);
      return author === null ? undefined : { kind: 'comment-deleted', author };
    }
    case 'RenamedTitleEvent':
      return {
        kind: 'renamed',
        from: normalizeText(node.previousTitle),
        to: normalizeText(node.currentTitle),
      };
    case 'IssueTypeAddedEvent':
    case 'IssueTypeChangedEvent':
    case 'IssueTypeRemovedEvent':
      return { kind: 'typed', type: node.issueType?.name ?? null };
    case 'AssignedEvent':
    case 'UnassignedEvent': {
      const login = loginOf(node.assignee);
      const kind = node.__typename === 'AssignedEvent' ? 'assigned' : 'unassigned';
      return login === null ? undefined : { kind, login };
    }
    case 'ReviewRequestedEvent':
    case 'ReviewRequestRemovedEvent': {
      const reviewer = loginOf(node.requestedReviewer);
      const kind = node.__typename === 'ReviewRequestedEvent' ? 'review-requested' : 'review-request-removed';
      return reviewer === null ? undefined : { kind, reviewer };
    }
    case 'PullRequestReview': {
      const state = REVIEW_STATES[node.state];
      return (
        state && {
          kind: 'reviewed',
          state,
          ...(node.authorCanPushToRepository === false && { outsider: true }),
        }
      );
    }
    case 'ClosedEvent':
      return { kind: 'closed', reason: closeReasonOf(node.stateReason) };
    default:
      return node.__typename in BARE_EVENTS ? { kind: BARE_EVENTS[node.__typename] } : undefined;
  }
}
