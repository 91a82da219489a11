import { InputError } from '../files/fault.ts';
import type { ItemPlan, Plan } from '../plan/plan.ts';
import { undoingsOf } from '../plan/reverse.ts';
import { noteResults } from './applier.ts';
import type { Surroundings } from './options.ts';
import { connectTo, revisit, type PlanOptions } from './stored-plan.ts';
import type { Outcome } from './triage.ts';

/** In the outcome, `operations` are those that are taken back, and `held` those that stay. */
export async function undoPlan(
  plan: Plan,
  options: PlanOptions,
  surroundings: Surroundings,
): Promise<Outcome> {
  const applied = plan.items
    .map((entry): ItemPlan => ({
      ...entry,
      operations: entry.operations.filter((operation) => operation.applied),
      held: [],
    }))
    .filter(({ operations }) => operations.length > 0);
  if (applied.length === 0)
    throw new InputError(
      'Nothing in this plan was applied. Give the plan.json of a run that wrote to GitHub.',
    );
  const github = await connectTo(plan, options, surroundings);
  return revisit(plan, structuredClone(applied), github, options, surroundings, async (item, entry) => {
    const made = entry.operations;
    const undoings = undoingsOf(item, made, Date.parse(entry.appliedAfter ?? '') || 0);
    const writes = undoings.flatMap((undoing) => ('write' in undoing ? [undoing.write] : []));
    entry.operations = made.filter((_, index) => 'write' in (undoings[index] ?? {}));
    entry.held = made.flatMap((operation, index) => {
      const undoing = undoings[index];
      return undoing && 'why' in undoing ? [{ ...operation, why: undoing.why }] : [];
    });
    Object.assign(entry, {
      status: writes.length === 0 ? 'skipped' : options.apply ? 'applied' : 'planned',
      note: undefined,
    });
    if (options.apply && writes.length > 0)
      noteResults(entry, await github.writer.write(item, writes, []), 'undone', surroundings.log);
  });
}

/** The rules and features behind the operations, each with the number of items, commonest first. */
export function causesOf(items: ItemPlan[]): [cause: string, items: number][] {
  const counts = new Map<string, number>();
  for (const { operations } of items) {
    const causes = operations.flatMap(({ because }) => [
      because.split(': ')[0] ?? '',
      ...(because.match(/(?<=; )rule [^:;]+(?=: )/g) ?? []),
    ]);
    for (const cause of new Set(causes)) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  return [...counts].sort((left, right) => right[1] - left[1]);
}
