import * as core from '@actions/core';
import { formatFault, type Fault } from '../files/fault.ts';
import { inertLine, type Log } from '../report/log.ts';
import { Secrets } from '../report/secrets.ts';

/** The job's log. A fault with a place becomes an annotation on that line. */
export class ActionLog implements Log {
  private readonly secrets = new Secrets();

  info(message: string): void {
    core.info(this.safe(message));
  }

  notice(message: string): void {
    core.notice(this.safe(message));
  }

  warning(message: string | Fault): void {
    this.annotate(core.warning, message);
  }

  error(message: string | Fault): void {
    this.annotate(core.error, message);
  }

  // The runner masks its own secrets. Asking it to mask more would mean printing them.
  secret(value: string): void {
    this.secrets.add(value);
  }

  redact(text: string): string {
    return this.secrets.redact(text);
  }

  private annotate(write: typeof core.error, fault: string | Fault): void {
    if (typeof fault === 'string') write(this.safe(fault));
    else
      write(this.safe(formatFault(fault)), {
        file: fault.file && this.safe(fault.file),
        startLine: fault.line,
      });
  }

  private safe(text: string): string {
    return inertLine(this.redact(text));
  }
}
