import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../report/log.ts';
import { TryLaterError } from '../source/repository.ts';

/** At most `count` requests in any `ms`. Until then, nothing waits. */
export interface Allowance {
  count: number;
  ms: number;
}

export interface Patience {
  attempts: number;
  /** The first pause after a failure. Each later one is twice as long. */
  backoffMs: number;
  /** For a rate limit that names no time. GitHub asks that it double if the limit still holds. */
  unstatedWaitMs: number;
  /** A longer wait is not waited: the work is deferred. */
  longestWaitMs: number;
  timeoutMs: number;
  writes: Allowance[];
  /** Writes that make something or notify someone: comments, new labels, review requests. */
  creations: Allowance[];
}

export const PATIENCE: Patience = {
  attempts: 5,
  backoffMs: 200,
  unstatedWaitMs: 60_000,
  longestWaitMs: 90_000,
  // GitHub itself gives up after ten seconds.
  timeoutMs: 20_000,
  // 900 points a minute, and a write costs five.
  writes: [{ count: 180, ms: 60_000 }],
  creations: [
    { count: 80, ms: 60_000 },
    { count: 500, ms: 3_600_000 },
  ],
};

/** GitHub counts each of these against a limit of its own. */
export type Resource = 'core' | 'graphql' | 'search';

export type Cost = 'read' | 'write' | 'creation';

export const cancelled = () => new TryLaterError('The run was cancelled.');

/** Says when a request may go. All of a connection's requests share it, so one refusal holds back the rest. */
export class Pace {
  private readonly holds = new Map<Resource | 'all', { until: number; why: string }>();
  private readonly sent = { write: [] as number[], creation: [] as number[] };
  private announcedUntil = 0;

  constructor(
    private readonly patience: Patience,
    private readonly log: Log,
    private readonly signal?: AbortSignal,
  ) {}

  hold(resource: Resource | 'all', ms: number, why: string): void {
    const until = Date.now() + ms;
    if (until > (this.holds.get(resource)?.until ?? 0)) this.holds.set(resource, { until, why });
  }

  async admit(resource: Resource, cost: Cost): Promise<void> {
    for (;;) {
      if (this.signal?.aborted) throw cancelled();
      const { until, why } = this.latestHold(resource, cost);
      const ms = until - Date.now();
      if (ms <= 0) break;
      if (ms > this.patience.longestWaitMs)
        throw new TryLaterError(`Try again in ${Math.ceil(ms / 60_000)} min: ${why}.`);
      if (ms >= 2000 && until > this.announcedUntil + 2000) {
        this.announcedUntil = until;
        this.log.info(`Waiting ${Math.ceil(ms / 1000)} s: ${why}.`);
      }
      await this.pause(ms);
    }
    if (cost !== 'read') this.sent.write.push(Date.now());
    if (cost === 'creation') this.sent.creation.push(Date.now());
  }

  /** Jittered, so that requests that failed together do not come back together. */
  backOff(attempt: number): Promise<void> {
    return this.pause(this.patience.backoffMs * 2 ** (attempt - 1) * (1 + Math.random() / 4));
  }

  private async pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.signal }).catch(() => Promise.reject(cancelled()));
  }

  private latestHold(resource: Resource, cost: Cost): { until: number; why: string } {
    const freeAt = (sent: number[], allowances: Allowance[]) =>
      allowances.map(({ count, ms }) => ({
        until: (sent.at(-count) ?? -Infinity) + ms,
        why: `GitHub allows ${count} such writes in ${ms / 60_000} min`,
      }));
    return [
      this.holds.get(resource) ?? [],
      this.holds.get('all') ?? [],
      cost === 'read' ? [] : freeAt(this.sent.write, this.patience.writes),
      cost === 'creation' ? freeAt(this.sent.creation, this.patience.creations) : [],
    ]
      .flat()
      .reduce((latest, hold) => (hold.until > latest.until ? hold : latest), { until: 0, why: '' });
  }
}
