import { InputError, messageOf, type Fault } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import { type KeyPath, type YamlFile } from '../files/yaml-file.ts';
import { pattern, type Data } from './native.ts';

/** Reads the values of another tool's file, and gathers what is wrong or worth saying, with its line. */
export class ForeignFile {
  readonly notes: Fault[] = [];
  private readonly faults: Fault[] = [];

  constructor(
    readonly yaml: YamlFile,
    private readonly title = 'The file',
  ) {}

  note(at: KeyPath, message: string): void {
    this.notes.push({ file: this.yaml.path, line: this.yaml.lineOf(at), message });
  }

  fault(at: KeyPath, message: string): void {
    this.faults.push({ file: this.yaml.path, line: this.yaml.lineOf(at), message });
  }

  throwIfFaulty(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }

  value(at: KeyPath): unknown {
    let value = this.yaml.value;
    for (const key of at) {
      if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
      value = (value as Data)[key];
    }
    return value;
  }

  has(at: KeyPath): boolean {
    return (this.value(at) ?? null) !== null;
  }

  /** The keys of a map, in the file's order. */
  keys(at: KeyPath): string[] {
    if (isRecord(this.value(at))) return this.yaml.keysOf(at);
    if (this.has(at)) this.fault(at, `${this.nameOf(at)} must be a map of "key: value" lines.`);
    return [];
  }

  /** Where the entries of a list are. A lone value counts as a list of one. */
  entries(at: KeyPath): KeyPath[] {
    const value = this.value(at);
    if (Array.isArray(value)) return value.map((_, index) => [...at, index]);
    return this.has(at) ? [at] : [];
  }

  optionalText(at: KeyPath): string | undefined {
    return this.has(at) ? this.text(at) : undefined;
  }

  text(at: KeyPath): string {
    const value = this.value(at);
    if (typeof value === 'string') return value;
    if (typeof value === 'number' || typeof value === 'boolean')
      return this.yaml.sourceOf(at) ?? String(value);
    this.fault(
      at,
      this.has(at)
        ? `${this.nameOf(at)} must be text. Put it in quotes.`
        : `${this.nameOf(at)} needs a value.`,
    );
    return '';
  }

  texts(at: KeyPath): string[] {
    return this.entries(at).map((entry) => this.text(entry));
  }

  /** A whole number, 0 or more. */
  count(at: KeyPath): number | undefined {
    const value = this.value(at);
    if (!this.has(at)) return undefined;
    if (typeof value !== 'object' && /^\d+$/.test(String(value).trim())) return Number(value);
    this.fault(at, `${this.nameOf(at)} must be a whole number, 0 or more.`);
    return undefined;
  }

  /** The native pattern for a regular expression that is written at `at`. */
  pattern(at: KeyPath, source = this.text(at), flags = ''): string {
    try {
      return pattern(source, flags);
    } catch (error) {
      this.fault(at, `${messageOf(error)}. Put a \\ before a character that stands for itself.`);
      return '';
    }
  }

  noteUnknownKeys(at: KeyPath, known: readonly string[], tool: string): void {
    for (const key of this.keys(at).filter((name) => !known.includes(name)))
      this.note([...at, key], `"${key}" is left out: ${tool} does not read it either.`);
  }

  private nameOf(at: KeyPath): string {
    const key = at.findLast((part) => typeof part === 'string');
    const name = key === undefined ? this.title : `"${key}"`;
    return typeof at.at(-1) === 'number'
      ? `An entry of ${key === undefined ? name.toLowerCase() : name}`
      : name;
  }
}
