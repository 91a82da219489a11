import { createContext, Script, type Context } from 'node:vm';
import { codeOf } from '../files/fault.ts';

const LIMIT_MS = 500;
const LAST_LIMIT_MS = 8000;

let sandbox: { context: Context; script: Script } | undefined;
let limited = false;
let running: { since: number; giveUp: () => void } | undefined;

/**
 * Runs pure work that may try users' patterns. If one runs away it is told to give up, and the work starts again.
 * A time limit costs a thread, so a whole plan shares one.
 */
export function withTimeLimit<Result>(work: () => Result): Result {
  if (limited) return work();
  sandbox ??= { context: createContext({}), script: new Script('work()') };
  sandbox.context.work = work;
  for (let limit = LIMIT_MS; ;) {
    limited = true;
    try {
      return sandbox.script.runInContext(sandbox.context, { timeout: limit }) as Result;
    } catch (error) {
      if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // On a busy machine the limit can pass while an innocent pattern is running.
      if (running && performance.now() - running.since > LIMIT_MS / 2) running.giveUp();
      else if (limit < LAST_LIMIT_MS) limit *= 4;
      else
        throw new Error(`Planning took over ${limit / 1000} s. Simplify the config's patterns and globs.`, {
          cause: error,
        });
    } finally {
      limited = false;
      running = undefined;
    }
  }
}

/** Marks `work` as one pattern's, inside `withTimeLimit`. `giveUp` must keep it from being run again. */
export function asSuspect<Result>(work: () => Result, giveUp: () => void): Result {
  running = { since: performance.now(), giveUp };
  const result = work();
  running = undefined;
  return result;
}
