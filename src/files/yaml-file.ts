import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Document, type Node } from 'yaml';
import { InputError, type Fault } from './fault.ts';
import type { TextFile } from './file-tree.ts';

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
}

export interface YamlOptions {
  /** Keep numbers and booleans as the text that was written. */
  scalarsAsText?: boolean;
  /** Let the last of two equal keys win, as some other tools do. */
  allowDuplicateKeys?: boolean;
}

const MAX_DEPTH = 64;
const MAX_VALUES = 200_000;

interface Place {
  offset: number;
  source?: string;
  children?: Map<string, Place>;
}

/** The one way in for YAML and JSON that people write. Throws an `InputError` that lists every fault. */
export function parseYaml({ path, text }: TextFile, options: YamlOptions = {}): YamlFile {
  const lines = new LineCounter();
  const lineAt = (offset: number) => Math.max(1, lines.linePos(offset).line);
  const document = parseDocument(text, { lineCounter: lines, uniqueKeys: false, prettyErrors: false });
  const faults: Fault[] = [];
  const report = (offset: number, message: string) => {
    const line = lineAt(offset);
    if (!faults.some((fault) => fault.line === line)) faults.push({ file: path, line, message });
  };
  for (const { code, pos, message } of [...document.errors, ...document.warnings]) {
    report(pos[0], explain(code, message, text.slice(pos[0], pos[0] + 200).split('\n')[0] ?? ''));
  }
  const root: Place = { offset: 0 };
  const value = faults.length > 0 ? null : toData(document, root, options, report);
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
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function explain(code: string, message: string, found: string): string {
  const word = found.trim().split(/[\s,\]]/)[0] ?? '';
  if (code === 'TAB_AS_INDENT' || found.startsWith('\t'))
    return 'A tab is used as indentation. Indent with spaces.';
  if (code === 'MULTIPLE_DOCS') return 'The file holds more than one YAML document. Remove the second "---".';
  if (/^[!*@`%]/.test(word)) return mustBeQuoted(word);
  if (code === 'BLOCK_AS_IMPLICIT_KEY')
    return `${message}. Check the indentation, and quote a value that holds ": ".`;
  return `${message}. This is not valid YAML: check the indentation, quotes and brackets here.`;
}

const mustBeQuoted = (word: string) =>
  `YAML gives a leading ${word.charAt(0)} a meaning of its own. Put the value in quotes: "${word}".`;

function toData(
  document: Document,
  root: Place,
  options: YamlOptions,
  report: (offset: number, message: string) => void,
): unknown {
  const anchors = new Map<string, Node>();
  let values = 0;

  function read(node: unknown, place: Place, depth: number, throughAlias: boolean): unknown {
    if (++values > MAX_VALUES || depth > MAX_DEPTH) {
      if (values <= MAX_VALUES + 1) {
        const limit =
          depth > MAX_DEPTH ? `is nested over ${MAX_DEPTH} deep` : `expands to over ${MAX_VALUES} values`;
        report(place.offset, `The file ${limit}, aliases included. Make it simpler.`);
      }
      values = Infinity;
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
      if (typeof node.value === 'string') return node.value;
      place.source = node.source;
      return options.scalarsAsText && node.value !== null ? node.source : node.value;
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
      const keyPlace: Place = { offset: offsetOf(pair.key) };
      const keyValue = read(pair.key, keyPlace, depth + 1, throughAlias);
      if (typeof keyValue === 'object' && keyValue !== null) {
        report(keyPlace.offset, 'YAML reads a leading { or [ as a map or a list. Put the text in quotes.');
      }
      const key = keyPlace.source ?? String(keyValue);
      const child: Place = { offset: keyPlace.offset };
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

  return read(document.contents, root, 0, false);
}
