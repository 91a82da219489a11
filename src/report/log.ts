import type { Fault } from '../files/fault.ts';

/** Where a run says what it is doing. Implementations make the text safe, so callers may quote an item. */
export interface Log {
  info(message: string): void;
  notice(message: string): void;
  warning(message: string | Fault): void;
  /** Keeps a value out of every later line and artifact. */
  secret(value: string): void;
}
