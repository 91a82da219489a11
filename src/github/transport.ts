import { getOctokit } from '@actions/github';
import { messageOf } from '../files/fault.ts';
import type { Log } from '../report/log.ts';
import { RefusedError, TryLaterError } from '../source/repository.ts';
import { refusalOf, saying, setbackOf, type Reply, type Setback } from './faults.ts';
import { cancelled, Pace, type Cost, type Patience, type Resource } from './pace.ts';

export interface Call {
  method: 'GET' | 'POST' | 'PATCH' | 'PUT' | 'DELETE';
  /** Under the API's address, already encoded. */
  path: string;
  body?: object;
  /** The permission to name if GitHub refuses. */
  needs: string;
  creates?: boolean;
  /** A read follows redirects unless this is set. A write never does: it would reach another repository. */
  stayPut?: boolean;
  /** After an unknown outcome: the reply to go on with if the write did happen. */
  recover?: () => Promise<Reply | undefined>;
  /** Throw `TooSlowError` at a time-out, as the caller can ask for less. */
  divisible?: boolean;
}

export interface Endpoint {
  token: string;
  apiUrl: string;
  graphqlUrl: string;
  log: Log;
  signal?: AbortSignal;
}

export class TooSlowError extends Error {
  override name = 'TooSlowError';
}

export const GRAPHQL_PATH = '/graphql';

const GIVE_UPS_THAT_MEAN_AN_OUTAGE = 3;
const OUTAGE_MS = 300_000;

/** Sends requests, and sends them again. It returns any reply that trying again would not change. */
export class Transport {
  readonly usage = { requests: 0 };
  private readonly octokit: ReturnType<typeof getOctokit>;
  private readonly pace: Pace;
  private giveUpsInARow = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly patience: Patience,
  ) {
    // Octokit's own warnings would go to the console, past the log that makes text safe.
    const log = { debug() {}, info() {}, warn: (text: string) => endpoint.log.info(text), error() {} };
    this.octokit = getOctokit(endpoint.token, { userAgent: 'triage-action', log });
    this.pace = new Pace(patience, endpoint.log, endpoint.signal);
  }

  async send(call: Call): Promise<Reply> {
    const resource = resourceOf(call);
    const cost = costOf(call);
    let limits = 0;
    for (let attempt = 1; ; attempt++) {
      await this.pace.admit(resource, cost);
      const outcome = await this.exchange(call, cost);
      if (!('kind' in outcome)) {
        this.giveUpsInARow = 0;
        const refusal = refusalOf(outcome, call.needs);
        if (refusal) throw new RefusedError(refusal);
        return outcome;
      }
      const isLast = attempt >= this.patience.attempts;
      if (outcome.kind === 'limit') {
        const ms = Math.max(
          outcome.waitMs ?? this.patience.unstatedWaitMs * 2 ** limits++,
          this.patience.backoffMs,
        );
        this.pace.hold(outcome.secondary ? 'all' : resource, ms, outcome.why);
      } else {
        if (outcome.slow && call.divisible) throw new TooSlowError(outcome.why);
        // The pause comes before the check, so that a write still on its way can land.
        if (!isLast || call.recover) await this.pace.backOff(isLast ? 1 : attempt);
        const recovered = await call.recover?.();
        if (recovered) return recovered;
      }
      if (isLast) throw this.giveUp(outcome);
    }
  }

  /** The body of a read that has to succeed. Undefined if there is no such thing. */
  async get<Body>(path: string, needs: string): Promise<Body | undefined> {
    const reply = await this.send({ method: 'GET', path, needs });
    // 409 is an empty repository.
    if (reply.status === 404 || reply.status === 409) return undefined;
    if (reply.status >= 300) throw new Error(`GitHub refused GET ${path.split('?')[0]}: ${saying(reply)}`);
    return reply.body as Body;
  }

  private giveUp({ why }: Setback): TryLaterError {
    if (++this.giveUpsInARow >= GIVE_UPS_THAT_MEAN_AN_OUTAGE) this.pace.hold('all', OUTAGE_MS, why);
    return new TryLaterError(`Gave up after ${this.patience.attempts} tries: ${why}.`);
  }

  private async exchange(call: Call, cost: Cost): Promise<Reply | Setback> {
    const { apiUrl, graphqlUrl, signal } = this.endpoint;
    const isGraphql = call.path === GRAPHQL_PATH;
    const controller = new AbortController();
    const abort = () => controller.abort();
    const timer = setTimeout(abort, this.patience.timeoutMs);
    // A write under way is left to finish, so that a cancelled run knows what it did.
    if (cost === 'read') signal?.addEventListener('abort', abort);
    this.usage.requests++;
    let reply: Reply;
    try {
      const { status, headers, data } = await this.octokit.request({
        method: call.method,
        url: isGraphql ? graphqlUrl : apiUrl.replace(/\/+$/, '') + call.path,
        headers: call.body ? { 'content-type': 'application/json; charset=utf-8' } : {},
        ...(call.body && { data: JSON.stringify(call.body) }),
        request: {
          signal: controller.signal,
          redirect: call.method === 'GET' && !call.stayPut ? 'follow' : 'manual',
          // Octokit would pass off a reply that was cut short as an empty one.
          parseSuccessResponseBody: false,
        },
      });
      const text = await textOf(data);
      reply = { status, headers, body: status < 300 && status !== 204 ? JSON.parse(text) : undefined };
    } catch (error) {
      const { response } = error as { response?: Omit<Reply, 'body'> & { data: unknown } };
      if (!response) {
        if (cost === 'read' && signal?.aborted) throw cancelled();
        const slow = controller.signal.aborted;
        const why = slow
          ? 'GitHub did not answer in time'
          : `no whole reply from GitHub (${messageOf(error)})`;
        return { kind: 'outage', why, slow };
      }
      reply = { status: response.status, headers: response.headers, body: response.data };
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
    return setbackOf(reply, isGraphql) ?? reply;
  }
}

async function textOf(stream: AsyncIterable<Uint8Array> | '' | null): Promise<string> {
  const chunks: Uint8Array[] = [];
  if (stream) for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

function resourceOf({ path }: Call): Resource {
  if (path === GRAPHQL_PATH) return 'graphql';
  return path.startsWith('/search/') ? 'search' : 'core';
}

function costOf({ method, path, creates }: Call): Cost {
  if (method === 'GET' || path === GRAPHQL_PATH) return 'read';
  return creates ? 'creation' : 'write';
}

/** The query of the page after this one. Only the query is taken, so the token goes to no other address. */
export function nextPageQuery({ headers }: Reply): string | undefined {
  return /<[^<>?]*(\?[^<>]*)>; rel="next"/.exec(String(headers.link))?.[1];
}
