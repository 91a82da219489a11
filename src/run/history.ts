import type { History } from '../history/history.ts';
import { loadHistory } from '../history/load-history.ts';
import type { Run } from './context.ts';

const histories = new WeakMap<Run, Promise<History>>();

/** The run's history. It is read once, when a gatherer first needs it. */
export function historyFor(run: Run): Promise<History> {
  if (run.history) return Promise.resolve(run.history);
  const history = histories.get(run) ?? loadHistory({ ...run, named: run.options.numbers });
  histories.set(run, history);
  return history;
}
