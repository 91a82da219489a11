import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { messageOf } from '../files/fault.ts';
import type { Log } from '../report/log.ts';
import type { ModelFailure, ModelOutcome, Tier, Timing } from './model.ts';
import { dig } from './reply.ts';
import { ServiceFault } from './service-fault.ts';
import { Throttle } from './throttle.ts';
import { plainLine } from './untrusted.ts';

const FAILURES_IN_A_ROW = 3;
const MOST_ROUNDS = 4;
/** No further round starts after this many failed calls. A 429 is cheap, and does not count. */
const MOST_FAILED_CALLS = 3;

/** One way to get a request answered. */
export interface Route<Value> {
  provider: 'gemini' | 'openai';
  model: string;
  /** Used only when an earlier route has hit a limit on use. */
  reserve?: boolean;
  timeout: number;
  call(signal: AbortSignal): Promise<Value>;
}

/** Failures are counted apart, so that a broken pro or embedding model does not end the fast pass. */
type Lane = Tier | 'embedding';

interface Options {
  concurrency: number;
  timing: Timing;
  log: Log;
  signal: AbortSignal | undefined;
  redact(text: string): string;
}

/** What a run has learned about a model or a provider: not to call it before `until`. */
interface Rest {
  fault: ServiceFault;
  until: number;
}

const idOf = (route: Route<unknown>) => `${route.provider}/${route.model}`;

/** Decides which model is called when: fallbacks, retries, pauses, time-outs and giving up. */
export class Dispatcher {
  readonly #options: Options;
  /** Held through a request's retries, so that an outage is known before the whole queue has tried. */
  readonly #requests: LimitFunction;
  readonly #throttles: Record<Route<unknown>['provider'], Throttle>;
  readonly #rests = new Map<string, Rest>();
  readonly #failures: Record<Lane, number> = { fast: 0, pro: 0, embedding: 0 };
  readonly #warned = new Set<string>();

