import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../files/fault.ts';
import type { Plan } from '../plan/plan.ts';
import { asJson, planAsJson } from './json.ts';
import type { Log } from './log.ts';

/** The files that a run leaves for review. With no folder, nothing is written. */
export class Artifacts {
  private failed = false;

  constructor(
    private readonly folder: string | undefined,
    private readonly log: Log,
  ) {
    try {
      if (folder !== undefined) mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw new InputError(
        `The artifacts cannot go in ${folder}: ${messageOf(error)}. Name a folder that can be written.`,
      );
    }
  }

  readonly write = (name: string, content: string | Iterable<string>): void => {
    if (this.folder === undefined) return;
    try {
      const file = openSync(join(this.folder, name), 'w');
      try {
        for (const piece of typeof content === 'string' ? [content] : content)
          writeFileSync(file, this.log.redact(piece));
      } finally {
        closeSync(file);
      }
    } catch (error) {
      if (!this.failed) this.log.warning(`The artifact ${name} could not be written: ${messageOf(error)}`);
      this.failed = true;
    }
  };

  /** Gives the path of plan.json. */
  writePlan(plan: Plan): string | undefined {
    if (this.folder === undefined) return undefined;
    this.write('plan.json', planAsJson(plan));
    for (const { number, operations } of plan.items)
      this.write(`${number}-operations.json`, asJson(operations));
    return resolve(this.folder, 'plan.json');
  }
}
