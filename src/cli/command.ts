import type { Terminal } from './terminal.ts';

export interface Flag {
  /** What follows it, for the help. Without this it is a switch. */
  takes?: string;
  about: string;
}

/** A command line after the command's name. */
export interface Arguments {
  words: string[];
  has(flag: string): boolean;
  /** The flag's text, if it was given. */
  text(flag: string): string | undefined;
  /** The flag's text through a parser of `run/parse-options.ts`, if it was given. */
  parsed<Value>(flag: string, parse: (name: string, text: string) => Value): Value | undefined;
  environment: Readonly<Record<string, string | undefined>>;
}

export interface Command {
  /** The words that it takes, such as `[N…]`. Without this it takes none. */
  words?: string;
  flags: Record<string, Flag>;
  /** Gives the exit status. Throw an `InputError` for bad usage or config. */
  run(args: Arguments, terminal: Terminal): Promise<number>;
}
