import type { Item } from '../item/item.ts';
import type { Write, WriteResult } from '../source/repository.ts';
import { includesName, sameName } from '../text/names.ts';
import { saying, type Reply } from './faults.ts';
import { labelSegment } from './labels.ts';
import type { Call } from './transport.ts';

/** The parts of REST's replies that show whether a write took. */
interface IssueBody {
  title: string;
  state: string;
  locked: boolean;
  labels: { name: string }[];
  assignees?: { login: string }[] | null;
  type?: { name: string } | null;
}

interface ReviewersBody {
  users: { login: string }[];
  teams: { slug: string }[];
}

/** One request of an item's writes. Paths are under the repository. */
export interface Step extends Pick<Call, 'method' | 'path' | 'body' | 'creates'> {
  /** What to read after an unknown outcome, and what it shows if the write happened. */
  check?: { path: string; shows(body: never): boolean };
  /** The result, where the reply's status alone would mislead. */
  judge?(reply: Reply): WriteResult | undefined;
}

export const DONE: WriteResult = { outcome: 'done' };

const ignored = (why: string): WriteResult => ({ outcome: 'ignored', why });

const issuePath = ({ number }: Item) => `/issues/${number}`;

const onIssue = (item: Item, shows: (issue: IssueBody) => boolean) => ({ path: issuePath(item), shows });

const hasLabel = ({ labels }: IssueBody, label: string) => labels.some(({ name }) => sameName(name, label));

const isAssigned = ({ assignees }: IssueBody, login: string) =>
  includesName(assignees?.map((assignee) => assignee.login) ?? [], login);

export function addLabelsStep(item: Item, labels: string[]): Step {
  return {
    method: 'POST',
    path: `${issuePath(item)}/labels`,
    body: { labels },
    check: onIssue(item, (issue) => labels.every((label) => hasLabel(issue, label))),
  };
}

/** `originalId` is the id, not the number, of the issue that this one duplicates. */
export function closeStep(item: Item, reason: string, originalId?: number): Step {
  // A pull request is closed without a reason.
  const why = item.pull ? {} : { state_reason: reason.replace('-', '_'), duplicate_issue_id: originalId };
  return patch(item, { state: 'closed', ...why }, ({ state }) => state === 'closed');
}

export function stepFor(
  item: Item,
  write: Exclude<Write, { kind: 'add-label' | 'comment' | 'close' }>,
): Step {
  switch (write.kind) {
    case 'remove-label':
      return {
        method: 'DELETE',
        path: `${issuePath(item)}/labels/${labelSegment(write.label)}`,
        check: onIssue(item, (issue) => !hasLabel(issue, write.label)),
        judge: (reply) => (reply.status === 404 && /label/i.test(saying(reply)) ? DONE : undefined),
      };
    case 'edit-comment': {
      const path = `/issues/comments/${write.id}`;
      const shows = ({ body }: { body: string }) => sameText(body, write.body);
      return { method: 'PATCH', path, body: { body: write.body }, check: { path, shows } };
    }
    case 'delete-comment':
      return {
        method: 'DELETE',
        path: `/issues/comments/${write.id}`,
        judge: ({ status }) => (status === 404 ? DONE : undefined),
      };
    case 'title':
      return patch(item, { title: write.title }, ({ title }) => sameText(title, write.title));
    case 'type':
      return typeStep(item, write.type);
    case 'clear-type':
      return typeStep(item, null);
    case 'assign':
    case 'unassign':
      return assignmentStep(item, write.login, write.kind === 'assign');
    case 'request-review':
    case 'withdraw-review-request':
      return reviewStep(item, write.reviewer, write.kind === 'request-review');
    case 'reopen':
      return patch(item, { state: 'open' }, ({ state }) => state === 'open');
    case 'lock':
    case 'unlock':
      return {
        method: write.kind === 'lock' ? 'PUT' : 'DELETE',
        path: `${issuePath(item)}/lock`,
        check: onIssue(item, ({ locked }) => locked === (write.kind === 'lock')),
      };
  }
}

/** GitHub trims what it stores. */
export function sameText(left: string, right: string): boolean {
  return left.replaceAll('\r\n', '\n').trim() === right.replaceAll('\r\n', '\n').trim();
}

function patch(item: Item, body: object, shows: (issue: IssueBody) => boolean): Step {
  return { method: 'PATCH', path: issuePath(item), body, check: onIssue(item, shows) };
}

function typeStep(item: Item, type: string | null): Step {
  const shows = (issue: IssueBody) =>
    type === null ? !issue.type : sameName(issue.type?.name ?? null, type);
  return {
    ...patch(item, { type }, shows),
    judge: ({ status, body }) =>
      status === 422 || (status === 200 && !shows(body as IssueBody))
        ? ignored(
            `GitHub did not ${type === null ? 'clear the type' : `set the type ${type}`}. A type must be one of the organisation's, and setting it takes push access.`,
          )
        : undefined,
  };
}

function assignmentStep(item: Item, login: string, wanted: boolean): Step {
  const shows = (issue: IssueBody) => isAssigned(issue, login) === wanted;
  const why = wanted
    ? `GitHub did not assign ${login}, who may have no access to the repository. An item takes ten assignees.`
    : `GitHub did not unassign ${login}. That takes push access.`;
  return {
    method: wanted ? 'POST' : 'DELETE',
    path: `${issuePath(item)}/assignees`,
    body: { assignees: [login] },
    check: onIssue(item, shows),
    judge: ({ status, body }) =>
      status === 422 || (status < 300 && !shows(body as IssueBody)) ? ignored(why) : undefined,
  };
}

function reviewStep(item: Item, reviewer: string, wanted: boolean): Step {
  const path = `/pulls/${item.number}/requested_reviewers`;
  const team = reviewer.split('/')[1];
  const isAsked = ({ users, teams }: ReviewersBody) =>
    team === undefined
      ? users.some(({ login }) => sameName(login, reviewer))
      : teams.some(({ slug }) => sameName(slug, team));
  const hint =
    team === undefined ? '' : " A team can only be asked with a token that reads the organisation's members.";
  return {
    method: wanted ? 'POST' : 'DELETE',
    path,
    body: team === undefined ? { reviewers: [reviewer] } : { reviewers: [], team_reviewers: [team] },
    creates: wanted,
    check: { path, shows: (body: ReviewersBody) => isAsked(body) === wanted },
    judge: (reply) =>
      reply.status === 422
        ? ignored(`GitHub refused the reviewer ${reviewer} (${saying(reply)}).${hint}`)
        : undefined,
  };
}
