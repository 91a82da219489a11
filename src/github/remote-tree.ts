import { posix } from 'node:path';
import { decodeText, normalizeText } from '../files/decode.ts';
import { InputError } from '../files/fault.ts';
import {
  findEntry,
  MAX_FILE_BYTES,
  readEach,
  tooLarge,
  type FileTree,
  type TextFile,
  type Unreadable,
} from '../files/file-tree.ts';
import { literal, type Graph } from './graph.ts';
import { Memory } from '../source/memory.ts';

interface Blob {
  text: string | null;
  byteSize: number;
  isTruncated: boolean;
}

interface Entry {
  name: string;
  type: string;
  mode: number;
  /** Only where the folder was read with its files. */
  object?: Blob | null;
}

export const READ_CONTENTS = '`contents: read`';
const BLOB = '... on Blob { text byteSize isTruncated }';
const SYMBOLIC_LINK = 0o120000;

/** A repository's files at one ref. A path and the folders above it are asked for together. */
export class RemoteTree implements FileTree {
  readonly description: string;
  private readonly listings = new Memory<Entry[] | undefined>();
  private readonly wholeFolders = new Memory<Entry[] | undefined>();
  private readonly blobs = new Memory<Blob | null>();
  private readonly downloads = new Memory<string | undefined>();

  constructor(
    private readonly graph: Graph,
    private readonly ref: string | undefined,
  ) {
    this.description = `${graph.name} at ${ref ?? 'its default branch'}`;
  }

  /** Asks now for all that later reads of these paths will need. */
  expect(files: string[], folders: string[]): void {
    const filePaths = files.flatMap((path) => inside(path) ?? []);
    // `.github` is small, and reading it whole finds its files under any spelling.
    if (filePaths.some((path) => parentOf(path) === '.github')) void this.wholeFolder('.github');
    for (const path of folders.flatMap((folder) => inside(folder) ?? [])) this.askFolder(path);
    for (const path of filePaths) this.askFile(path);
  }

  async read(wanted: string): Promise<TextFile | null> {
    const path = inside(wanted);
    if (!path) return null;
    this.askFile(path);
    const found = await this.locate(path);
    return found?.entry.type === 'blob' ? this.fileAt(found.path, found.entry) : null;
  }

  async readFolder(wanted: string, unreadable?: Unreadable): Promise<TextFile[]> {
    const path = inside(wanted);
    if (path === undefined) return [];
    this.askFolder(path);
    const folder = path === '' ? '' : (await this.locate(path))?.path;
    if (folder === undefined) return [];
    const blobs = ((await this.wholeFolder(folder)) ?? []).filter(({ type }) => type === 'blob');
    return readEach(blobs, (entry) => this.fileAt(posix.join(folder, entry.name), entry), unreadable);
  }

  private askFile(path: string): void {
    this.askAncestors(path);
    if (this.wholeFolders.peek(parentOf(path))) return;
    for (const spelling of likelySpellings(path)) void this.blob(spelling);
  }

  private askFolder(path: string): void {
    this.askAncestors(path);
    void this.wholeFolder(path);
  }

  private askAncestors(path: string): void {
    for (let folder = path; folder !== '';) void this.listing((folder = parentOf(folder)));
  }

  private async locate(path: string): Promise<{ path: string; entry: Entry } | undefined> {
    const parent = parentOf(path) === '' ? '' : (await this.locate(parentOf(path)))?.path;
    if (parent === undefined) return undefined;
    const entries = await this.listing(parent);
    if (!entries && parent === '' && this.ref !== undefined)
      throw new InputError(`${this.graph.name} has no branch, tag or commit "${this.ref}".`);
    const name = findEntry(entries?.map((entry) => entry.name) ?? [], posix.basename(path));
    const entry = entries?.find((candidate) => candidate.name === name);
    return entry && { path: posix.join(parent, entry.name), entry };
  }

  private async fileAt(path: string, entry: Entry): Promise<TextFile | null> {
    const blob = entry.object ?? (await this.blob(path));
    if (!blob) return null;
    if (blob.byteSize > MAX_FILE_BYTES) throw tooLarge(path);
    // GraphQL guesses at anything but UTF-8, and gives a link's target as its text.
    const { text, byteSize, isTruncated } = blob;
    const isExact =
      text !== null && !isTruncated && Buffer.byteLength(text) === byteSize && !/[\0\uFFFD]/.test(text);
    if (isExact && entry.mode !== SYMBOLIC_LINK) return { path, text: normalizeText(text) };
    const downloaded = await this.downloads.get(path, () => this.download(path));
    return downloaded === undefined ? null : { path, text: downloaded };
  }

  private async download(path: string): Promise<string | undefined> {
    const query = this.ref === undefined ? '' : `?ref=${encodeURIComponent(this.ref)}`;
    const file = await this.graph.transport.get<{ content?: string; size: number }>(
      `${this.graph.restPath}/contents/${path.split('/').map(encodeURIComponent).join('/')}${query}`,
      READ_CONTENTS,
    );
    if (file?.content === undefined) return undefined;
    if (file.content === '' && file.size > 0) throw tooLarge(path);
    return decodeText(Buffer.from(file.content, 'base64'), path);
  }

  private listing(path: string): Promise<Entry[] | undefined> {
    return this.wholeFolders.peek(path) ?? this.listings.get(path, () => this.entries(path, ''));
  }

  private wholeFolder(path: string): Promise<Entry[] | undefined> {
    return this.wholeFolders.get(path, () => this.entries(path, `object { ${BLOB} }`));
  }

  private async entries(path: string, more: string): Promise<Entry[] | undefined> {
    const selection = `... on Tree { entries { name type mode ${more} } }`;
    return (await this.object<{ entries?: Entry[] }>(path, selection))?.entries;
  }

  private blob(path: string): Promise<Blob | null> {
    return this.blobs.get(path, () => this.object(path, BLOB));
  }

  private object<Value>(path: string, selection: string): Promise<Value | null> {
    const field = `object(expression: ${literal(`${this.ref ?? 'HEAD'}:${path}`)}) { ${selection} }`;
    return this.graph.read({ field }, READ_CONTENTS);
  }
}

const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** The path from the root, which is ''. Undefined if it leads out of the repository. */
function inside(path: string): string | undefined {
  const parts = posix
    .normalize(path.replaceAll('\\', '/'))
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  return parts[0] === '..' ? undefined : parts.join('/');
}

/** Asking for these at once saves the second request that a folder's listing would lead to. */
function likelySpellings(path: string): Set<string> {
  const { dir, name, ext } = posix.parse(path);
  const others = {
    '.yml': [`${name}.yaml`],
    '.yaml': [`${name}.yml`],
    '.md': [`${name.toUpperCase()}.md`, `${name.toLowerCase()}.md`],
  }[ext];
  return new Set([path, ...(others ?? []).map((other) => posix.join(dir, other))]);
}
