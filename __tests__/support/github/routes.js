import { posix } from 'node:path';
import { iso } from './clock.js';
import { commentsOf, invalid, isBot, may, Refusal, same, sha } from './repository.js';

const REPO = '/repos/{owner}/{repo}';
const ISSUE = `${REPO}/issues/{issue_number}`;
const COMMENT = `${REPO}/issues/comments/{comment_id}`;
const REVIEWERS = `${REPO}/pulls/{pull_number}/requested_reviewers`;

const userOf = (login) => login && { login, type: isBot(login) ? 'Bot' : 'User' };

const labelsOf = ({ repository, item }) => item.labels.map((name) => repository.label(name));

const commentOf = ({ id, body, actor, at, editedAt }) => ({
  id,
  body,
  user: userOf(actor),
  created_at: iso(at),
  updated_at: iso(editedAt ?? at),
});

const issueOf = ({ world, repository, item }) => ({
  id: item.id,
  number: item.number,
  repository_url: `${world.url}/repos/${repository.name}`,
  title: item.title,
  body: item.body,
  user: userOf(item.user),
  state: item.state,
  state_reason: item.stateReason,
  locked: item.locked,
  labels: labelsOf({ repository, item }),
  assignees: item.assignees.map(userOf),
  comments: commentsOf(item).length,
  created_at: iso(item.createdAt),
  updated_at: iso(item.updatedAt),
  closed_at: iso(item.closedAt),
  ...(item.pull ? { pull_request: {} } : !world.oldServer && { type: item.type && { name: item.type } }),
});

function paged({ world, path, query }, all) {
  const { page = 1, per_page: size = 30 } = query;
  const end = page * Math.min(size, 100);
  const next = `${world.url}${path}?${new URLSearchParams({ ...query, page: page + 1 })}`;
  return {
    body: all.slice(end - Math.min(size, 100), end),
    headers: end < all.length ? { link: `<${next}>; rel="next"` } : {},
  };
}

/** Without push access GitHub drops a type or an assignee, and says nothing. */
const canPush = ({ repository, token }) =>
  isBot(token.viewer) || !repository.people || !['read', 'triage'].includes(repository.roleOf(token.viewer));

function updateIssue(context) {
  const { world, repository, item, person, body } = context;
  if (body.labels || body.assignees)
    throw new Error('this would replace the whole set, which is never wanted.');
  const type = body.type && repository.types.find((each) => same(each, body.type));
  const setsType = 'type' in body && !world.oldServer && canPush(context);
  if (setsType && type === undefined) throw invalid('Issue', 'type');
  if (world.oldServer && body.state_reason === 'duplicate') throw invalid('Issue', 'state_reason');
  if ('duplicate_issue_id' in body) {
    const original = repository.present().find(({ id }) => id === body.duplicate_issue_id);
    if (!original) throw invalid('Issue', 'duplicate_issue_id');
    item.duplicateOf = original.number;
  }
  person.edit(item.number, body);
  if (setsType) person.setType(item.number, type);
  if (body.state === 'closed') person.close(item.number, body.state_reason ?? undefined);
  if (body.state === 'open') person.reopen(item.number);
  return { body: issueOf(context) };
}

function reviewersIn({
  world,
  token,
  repository,
  item,
  body: { reviewers = [], team_reviewers: slugs = [] },
}) {
  const teams = slugs.map((slug) => `${repository.name.split('/')[0]}/${slug}`);
  if (reviewers.some((login) => same(login, item.user)))
    throw new Refusal(422, 'Review cannot be requested from pull request author.');
  const isKnown = (team) => may(token, 'members') && team in world.teams;
  if (!reviewers.every((login) => repository.canBeAssigned(login)) || !teams.every(isKnown))
    throw new Refusal(422, 'Reviews may only be requested from collaborators.');
  return [...reviewers, ...teams];
}

function checkLabel({ demand, body: { name = '', color = 'ededed', description = '' } }) {
  demand('issues', 'write');
  if ([...name].length > 50) throw invalid('Label', 'name');
  if (!/^[0-9a-f]{6}$/i.test(color)) throw invalid('Label', 'color');
  if ([...description].length > 100) throw invalid('Label', 'description');
}

/** By words in common, which stands in for GitHub's ranking. */
function searchIssues({ world, query, path, demand }) {
  demand('issues');
  const terms = query.q.split(/\s+/);
  const repositories = terms
    .filter((term) => term.startsWith('repo:'))
    .map((term) => world.find(term.slice(5)));
  const words = terms.filter((term) => !term.includes(':')).map((word) => word.toLowerCase());
  if (repositories.length !== 1 || !repositories[0] || [...words.join(' ')].length > 256)
    throw invalid('Search', 'q');
  const [repository] = repositories;
  const scoreOf = ({ title, body }) => {
    const text = `${title} ${body}`.toLowerCase();
    return words.filter((word) => text.includes(word)).length;
  };
  const found = repository
    .present()
    .filter((item) => !item.pull || !terms.includes('is:issue'))
    .map((item) => ({ item, score: scoreOf(item) }))
    .filter(({ score }) => score >= (query.search_type ? 1 : words.length))
    .sort((left, right) => right.score - left.score);
  const { body, headers } = paged({ world, path, query }, found);
  const items = body.map(({ item, score }) => ({ ...issueOf({ world, repository, item }), score }));
  const search_type = query.search_type ?? 'lexical';
  return { headers, body: { total_count: found.length, incomplete_results: false, search_type, items } };
}

