import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../files/fault.ts';
import type { Terminal } from './terminal.ts';

/** The plan of a run that wrote is all that `undo` has, so the next run moves it out of its own way. */
export function keepEarlierPlan(folder: string, terminal: Terminal): void {
  const path = join(folder, 'plan.json');
  let number = 1;
  const kept = () => join(folder, `plan-${number}.json`);
  while (existsSync(kept())) number++;
  try {
    if (!existsSync(path) || !readFileSync(path).includes('"applied":')) return;
    renameSync(path, kept());
  } catch (error) {
    throw new InputError(
      `The earlier ${path} cannot be kept: ${messageOf(error)}. Move it, or name another --artifacts-path.`,
    );
  }
  terminal.notice(`The plan of the last run that wrote is now ${kept()}.`);
}
