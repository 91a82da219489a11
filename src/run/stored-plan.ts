import { InputError } from '../files/fault.ts';
import type { Item } from '../item/item.ts';
import type { ItemPlan, Plan } from '../plan/plan.ts';
import type { Repository, RepositoryWriter } from '../source/repository.ts';
import { sameName } from '../text/names.ts';
import { connect } from './open.ts';
import type { RunOptions, Source, Surroundings } from './options.ts';
import { forEachItem } from './pipeline.ts';
import type { Outcome } from './triage.ts';

export type PlanOptions = Pick<RunOptions, 'apply' | 'maxChanges' | 'dbPath' | 'shard'> & {
  source: Source & { kind: 'github' };
  /** Only these items of the plan. */
  named?: number[];
};

export interface Writable {
  repository: Repository;
  writer: RepositoryWriter;
  usage: { requests: number };
}

const ITEMS_AT_A_TIME = 8;

export async function connectTo(
  plan: Plan,
  { source }: PlanOptions,
  surroundings: Surroundings,
): Promise<Writable> {
  if (plan.repository !== null && !sameName(plan.repository, source.repository)) {
    throw new InputError(
      `The plan is for ${plan.repository}, not ${source.repository}. Use it there, or make a plan for this repository.`,
    );
  }
  return (await connect(source, surroundings)) as Writable;
}

/** Reads the items of some entries afresh, and has `work` bring each entry up to date. */
export async function revisit(
  plan: Plan,
  entries: ItemPlan[],
  { repository, usage }: Writable,
  { apply }: PlanOptions,
  surroundings: Surroundings,
  work: (item: Item, entry: ItemPlan, readAt: number) => Promise<void>,
): Promise<Outcome> {
  const byNumber = new Map(entries.map((entry) => [entry.number, entry]));
  const labelsBefore = new Map<number, string[]>();
  const { items, refusal } = await forEachItem(
    [...byNumber.keys()],
    { ...surroundings, repository },
    ITEMS_AT_A_TIME,
    async (item, readAt) => {
      const entry = byNumber.get(item.number) as ItemPlan;
      labelsBefore.set(item.number, item.labels);
      await work(item, entry, readAt);
      return entry;
    },
  );
  // An item that could not be read keeps its operations, for another try.
  const kept = items.map(({ number, status, note }) => ({
    ...(byNumber.get(number) as ItemPlan),
    status,
    note,
  }));
  const costs = { calls: 0, inputTokens: 0, outputTokens: 0, ...usage };
  return {
    plan: { ...plan, repository: repository.name, items: kept },
    dry: !apply,
    usage: costs,
    labelsBefore,
    outputs: new Map(),
    refusal,
  };
}