/** Each gives `{ status, body, headers }`, or nothing for a 204. */
export const ROUTES = {
  [`GET ${ISSUE}`]: (context) => ({ body: issueOf(context) }),
  [`POST ${REPO}/issues`](context) {
    context.demand('issues', 'write');
    const item = context.repository.item(context.person.open(context.body));
    return { status: 201, body: issueOf({ ...context, item }) };
  },
  [`PATCH ${ISSUE}`]: updateIssue,
  [`POST ${ISSUE}/labels`](context) {
    context.person.label(context.item.number, context.body.labels);
    return { body: labelsOf(context) };
  },
  [`DELETE ${ISSUE}/labels/{name}`](context) {
    const { item, person, params } = context;
    if (!item.labels.some((name) => same(name, params.name))) throw new Refusal(404, 'Label does not exist');
    person.unlabel(item.number, params.name);
    return { body: labelsOf(context) };
  },
  [`GET ${ISSUE}/comments`](context) {
    const since = Date.parse(context.query.since) || 0;
    const comments = commentsOf(context.item).filter(({ at, editedAt }) => (editedAt ?? at) >= since);
    return paged(context, comments.map(commentOf));
  },
  [`POST ${ISSUE}/comments`]({ item, person, body }) {
    if (item.locked) throw new Refusal(403, 'Unable to create comment because issue is locked.');
    person.comment(item.number, body.body);
    return { status: 201, body: commentOf(item.events.at(-1)) };
  },
  [`GET ${COMMENT}`]: ({ comment }) => ({ body: commentOf(comment) }),
  [`PATCH ${COMMENT}`]({ comment, person, body }) {
    person.editComment(comment.id, body.body);
    return { body: commentOf(comment) };
  },
  [`DELETE ${COMMENT}`]: ({ comment, person }) => person.deleteComment(comment.id),
  [`POST ${ISSUE}/assignees`](context) {
    const { repository, item, person, body } = context;
    const taken = body.assignees.filter((login) => canPush(context) && repository.canBeAssigned(login));
    person.assign(item.number, taken.slice(0, 10 - item.assignees.length));
    return { status: 201, body: issueOf(context) };
  },
  [`DELETE ${ISSUE}/assignees`](context) {
    if (canPush(context)) context.person.unassign(context.item.number, context.body.assignees);
    return { body: issueOf(context) };
  },
  [`PUT ${ISSUE}/lock`]: ({ item, person }) => person.lock(item.number),
  [`DELETE ${ISSUE}/lock`]: ({ item, person }) => person.unlock(item.number),
  [`GET ${REVIEWERS}`]: ({ item: { pull } }) => ({
    body: {
      users: pull.reviewers.filter((name) => !name.includes('/')).map(userOf),
      teams: pull.reviewers
        .filter((name) => name.includes('/'))
        .map((name) => ({ slug: name.split('/')[1] })),
    },
  }),
  [`POST ${REVIEWERS}`](context) {
    context.person.requestReview(context.item.number, reviewersIn(context));
    return { status: 201, body: { number: context.item.number } };
  },
  [`DELETE ${REVIEWERS}`](context) {
    context.person.withdrawReviewRequest(context.item.number, reviewersIn(context));
    return { body: { number: context.item.number } };
  },
  [`POST ${REPO}/labels`](context) {
    const { repository, body } = context;
    checkLabel(context);
    if (repository.labels.has(body.name.toLowerCase())) throw invalid('Label', 'name', 'already_exists');
    return { status: 201, body: repository.label(body) };
  },
  [`PATCH ${REPO}/labels/{name}`](context) {
    checkLabel(context);
    const label = context.repository.labels.get(context.params.name.toLowerCase());
    if (!label) throw new Refusal(404, 'Not Found');
    return { body: Object.assign(label, context.body) };
  },
  [`GET ${REPO}/collaborators/{username}/permission`]({ repository, params: { username } }) {
    const role = repository.roleOf(username);
    if (role === 'none') throw new Refusal(404, `${username} is not a user`);
    const permission = { triage: 'read', maintain: 'write' }[role] ?? role;
    return { body: { permission, role_name: role, user: { ...userOf(username), role_name: role } } };
  },
  [`GET ${REPO}/contents/{path}`]({ repository, params, query, demand }) {
    demand('contents');
    const files = repository.filesAt(query.ref);
    const entry = files?.get(params.path);
    const file = entry?.isLink ? files.get(posix.join(params.path, '..', entry.bytes.toString())) : entry;
    if (!file) throw new Refusal(404, 'Not Found');
    const size = file.bytes.length;
    const content = size > 2 ** 20 ? '' : file.bytes.toString('base64').replace(/.{60}/g, '$&\n');
    return {
      body: { type: 'file', path: params.path, size, encoding: content ? 'base64' : 'none', content },
    };
  },
  [`GET ${REPO}/git/trees/{tree_sha}`]({ repository, params, query, demand }) {
    demand('contents');
    const files = repository.filesAt(params.tree_sha);
    if (!files) throw new Refusal(404, 'Not Found');
    if (files.size === 0) throw new Refusal(409, 'Git Repository is empty.');
    const types = new Map([...files.keys()].map((path) => [path, 'blob']));
    for (const path of types.keys()) if (path.includes('/')) types.set(posix.dirname(path), 'tree');
    const tree = [...types]
      .filter(([path]) => query.recursive || !path.includes('/'))
      .map(([path, type]) => ({ path, type, sha: sha(path) }));
    return { body: { truncated: false, tree } };
  },
  'GET /search/issues': searchIssues,
};
