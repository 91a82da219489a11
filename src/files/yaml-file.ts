import { isAlias, isMap, isScalar, isSeq, type Node } from 'yaml';
import { InputError, type Fault } from './fault.ts';
import { isRecord } from './is-record.ts';
import type { TextFile } from './file-tree.ts';
import { MAX_FAULTS, mustBeQuoted, slipIn } from './yaml-faults.ts';
import { MAX_DEPTH, readSyntax, type Syntax } from './yaml-syntax.ts';

export type KeyPath = readonly (string | number)[];

export interface YamlFile {
  path: string;
  /** Plain data. Keys are text as written (`3.10`, `No`); an empty file is null. */
  value: unknown;
  /** The line of the key or entry, or of its nearest ancestor. */
  lineOf(at: KeyPath): number;
  /** How a scalar that YAML read as a number, boolean or null was written: `3.10`, `000000`. */
  sourceOf(at: KeyPath): string | undefined;
  /** A map's keys in the file's order, which an object loses for keys such as `18`. */
  keysOf(at: KeyPath): string[];
  /** Why the key or value is surely not what was meant, though it is valid YAML. */
  slipAt?(at: KeyPath): string | undefined;
}

export interface YamlOptions {
  /** Keep numbers and booleans as the text that was written. */
  scalarsAsText?: boolean;
  /** Let the last of two equal keys win, as some other tools do. */
  allowDuplicateKeys?: boolean;
  /** For a format whose keys are all its own words. */
  lowerCaseKeys?: boolean;
}

const MAX_VALUES = 200_000;
const MAX_CHARACTERS = 4_000_000;

interface Place {
  offset: number;
  source?: string;
  slip?: string;
  children?: Map<string, Place>;
}

/** The one way in for YAML and JSON that people write. Throws an `InputError` that lists every fault. */
export function parseYaml({ path, text }: TextFile, options: YamlOptions = {}): YamlFile {
  const syntax = readSyntax(text);
  const lineAt = (offset: number) => Math.max(1, syntax.lines.linePos(offset).line);
  const faults: Fault[] = [];
  const report = (offset: number, message: string) => {
    const line = lineAt(offset);
    if (faults.length < MAX_FAULTS && !faults.some((fault) => fault.line === line))
      faults.push({ file: path, line, message });
  };
  for (const { offset, message } of syntax.causes) report(offset, message);
  const root: Place = { offset: 0 };
  const value = faults.length > 0 ? null : toData(syntax, root, options, report);
  if (faults.length > 0) throw new InputError(faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));

  function descend(at: KeyPath): { place: Place; exact: boolean } {
    let place = root;
    for (const key of at) {
      const child = place.children?.get(String(key));
      if (!child) return { place, exact: false };
      place = child;
    }
    return { place, exact: true };
  }
  const exactly = (at: KeyPath) => (descend(at).exact ? descend(at).place : undefined);
  return {
    path,
    value,
    lineOf: (at) => lineAt(descend(at).place.offset),
    sourceOf: (at) => exactly(at)?.source,
    keysOf: (at) => [...(exactly(at)?.children?.keys() ?? [])],
    slipAt: (at) => exactly(at)?.slip,
  };
}

function toData(
  { contents, text }: Syntax,
  root: Place,
  options: YamlOptions,
  report: (offset: number, message: string) => void,
): unknown {
  const anchors = new Map<string, Node>();
  let values = 0;
  let characters = 0;
  let tooMuch = false;

  function exceeded(depth: number): string | undefined {
    if (depth > MAX_DEPTH) return `is nested over ${MAX_DEPTH} deep`;
    if (++values > MAX_VALUES) return `expands to over ${MAX_VALUES} values`;
    return characters > MAX_CHARACTERS ? `expands to over ${MAX_CHARACTERS} characters` : undefined;
  }

  function read(node: unknown, place: Place, depth: number, throughAlias: boolean): unknown {
    if (tooMuch) return null;
    const limit = exceeded(depth);
    if (limit) {
      tooMuch = true;
      report(place.offset, `The file ${limit}, aliases included. Make it simpler.`);
      return null;
    }
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) return read(target, place, depth, true);
      report(
        node.range?.[0] ?? place.offset,
        `There is no anchor &${node.source}. ${mustBeQuoted(`*${node.source}`)}`,
      );
      return null;
    }
    if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null;
    if (node.anchor && !throughAlias) anchors.set(node.anchor, node);
    if (isScalar(node)) {
      characters += node.source?.length ?? 0;
      place.slip ??= slipIn(node, text);
      if (typeof node.value === 'string') return node.value;
      place.source = node.source;
      // A tag or a %YAML 1.1 line can make a date or bytes of it.
      const asText = options.scalarsAsText || !['number', 'boolean'].includes(typeof node.value);
      return asText && node.value !== null ? node.source : node.value;
    }
    const children = (place.children = new Map<string, Place>());
    const offsetOf = (child: unknown) => (child as Node | null)?.range?.[0] ?? place.offset;
    if (isSeq(node)) {
      return node.items.map((entry, index) => {
        const child: Place = { offset: offsetOf(entry) };
        children.set(String(index), child);
        return read(entry, child, depth + 1, throughAlias);
      });
    }
    const entries = new Map<string, unknown>();
    const written = new Set<string>();
    for (const pair of node.items) {
      if (tooMuch) break;
      const keyPlace: Place = { offset: offsetOf(pair.key) };
      const keyValue = read(pair.key, keyPlace, depth + 1, throughAlias);
      if (typeof keyValue === 'object' && keyValue !== null) {
        report(keyPlace.offset, 'YAML reads a leading { or [ as a map or a list. Put the text in quotes.');
      }
      const spelled = keyPlace.source ?? String(keyValue);
      const key = options.lowerCaseKeys ? spelled.toLowerCase() : spelled;
      const child: Place = { offset: keyPlace.offset, slip: keyPlace.slip };
      const value = read(pair.value, child, depth + 1, throughAlias);
      if (key === '<<' && [value].flat().every(isRecord)) {
        [value].flat().forEach((merged, index) => {
          const places = Array.isArray(value) ? child.children?.get(String(index))?.children : child.children;
          for (const [name, mergedPlace] of places ?? []) {
            if (entries.has(name)) continue;
            entries.set(name, (merged as Record<string, unknown>)[name]);
            children.set(name, mergedPlace);
          }
        });
        continue;
      }
      if (written.has(key) && !options.allowDuplicateKeys)
        report(child.offset, `"${key}" is given twice. Join the two, or remove one.`);
      written.add(key);
      entries.set(key, value);
      children.set(key, child);
    }
    return Object.fromEntries(entries);
  }

  return read(contents, root, 0, false);
}
