import { check, withBlanks } from './contract.js';
import { findComment, Person } from './person.js';
import { may, Refusal, same, scopeOf } from './repository.js';
import { ROUTES } from './routes.js';

export const OPERATIONS = Object.keys(ROUTES);

const PATTERNS = OPERATIONS.map((operation) => ({
  operation,
  pattern: new RegExp(
    `^${operation.replace(/\{(\w+)\}/g, (_, name) => `(?<${name}>${name === 'path' ? '.+' : /number|_id/.test(name) ? '\\d+' : '[^/]+'})`)}$`,
  ),
}));

export function answerRest(world, token, request) {
  const line = `${request.method} ${request.path}`;
  const route = PATTERNS.find(({ pattern }) => pattern.test(line));
  if (!route) throw new Error('there is no such route. If GitHub has it, add it to github/routes.js.');
  const { operation, pattern } = route;
  const params = Object.fromEntries(
    Object.entries(pattern.exec(line).groups ?? {}).map(([name, text]) => [name, decodeURIComponent(text)]),
  );
  const query = Object.fromEntries(
    Object.entries(request.query).map(([name, text]) => [name, /page$/.test(name) ? Number(text) : text]),
  );
  check(world.contract, operation, 'query', query);
  if (request.body !== undefined) check(world.contract, operation, 'body', request.body);

  try {
    const context = { world, token, params, query, body: request.body ?? {}, path: request.path };
    const redirect = locate(context, request);
    if (redirect) return redirect;
    const { status = 200, body, headers } = ROUTES[operation](context) ?? { status: 204 };
    const filled = body && withBlanks(world.contract, operation, status, body);
    check(world.contract, operation, status, filled);
    return { status, body: filled, headers };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // GitHub's description leaves out many of its refusals, so their statuses are not checked against it.
    const { status, message, errors } = error;
    return { status, body: { message, errors, documentation_url: 'https://docs.github.com/rest' } };
  }
}

/** Adds the repository, the item and the comment that the path names, or gives the redirect to them. */
function locate(context, { method, path, isWrite }) {
  const { world, token, params } = context;
  const movedTo = (location) => ({
    status: method === 'GET' ? 301 : 307,
    headers: { location: world.url + location },
    body: { message: 'Moved Permanently', url: world.url + location },
  });
  context.demand = (scope, level) => {
    if (!may(token, scope, level)) throw new Refusal(403, 'Resource not accessible by integration');
  };
  if (!params.owner) return undefined;

  const name = `${params.owner}/${params.repo}`;
  const repository = (context.repository = world.find(name));
  if (!repository) throw new Refusal(404, 'Not Found');
  if (!same(repository.name, name)) return movedTo(path.replace(name, repository.name));
  context.person = new Person(world, repository, token.viewer);

  const number = params.issue_number ?? params.pull_number;
  if (params.comment_id) Object.assign(context, findComment(repository, Number(params.comment_id)));
  else if (number) context.item = repository.items.get(Number(number));
  else return undefined;
  const { item } = context;
  if (!item || (params.pull_number && !item.pull)) throw new Refusal(404, 'Not Found');
  if (item.gone === 'deleted') throw new Refusal(410, 'This issue was deleted');
  if (item.gone) return movedTo(path.replace(/^.*?\/issues\/\d+/, item.movedTo));
  context.demand(scopeOf(item), isWrite ? 'write' : 'read');
  return undefined;
}
