import { Database } from '../db/database.ts';
import { writeRecords } from '../db/write-records.ts';
import { fingerprintOf } from '../item/fingerprint.ts';
import type { Plan } from '../plan/plan.ts';
import { Applier } from './applier.ts';
import { identityOf, isInShard } from './open.ts';
import type { Surroundings } from './options.ts';
import { connectTo, revisit, type PlanOptions } from './stored-plan.ts';
import type { Outcome } from './triage.ts';

/** Makes exactly the writes of a reviewed plan, on the items that are as they were. It reads no config and asks no model. */
export async function applyPlan(
  plan: Plan,
  options: PlanOptions,
  surroundings: Surroundings,
): Promise<Outcome> {
  const github = await connectTo(plan, options, surroundings);
  const db = new Database(options.dbPath, github.repository.name, surroundings.log);
  const records =
    db.persists && identityOf([], await github.repository.viewer()).person ? writeRecords(db) : undefined;
  const applier = new Applier({
    ...surroundings,
    ...github,
    definitions: plan.labels ?? [],
    maxChanges: options.maxChanges,
    records,
  });
  const due = plan.items.filter(
    ({ number, operations }) =>
      isInShard(number, options) &&
      (options.named?.includes(number) ?? true) &&
      operations.length > 0 &&
      !operations.some(({ applied }) => applied),
  );
  try {
    return await revisit(
      plan,
      structuredClone(due),
      github,
      options,
      surroundings,
      async (item, entry, readAt) => {
        if (fingerprintOf(item) !== entry.fingerprint)
          return void Object.assign(entry, {
            status: 'skipped',
            note: 'it has changed since the plan was made',
            operations: [],
          });
        Object.assign(entry, { status: 'planned', note: undefined });
        if (options.apply) await applier.apply(item, entry, readAt);
      },
    );
  } finally {
    db.save();
  }
}
