import generated from '#config-validator';
import type { Fault } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import { type KeyPath, type YamlFile } from '../files/yaml-file.ts';
import { fold, sameName } from '../text/names.ts';
import type { Origins } from './origins.ts';

export interface Schema {
  $ref?: string;
  type?: string;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  definitions?: Record<string, Schema>;
  'x-list'?: boolean;
  'x-expected'?: string;
}

const ROOT: Schema = generated.schema;
const FLAGS = new Map(
  Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }),
);

/**
 * Reads a file's values as the schema means them: `3.10` as text where text is wanted, one value as a list, keys
 * and words in their own letter case. It records where each was written, and leaves what does not fit for the validator.
 */
export function normalize(file: YamlFile, origins: Origins, faults: Fault[]): unknown {
  const originOf = (at: KeyPath) => ({ file: file.path, line: file.lineOf(at) });

  function readAt(value: unknown, schema: Schema | undefined, at: KeyPath): unknown {
    const slip = file.slipAt?.(at);
    if (slip) faults.push({ ...originOf(at), message: slip });
    return read(value, schema, at);
  }

  function read(value: unknown, schema: Schema | undefined, at: KeyPath): unknown {
    if (schema?.$ref) return read(value, ROOT.definitions?.[schema.$ref.split('/').pop() ?? ''], at);
    if (schema?.['x-list']) return readList(value, schema.anyOf?.[1], at);
    const branches = schema?.anyOf ?? (schema ? [schema] : []);
    const branch = (type: string) => branches.find((candidate) => candidate.type === type);
    if (Array.isArray(value))
      return readList(
        value,
        (branch('array') ?? branches.find((list) => list['x-list'])?.anyOf?.[0])?.items,
        at,
      );
    if (isRecord(value)) return readMap(value, branch('object'), at);
    // "labels:" or "bug:" with nothing after it is empty. A feature, though, is only turned on by "{}".
    if (value === null)
      return schema?.type === 'object' &&
        (!schema.properties || at.length > 1 || sameName(String(at[0]), 'model'))
        ? {}
        : null;
    const list = branches.find((candidate) => candidate['x-list']);
    return list ? read(value, list, at) : readScalar(value, file.sourceOf(at) ?? String(value), branches);
  }

  function readList(value: unknown, entry: Schema | undefined, at: KeyPath): unknown {
    if (value === null) return at.length === 1 ? [] : null;
    const paths = Array.isArray(value) ? value.map((_, index) => [...at, index]) : [at];
    const list = (Array.isArray(value) ? value : [value]).map((item, index) =>
      (Array.isArray(value) ? readAt : read)(item, entry, paths[index] ?? at),
    );
    paths.forEach((path, index) => origins.set(list, index, originOf(path)));
    return list;
  }

  function readMap(value: Record<string, unknown>, schema: Schema | undefined, at: KeyPath): unknown {
    const known = Object.keys(schema?.properties ?? {});
    const spellings = new Map<string, string>();
    const entries = Object.entries(value).flatMap(([written, inner]) => {
      const name = trim(written);
      const key = known.find((candidate) => sameName(candidate, name)) ?? name;
      // Only in a regular expression does letter case tell two keys apart.
      const meaning = key.startsWith('/') ? key : fold(key);
      const earlier = spellings.get(meaning);
      if (earlier !== undefined) {
        const message = `"${written}" is defined twice: letter case and spaces do not tell it from "${earlier}". Join the two, or remove one.`;
        faults.push({ ...originOf([...at, written]), message });
        return [];
      }
      spellings.set(meaning, written);
      const innerSchema = known.includes(key)
        ? schema?.properties?.[key]
        : schema?.additionalProperties || undefined;
      return { key, written, inner: readAt(inner, innerSchema, [...at, written]) };
    });
    const map = Object.fromEntries(entries.map(({ key, inner }) => [key, inner]));
    for (const { key, written } of entries) origins.set(map, key, originOf([...at, written]));
    return map;
  }

  return read(file.value ?? {}, ROOT, []);
}

/** Also takes off the zero-width characters that come along when text is copied. */
const trim = (text: string) =>
  text
    .trim()
    .replace(/^[\u200b\u2060]|[\u200b\u2060]$/g, '')
    .trim();

function readScalar(value: unknown, written: string, branches: Schema[]): unknown {
  const accepts = (...types: string[]) =>
    branches.some(({ type }) => type !== undefined && types.includes(type));
  const word = trim(written).normalize('NFKC').toLowerCase();
  const meant = (option: unknown) => sameName(String(option), word) || option === FLAGS.get(word);
  const option = branches
    .flatMap((branch) => branch.enum ?? ('const' in branch ? [branch.const] : []))
    .find(meant);
  if (option !== undefined) return option;
  if (typeof value === 'boolean' && accepts('boolean')) return value;
  if (typeof value === 'number' && accepts('number', 'integer')) return value;
  if (accepts('string')) return trim(written);
  if (accepts('boolean')) return FLAGS.get(word) ?? value;
  return accepts('number', 'integer') && /^-?\d+(\.\d+)?$/.test(word) ? Number(word) : value;
}
