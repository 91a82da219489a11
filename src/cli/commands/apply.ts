import { messageOf } from '../../files/fault.ts';
import { replaceFile } from '../../files/replace-file.ts';
import { asJson } from '../../report/json.ts';
import { changedItems } from '../../report/describe.ts';
import { applyPlan } from '../../run/apply-plan.ts';
import type { Command } from '../command.ts';
import { PLAN_FLAGS, planOptions } from '../plan-options.ts';
import { surroundingsOf } from '../run-options.ts';
import { showOutcome } from '../show-outcome.ts';

export const command: Command = {
  words: 'PLAN',
  flags: {
    ...PLAN_FLAGS,
    'max-changes': { takes: 'N', about: 'Items that may be changed (default: all)' },
    'db-path': { takes: 'FILE', about: "Under a person's token, record the writes here as the action's own" },
  },
  async run(args, terminal) {
    const { file, plan, options } = planOptions(args);
    const surroundings = surroundingsOf(args, terminal);
    const outcome = await applyPlan(plan, options, surroundings);
    const written = new Map(changedItems(outcome.plan.items, false).map((entry) => [entry.number, entry]));
    try {
      // The file then holds what `undo` needs, and a second `apply` goes on where this one stopped.
      if (written.size > 0)
        replaceFile(
          file,
          asJson({ ...outcome.plan, items: plan.items.map((entry) => written.get(entry.number) ?? entry) }),
        );
    } catch (error) {
      terminal.warning(
        `What was written could not be noted in ${file}, so "triage undo" cannot use it: ${messageOf(error)}`,
      );
    }
    return showOutcome(outcome, args, terminal, surroundings);
  },
};
