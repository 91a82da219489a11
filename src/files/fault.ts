/** Something that the user has to mend, with where it is and what to write instead. */
export interface Fault {
  file?: string;
  line?: number;
  message: string;
}

export function formatFault({ file, line, message }: Fault): string {
  return file === undefined ? message : `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}

/** Bad usage, config or input. It stops a run before any write, and the command line exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
  readonly faults: Fault[];

  constructor(faults: Fault[] | Fault | string) {
    const list = typeof faults === 'string' ? [{ message: faults }] : [faults].flat();
    super(list.map(formatFault).join('\n'));
    this.faults = list;
  }
}

/** Duck-typed, because errors from another realm fail `instanceof`. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}
