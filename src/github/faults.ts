export interface Reply {
  status: number;
  headers: Record<string, string | number | undefined>;
  body: unknown;
}

export interface GraphqlError {
  type?: string;
  message: string;
  path?: (string | number)[];
}

export interface GraphqlBody {
  data?: Record<string, unknown> | null;
  errors?: GraphqlError[];
}

/** Why a request is worth sending again. */
export type Setback =
  /** GitHub turned the request away unread. A secondary limit covers every kind of request. */
  | { kind: 'limit'; why: string; waitMs: number | undefined; secondary: boolean }
  /** A write may or may not have happened. `slow` suggests that a smaller request would pass. */
  | { kind: 'outage'; why: string; slow: boolean };

export function setbackOf(reply: Reply, isGraphql: boolean): Setback | undefined {
  const { status, headers } = reply;
  if (status >= 500 || status === 408)
    return { kind: 'outage', why: `GitHub answered ${status}`, slow: status === 502 || status === 504 };
  const limited =
    status === 429 ||
    (status === 403 && (headers['retry-after'] !== undefined || /rate limit|abuse/i.test(saying(reply)))) ||
    (status === 422 && /submitted too quickly/i.test(saying(reply)));
  if (limited) return limitOf(reply);
  return isGraphql && status === 200 ? graphqlSetback(reply) : undefined;
}

function graphqlSetback(reply: Reply): Setback | undefined {
  const { data, errors = [] } = (reply.body ?? {}) as GraphqlBody;
  // A secondary limit can come as a 200 too, known only by its words.
  const limited =
    errors.some(({ type }) => type === 'RATE_LIMITED' || type === 'RATE_LIMIT') ||
    (!data && /rate limit/i.test(saying(reply)));
  if (limited) return limitOf(reply);
  const slow = errors.some(
    ({ type, message }) =>
      type === 'RESOURCE_LIMITS_EXCEEDED' || /^Something went wrong|^Time(d ?)?out/i.test(message),
  );
  if (slow) return { kind: 'outage', why: 'GitHub could not finish the query', slow };
  if (errors.some(({ type }) => type === 'SERVICE_UNAVAILABLE' || type === 'INTERNAL'))
    return { kind: 'outage', why: 'a part of GitHub is unavailable', slow };
  if (!data && errors.length === 0) return { kind: 'outage', why: 'GitHub sent an empty reply', slow };
  return undefined;
}

function limitOf({ headers }: Reply): Setback {
  const spent = String(headers['x-ratelimit-remaining']) === '0';
  // By GitHub's own clock, as the runner's may differ.
  const now = Date.parse(String(headers.date)) || Date.now();
  const waits = [
    Number(headers['retry-after']) * 1000,
    spent ? Number(headers['x-ratelimit-reset']) * 1000 - now : NaN,
  ].filter(Number.isFinite);
  return {
    kind: 'limit',
    why: spent ? "the token's rate limit is spent" : "GitHub's secondary rate limit was reached",
    waitMs: waits.length > 0 ? Math.max(0, ...waits) : undefined,
    secondary: !spent,
  };
}

/** What GitHub said in an error reply, on one line. */
export function saying({ body, status }: Reply): string {
  const { message, errors } = (body ?? {}) as { message?: string; errors?: unknown };
  const details = (Array.isArray(errors) ? errors : []).map(
    (error: string | { message?: string; field?: string; code?: string }) =>
      typeof error === 'string' ? error : (error.message ?? `${error.field} ${error.code}`),
  );
  return [message ?? `HTTP ${status}`, ...details].join(': ').replace(/\s+/g, ' ').slice(0, 300);
}

/** The message for a reply that no later request of the run would escape. */
export function refusalOf(reply: Reply, needs: string): string | undefined {
  if (reply.status === 401)
    return `GitHub does not accept the token (${saying(reply)}). It is mistyped, expired or revoked: pass a valid one as \`github-token\` or GITHUB_TOKEN.`;
  if (reply.status !== 403) return undefined;
  const said = saying(reply);
  if (/not accessible by|must have|permission|scope/i.test(said)) return lacking(needs);
  return /archived|SAML|IP allow list|suspended|forbids access/i.test(said)
    ? `GitHub refuses the token: ${said}`
    : undefined;
}

export function lacking(needs: string): string {
  return `The token lacks a permission. Under \`permissions:\` in the workflow, or in the token's settings, add ${needs}.`;
}

export const FORK_ADVICE =
  'This pull request comes from a fork, so on `pull_request` and review events the token is read-only whatever the workflow asks for. Run on a schedule, or on `pull_request_target` (which a public repository must first allow, under Settings > Actions > Policies).';
