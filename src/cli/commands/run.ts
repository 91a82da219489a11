import { openRun } from '../../run/open.ts';
import { triage } from '../../run/triage.ts';
import type { Command } from '../command.ts';
import { keepEarlierPlan } from '../earlier-plan.ts';
import { runOptions, SOURCE_FLAGS, surroundingsOf, WRITE_FLAGS } from '../run-options.ts';
import { showOutcome } from '../show-outcome.ts';

export const command: Command = {
  words: '[N…]',
  flags: { ...SOURCE_FLAGS, shard: { takes: 'I/N', about: 'Take one part of the items' }, ...WRITE_FLAGS },
  async run(args, terminal) {
    const options = runOptions(args);
    const folder = args.text('artifacts-path') ?? (options.apply ? 'artifacts' : undefined);
    const surroundings = surroundingsOf(args, terminal, folder);
    const run = await openRun(options, surroundings);
    if (folder !== undefined) keepEarlierPlan(folder, terminal);
    const outcome = await triage(run);
    const status = showOutcome(outcome, args, terminal, surroundings);
    const { since } = run.config.source;
    if (since && !options.numbers)
      terminal.notice(
        `Items opened before ${since} are left out, by "since" in the config. Name them by number, or move that date.`,
      );
    if (!options.numbers || outcome.labelsBefore.size > 0 || options.shard) return status;
    if (status === 0) terminal.error('None of the named items could be read.');
    return 1;
  },
};
