import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, messageOf } from '../files/fault.ts';
import { replaceFile } from '../files/replace-file.ts';
import type { Log } from '../report/log.ts';

export const DB_VERSION = 1;

const FORMAT = '{"format":"triage-db","version":';

/**
 * The file at `db-path`: only ever a cache. It is one JSON object with a section on each line, so that a run parses
 * only the sections that it uses, and carries over whole those that it does not know.
 */
export class Database {
  private readonly stored = new Map<string, string>();
  private readonly changed = new Map<string, () => unknown>();
  private damaged = false;
  private path: string | undefined;

  /** With no path, nothing is kept. Each repository has its own sections. */
  constructor(
    path: string | undefined,
    private readonly repository: string | null,
    private readonly log: Log,
  ) {
    if (path !== undefined) this.open(path);
  }

  /** Whether what is set here reaches a later run. */
  get persists(): boolean {
    return this.path !== undefined;
  }

  /** `read` checks the stored data, and gives undefined if it is not as it should be. */
  get<Value>(section: string, read: (stored: unknown) => Value | undefined): Value | undefined {
    const text = this.stored.get(this.keyOf(section));
    if (text === undefined) return undefined;
    let value: Value | undefined;
    try {
      value = read(JSON.parse(text));
    } catch {
      value = undefined;
    }
    if (value === undefined) {
      this.stored.delete(this.keyOf(section));
      this.noteDamage();
    }
    return value;
  }

  /** `content` is called when the file is saved. */
  set(section: string, content: () => unknown): void {
    this.changed.set(this.keyOf(section), content);
  }

  /** Replaces the file in one step, so that a killed run leaves the old one. A failure is a warning. */
  save(): void {
    if (this.path === undefined || this.changed.size === 0) return;
    try {
      const sections = new Map([
        ...this.stored,
        ...[...this.changed].map(([key, content]) => [key, JSON.stringify(content())] as const),
      ]);
      const lines = [
        `${FORMAT}${DB_VERSION}`,
        ...[...sections].map(([key, text]) => `${JSON.stringify(key)}:${text}`),
      ];
      if (this.damaged) copyFileSync(this.path, `${this.path}.damaged`);
      this.damaged = false;
      replaceFile(this.path, `${lines.join(',\n')}\n}\n`);
    } catch (error) {
      this.log.warning(`The db could not be saved, so the next run will take longer: ${messageOf(error)}`);
    }
  }

  private keyOf(section: string): string {
    return `${this.repository?.toLowerCase() ?? 'snapshot'} ${section}`;
  }

  private open(given: string): void {
    let text = '';
    let path = given;
    try {
      if (/[/\\]$/.test(given) || statSync(given, { throwIfNoEntry: false })?.isDirectory())
        path = join(given, 'triage-db.json');
      text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') return this.leaveAlone(path, `cannot be read (${messageOf(error)})`);
    }
    if (!text.startsWith(FORMAT) && !FORMAT.startsWith(text.trim()))
      return this.leaveAlone(path, 'is not a db of this action');
    if (parseInt(text.slice(FORMAT.length, FORMAT.length + 9)) > DB_VERSION)
      return this.leaveAlone(path, 'was written by a newer version');
    this.path = path;
    if (text.trim() === '') return;
    const lines = text.trimEnd().split(/\r?\n/).slice(1);
    // The last line is the closing brace, or else the one at which the file was cut.
    if (lines.pop() !== '}') this.noteDamage();
    for (const line of lines) {
      const [head, key] = /^"([^"\\]+)":/.exec(line) ?? [];
      if (head && key) this.stored.set(key, line.slice(head.length, line.endsWith(',') ? -1 : undefined));
      else this.noteDamage();
    }
  }

  private leaveAlone(path: string, why: string): void {
    this.log.warning(
      `${path} ${why}. It is left as it is, and this run keeps nothing. Delete it, or give another db-path.`,
    );
  }

  private noteDamage(): void {
    if (!this.damaged)
      this.log.warning(
        `${this.path} is damaged. What is lost is worked out again, and the old file is kept as ${this.path}.damaged.`,
      );
    this.damaged = true;
  }
}
