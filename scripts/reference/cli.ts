import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { page } from './markdown.ts';

/** From the help that the bundle itself prints. */
export function cliReference(bundle: string): string {
  const help = (...words: string[]) =>
    execFileSync(process.execPath, [join(bundle, 'cli.js'), ...words, '--help'], { encoding: 'utf8' });
  const block = (text: string) => `\`\`\`text\n${text}\`\`\``;
  const overview = help();
  const commands = [...overview.matchAll(/^ {2}(\S+)/gm)].map(([, name = '']) => name);
  return page(
    '# Command line reference',
    'The help of each command, from `src/cli/`.',
    block(overview),
    ...commands.flatMap((name) => [`## triage ${name}`, block(help(name))]),
  );
}
