import { ItemTable } from '../db/item-table.ts';
import { writeRecords } from '../db/write-records.ts';
import { messageOf } from '../files/fault.ts';
import type { Item, PullRequest, Time } from '../item/item.ts';
import { whySkipped } from '../plan/plan-item.ts';
import { PLAN_VERSION, type ItemPlan, type Plan } from '../plan/plan.ts';
import type { Usage } from '../report/describe.ts';
import { RefusedError, TryLaterError } from '../source/repository.ts';
import { fold } from '../text/names.ts';
import { Applier } from './applier.ts';
import { sweepOrder } from './backlog.ts';
import type { Run } from './context.ts';
import type { Gatherer } from './gatherers/gatherer.ts';
import { createGatherers } from './gatherers/registry.ts';
import { keepLabelsInLine } from './label-upkeep.ts';
import { isInShard } from './open.ts';
import { forEachItem } from './pipeline.ts';
import { Subject } from './subject.ts';

export interface Outcome {
  plan: Plan;
  dry: boolean;
  usage: Usage;
  /** Each item's labels as they were read. */
  labelsBefore: Map<number, string[]>;
  outputs: Map<string, string>;
  /** Of a run on one pull request: that, as it was read. */
  pull?: PullRequest;
  /** A bad token or a missing permission, which ended the run early. */
  refusal?: string;
}

/** Plans the named items, or the backlog, and applies the plans unless this is a dry run. */
export async function triage(run: Run): Promise<Outcome> {
  const { options, config, repository, writer, db } = run;
  const triaged = new ItemTable<Time>(db, 'triaged', (row) => typeof row === 'number');
  const records = run.identity.person && db.persists ? writeRecords(db) : undefined;
  const definitions = config.labels.definitions;
  const applier =
    options.apply && writer
      ? new Applier({ ...run, writer, definitions, maxChanges: options.maxChanges, records })
      : undefined;
  const labelsBefore = new Map<number, string[]>();
  let pull: PullRequest | undefined;

  try {
    const [numbers, gatherers, existingLabels] = await Promise.all([
      options.numbers ??
        repository
          .listOpen(config.since)
          .then((open) => sweepOrder(open, triaged, options.turn ?? run.now())),
      createGatherers(run),
      existingLabelsFor(run),
    ]);
    if (!options.numbers && (options.shard?.index ?? 1) === 1)
      await keepLabelsInLine(run).catch((error: unknown) => warnOfOutage(error, run));

    const triageItem = async (item: Item, readAt: number): Promise<ItemPlan> => {
      const subject = new Subject(
        item,
        run,
        { existingLabels, recorded: records && (records.get(item.number) ?? []) },
        !applier?.isSpent,
      );
      labelsBefore.set(item.number, item.labels);
      if (item.pull && options.numbers?.length === 1) pull = item.pull;
      const { entry } = await planSubject(subject, gatherers);
      await applier?.apply(item, entry, readAt);
      for (const gatherer of gatherers) gatherer.done?.(subject);
      if (applier && db.persists)
        triaged.set(
          item.number,
          ['applied', 'skipped'].includes(entry.status) ? Math.max(run.now(), item.updatedAt) : 0,
        );
      return entry;
    };
    // Twice the model's width, so that items which wait to be written do not leave it idle.
    const { items, refusal } = await forEachItem(
      numbers.filter((number) => isInShard(number, options)),
      run,
      config.model.concurrency * 2,
      triageItem,
    );

    const added = new Set(
      items.flatMap(({ operations }) =>
        operations.flatMap((operation) => (operation.kind === 'add-label' ? [fold(operation.label)] : [])),
      ),
    );
    const labels = definitions.filter(({ name }) => added.has(fold(name)));
    const plan: Plan = {
      version: PLAN_VERSION,
      repository: repository.name,
      items,
      ...(labels.length > 0 && { labels }),
    };
    const lateRefusal = await finishAll(gatherers, plan, run);
    if (run.skippedForKey.size > 0)
      run.log.notice(
        `With no model key, these were skipped: ${[...run.skippedForKey].join(', ')}. Set GEMINI_API_KEY to use them.`,
      );
    const usage = { calls: 0, inputTokens: 0, outputTokens: 0, ...run.model?.usage, ...run.usage };
    return {
      plan,
      dry: !applier,
      usage,
      labelsBefore,
      outputs: run.outputs,
      pull,
      refusal: refusal ?? lateRefusal,
    };
  } finally {
    db.save();
  }
}

export async function existingLabelsFor({ config, repository }: Run): Promise<string[] | undefined> {
  return config.features.some(({ needsLabels }) => needsLabels)
    ? (await repository.labels()).map(({ name }) => name)
    : undefined;
}

/** Gathers one item's signals and fills in its entry. It writes nothing. */
export async function planSubject(subject: Subject, gatherers: Gatherer[]): Promise<Subject> {
  if (!whySkipped(subject.item, subject.setting))
    for (const gatherer of gatherers) await gatherer.gather(subject);
  const { skipped, operations, held } = subject.decide();
  Object.assign(subject.entry, { operations, held }, skipped && { status: 'skipped', note: skipped });
  return subject;
}

/** It never throws: the writes are made, and only the plan can take them back. Gives a refusal, if it met one. */
async function finishAll(gatherers: Gatherer[], plan: Plan, { log }: Run): Promise<string | undefined> {
  let refusal: string | undefined;
  for (const gatherer of gatherers) {
    try {
      await gatherer.finish?.(plan);
    } catch (error) {
      if (error instanceof RefusedError) refusal ??= error.message;
      else log.warning(`What is kept for later runs is incomplete: ${messageOf(error)}`);
    }
  }
  return refusal;
}

function warnOfOutage(error: unknown, { log }: Run): void {
  if (!(error instanceof TryLaterError)) throw error;
  log.warning(`The labels' colours wait for a later sweep: ${messageOf(error)}`);
}
