import { iso } from './clock.js';
import { connection, forbidden } from './connection.js';
import { commentsOf, isBot, may } from './repository.js';

const EVENT_TYPES = {
  commented: 'IssueComment',
  renamed: 'RenamedTitleEvent',
  reviewed: 'PullRequestReview',
  committed: 'PullRequestCommit',
};

const typeOf = (event) =>
  (EVENT_TYPES[event] ??= `${event.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase())}Event`);

const shout = (name) => name?.replaceAll('-', '_').toUpperCase() ?? null;

const actorOf = (login) =>
  login ? { __typename: isBot(login) ? 'Bot' : 'User', login: login.replace(/\[bot\]$/, '') } : null;

export const commitOf = ({ author = null, title = '', at }) => ({
  messageHeadline: title,
  committedDate: iso(new Date(at).getTime()),
  author: { user: author && { login: author } },
});

function reviewerOf(name, token) {
  if (!name.includes('/')) return actorOf(name);
  return may(token, 'members') ? { __typename: 'Team', combinedSlug: name } : forbidden();
}

const REACTIONS = { THUMBS_DOWN: '-1', THUMBS_UP: '+1' };

function eventNode(event, repository, token) {
  const actor = actorOf(event.actor);
  return {
    __typename: typeOf(event.event),
    createdAt: iso(event.at),
    submittedAt: event.state === 'pending' ? null : iso(event.at),
    actor,
    author: actor,
    label: { name: event.label },
    fullDatabaseId: String(event.id),
    body: event.body,
    lastEditedAt: iso(event.editedAt ?? null),
    reactions: ({ content }) => ({
      totalCount: event.reactions.filter((each) => !content || each === REACTIONS[content]).length,
    }),
    deletedCommentAuthor: actorOf(event.commentAuthor),
    previousTitle: event.rename?.from,
    currentTitle: event.rename?.to,
    assignee: actorOf(event.assignee),
    stateReason: shout(event.stateReason),
    issueType: event.type ? { name: event.type } : null,
    state: shout(event.state),
    requestedReviewer: () => reviewerOf(event.reviewer, token),
    authorCanPushToRepository: () => repository.canPush(event.actor),
    commit() {
      if (!may(token, 'contents')) return forbidden();
      if (event.event === 'reviewed') return event.commit ? { oid: event.commit } : null;
      return commitOf({ author: event.actor, at: event.committedAt ?? event.at });
    },
  };
}

/** Just enough rendering to find the pictures. */
const render = (body) =>
  `<p>${body.replace(/!\[([^\]]*)\]\(([^)\s]*)\)/g, (_, alt, source) => `<img src="${source}" alt="${alt}">`)}</p>`;

export function itemNode(item, repository, token) {
  // Newest first, and once there is an edit the first version is listed too.
  const edits =
    item.edits.length > 0 ? [{ at: item.createdAt, actor: item.user }, ...item.edits].reverse() : [];
  const node = {
    __typename: item.pull ? 'PullRequest' : 'Issue',
    number: item.number,
    fullDatabaseId: String(item.id),
    repository: { nameWithOwner: repository.name },
    title: item.title,
    body: item.body,
    bodyHTML: () => item.bodyHtml ?? render(item.body),
    author: actorOf(item.user),
    authorAssociation: item.association,
    closed: item.state === 'closed',
    stateReason: shout(item.stateReason),
    locked: item.locked,
    createdAt: iso(item.createdAt),
    updatedAt: iso(item.updatedAt),
    closedAt: iso(item.closedAt),
    issueType: item.type && { name: item.type },
    duplicateOf: (item.duplicateOf ?? null) && {
      number: item.duplicateOf,
      repository: { nameWithOwner: repository.name },
    },
    reactions: { totalCount: item.reactions },
    comments: () => ({ totalCount: commentsOf(item).length }),
    labels: (paging) => connection(item.labels, paging, (name) => repository.label(name)),
    assignees: (paging) => connection(item.assignees, paging, actorOf),
    userContentEdits: (paging) =>
      connection(edits, paging, ({ at, actor }) => ({ editedAt: iso(at), editor: actorOf(actor) })),
    timelineItems({ itemTypes, ...paging }) {
      const isWanted = ({ event }) =>
        itemTypes?.includes(shout(typeOf(event).replace(/\B[A-Z]/g, '_$&'))) ?? true;
      return connection(item.events.filter(isWanted), paging, (event) => eventNode(event, repository, token));
    },
  };
  return item.pull ? Object.assign(node, pullFields(item, token)) : node;
}

const pullFields = ({ pull, closedAt }, token) => ({
  headRefName: pull.head,
  baseRefName: pull.base,
  headRefOid: pull.headCommit,
  isCrossRepository: pull.fork,
  isDraft: pull.draft,
  merged: pull.merged,
  mergedAt: pull.merged ? iso(closedAt) : null,
  changedFiles: pull.files.length,
  additions: pull.additions,
  deletions: pull.deletions,
  files: (paging) => connection(pull.files.slice(0, 3000), paging, (path) => ({ path })),
  reviewRequests: (paging) =>
    connection(pull.reviewers, paging, (name) => ({ requestedReviewer: reviewerOf(name, token) })),
});
