#!/usr/bin/env node
import { version } from '../package.json';
import { parseArguments } from './cli/arguments.ts';
import { COMMANDS } from './cli/commands.ts';
import { commandHelp, overview } from './cli/help.ts';
import { Terminal } from './cli/terminal.ts';
import { codeOf, InputError, messageOf } from './files/fault.ts';
import { suggestion } from './text/nearest.ts';

const isHelp = (word: string | undefined) => word === '--help' || word === '-h';

async function main([name, ...rest]: string[], terminal: Terminal): Promise<number> {
  if (name === 'help' && rest[0]) return main([rest[0], '--help'], terminal);
  if (name === '--version' || name === '-v') terminal.print(`${version}\n`);
  else if (name === undefined || name === 'help' || isHelp(name)) terminal.print(overview());
  else {
    const entry = COMMANDS.get(name);
    if (!entry)
      throw new InputError(`There is no command "${name}".${suggestion(name, [...COMMANDS.keys()])}`);
    const { command } = await entry.load();
    if (!rest.some(isHelp)) return command.run(parseArguments(name, command, rest, process.env), terminal);
    terminal.print(commandHelp(name, command));
  }
  return name === undefined ? 2 : 0;
}

// A reader that has seen enough, as "head" has, is no failure.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? process.exitCode : 1));

const terminal = new Terminal(process.env);
main(process.argv.slice(2), terminal).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    for (const fault of error instanceof InputError ? error.faults : [messageOf(error)])
      terminal.error(fault);
    process.exitCode = error instanceof InputError ? 2 : 1;
  },
);
