import { createContext, Script, type Context } from 'node:vm';
import { codeOf } from '../files/fault.ts';

const LIMIT_MS = 500;
const LAST_LIMIT_MS = 8000;

let sandbox: { context: Context; script: Script } | undefined;
let limited = false;
let running: { since: number; giveUp: () => void } | undefined;
let hoping = false;
const NEEDS_LIMIT = Symbol('needs a time limit');

/**
 * A time limit costs a thread, and most plans try no pattern or glob that they do not already know the answer of.
 * So this runs pure work with none, and starts it again under one limit for all of it if it turns out to need one.
 */
export function withTimeLimitIfNeeded<Result>(work: () => Result): Result {
  if (limited || hoping) return work();
  hoping = true;
  try {
    return work();
  } catch (thrown) {
    if (thrown !== NEEDS_LIMIT) throw thrown;
  } finally {
    hoping = false;
  }
  return withTimeLimit(work);
}

/** Runs pure work that may try users' patterns. If one runs away it is told to give up, and the work starts again. */
export function withTimeLimit<Result>(work: () => Result): Result {
  if (limited) return work();
  if (hoping) throw NEEDS_LIMIT;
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
