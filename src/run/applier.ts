import pLimit from 'p-limit';
import type { ItemTable } from '../db/item-table.ts';
import { fingerprintOf } from '../item/fingerprint.ts';
import type { Item } from '../item/item.ts';
import type { WriteRecord } from '../item/ledger.ts';
import { deedsOf } from '../plan/deeds.ts';
import type { ItemPlan, LabelDefinition } from '../plan/plan.ts';
import type { Log } from '../report/log.ts';
import type { Repository, RepositoryWriter, WriteResult } from '../source/repository.ts';
import { RefusedMidway } from './pipeline.ts';

/** Writes wait their turn. An item that was read longer ago than this is read again, in case a person has acted. */
const FRESH_FOR = 20_000;
const WRITES_AT_A_TIME = 4;

const STATUS = { failed: 'failed', refused: 'failed', later: 'deferred', gone: 'skipped' } as const;

export interface ApplierParts {
  repository: Repository;
  writer: RepositoryWriter;
  log: Log;
  signal: AbortSignal;
  definitions: LabelDefinition[];
  maxChanges: number;
  /** Only under a person's token. */
  records?: ItemTable<WriteRecord[]>;
}

/** Carries out items' plans, within `max-changes`, and notes in each plan what became of it. */
export class Applier {
  private readonly limit = pLimit(WRITES_AT_A_TIME);
  private changed = 0;

  constructor(private readonly parts: ApplierParts) {}

  get isSpent(): boolean {
    return this.changed >= this.parts.maxChanges;
  }

  async apply(item: Item, entry: ItemPlan, readAt: number): Promise<void> {
    const { writer, definitions, maxChanges, signal } = this.parts;
    const defer = (note: string) => void Object.assign(entry, { status: 'deferred', note });
    if (entry.operations.length > 0) {
      if (this.isSpent) return defer(`max-changes (${maxChanges}) is reached`);
      this.changed++;
      await this.limit(async () => {
        if (signal.aborted) return defer('the run was cancelled');
        if (performance.now() - readAt > FRESH_FOR && (await this.hasChanged(item)))
          return defer('it changed while the run was under way');
        entry.appliedAfter = new Date(item.timeline.at(-1)?.at ?? item.createdAt).toISOString();
        const results = await writer.write(item, entry.operations, definitions);
        try {
          noteResults(entry, results, 'applied', this.parts.log);
        } finally {
          this.record(entry);
        }
      });
    }
    if (entry.status === 'planned') entry.status = 'applied';
  }

  private async hasChanged(item: Item): Promise<boolean> {
    const [again] = await this.parts.repository.readItems([item.number]);
    return !again || 'unread' in again || fingerprintOf(again) !== fingerprintOf(item);
  }

  private record({ number, operations }: ItemPlan): void {
    const { records } = this.parts;
    const did = deedsOf(operations.filter(({ applied }) => applied));
    if (did.length > 0) records?.set(number, [...(records.get(number) ?? []), { at: Date.now(), did }]);
  }
}

/** Stamps each operation whose write was made, and gives the entry the status of one that was not. A refusal is then thrown. */
export function noteResults(
  entry: ItemPlan,
  results: WriteResult[],
  stamp: 'applied' | 'undone',
  log: Log,
): void {
  entry.operations.forEach((operation, index) => {
    const result = results[index] ?? { outcome: 'not-tried' };
    if (result.outcome === 'done')
      Object.assign(
        operation,
        { [stamp]: new Date().toISOString() },
        result.id !== undefined && { id: result.id },
      );
    else if (result.outcome === 'ignored') log.warning(`#${entry.number}: ${result.why}`);
    else if (result.outcome !== 'not-tried')
      Object.assign(entry, { status: STATUS[result.outcome], note: result.why });
  });
  if (results.some(({ outcome }) => outcome === 'refused')) throw new RefusedMidway(entry);
}
