import type { Command } from './command.ts';

export const COMMANDS = new Map<string, { about: string; load(): Promise<{ command: Command }> }>([
  [
    'run',
    {
      about: 'Plan the named items, or the open backlog; with --apply, write the plan',
      load: () => import('./commands/run.ts'),
    },
  ],
  ['validate', { about: 'Check the config', load: () => import('./commands/validate.ts') }],
]);
