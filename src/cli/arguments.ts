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
    if (!flag)
      throw new InputError(
        `"triage ${name}" has no ${token.rawName}. ${flagAdvice(token.name, flags) ?? seeHelp}`,
      );
    if (flag.takes && (token.value === undefined || (!token.inlineValue && token.value.startsWith('--'))))
      throw new InputError(`--${token.name} needs a value: --${token.name} ${flag.takes}.`);
    if (!flag.takes && token.value !== undefined)
      throw new InputError(`--${token.name} takes no value. Give it alone, or leave it out.`);
    given.set(token.name, token.value?.trim() ?? '');
  }
  const [stray] = words ? [] : positionals;
  if (stray !== undefined)
    throw new InputError(`"triage ${name}" does not take "${stray}". ${wordAdvice(stray, flags) ?? seeHelp}`);
  // Where the words are item numbers, a file or a repository among them has lost its flag.
  for (const word of words?.includes('N') && flags.snapshot ? positionals : []) {
    const advice = wordAdvice(word, flags);
    if (advice) throw new InputError(`An item cannot be "${word}". ${advice}`);
  }
  return {
    words: positionals,
    has: (flag) => given.has(flag),
    text: (flag) => given.get(flag),
    parsed: (flag, parse) => (given.has(flag) ? parse(`--${flag}`, given.get(flag) ?? '') : undefined),
    environment,
  };
}

function flagAdvice(name: string, flags: Command['flags']): string | undefined {
  if (/^dry-?(run)?$/.test(name)) {
    const writer = ['apply', 'write'].find((flag) => flags[flag]);
    if (writer) return `Leave it out: without --${writer}, it is a dry run.`;
  }
  const near = nearest(name, Object.keys(flags));
  return near && `Did you mean --${near}?`;
}

const FLAG_BY_LOOK: [RegExp, string][] = [
  [/\.ya?ml$/i, 'config'],
  [/\.(jsonl?|gz)$/i, 'snapshot'],
  [/\.(jsonl?|gz)$/i, 'output'],
  [/\.html$/i, 'html'],
  [/^[\w-]+\/[\w.-]+$/, 'repo'],
];

function wordAdvice(word: string, flags: Command['flags']): string | undefined {
  const [, flag] = FLAG_BY_LOOK.find(([look, flag]) => flags[flag] && look.test(word)) ?? [];
  return flag && `Did you mean --${flag} ${word}?`;
}
