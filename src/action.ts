import { loadEngine } from './action/engine.ts';
import { readEvent } from './action/event.ts';
import { readInputs } from './action/inputs.ts';
import { ActionLog } from './action/log.ts';
import { InputError, messageOf } from './files/fault.ts';
import { Artifacts } from './report/artifacts.ts';
import { cancellationSignal } from './run/cancellation.ts';
import { openRun } from './run/open.ts';
import type { Outcome } from './run/triage.ts';

async function main(log: ActionLog): Promise<boolean> {
  const event = readEvent(process.env);
  const inputs = readInputs(process.env, event);
  const surroundings = {
    log,
    artifacts: new Artifacts(inputs.artifactsPath, log),
    signal: cancellationSignal(),
  };
  const show = async (outcome: Outcome) => {
    const { showOutcome } = await import('./action/show-outcome.ts');
    const { items } = outcome.plan;
    if (
      inputs.named &&
      items.length > 0 &&
      outcome.labelsBefore.size === 0 &&
      items.every(({ status }) => status === 'skipped')
    )
      log.warning('None of the named items could be read. Check the numbers, and the repository.');
    return (await showOutcome(outcome, surroundings.artifacts, log)) && !surroundings.signal.aborted;
  };
  if (inputs.planPath) {
    const [{ readPlan }, { applyPlan }] = await Promise.all([
      import('./plan-file/read-plan.ts'),
      import('./run/apply-plan.ts'),
    ]);
    return show(await applyPlan(readPlan(inputs.planPath), inputs, surroundings));
  }
  if (inputs.numbers?.length === 0) {
    log.notice(
      `The ${event.name} event names no item, so there is nothing to do. Set issue-numbers, or run on a schedule to sweep the backlog.`,
    );
    return true;
  }
  if (/^pull_request(_target)?$/.test(event.name) && inputs.config.ref !== undefined) {
    const { triageAndPreview } = await import('./action/pull-request.ts');
    return triageAndPreview(inputs, surroundings, show);
  }
  const run = await openRun(inputs, surroundings, loadEngine);
  const { triage } = await loadEngine();
  if (event.commander !== undefined && run.config.source.owners) {
    const { mayCommand } = await import('./run/gatherers/owners/rights.ts');
    if (!(await mayCommand(run.repository.live, event.commander))) {
      log.notice(`The command of ${event.commander} is ignored: it takes triage rights or more.`);
      run.options = { ...inputs, numbers: [] };
    }
  }
  return show(await triage(run));
}

const log = new ActionLog();
main(log).then(
  (succeeded) => (process.exitCode = succeeded ? 0 : 1),
  (error: unknown) => {
    for (const fault of error instanceof InputError ? error.faults : [messageOf(error)]) log.error(fault);
    process.exitCode = 1;
  },
);
