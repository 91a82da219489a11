import { isDeepStrictEqual } from 'node:util';
import { InputError, type Fault } from '../../files/fault.ts';
import { parseYaml } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import type { Target } from '../native.ts';

export interface Input {
  /** Undefined if only a run can tell. */
  value: string | undefined;
  line: number;
  /** The line of the value's first character, unless it comes from elsewhere or is folded. */
  firstLine?: number;
}

export interface StepFacts {
  file: string;
  /** Absent where no workflow was found, and the tool's defaults stand in. */
  line?: number;
  /** `owner/repo` or `owner/repo/folder`. */
  action: string;
  major?: number;
  /** What the workflow's events are about. */
  target: Target;
  inputs: ReadonlyMap<string, Input>;
  /** The `template-path` of the job's form parser. */
  parsedForm?: string;
  notes: Fault[];
}

/** One use of an action in a workflow. It remembers which inputs were read, so that none is dropped unsaid. */
export class Step {
  private readonly read = new Set<string>();
  private readonly ownNotes: Fault[] = [];
  private readonly documents: ForeignFile[] = [];

  constructor(readonly facts: StepFacts) {}

  static assumed(file: string): Step {
    return new Step({ file, action: '', target: 'both', inputs: new Map(), notes: [] });
  }

  get isAssumed(): boolean {
    return this.facts.line === undefined;
  }

  isSameAs(other: Step): boolean {
    return isDeepStrictEqual(this.facts, other.facts);
  }

  /** Whether the input is there at all. For secrets, whose value is never needed. */
  has(name: string): boolean {
    this.read.add(name);
    return this.facts.inputs.has(name);
  }

  input(name: string): string | undefined {
    const value = this.facts.inputs.get(name)?.value;
    if (this.has(name) && value === undefined)
      this.note(`"${name}" is only known when the workflow runs, so its default is assumed.`, name);
    return value?.trim();
  }

  flag(name: string): boolean | undefined {
    const value = this.input(name);
    if (!value) return undefined;
    if (/^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
    throw this.error(`"${name}" is "${value}". Write true or false.`, name);
  }

  number(name: string): number | undefined {
    const value = this.input(name);
    if (!value) return undefined;
    if (Number(value) >= 0 && Number.isFinite(Number(value))) return Number(value);
    throw this.error(`"${name}" is "${value}". Write a number, 0 or more.`, name);
  }

  /** An input that holds YAML or JSON. A missing one is an empty document. */
  document(name: string): ForeignFile {
    const input = this.facts.inputs.get(name);
    if (this.has(name) && input?.value === undefined)
      throw this.error(
        `"${name}" is only known when the workflow runs. Write its value out, or in "env".`,
        name,
      );
    const lineOf = (inner = 1) => (input?.firstLine ? input.firstLine + inner - 1 : (input?.line ?? 1));
    try {
      const yaml = parseYaml(
        { path: this.facts.file, text: input?.value ?? '' },
        { allowDuplicateKeys: true },
      );
      const document = new ForeignFile({ ...yaml, lineOf: (at) => lineOf(yaml.lineOf(at)) }, `"${name}"`);
      this.documents.push(document);
      return document;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.faults.map((fault) => ({
          ...fault,
          line: lineOf(fault.line),
          message: `In "${name}": ${fault.message}`,
        })),
      );
    }
  }

  note(message: string, input?: string): void {
    this.ownNotes.push(this.at(message, input));
  }

  error(message: string, input?: string): InputError {
    return new InputError(this.at(message, input));
  }

  /** Throws for a fault in an input's document. Otherwise gives all that there is to say about the step. */
  finish(): Fault[] {
    for (const document of this.documents) document.throwIfFaulty();
    const unread = [...this.facts.inputs.keys()].filter(
      (name) => !this.read.has(name) && !/token$/.test(name),
    );
    return [
      ...this.facts.notes,
      ...this.ownNotes,
      ...this.documents.flatMap((document) => document.notes),
      ...unread.map((name) => this.at(`The input "${name}" has no counterpart and is left out.`, name)),
    ];
  }

  private at(message: string, input = ''): Fault {
    return { file: this.facts.file, line: this.facts.inputs.get(input)?.line ?? this.facts.line, message };
  }
}
