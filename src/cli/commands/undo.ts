import { asJson } from '../../report/json.ts';
import { count } from '../../report/describe.ts';
import { inertLine } from '../../report/log.ts';
import { planTable } from '../../report/table.ts';
import { causesOf, undoPlan } from '../../run/undo-plan.ts';
import type { Command } from '../command.ts';
import { PLAN_FLAGS, planOptions } from '../plan-options.ts';
import { surroundingsOf } from '../run-options.ts';
import { exitStatus } from '../show-outcome.ts';

export const command: Command = {
  words: 'PLAN',
  flags: PLAN_FLAGS,
  async run(args, terminal) {
    const { plan, options } = planOptions(args);
    const surroundings = surroundingsOf(args, terminal);
    const outcome = await undoPlan(plan, options, surroundings);
    const { items } = outcome.plan;
    const causes = causesOf(items);
    if (args.has('json')) terminal.print(asJson({ ...outcome.plan, causes: causes.map(([cause]) => cause) }));
    else {
      const undone = items
        .flatMap(({ operations }) => operations)
        .filter((operation) => outcome.dry || operation.undone).length;
      const total = outcome.dry
        ? `${count(undone, 'operation')} would be taken back. Add --apply to do it.`
        : `${count(undone, 'operation')} taken back.`;
      const advice = causes
        .map(([cause, amount]) => `  ${inertLine(cause)} (${count(amount, 'item')})\n`)
        .join('');
      terminal.print(
        `Operations ${outcome.dry ? 'to take' : 'taken'} back; "held" ones stay.\n\n${planTable(outcome.plan, terminal.paint)}${total}\n`,
      );
      if (advice)
        terminal.print(
          `\nChange these in the config before the next run, or it may do the same again:\n${advice}`,
        );
    }
    return exitStatus(outcome, terminal, surroundings);
  },
};