  constructor(options: Options) {
    this.#options = options;
    this.#requests = pLimit(options.concurrency);
    this.#throttles = {
      gemini: new Throttle(options.concurrency),
      openai: new Throttle(options.concurrency),
    };
  }

  send<Value>(lane: Lane, routes: Route<Value>[]): Promise<ModelOutcome<Value>> {
    return this.#requests(() => this.#tryInRounds(lane, routes));
  }

  /** A round tries each model once, as a fallback is quicker than a pause. */
  async #tryInRounds<Value>(lane: Lane, routes: Route<Value>[]): Promise<ModelOutcome<Value>> {
    const { backoff, longestWait } = this.#options.timing;
    const faults = new Map<Route<Value>, ServiceFault>();
    const worthRetrying = (route: Route<Value>) => faults.get(route)?.handling.drops === 'nothing';
    let [called, failedCalls, waited] = [false, 0, 0];

    for (let round = 0; ; round++) {
      for (const route of routes) {
        if (faults.has(route) && !worthRetrying(route)) continue;
        if (route.reserve && ![...faults.values()].some((fault) => fault.handling.limit)) continue;
        let fault: ServiceFault;
        try {
          const outcome = await this.#throttles[route.provider].run(async () => {
            // Looked at only now, as other calls may have failed while this one waited for its turn.
            const halt = this.#halt(lane);
            if (halt) return halt;
            const rest = this.#restOf(route);
            if (rest) return rest.fault;
            called = true;
            return { ok: true as const, value: await this.#call(route), model: route.model };
          });
          if (!(outcome instanceof ServiceFault)) {
            if (outcome.ok && !this.#hasEnded(lane)) this.#failures[lane] = 0;
            return outcome;
          }
          fault = outcome;
        } catch (error) {
          fault = error as ServiceFault;
          if (fault.kind !== 'rate-limit') failedCalls++;
        }
        faults.set(route, fault);
        // What one model blocks is not shopped around to the others.
        if (fault.kind === 'blocked') return this.#failure(new Map([[route, fault]]));
      }

      const rests = routes
        .filter(worthRetrying)
        .map((route) => (this.#restOf(route)?.until ?? 0) - Date.now());
      const pause = Math.max(Math.min(...rests) + 1, backoff * 2 ** round);
      waited += pause;
      if (round + 1 >= MOST_ROUNDS || failedCalls >= MOST_FAILED_CALLS || waited > longestWait) break;
      if (!this.#halt(lane)) await sleep(pause, null, { signal: this.#signal() }).catch(() => null);
    }

    if (this.#options.signal?.aborted) return CANCELLED;
    const failure = this.#failure(faults);
    // Models that are dropped for the run cost no more calls, and their own reason says more.
    if (called && routes.some((route) => faults.has(route) && this.#restOf(route)?.until !== Infinity))
      this.#countFailure(lane);
    return failure;
  }

  /** Throws only `ServiceFault`s. */
  async #call<Value>(route: Route<Value>): Promise<Value> {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), route.timeout);
    try {
      return await route.call(this.#signal(deadline.signal));
    } catch (error) {
      if (deadline.signal.aborted) throw new ServiceFault('timeout', `${route.timeout / 1000} s`);
      if (!(error instanceof ServiceFault))
        throw new ServiceFault('outage', messageOf(dig(error, 'cause') ?? error));
      this.#remember(route, error);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  #remember(route: Route<unknown>, fault: ServiceFault): void {
    const { drops } = fault.handling;
    if (drops === 'model' || drops === 'provider') {
      this.#rests.set(drops === 'model' ? idOf(route) : route.provider, { fault, until: Infinity });
      this.#warn(route, fault);
    } else if (fault.wait !== undefined && this.#restOf(route)?.until !== Infinity) {
      this.#rests.set(idOf(route), { fault, until: Date.now() + fault.wait });
    }
  }

  #restOf(route: Route<unknown>): Rest | undefined {
    const rest = this.#rests.get(route.provider) ?? this.#rests.get(idOf(route));
    return rest && rest.until > Date.now() ? rest : undefined;
  }

  /** A signal of its own for each use, as Node warns of more than ten listeners on one. */
  #signal(...others: AbortSignal[]): AbortSignal {
    const { signal } = this.#options;
    return AbortSignal.any(signal ? [signal, ...others] : others);
  }

  #hasEnded(lane: Lane): boolean {
    return Math.max(this.#failures[lane], this.#failures.fast) >= FAILURES_IN_A_ROW;
  }

  #halt(lane: Lane): ModelFailure | undefined {
    if (this.#options.signal?.aborted) return CANCELLED;
    return this.#hasEnded(lane) ? ENDED : undefined;
  }

  #countFailure(lane: Lane): void {
    if (this.#hasEnded(lane) || ++this.#failures[lane] < FAILURES_IN_A_ROW) return;
    const which = lane === 'fast' ? 'model' : `${lane} model`;
    this.#options.log.warning(
      `The ${which} failed three times in a row, so this run asks it no more. Everything that does not need it goes on.`,
    );
  }

  #failure(faults: Map<Route<unknown>, ServiceFault>): ModelFailure {
    const entries = [...faults];
    for (const [route, fault] of entries) this.#warn(route, fault);
    const reasons = new Set(entries.map(([route, fault]) => headline(route, fault)));
    return {
      ok: false,
      why: [...reasons].join('; '),
      retry: entries.some(([, fault]) => fault.handling.later),
    };
  }

  /** Once for each cause, however many items meet it. */
  #warn(route: Route<unknown>, fault: ServiceFault): void {
    const cause = headline(route, fault);
    if (this.#warned.has(cause)) return;
    this.#warned.add(cause);
    const detail = plainLine(this.#options.redact(fault.message), 300);
    this.#options.log.warning(detail ? `${cause} (${detail})` : cause);
  }
}

const CANCELLED: ModelFailure = { ok: false, why: 'the run was cancelled', retry: true };
const ENDED: ModelFailure = { ok: false, why: 'the model failed three times in a row', retry: true };
const PROVIDER_NAMES = { gemini: 'Gemini', openai: 'The OpenAI-compatible service' };

function headline(route: Route<unknown>, { handling }: ServiceFault): string {
  return `${handling.drops === 'provider' ? PROVIDER_NAMES[route.provider] : route.model} ${handling.says}`;
}
