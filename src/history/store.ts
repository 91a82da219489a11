import {
  appendFileSync,
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, messageOf } from '../files/fault.ts';
import { isRecord } from '../files/yaml-file.ts';
import type { Item, Time } from '../item/item.ts';
import type { Log } from '../report/log.ts';
import { itemFromRecord } from '../snapshot/item-from-record.ts';
import { snapshotRecord } from '../snapshot/write-snapshot.ts';

export const HISTORY_VERSION = 1;

/** The file is written anew once it has this many lines for each issue. */
const MAX_LINES_PER_ISSUE = 1.5;

/**
 * A repository's issues, kept as a log of JSON lines that is only appended to, so that a run that is cut
 * short keeps what it read. It is a cache: what cannot be read is fetched again.
 */
export class HistoryStore {
  readonly issues = new Map<number, Item>();
  /** Every change up to this time has been read. */
  readTo: Time | undefined;
  private lines = 0;
  /** False while the file is missing, damaged or another's. */
  private canAppend = false;

  /** With no file, the store lasts for one run. */
  constructor(
    private file: string | undefined,
    private readonly repository: string,
    private readonly log: Log,
  ) {
    if (file !== undefined) this.load(file);
  }

  put(items: readonly Item[], readTo = this.readTo): void {
    const entries: object[] = [];
    for (const item of items.map(withoutConversation)) {
      const [known, issue] = [this.issues.get(item.number), snapshotRecord(item)];
      if (!known || JSON.stringify(snapshotRecord(known)) !== JSON.stringify(issue)) entries.push({ issue });
      this.issues.set(item.number, item);
    }
    if (readTo !== this.readTo) entries.push({ readTo });
    this.readTo = readTo;
    if (entries.length === 0) return;
    this.lines += entries.length;
    const isCompact = this.lines <= 100 + MAX_LINES_PER_ISSUE * this.issues.size;
    this.save((file) =>
      this.canAppend && isCompact ? appendFileSync(file, entries.map(toLine).join('')) : this.rewrite(file),
    );
  }

  forget(numbers: readonly number[]): void {
    // What was deleted from GitHub must not linger in the file, so it is written anew.
    if (numbers.filter((number) => this.issues.delete(number)).length > 0)
      this.save((file) => this.rewrite(file));
  }

  private get header(): string {
    return JSON.stringify({ version: HISTORY_VERSION, repository: this.repository.toLowerCase() });
  }

  private load(file: string): void {
    try {
      const bytes = readFileSync(file);
      for (let start = 0; start < bytes.length; this.lines++) {
        const end = bytes.indexOf('\n', start);
        if (end < 0) throw new Error('its last line is cut short');
        const line = bytes.toString('utf8', start, end).trimEnd();
        if (start > 0) this.replay(JSON.parse(line));
        else if (line !== this.header) throw new Error('it is of another repository or version');
        start = end + 1;
      }
      this.canAppend = bytes.length > 0;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return;
      this.log.warning({
        file,
        line: this.lines + 1,
        message: `The history cannot be read from here on, so the rest is fetched again: ${messageOf(error)}.`,
      });
    }
  }

  private replay(entry: unknown): void {
    if (isRecord(entry) && typeof entry.readTo === 'number') this.readTo = entry.readTo;
    else {
      const item = itemFromRecord(isRecord(entry) ? entry.issue : entry);
      this.issues.set(item.number, item);
    }
  }

  private save(write: (file: string) => void): void {
    if (this.file === undefined) return;
    try {
      write(this.file);
    } catch (error) {
      this.log.warning({ file: this.file, message: `The history cannot be saved: ${messageOf(error)}.` });
      this.file = undefined;
    }
  }

  private rewrite(file: string): void {
    mkdirSync(dirname(file), { recursive: true });
    const draft = `${file}.${process.pid}.tmp`;
    const handle = openSync(draft, 'w');
    try {
      writeFileSync(handle, `${this.header}\n`);
      for (const item of this.issues.values()) writeFileSync(handle, toLine({ issue: snapshotRecord(item) }));
      if (this.readTo !== undefined) writeFileSync(handle, toLine({ readTo: this.readTo }));
    } finally {
      closeSync(handle);
    }
    renameSync(draft, file);
    this.lines = this.issues.size + 2;
    this.canAppend = true;
  }
}

const toLine = (entry: object) => `${JSON.stringify(entry)}\n`;

/** Comments are most of a tracker's bytes. Only those with markers matter later: they say which writes were ours. */
function withoutConversation(item: Item): Item {
  return {
    ...item,
    timeline: item.timeline.map((event) =>
      event.kind === 'commented' && !event.body.includes('<!--') ? { ...event, body: '' } : event,
    ),
  };
}
