import { normalizeText } from '../files/decode.ts';
import type { Item, PullRequest, TimelineEvent } from '../item/item.ts';
import { literal, nodesOf, PAGE_INFO, PAGE_SIZE, type Capacity, type Page } from './graph.ts';
import {
  ACTOR,
  closeReasonOf,
  eventOf,
  loginOf,
  reviewerField,
  timelineField,
  type ActorNode,
  type EventNode,
} from './timeline.ts';

interface SharedNode {
  number: number;
  repository: { nameWithOwner: string };
  title: string;
  body: string | null;
  author: ActorNode;
  authorAssociation: string;
  closed: boolean;
  locked: boolean;
  createdAt: string;
  updatedAt: string;
  closedAt: string | null;
  labels: Page<{ name: string }> | null;
  assignees: Page<{ login: string }>;
  reactions: { totalCount: number };
  comments: { totalCount: number };
  userContentEdits: Page<{ editedAt: string; editor: ActorNode }> | null;
  timelineItems: Page<EventNode>;
}

interface IssueNode extends SharedNode {
  __typename: 'Issue';
  stateReason: string | null;
  issueType?: { name: string } | null;
  duplicateOf?: Pick<SharedNode, 'number' | 'repository'> | null;
}

export interface PullNode extends SharedNode {
  __typename: 'PullRequest';
  headRefName: string;
  baseRefName: string;
  headRefOid: string;
  isCrossRepository: boolean;
  isDraft: boolean;
  merged: boolean;
  changedFiles: number;
  additions: number;
  deletions: number;
  files: Page<{ path: string }> | null;
  reviewRequests: Page<{ requestedReviewer: ActorNode }> | null;
}

export type ItemNode = IssueNode | PullNode;

// An item has at most 100 labels and 10 assignees, and GitHub keeps 100 edits.
const SHARED_FIELDS = `__typename number repository { nameWithOwner } title body author ${ACTOR} authorAssociation
  closed locked createdAt updatedAt closedAt reactions { totalCount } comments { totalCount }
  labels(first: 100) { nodes { name } } assignees(first: 10) { nodes { login } }
  userContentEdits(first: 100) { nodes { editedAt editor ${ACTOR} } }`;

export const filesField = (after: string | null) =>
  `files(first: ${PAGE_SIZE}, after: ${literal(after)}) { ${PAGE_INFO} nodes { path } }`;

export const issueFragments = (capacity: Capacity) => [
  `fragment issue on Issue { ${SHARED_FIELDS} stateReason ${capacity.issueTypes ? 'issueType { name }' : ''}
    ${capacity.originals ? 'duplicateOf { number repository { nameWithOwner } }' : ''}
    ${timelineField(false, capacity, null)} }`,
];

export const itemFragments = (capacity: Capacity) => [
  ...issueFragments(capacity),
  `fragment pull on PullRequest { ${SHARED_FIELDS} headRefName baseRefName headRefOid isCrossRepository isDraft
    merged changedFiles additions deletions ${filesField(null)} reviewRequests(first: 100) { nodes { ${reviewerField(capacity)} } }
    ${timelineField(true, capacity, null)} }`,
];

export function itemOf(node: ItemNode, events: EventNode[], files: string[]): Item {
  const issue = node.__typename === 'Issue' ? node : undefined;
  const origin = {
    author: loginOf(node.author),
    createdAt: Date.parse(node.createdAt),
    updatedAt: Date.parse(node.updatedAt),
  };
  const timeline = events.flatMap((event) => eventOf(event, origin) ?? []);
  const duplicateOf = issue?.closed ? originalOf(issue, timeline) : undefined;
  return {
    number: node.number,
    title: normalizeText(node.title),
    body: normalizeText(node.body ?? ''),
    ...origin,
    authorIsBot: node.author?.__typename === 'Bot',
    association: node.authorAssociation,
    state: node.closed ? 'closed' : 'open',
    closeReason: node.closed ? closeReasonOf(issue?.stateReason) : null,
    locked: node.locked,
    closedAt: node.closed && node.closedAt ? Date.parse(node.closedAt) : null,
    labels: nodesOf(node.labels).map(({ name }) => name),
    assignees: nodesOf(node.assignees).map(({ login }) => login),
    type: issue?.issueType?.name ?? null,
    reactions: node.reactions.totalCount,
    comments: node.comments.totalCount,
    timeline: [...timeline, ...editsOf(node), ...backdatedPush(node, events, timeline)].sort(
      (left, right) => left.at - right.at,
    ),
    pull: node.__typename === 'PullRequest' ? pullOf(node, files) : null,
    ...(duplicateOf !== undefined && { duplicateOf }),
  };
}

/** GitHub has two ways to mark a duplicate: closing it as one, and the older comment "Duplicate of #1". */
function originalOf({ duplicateOf, repository }: IssueNode, timeline: TimelineEvent[]): number | undefined {
  if (duplicateOf)
    return duplicateOf.repository.nameWithOwner === repository.nameWithOwner ? duplicateOf.number : undefined;
  const named = timeline.flatMap((event) =>
    event.kind === 'commented' ? (/^duplicate of #([1-9]\d{0,8})\b/im.exec(event.body)?.[1] ?? []) : [],
  );
  return named.map(Number).at(-1);
}

/** A commit that was made before a review and pushed after it is dated too early. The commit under review gives it away. */
function backdatedPush(node: ItemNode, events: EventNode[], timeline: TimelineEvent[]): TimelineEvent[] {
  if (node.__typename !== 'PullRequest') return [];
  const reviews = events.flatMap((event) =>
    event.__typename === 'PullRequestReview' &&
    event.state !== 'COMMENTED' &&
    event.submittedAt &&
    event.reviewed
      ? [{ at: Date.parse(event.submittedAt), isOfHead: event.reviewed.oid === node.headRefOid }]
      : [],
  );
  // A review can be sent from a page that is out of date. That must not undo an earlier review of the head.
  const headSeen = Math.min(...reviews.filter(({ isOfHead }) => isOfHead).map(({ at }) => at));
  const at = Math.max(...reviews.map(({ at }) => at).filter((time) => time < headSeen));
  const isDated = timeline.some((event) => event.kind === 'pushed' && event.at > at);
  return at === -Infinity || isDated ? [] : [{ kind: 'pushed', at, actor: loginOf(node.author) }];
}

function editsOf({ userContentEdits, createdAt }: ItemNode): TimelineEvent[] {
  // Once a body is edited, its first version is listed as an edit too.
  return nodesOf(userContentEdits)
    .map(({ editedAt, editor }) => ({
      kind: 'edited' as const,
      at: Date.parse(editedAt),
      actor: loginOf(editor),
    }))
    .filter(({ at }) => at > Date.parse(createdAt));
}

function pullOf(node: PullNode, files: string[]): PullRequest {
  return {
    headBranch: node.headRefName,
    baseBranch: node.baseRefName,
    headCommit: node.headRefOid,
    draft: node.isDraft,
    merged: node.merged,
    files,
    filesComplete: node.files !== null && files.length >= node.changedFiles,
    changedFiles: node.changedFiles,
    changedLines: node.additions + node.deletions,
    requestedReviewers: nodesOf(node.reviewRequests).flatMap((each) => loginOf(each.requestedReviewer) ?? []),
  };
}
