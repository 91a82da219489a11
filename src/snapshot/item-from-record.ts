import { InputError } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import type { Item, PullRequest } from '../item/item.ts';
import { describe, RecordFields } from './record-fields.ts';
import { countReactions, teamName, timelineFromRecord } from './timeline-from-record.ts';

export const SNAPSHOT_VERSION = 1;

const PULL_KEYS = [
  'pull_request',
  'head',
  'base',
  'files',
  'headRefName',
  'baseRefName',
  'isDraft',
  'mergedAt',
];

/** One record of a snapshot, in REST's spelling or gh's. Throws an `InputError` that names the bad key. */
export function itemFromRecord(value: unknown): Item {
  if (!isRecord(value))
    throw new InputError(`A record must be an object with "number" and "title", not ${describe(value)}.`);
  const record = new RecordFields(value);
  const version = record.count('snapshot_version') ?? SNAPSHOT_VERSION;
  if (version > SNAPSHOT_VERSION)
    throw new InputError(`The record is of snapshot version ${version}. Update triage to read it.`);
  const number = record.count('number') ?? record.missing('number');
  if (number === 0) throw new InputError('"number" must be 1 or more.');

  const author = record.login('user', 'author');
  const account = record.raw('user') ?? record.raw('author');
  const timeline = timelineFromRecord(record, author);
  const closedAt = record.time('closed_at', 'closedAt') ?? null;
  const isClosed = record.flag('closed') ?? closedAt !== null;
  const state = record.choice('state', ['open', 'closed', 'merged']) ?? (isClosed ? 'closed' : 'open');
  const updatedAt = record.time('updated_at', 'updatedAt');
  const createdAt = record.time('created_at', 'createdAt') ?? timeline[0]?.at ?? closedAt ?? updatedAt ?? 0;
  const duplicateOf = record.count('duplicate_of');
  const closedBy = record.login('closed_by');
  const assignee = record.login('assignee');
  return {
    number,
    title: record.text('title') ?? record.missing('title'),
    body: record.text('body') ?? '',
    author,
    authorIsBot:
      (author?.endsWith('[bot]') ?? false) ||
      (author !== null && isRecord(account) && account.is_bot === true) ||
      (isRecord(account) && account.type === 'Bot'),
    association: record.association() ?? 'NONE',
    state: state === 'open' ? 'open' : 'closed',
    closeReason: state === 'open' ? null : record.closeReason(),
    locked: record.flag('locked') ?? false,
    createdAt,
    updatedAt: updatedAt ?? Math.max(createdAt, closedAt ?? 0, timeline.at(-1)?.at ?? 0),
    closedAt,
    ...(closedBy !== null && { closedBy }),
    labels: record.names(['labels'], ['name']) ?? [],
    assignees: record.names(['assignees'], ['login']) ?? (assignee === null ? [] : [assignee]),
    type: record.name(['type', 'issueType'], ['name']) ?? null,
    reactions:
      typeof record.raw('reactions') === 'number'
        ? (record.count('reactions') ?? 0)
        : (record.object('reactions')?.count('total_count', 'totalCount') ?? countReactions(record) ?? 0),
    comments:
      (typeof record.raw('comments') === 'object' ? undefined : record.count('comments')) ??
      timeline.filter((event) => event.kind === 'commented').length,
    timeline,
    ...((record.raw('timeline') === undefined || record.flag('timeline_missing')) && {
      timelineMissing: true,
    }),
    pull: state === 'merged' || isPull(record) ? pullFromRecord(record, state === 'merged') : null,
    ...(duplicateOf !== undefined && { duplicateOf }),
  };
}

function isPull(record: RecordFields): boolean {
  if (record.raw('pull_request') === false) return false;
  return (
    PULL_KEYS.some((key) => record.raw(key) !== undefined) ||
    /\/pull\/\d+$/.test(record.text('html_url', 'url') ?? '')
  );
}

function pullFromRecord(record: RecordFields, merged: boolean): PullRequest {
  const files = record.names(['files'], ['filename', 'path']);
  const changedFiles = record.count('changed_files', 'changedFiles') ?? files?.length ?? 0;
  const [additions, deletions] = [record.count('additions'), record.count('deletions')];
  const summary = isRecord(record.raw('pull_request')) ? record.object('pull_request') : undefined;
  const head = isRecord(record.raw('head')) ? record.object('head') : undefined;
  return {
    headBranch: record.name(['head', 'headRefName'], ['ref']) ?? '',
    baseBranch: record.name(['base', 'baseRefName'], ['ref']) ?? '',
    headCommit: head?.text('sha') ?? record.text('headRefOid') ?? null,
    draft: record.flag('draft', 'isDraft') ?? false,
    merged:
      record.flag('merged') ??
      (merged || (record.time('merged_at', 'mergedAt') ?? summary?.time('merged_at')) !== undefined),
    files: files ?? [],
    filesComplete: record.flag('files_complete') ?? (files !== undefined && files.length >= changedFiles),
    changedFiles,
    changedLines:
      record.count('changed_lines') ??
      (additions === undefined && deletions === undefined ? null : (additions ?? 0) + (deletions ?? 0)),
    requestedReviewers: [
      ...(record.names(['requested_reviewers', 'reviewRequests'], ['login', 'slug', 'name']) ?? []),
      ...(record.objects('requested_teams') ?? []).map(teamName),
    ],
  };
}
