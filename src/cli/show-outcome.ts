import { asJson } from '../report/artifacts.ts';
import { describeUsage, tally, withStatus } from '../report/describe.ts';
import { planTable } from '../report/table.ts';
import type { Surroundings } from '../run/options.ts';
import type { Outcome } from '../run/triage.ts';
import type { Arguments } from './command.ts';
import type { Terminal } from './terminal.ts';

/** Prints a run's result, leaves its artifacts, and gives the exit status. */
export function showOutcome(
  { plan, dry, usage, refusal }: Outcome,
  args: Arguments,
  terminal: Terminal,
  { artifacts, signal }: Surroundings,
): number {
  artifacts.writePlan(plan);
  const costs = usage.requests + usage.calls > 0 ? ` ${describeUsage(usage)}` : '';
  const total = `${tally(plan.items, dry)}${costs}${dry ? ' This was a dry run: nothing was written.' : ''}`;
  terminal.print(args.has('json') ? asJson(plan) : `${planTable(plan, terminal.paint)}${total}\n`);
  const failed = withStatus(plan.items, 'failed');
  if (refusal) terminal.error(refusal);
  for (const { number, note } of failed) if (note !== refusal) terminal.error(`#${number}: ${note}`);
  return refusal || failed.length > 0 || signal.aborted ? 1 : 0;
}
