import type { Item, PullRequest, Time, TimelineEvent } from '../item/item.ts';
import { SNAPSHOT_VERSION } from './item-from-record.ts';
import { PLAIN_EVENTS } from './timeline-from-record.ts';

type JsonRecord = Record<string, unknown>;

const iso = (time: Time) => new Date(time).toISOString().replace('.000Z', 'Z');
const account = (login: string | null) => (login === null ? null : { login });
const snakeCase = (word: string | null) => word?.replaceAll('-', '_') ?? null;

/** One line of a snapshot, spelled as REST spells an issue. `itemFromRecord` reads it back to the same item. */
export function snapshotRecord(item: Item): JsonRecord {
  return {
    snapshot_version: SNAPSHOT_VERSION,
    number: item.number,
    title: item.title,
    body: item.body,
    user: item.authorIsBot ? { login: item.author, type: 'Bot' } : account(item.author),
    author_association: item.association,
    state: item.state,
    state_reason: snakeCase(item.closeReason),
    locked: item.locked,
    created_at: iso(item.createdAt),
    updated_at: iso(item.updatedAt),
    closed_at: item.closedAt === null ? null : iso(item.closedAt),
    ...(item.closedBy !== undefined && { closed_by: account(item.closedBy) }),
    labels: item.labels.map((name) => ({ name })),
    assignees: item.assignees.map(account),
    type: item.type === null ? null : { name: item.type },
    reactions: { total_count: item.reactions },
    comments: item.comments,
    ...(item.duplicateOf !== undefined && { duplicate_of: item.duplicateOf }),
    ...(item.timelineMissing && { timeline_missing: true }),
    ...(item.pull && pullRecord(item.pull)),
    timeline: item.timeline.map((event) => ({
      ...eventRecord(event),
      created_at: iso(event.at),
      actor: account(event.actor),
    })),
  };
}

function pullRecord(pull: PullRequest): JsonRecord {
  return {
    pull_request: {},
    head: { ref: pull.headBranch, sha: pull.headCommit },
    base: { ref: pull.baseBranch },
    draft: pull.draft,
    merged: pull.merged,
    files: pull.files,
    files_complete: pull.filesComplete,
    changed_files: pull.changedFiles,
    changed_lines: pull.changedLines,
    requested_reviewers: pull.requestedReviewers,
  };
}

function eventRecord(event: TimelineEvent): JsonRecord {
  switch (event.kind) {
    case 'labeled':
    case 'unlabeled':
      return { event: event.kind, label: { name: event.label } };
    case 'commented':
      return {
        event: event.kind,
        id: event.id,
        body: event.body,
        ...(event.editedAt !== undefined && { lastEditedAt: iso(event.editedAt) }),
        ...(event.thumbsDown !== undefined && { reactions: { '-1': event.thumbsDown } }),
      };
    case 'comment-deleted':
      return { event: 'comment_deleted', comment_author: account(event.author) };
    case 'renamed':
      return { event: event.kind, rename: { from: event.from, to: event.to } };
    case 'typed':
      return event.type === null
        ? { event: 'issue_type_removed' }
        : { event: 'issue_type_added', issue_type: { name: event.type } };
    case 'assigned':
    case 'unassigned':
      return { event: event.kind, assignee: account(event.login) };
    case 'review-requested':
    case 'review-request-removed':
      return event.reviewer.includes('/')
        ? { event: snakeCase(event.kind), requested_team: { slug: event.reviewer } }
        : { event: snakeCase(event.kind), requested_reviewer: account(event.reviewer) };
    case 'reviewed':
      return {
        event: event.kind,
        state: snakeCase(event.state),
        ...(event.outsider && { authorCanPushToRepository: false }),
      };
    case 'closed':
      return { event: event.kind, state_reason: snakeCase(event.reason) };
    default:
      return { event: Object.entries(PLAIN_EVENTS).findLast(([, kind]) => kind === event.kind)?.[0] };
  }
}
