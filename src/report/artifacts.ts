import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../files/fault.ts';
import type { Plan } from '../plan/plan.ts';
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

  readonly write = (name: string, content: string): void => {
    try {
      if (this.folder !== undefined) writeFileSync(join(this.folder, name), this.log.redact(content));
    } catch (error) {
      if (!this.failed) this.log.warning(`The artifact ${name} could not be written: ${messageOf(error)}`);
      this.failed = true;
    }
  };

  /** Gives the path of plan.json. */
  writePlan(plan: Plan): string | undefined {
    if (this.folder === undefined) return undefined;
    this.write('plan.json', asJson(plan));
    for (const { number, operations } of plan.items)
      this.write(`${number}-operations.json`, asJson(operations));
    return resolve(this.folder, 'plan.json');
  }
}

/** The runner obeys `##[` anywhere in a line, also in JSON that a workflow prints. */
export const asJson = (value: unknown) =>
  `${JSON.stringify(value, null, 2).replaceAll('##[', '#\\u0023[')}\n`;
