import { executeSync, parse, TypeInfo, validate, visit, visitWithTypeInfo } from 'graphql';
import { connection, forbidden, typed } from './connection.js';
import { gitObject } from './git-nodes.js';
import { itemNode } from './item-nodes.js';
import { may, scopeOf } from './repository.js';

export function answerGraphql(world, token, { body: { query, variables } }) {
  const document = parse(query, { noLocation: true });
  const faults = faultsOf(world.schema, document, query);
  if (faults.length > 0) {
    // A client cannot know a server's age before it asks.
    if (world.oldServer && faults.every(({ message }) => /issueType|duplicateOf/i.test(message)))
      return { status: 200, body: { errors: faults } };
    throw new Error(faults.map(({ message }) => message).join(' '));
  }
  const unscoped =
    token.scopes && !token.scopes.includes('read:org') ? teamFields(world.schema, document) : [];
  if (unscoped.length > 0) return { status: 200, body: { errors: unscoped.map(scopeError) } };
  const { data, errors } = executeSync({
    schema: world.schema,
    document,
    variableValues: variables,
    rootValue: rootNode(world, token),
    fieldResolver,
  });
  const untyped = errors?.find((error) => !error.originalError?.type);
  if (untyped) throw new Error(`${untyped.path?.join('.')}: ${untyped.message}`);
  const reported = errors?.map(({ message, path, originalError: { type } }) => ({ type, path, message }));
  return { status: 200, body: { data, errors: reported } };
}

const verdicts = new WeakMap();

/** Validating is the server's slowest step, and most queries come again. */
function faultsOf(schema, document, query) {
  const known = verdicts.get(schema) ?? new Map();
  verdicts.set(schema, known);
  if (!known.has(query))
    known.set(
      query,
      validate(schema, document).map(({ message }) => ({ message })),
    );
  return known.get(query);
}

/** A classic token's scopes are held against the query before it runs, whether or not a team would be met. */
function teamFields(schema, document) {
  const types = new TypeInfo(schema);
  const names = [];
  const Field = ({ name }) => {
    if (['Team', 'Organization'].includes(types.getParentType().name)) names.push(name.value);
  };
  visit(document, visitWithTypeInfo(types, { Field }));
  return names;
}

const scopeError = (field) => ({
  type: 'INSUFFICIENT_SCOPES',
  message: `Your token has not been granted the required scopes to execute this query. The '${field}' field requires one of the following scopes: ['read:org', 'read:discussion'].`,
});

function fieldResolver(source, args, _context, { fieldName, parentType }) {
  const value = source[fieldName];
  if (value === undefined) throw new Error(`the test server does not model ${parentType.name}.${fieldName}.`);
  return typeof value === 'function' ? value(args) : value;
}

function rootNode(world, token) {
  return {
    viewer: { login: token.viewer },
    repository({ owner, name }) {
      const repository = world.find(`${owner}/${name}`);
      return repository
        ? repositoryNode(repository, token)
        : typed('NOT_FOUND', `Could not resolve to a Repository with the name '${owner}/${name}'.`);
    },
    organization: ({ login: organization }) => ({
      team({ slug }) {
        if (!may(token, 'members')) return forbidden();
        const members = world.teams[`${organization}/${slug}`];
        return members ? { members: (paging) => connection(members, paging, (login) => ({ login })) } : null;
      },
    }),
  };
}

function repositoryNode(repository, token) {
  const present = (item) => itemNode(item, repository, token);

  const one =
    (isWanted) =>
    ({ number }) => {
      const item = repository.items.get(number);
      if (!item || item.gone || !isWanted(item))
        return typed(
          'NOT_FOUND',
          `Could not resolve to an issue or pull request with the number of ${number}.`,
        );
      return may(token, scopeOf(item)) ? present(item) : forbidden();
    };

  const many =
    (scope) =>
    ({ states, orderBy, filterBy, ...paging }) => {
      if (!may(token, scope)) return forbidden();
      const since = Date.parse(filterBy?.since) || -Infinity;
      const stateOf = (item) => (item.pull?.merged ? 'MERGED' : item.state === 'open' ? 'OPEN' : 'CLOSED');
      const time = orderBy?.field === 'UPDATED_AT' ? 'updatedAt' : 'createdAt';
      const sign = orderBy?.direction === 'DESC' ? -1 : 1;
      const items = repository
        .present()
        .filter((item) => scopeOf(item) === scope && item.updatedAt >= since)
        .filter((item) => states?.includes(stateOf(item)) ?? true)
        .sort((left, right) => sign * (left[time] - right[time] || left.number - right.number));
      return connection(items, paging, present, (item) => sign * (item[time] * 1000 + item.number));
    };

  return {
    nameWithOwner: repository.name,
    issueOrPullRequest: one(() => true),
    issue: one((item) => !item.pull),
    pullRequest: one((item) => item.pull),
    issues: many('issues'),
    pullRequests: many('pull-requests'),
    labels: (paging) =>
      may(token, 'issues') || may(token, 'pull-requests')
        ? connection([...repository.labels.values()], paging)
        : forbidden(),
    assignableUsers({ query = '', ...paging }) {
      const logins = (repository.people ? Object.keys(repository.people) : [query]).filter(
        (login) => repository.canBeAssigned(login) && login.toLowerCase().includes(query.toLowerCase()),
      );
      return connection(logins, paging, (login) => ({ login }));
    },
    object: ({ expression }) => (may(token, 'contents') ? gitObject(repository, expression) : forbidden()),
  };
}
