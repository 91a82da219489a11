import { isRecord } from '../files/is-record.ts';
import type { WriteRecord } from '../item/ledger.ts';
import type { Database } from './database.ts';
import { ItemTable } from './item-table.ts';

const isWriteRecord = (stored: unknown) =>
  isRecord(stored) && typeof stored.at === 'number' && Array.isArray(stored.did);

/** What the action wrote under a person's token, where the timeline cannot tell it from what the person did. */
export function writeRecords(db: Database): ItemTable<WriteRecord[]> {
  return new ItemTable(db, 'writes', (row) => Array.isArray(row) && row.every(isWriteRecord));
}
