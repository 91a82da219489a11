import type { Fault } from '../files/fault.ts';
import { oneLine } from '../text/inert.ts';

/** Where a run says what it is doing. Implementations make the text safe, so callers may quote an item. */
export interface Log {
  info(message: string): void;
  notice(message: string): void;
  warning(message: string | Fault): void;
  /** Keeps a value out of every later line and artifact. */
  secret(value: string): void;
  /** The text without any secret. */
  redact(text: string): string;
}

/** One line that neither a terminal nor the Actions runner will take for a command. */
export function inertLine(text: string): string {
  return oneLine(text).replaceAll('##[', '## [').replace(/^::/, ': :');
}
