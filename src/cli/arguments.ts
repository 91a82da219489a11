import { parseArgs } from 'node:util';
import { InputError } from '../files/fault.ts';
import { nearest } from '../text/nearest.ts';
import type { Arguments, Command } from './command.ts';

export function parseArguments(
  name: string,
  { flags, words }: Command,
  argv: string[],
  environment: Arguments['environment'],
): Arguments {
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { takes }]) => [
      flag,
      { type: takes ? ('string' as const) : ('boolean' as const) },
    ]),
  );
  const { tokens, positionals } = parseArgs({
    args: argv,
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  const given = new Map<string, string>();
  const seeHelp = `See "triage ${name} --help".`;
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    const near = nearest(token.name, Object.keys(flags));
    if (!flag)
      throw new InputError(
        `"triage ${name}" has no ${token.rawName}. ${near ? `Did you mean --${near}?` : seeHelp}`,
      );
    if (flag.takes && (token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))))
      throw new InputError(`--${token.name} needs a value: --${token.name} ${flag.takes}.`);
    if (!flag.takes && token.value !== undefined)
      throw new InputError(`--${token.name} takes no value. Give it alone, or leave it out.`);
    given.set(token.name, token.value?.trim() ?? '');
  }
  if (!words && positionals.length > 0)
    throw new InputError(`"triage ${name}" does not take "${positionals[0]}". ${seeHelp}`);
  return {
    words: positionals,
    has: (flag) => given.has(flag),
    text: (flag) => given.get(flag),
    parsed: (flag, parse) => (given.has(flag) ? parse(`--${flag}`, given.get(flag) ?? '') : undefined),
    environment,
  };
}
