import { setMaxListeners } from 'node:events';

/** Aborts on the first interrupt or termination, so that a run can save its work. A second one ends the process. */
export function cancellationSignal(): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => controller.abort());
  return controller.signal;
}
