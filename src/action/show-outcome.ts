import * as core from '@actions/core';
import { messageOf } from '../files/fault.ts';
import type { Operation } from '../plan/operation.ts';
import type { Artifacts } from '../report/artifacts.ts';
import { changedItems, describeChange, describeUsage, tally, withStatus } from '../report/describe.ts';
import { planSummary } from '../report/summary.ts';
import type { Outcome } from '../run/triage.ts';
import { includesName } from '../text/names.ts';
import type { ActionLog } from './log.ts';

/** The log, the artifacts, the outputs and the job summary. False if the step has failed. */
export async function showOutcome(outcome: Outcome, artifacts: Artifacts, log: ActionLog): Promise<boolean> {
  const { plan, dry, usage, refusal } = outcome;
  const prefix = dry ? '[dry-run] ' : '';
  for (const { number, status, note, operations, held } of plan.items) {
    for (const operation of operations)
      log.info(
        `${prefix}#${number} ${dry || operation.applied ? '' : 'not written: '}${describeChange(operation)}: ${operation.because}`,
      );
    for (const operation of held)
      log.info(`${prefix}#${number} held back: ${describeChange(operation)}: ${operation.why}`);
    if (status === 'failed' && note !== refusal) log.error(`#${number}: ${note}`);
    else if (note) log.info(`${prefix}#${number} ${status}: ${note}`);
  }
  const deferred = withStatus(plan.items, 'deferred');
  if (deferred.length > 0 && !refusal)
    log.warning(
      `${deferred.length} deferred to a later run: ${[...new Set(deferred.map(({ note }) => note))].slice(0, 3).join('; ')}`,
    );
  if (refusal) log.error(refusal);
  log.info(`${prefix}${tally(plan.items, dry)} ${describeUsage(usage)}`);

  const outputs = {
    assignee: '',
    ...labelOutputs(outcome),
    plan: artifacts.writePlan(plan) ?? '',
    changed: changedItems(plan.items, dry).length,
    deferred: deferred.length,
    ...Object.fromEntries(outcome.outputs),
  };
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, log.redact(String(value)));
  await writeSummary(planSummary(plan, dry, usage), log);
  return !refusal && withStatus(plan.items, 'failed').length === 0;
}

export async function writeSummary(html: string, log: ActionLog): Promise<void> {
  if (!process.env.GITHUB_STEP_SUMMARY) return;
  await core.summary
    .addRaw(log.redact(html), true)
    .write()
    .catch((error: unknown) => log.warning(`The job summary could not be written: ${messageOf(error)}`));
}

function labelOutputs({ plan, dry, labelsBefore }: Outcome): Record<string, string> {
  const [added, all] = [new Set<string>(), new Set<string>()];
  for (const { number, operations } of plan.items) {
    const labelsOf = (kind: Operation['kind']) =>
      operations.flatMap((operation) =>
        operation.kind === kind && 'label' in operation && (dry || operation.applied)
          ? [operation.label]
          : [],
      );
    for (const label of labelsBefore.get(number) ?? [])
      if (!includesName(labelsOf('remove-label'), label)) all.add(label);
    for (const label of labelsOf('add-label')) [added, all].forEach((labels) => labels.add(label));
  }
  return { 'new-labels': [...added].join(','), 'all-labels': [...all].join(',') };
}
