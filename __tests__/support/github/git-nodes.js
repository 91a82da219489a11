import { isUtf8 } from 'node:buffer';
import { connection, typed } from './connection.js';
import { commitOf } from './item-nodes.js';

const TRUNCATED_AT = 512_000;

/** `ref` is a commit, and `ref:path` a tree or a blob. */
export function gitObject(repository, expression) {
  const [ref, ...rest] = expression.split(':');
  const files = repository.filesAt(ref);
  if (!files) return null;
  return rest.length === 0 ? commitNode(repository, files) : objectAt(files, rest.join(':'));
}

function objectAt(files, path) {
  if (files.has(path)) return blobNode(files.get(path).bytes);
  const prefix = path === '' ? '' : `${path}/`;
  const inside = [...files.keys()].filter((each) => each.startsWith(prefix));
  if (inside.length === 0 && path !== '') return null;
  const names = new Set(inside.map((each) => each.slice(prefix.length).split('/')[0]));
  const entries = [...names].sort().map((name) => {
    const file = files.get(prefix + name);
    return {
      name,
      type: file ? 'blob' : 'tree',
      mode: !file ? 0o40000 : file.isLink ? 0o120000 : 0o100644,
      object: () => objectAt(files, prefix + name),
    };
  });
  return { __typename: 'Tree', entries };
}

function blobNode(bytes) {
  const isBinary = bytes.includes(0);
  // GitHub guesses the encoding of what is not UTF-8, and can guess wrong.
  const text = isBinary ? null : bytes.subarray(0, TRUNCATED_AT).toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  return {
    __typename: 'Blob',
    byteSize: bytes.length,
    isBinary,
    isTruncated: bytes.length > TRUNCATED_AT,
    text,
  };
}

function commitNode(repository, files) {
  const commit = (seed) => commitOf({ at: repository.clock.now, ...seed });
  return {
    __typename: 'Commit',
    history: (paging) => connection(repository.commits, paging, commit),
    blame({ path }) {
      const ranges = repository.blame[path] ?? (files.has(path) ? [] : undefined);
      if (!ranges) return typed('NOT_FOUND', `Could not resolve file for path '${path}'.`);
      return {
        ranges: ranges.map(({ from, to, ...seed }) => ({
          startingLine: from,
          endingLine: to,
          commit: commit(seed),
        })),
      };
    },
  };
}
