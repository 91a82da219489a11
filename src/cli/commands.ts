import type { Command } from './command.ts';

export const COMMANDS = new Map<string, { about: string; load(): Promise<{ command: Command }> }>([
  [
    'init',
    { about: 'Write a first config and a dry-run workflow', load: () => import('./commands/init.ts') },
  ],
  ['import', { about: "Turn other bots' set-ups into a config", load: () => import('./commands/import.ts') }],
  [
    'run',
    {
      about: 'Plan the named items, or the open backlog; with --apply, write the plan',
      load: () => import('./commands/run.ts'),
    },
  ],
  [
    'explain',
    {
      about: 'Show each fact, answer and rule for one item, and why it did or did not act',
      load: () => import('./commands/explain.ts'),
    },
  ],
  [
    'validate',
    { about: 'Check and lint the config, and run its tests', load: () => import('./commands/validate.ts') },
  ],
  [
    'apply',
    {
      about: 'Carry out a reviewed plan exactly, with no model call',
      load: () => import('./commands/apply.ts'),
    },
  ],
  [
    'undo',
    {
      about: 'Take back an applied plan, except where a person has acted since',
      load: () => import('./commands/undo.ts'),
    },
  ],
  ['snapshot', { about: 'Save a repository for offline use', load: () => import('./commands/snapshot.ts') }],
  [
    'backtest',
    {
      about: 'Replay closed issues, and compare the plans with what people did',
      load: () => import('./commands/backtest.ts'),
    },
  ],
]);
