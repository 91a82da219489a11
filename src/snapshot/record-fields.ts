import { normalizeText } from '../files/decode.ts';
import { InputError } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import type { CloseReason, Time } from '../item/item.ts';
import { parseTime } from '../text/time.ts';

/** Typed reads of one JSON object. Each takes the key's spellings; an absent or null key gives undefined. */
export class RecordFields {
  readonly #record: Record<string, unknown>;
  readonly #path: string;
  /** Keys with a capital first or stray spaces, in lower case. */
  readonly #odd: Map<string, unknown> | undefined;

  constructor(record: Record<string, unknown>, path = '') {
    this.#record = record;
    this.#path = path;
    for (const key in record)
      if (/^[A-Z\s]|\s$/.test(key)) (this.#odd ??= new Map()).set(key.trim().toLowerCase(), record[key]);
  }

  raw(key: string): unknown {
    return this.#record[key] ?? this.#odd?.get(key.toLowerCase()) ?? undefined;
  }

  text(...keys: string[]): string | undefined {
    return this.#read(keys, 'text', (value) =>
      typeof value === 'string' ? normalizeText(value) : undefined,
    );
  }

  flag(...keys: string[]): boolean | undefined {
    return this.#read(keys, 'true or false', (value) => (typeof value === 'boolean' ? value : undefined));
  }

  count(...keys: string[]): number | undefined {
    return this.#read(keys, 'a whole number', (value) =>
      typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 ? value : undefined,
    );
  }

  time(...keys: string[]): Time | undefined {
    const time = this.#read(keys, 'a time such as 2026-01-31T12:00:00Z', (value) =>
      typeof value === 'string' ? parseTime(value) : undefined,
    );
    // gh prints the year 1 for a time that is not set.
    return time !== undefined && time < 0 ? undefined : time;
  }

  object(...keys: string[]): RecordFields | undefined {
    return this.#read(keys, 'an object', (value, path) =>
      isRecord(value) ? new RecordFields(value, `${path}.`) : undefined,
    );
  }

  objects(...keys: string[]): RecordFields[] | undefined {
    return this.#read(keys, 'a list of objects', (value, path) => {
      const list = listOf(value);
      if (!list?.every(isRecord)) return undefined;
      return list.map((entry, index) => new RecordFields(entry, `${path}[${index}].`));
    });
  }

  /** Text, or an object that has the text under one of `inner`. */
  name(keys: string[], inner: string[]): string | undefined {
    return this.#read(keys, `text, or an object with "${inner[0]}"`, (value) => nameOf(value, inner));
  }

  names(keys: string[], inner: string[]): string[] | undefined {
    return this.#read(keys, `a list of text, or of objects with "${inner[0]}"`, (value) => {
      const names = listOf(value)?.map((entry) => nameOf(entry, inner));
      return names?.every((name) => name !== undefined) ? names : undefined;
    });
  }

  /** One of `choices`, whatever its case and with `_` for `-`. */
  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice | undefined {
    return this.#read([key], choices.join(' or '), (value) =>
      choices.find((choice) => typeof value === 'string' && choice === spelling(value)),
    );
  }

  /** As REST spells it: an app ends in `[bot]`. Null for a deleted account. */
  login(...keys: string[]): string | null {
    const account = keys.map((key) => this.raw(key)).find((value) => value !== undefined);
    if (isRecord(account) && !new RecordFields(account).raw('login')) return null;
    const login = this.name(keys, ['login']);
    if (!login) return null;
    if (login.startsWith('app/')) return login === 'app/' ? null : `${login.slice(4)}[bot]`;
    return isRecord(account) && account.__typename === 'Bot' && !login.endsWith('[bot]')
      ? `${login}[bot]`
      : login;
  }

  association(): string | undefined {
    return this.text('author_association', 'authorAssociation')?.trim().toUpperCase();
  }

  closeReason(): CloseReason | null {
    const reason = spelling(this.text('state_reason', 'stateReason') ?? '');
    return reason === 'completed' || reason === 'not-planned' || reason === 'duplicate' ? reason : null;
  }

  missing(key: string): never {
    throw new InputError(`"${this.#path}${key}" is missing.`);
  }

  #read<Value>(
    keys: string[],
    expected: string,
    convert: (value: unknown, path: string) => Value | undefined,
  ): Value | undefined {
    const key = keys.find((candidate) => this.raw(candidate) !== undefined);
    if (key === undefined) return undefined;
    const value = convert(this.raw(key), this.#path + key);
    if (value !== undefined) return value;
    throw new InputError(`"${this.#path}${key}" must be ${expected}, not ${describe(this.raw(key))}.`);
  }
}

export const spelling = (text: string) => text.trim().toLowerCase().replaceAll('_', '-');

export function describe(value: unknown): string {
  if (Array.isArray(value)) return 'this list';
  return isRecord(value) ? 'this object' : String(JSON.stringify(value)).slice(0, 60);
}

function listOf(value: unknown): unknown[] | undefined {
  const list = isRecord(value) ? value.nodes : value;
  return Array.isArray(list) ? list : undefined;
}

function nameOf(value: unknown, inner: string[]): string | undefined {
  const name = isRecord(value)
    ? inner
        .map((key) => value[key] ?? new RecordFields(value).raw(key))
        .find((entry) => typeof entry === 'string')
    : value;
  return typeof name === 'string' ? normalizeText(name) : undefined;
}
