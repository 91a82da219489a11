import { isRecord } from '../files/is-record.ts';
import type { Database } from './database.ts';

/** A section of the db with one row for each item. It is read when first used. */
export class ItemTable<Row> {
  private loaded: Map<string, Row> | undefined;

  constructor(
    private readonly db: Database,
    private readonly section: string,
    private readonly isRow: (stored: unknown) => boolean,
  ) {}

  get(item: number): Row | undefined {
    return this.rows.get(String(item));
  }

  set(item: number, row: Row): void {
    this.rows.set(String(item), row);
    this.db.set(this.section, () => Object.fromEntries(this.rows));
  }

  private get rows(): Map<string, Row> {
    const read = (stored: unknown) =>
      isRecord(stored) && Object.values(stored).every(this.isRow)
        ? new Map(Object.entries(stored as Record<string, Row>))
        : undefined;
    return (this.loaded ??= this.db.get(this.section, read) ?? new Map<string, Row>());
  }
}
