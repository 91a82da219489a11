import { planAsJson } from '../report/json.ts';
import { changedItems, describeUsage, tally, withStatus } from '../report/describe.ts';
import { planTable } from '../report/table.ts';
import type { Surroundings } from '../run/options.ts';
import type { Outcome } from '../run/triage.ts';
import type { Arguments } from './command.ts';
import type { Terminal } from './terminal.ts';

/** Prints a run's result, leaves its artifacts, and gives the exit status. */
export function showOutcome(
  outcome: Outcome,
  args: Arguments,
  terminal: Terminal,
  surroundings: Surroundings,
): number {
  const { plan, dry, usage } = outcome;
  const saved = surroundings.artifacts.writePlan(plan);
  const total = [
    tally(plan.items, dry),
    usage.requests + usage.calls > 0 && describeUsage(usage),
    dry && 'This was a dry run: nothing was written.',
    saved && changedItems(plan.items, false).length > 0 && `"triage undo ${saved}" takes it back.`,
  ];
  if (args.has('json')) for (const piece of planAsJson(plan)) terminal.print(piece);
  else terminal.print(`${planTable(plan, terminal.paint)}${total.filter(Boolean).join(' ')}\n`);
  return exitStatus(outcome, terminal, surroundings);
}

/** Also names what failed. */
export function exitStatus({ plan, refusal }: Outcome, terminal: Terminal, { signal }: Surroundings): number {
  const failed = withStatus(plan.items, 'failed');
  if (refusal) terminal.error(refusal);
  for (const { number, note } of failed) if (note !== refusal) terminal.error(`#${number}: ${note}`);
  return refusal || failed.length > 0 || signal.aborted ? 1 : 0;
}
