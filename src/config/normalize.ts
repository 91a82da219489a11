import generated from '#config-validator';
import { isRecord, type KeyPath, type YamlFile } from '../files/yaml-file.ts';
import { sameName } from '../text/names.ts';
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
export function normalize(file: YamlFile, origins: Origins): unknown {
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
      read(item, entry, paths[index] ?? at),
    );
    paths.forEach((path, index) => origins.set(list, index, { file: file.path, line: file.lineOf(path) }));
    return list;
  }

  function readMap(value: Record<string, unknown>, schema: Schema | undefined, at: KeyPath): unknown {
    const known = Object.keys(schema?.properties ?? {});
    const entries = Object.entries(value).map(([written, inner]) => {
      const key =
        known.find((name) => sameName(name, written) && !Object.hasOwn(value, name)) ?? written.trim();
      const innerSchema = known.includes(key)
        ? schema?.properties?.[key]
        : schema?.additionalProperties || undefined;
      return { key, written, inner: read(inner, innerSchema, [...at, written]) };
    });
    const map = Object.fromEntries(entries.map(({ key, inner }) => [key, inner]));
    for (const { key, written } of entries)
      origins.set(map, key, { file: file.path, line: file.lineOf([...at, written]) });
    return map;
  }

  return read(file.value ?? {}, ROOT, []);
}

function readScalar(value: unknown, written: string, branches: Schema[]): unknown {
  const accepts = (...types: string[]) =>
    branches.some(({ type }) => type !== undefined && types.includes(type));
  const word = written.trim().toLowerCase();
  const meant = (option: unknown) => sameName(String(option), word) || option === FLAGS.get(word);
  const option = branches
    .flatMap((branch) => branch.enum ?? ('const' in branch ? [branch.const] : []))
    .find(meant);
  if (option !== undefined) return option;
  if (typeof value === 'boolean' && accepts('boolean')) return value;
  if (typeof value === 'number' && accepts('number', 'integer')) return value;
  if (accepts('string')) return written.trim();
  if (accepts('boolean')) return FLAGS.get(word) ?? value;
  return accepts('number', 'integer') && /^-?\d+(\.\d+)?$/.test(word) ? Number(word) : value;
}
