import pLimit, { type LimitFunction } from 'p-limit';
import { ServiceFault } from './service-fault.ts';

const SUCCESSES_TO_WIDEN = 20;

/** Limits the calls in flight to one service: half as many after a 429, one more after a run of successes. */
export class Throttle {
  readonly #most: number;
  readonly #limit: LimitFunction;
  #halvings = 0;
  #successes = 0;

  constructor(most: number) {
    this.#most = most;
    this.#limit = pLimit(most);
  }

  run<Value>(call: () => Promise<Value>): Promise<Value> {
    return this.#limit(async () => {
      const halvings = this.#halvings;
      try {
        const value = await call();
        if (++this.#successes % SUCCESSES_TO_WIDEN === 0 && this.#limit.concurrency < this.#most)
          this.#limit.concurrency++;
        return value;
      } catch (error) {
        // Calls that were in flight together all hit the same limit, and count as one.
        if (error instanceof ServiceFault && error.kind === 'rate-limit' && halvings === this.#halvings) {
          this.#halvings++;
          this.#successes = 0;
          this.#limit.concurrency = Math.ceil(this.#limit.concurrency / 2);
        }
        throw error;
      }
    });
  }
}
