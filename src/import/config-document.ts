import { isDeepStrictEqual } from 'node:util';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  Scalar,
  visit,
  YAMLMap,
  YAMLSeq,
  type Document,
  type Node,
  type ScalarTag,
} from 'yaml';
import { InputError } from '../files/fault.ts';
import type { TextFile } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml } from '../files/yaml-file.ts';
import type { Data } from './native.ts';

const WIDTH = 90;

/** A number of the existing file. Printed from its value, the colour 000000 would become 0. */
class WrittenNumber {
  constructor(readonly source: string) {}
}

const WRITTEN_NUMBER: ScalarTag = {
  tag: '!written-number',
  default: true,
  identify: (value) => value instanceof WrittenNumber,
  resolve: (source) => source,
  stringify: ({ value }) => (value as WrittenNumber).source,
};

/** A config that is being added to. What it held before keeps its comments, order and quotes. */
export class ConfigDocument {
  private readonly document: Document;
  private readonly root: YAMLMap;

  constructor(existing: TextFile | null) {
    const value = existing && parseYaml(existing).value;
    if (value !== null && !isRecord(value))
      throw new InputError({
        file: existing?.path,
        line: 1,
        message: 'The config must be a map of "key: value" lines.',
      });
    this.document = parseDocument(existing?.text ?? '', { customTags: [WRITTEN_NUMBER], uniqueKeys: false });
    visit(this.document, {
      Scalar(_, node) {
        if (typeof node.value === 'number' && !node.tag) node.value = new WrittenNumber(node.source ?? '');
      },
    });
    const { contents } = this.document;
    this.root = isMap(contents) ? contents : new YAMLMap();
    if (value === null) {
      // A file of comments alone: they stay at the top.
      const comments = existing?.text.match(/(?<=^ *#).*/gm)?.join('\n');
      Object.assign(this.document, { contents: this.root, comment: null, commentBefore: comments ?? null });
      this.root.set(new Scalar('version'), 1);
    }
  }

  get data(): Data {
    return parseYaml({ path: '', text: this.toString() }).value as Data;
  }

  /** Sets a key that is missing or empty. Every key before the last must hold a map. */
  set(path: string[], value: unknown, comment?: string): void {
    const parent = this.mapAt(path.slice(0, -1));
    const name = path.at(-1) ?? '';
    const pair = pairOf(parent, name);
    const node = this.nodeOf(value);
    if (pair) {
      if (isNode(pair.value)) node.commentBefore = commentsOf(pair.value);
      pair.value = node;
      return;
    }
    const key = new Scalar(name);
    Object.assign(key, { spaceBefore: path.length === 1, commentBefore: comment && ` ${comment}` });
    parent.add(this.document.createPair(key, node));
  }

  /** Puts entries into the list at `path`, which may so far be one value that stands alone. */
  insert(path: string[], index: number, entries: unknown[], comment?: string): void {
    const parent = this.mapAt(path.slice(0, -1));
    if (!pairOf(parent, path.at(-1) ?? '')) this.set(path, []);
    const pair = pairOf(parent, path.at(-1) ?? '');
    if (!pair) return;
    const old = this.detached(pair.value);
    const list = isSeq(old) ? old : new YAMLSeq();
    if (isScalar(old) && old.value === null) list.commentBefore = commentsOf(old);
    else if (isNode(old) && !isSeq(old)) list.add(old);
    const nodes = entries.map((entry) => this.nodeOf(entry));
    if (nodes[0] && comment)
      Object.assign(nodes[0], { commentBefore: ` ${comment}`, spaceBefore: index > 0 });
    list.items.splice(index, 0, ...nodes);
    list.flow = list.items.every(isScalar);
    pair.value = list;
  }

  toString(): string {
    return this.document.toString({ lineWidth: 0, flowCollectionPadding: false, singleQuote: true });
  }

  private mapAt(path: string[]): YAMLMap {
    return path.reduce((map, name) => {
      const pair = pairOf(map, name);
      const inner = pair && (pair.value = this.detached(pair.value));
      if (!isMap(inner))
        throw new InputError(
          `"${path.join('.')}" in the config comes from a "<<" key. Write it out, and import again.`,
        );
      inner.flow &&= inner.items.length > 0;
      return inner;
    }, this.root);
  }

  /** An alias is written out before it is added to, so that its anchor's other users stay as they are. */
  private detached(node: unknown): unknown {
    const copy = isAlias(node) ? (node.resolve(this.document)?.clone() as Node | undefined) : undefined;
    if (!copy || !isAlias(node)) return node;
    return Object.assign(copy, { anchor: undefined, comment: node.comment });
  }

  private nodeOf(value: unknown): Node {
    const node = this.document.createNode(value, { aliasDuplicateObjects: false }) as Node;
    visit(node, {
      Seq(_, list) {
        list.flow = list.items.every(isScalar) && list.items.join(', ').length < WIDTH;
      },
    });
    return node;
  }
}

const commentsOf = ({ commentBefore, comment }: Node) =>
  [commentBefore, comment].filter(Boolean).join('\n') || null;

function pairOf(map: YAMLMap, name: string) {
  return map.items.find(({ key }) => isScalar(key) && (key.source ?? String(key.value)) === name);
}

export const isSame = (left: unknown, right: unknown) =>
  isDeepStrictEqual(JSON.parse(JSON.stringify([left])), JSON.parse(JSON.stringify([right])));
