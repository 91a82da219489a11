const TOO_SLOW = 'Something went wrong while executing your query. This may be the result of a timeout.';

/** Each gives the reply. `carryOut` does what the request asks; `pick` chooses among GitHub's wordings. */
const KINDS = {
  'rate-limit': ({ isGraphql, seconds, now, pick }) => ({
    headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(now / 1000 + seconds) },
    ...(isGraphql
      ? {
          status: 200,
          body: {
            errors: [{ type: pick('RATE_LIMITED', 'RATE_LIMIT'), message: 'API rate limit exceeded' }],
          },
        }
      : { status: pick(403, 429), body: { message: 'API rate limit exceeded for installation.' } }),
  }),
  // With `seconds: null` it does not say how long to wait.
  'secondary-limit': ({ isGraphql, seconds, pick }) => {
    const status = isGraphql ? pick(200, 403) : pick(403, 429);
    const said = { message: 'You have exceeded a secondary rate limit.' };
    return {
      status,
      headers: seconds === null ? {} : { 'retry-after': String(seconds) },
      body: status === 200 ? { errors: [said] } : said,
    };
  },
  'server-error': ({ pick }) => ({ status: pick(500, 503, 502), body: { message: 'Server Error' } }),
  timeout: ({ isGraphql, pick }) =>
    isGraphql
      ? { status: pick(200, 502), body: { data: null, errors: [{ message: TOO_SLOW }] } }
      : { status: 504, body: { message: "We couldn't respond to your request in time." } },
  dropped: () => ({ connection: 'drop' }),
  cut: ({ carryOut }) => ({ ...carryOut(), connection: 'cut' }),
  'lost-reply': ({ carryOut }) => ({ ...carryOut(), connection: 'drop' }),
  'error-after-write': ({ carryOut }) => ({ ...carryOut(), status: 502, body: { message: 'Server Error' } }),
  // These two cost the client its whole time-out, so they are seeded only when asked for by name.
  hang: () => ({ connection: 'hang' }),
  'hang-after-write': ({ carryOut }) => ({ ...carryOut(), connection: 'hang' }),
};

export const FAULT_KINDS = Object.keys(KINDS);

const matches = (on, request) =>
  typeof on === 'function' ? on(request) : on.test(`${request.method} ${request.path}`);

export class Faults {
  scripted = [];
  hooks = [];
  turn = 0;

  constructor(clock, seeded) {
    this.clock = clock;
    this.seed(seeded);
  }

  seed({ rate = 0, seed = 1, kinds = FAULT_KINDS.filter((kind) => !kind.startsWith('hang')) } = {}) {
    Object.assign(this, { rate, kinds, state: seed });
  }

  /** `on` is a pattern for "METHOD /path", or a function of the request. `seconds` is a rate limit's wait. */
  script(kind, { on = /./, times = 1, seconds = 0 } = {}) {
    if (!KINDS[kind]) throw new Error(`No fault "${kind}". There are: ${FAULT_KINDS.join(', ')}.`);
    this.scripted.push({ kind, on, times, seconds });
  }

  /** Acts once, just before the next request that matches. */
  before(on, act) {
    this.hooks.push({ on, act });
  }

  apply(request, carryOut) {
    const due = this.hooks.filter(({ on }) => matches(on, request));
    this.hooks = this.hooks.filter((hook) => !due.includes(hook));
    for (const { act } of due) act(request);
    const fault = this.scripted.find(({ on, times }) => times > 0 && matches(on, request)) ?? this.draw();
    if (!fault) return carryOut();
    fault.times--;
    request.fault = fault.kind;
    return KINDS[fault.kind]({
      carryOut,
      isGraphql: request.path === '/graphql',
      seconds: fault.seconds,
      now: this.clock.now,
      pick: (...choices) => choices[this.turn++ % choices.length],
    });
  }

  draw() {
    if (this.random() >= this.rate) return undefined;
    return { kind: this.kinds[Math.floor(this.random() * this.kinds.length)], times: 1, seconds: 0 };
  }

  // A counter through an integer hash, so that neighbouring seeds give unrelated runs.
  random() {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}
