import type { Command } from './command.ts';
import { COMMANDS } from './commands.ts';

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}

export function overview(): string {
  return `Usage: triage COMMAND [options]

Triage a repository's issues and pull requests by .github/triage.yml.
Nothing is written to GitHub without --apply.

${columns([...COMMANDS].map(([name, { about }]) => [name, about]))}
"triage COMMAND --help" lists a command's options; "triage --version" gives the version.
The token comes from GITHUB_TOKEN, GH_TOKEN or "gh auth token"; a model key from GEMINI_API_KEY or OPENAI_API_KEY.
Exit status: 0, 1 for a failed run, 2 for bad usage or config.
`;
}

export function commandHelp(name: string, { words, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { takes, about }]): [string, string] => [
    `--${flag}${takes ? ` ${takes}` : ''}`,
    about,
  ]);
  return `Usage: triage ${name} ${words ? `${words} ` : ''}[options]\n\n${COMMANDS.get(name)?.about}.\n\n${columns(rows)}`;
}
