// The ways in which the services fail, each in its provider's own words.
import { completion } from './replies.js';

const RPC = 'type.googleapis.com/google.rpc';
const PER_MINUTE = 'GenerateRequestsPerMinutePerProjectPerModel-FreeTier';
const PER_DAY = 'GenerateRequestsPerDayPerProjectPerModel-FreeTier';

function refusal({ api }, code, status, message, { details, openaiCode = null, headers } = {}) {
  const error =
    api === 'openai'
      ? { message, type: openaiCode ?? 'invalid_request_error', param: null, code: openaiCode }
      : { code, message, status, details };
  return { status: code, headers: api === 'openai' ? headers : undefined, body: { error } };
}

function quota(request, quotaIds, retryDelay, message) {
  return refusal(request, 429, 'RESOURCE_EXHAUSTED', message, {
    details: [
      { '@type': `${RPC}.QuotaFailure`, violations: quotaIds.map((quotaId) => ({ quotaId })) },
      { '@type': `${RPC}.RetryInfo`, retryDelay: `${retryDelay}s` },
    ],
    openaiCode: 'rate_limit_exceeded',
    headers: { 'retry-after': String(retryDelay) },
  });
}

const byApi = (request, bodies) => ({ body: bodies[request.api] ?? bodies.other });

/** `retryDelay` is in seconds. */
export const FAULTS = {
  internal: (request) => refusal(request, 500, 'INTERNAL', 'An internal error has occurred.'),
  unavailable: (request) => refusal(request, 503, 'UNAVAILABLE', 'The model is overloaded.'),
  deadline: (request) => refusal(request, 504, 'DEADLINE_EXCEEDED', 'The deadline expired.'),
  dropped: () => ({ connection: 'drop' }),
  /** Never answers. */
  hang: () => ({ connection: 'hang' }),
  'not-json': () => ({ headers: { 'content-type': 'text/html' }, body: '<html>A proxy page</html>' }),
  'per-minute': (request, { retryDelay = 0.02 }) =>
    quota(request, [PER_MINUTE], retryDelay, 'Quota exceeded.'),
  'per-minute-bare': (request, { retryDelay = 0.02 }) =>
    refusal(request, 429, 'RESOURCE_EXHAUSTED', `Quota exceeded. Please retry in ${retryDelay}s.`),
  'per-day': (request) =>
    quota(
      request,
      [PER_MINUTE, PER_DAY],
      0.02,
      request.api === 'openai' ? 'Limit on requests per day.' : 'Quota exceeded.',
    ),
  'no-quota': (request) =>
    quota(request, [PER_MINUTE], 0.02, 'Quota exceeded for metric: requests, limit: 0'),
  'no-credit': (request) =>
    refusal(request, request.api === 'openai' ? 429 : 402, 'RESOURCE_EXHAUSTED', 'No credit is left.', {
      openaiCode: 'insufficient_quota',
    }),
  /** Repeats the key, as some proxies do. */
  'bad-key': (request) =>
    refusal(
      request,
      request.api === 'openai' ? 401 : 400,
      'INVALID_ARGUMENT',
      `API key ${request.key} not valid.`,
      {
        details: [{ '@type': `${RPC}.ErrorInfo`, reason: 'API_KEY_INVALID' }],
        openaiCode: 'invalid_api_key',
      },
    ),
  'bad-request': (request) =>
    refusal(request, 400, 'INVALID_ARGUMENT', 'Request contains an invalid argument.'),
  'no-json-schema': (request) =>
    refusal(request, 400, 'INVALID_ARGUMENT', 'This response_format type is unavailable.'),
  region: (request) => refusal(request, 400, 'FAILED_PRECONDITION', 'User location is not supported.'),
  forbidden: (request) => refusal(request, 403, 'PERMISSION_DENIED', 'The caller does not have permission.'),
  'leaked-key': (request) =>
    refusal(
      request,
      403,
      'PERMISSION_DENIED',
      'Your API key was reported as leaked. Please use another API key.',
    ),
  'restricted-key': (request) =>
    refusal(request, 403, 'PERMISSION_DENIED', 'Requests to this API are blocked.', {
      details: [{ '@type': `${RPC}.ErrorInfo`, reason: 'API_KEY_SERVICE_BLOCKED' }],
    }),
  'not-found': (request) => refusal(request, 404, 'NOT_FOUND', `models/${request.model} is not found.`),
  blocked: (request) =>
    byApi(request, {
      openai: completion(request, '', 'content_filter'),
      decisions: { prompt_feedback: { block_reason: 'safety' } },
      other: { promptFeedback: { blockReason: 'PROHIBITED_CONTENT' } },
    }),
  'blocked-reply': (request, { reason = 'SAFETY' }) => ({
    body: completion(request, '', request.api === 'openai' ? 'content_filter' : reason),
  }),
  cut: (request) => ({ body: completion(request, '{"', request.api === 'openai' ? 'length' : 'MAX_TOKENS') }),
  malformed: (request) =>
    byApi(request, {
      decisions: { answers: {} },
      embed: { embeddings: request.texts?.slice(1).map(() => ({ values: [1] })) },
      other: completion(request, 'Certainly! Here is my answer.'),
    }),
};

export function faultResponse(fault, request) {
  const { name, ...options } = typeof fault === 'string' ? { name: fault } : fault;
  if (!Object.hasOwn(FAULTS, name)) throw new Error(`the test asked for an unknown fault, "${name}"`);
  return FAULTS[name](request, options);
}

/** All but those that last for good, and `hang`, which costs a whole time-out. */
const PASSING_FAULTS =
  'internal unavailable deadline dropped not-json per-minute per-day blocked cut malformed'.split(' ');

/** For the server's `fault`: fails a share of the requests, the same ones for the same seed. */
export function seededFaults({ seed, rate = 0.2, names = PASSING_FAULTS }) {
  let state = seed >>> 0;
  const random = () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
  };
  return () => (random() < rate ? names[Math.floor(random() * names.length)] : undefined);
}
