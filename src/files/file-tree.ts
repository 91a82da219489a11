import { InputError } from './fault.ts';

export interface TextFile {
  /** From the repository's root, as it is really spelled. */
  path: string;
  text: string;
}

/** A repository's files at one commit, or a folder on disk. Text has been through `decodeText`. */
export interface FileTree {
  /** For messages: "the workspace", "o/r at main". */
  readonly description: string;
  /** Null if there is no such file. Other letter case, and `.yaml` for `.yml` or the reverse, are found too. */
  read(path: string): Promise<TextFile | null>;
  /** The text files directly in a folder, by name. Empty if there is no such folder. */
  readFolder(path: string, unreadable?: Unreadable): Promise<TextFile[]>;
}

/** Gets the error of one file of a folder, which is then left out. Without it, the error is thrown. */
export type Unreadable = (error: unknown) => void;

export const MAX_FILE_BYTES = 2 ** 20;

export const tooLarge = (file: string) =>
  new InputError({ file, message: 'The file is over the limit of 1 MiB. Shorten it, or split it.' });

/** What `readFolder` gives, from a folder's entries. */
export async function readEach<Entry extends { name: string }>(
  entries: Entry[],
  read: (entry: Entry) => Promise<TextFile | null>,
  unreadable?: Unreadable,
): Promise<TextFile[]> {
  const files = entries
    .filter(({ name }) => /\.(ya?ml|md|json|txt|prompt)$/i.test(name))
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .map((entry) => read(entry).catch(unreadable));
  return (await Promise.all(files)).flatMap((file) => file ?? []);
}

const spelling = (name: string) =>
  name
    .normalize('NFC')
    .toLowerCase()
    .replace(/\.yaml$/, '.yml');

/** The entry of a folder that a user means by `wanted`. */
export function findEntry(entries: readonly string[], wanted: string): string | undefined {
  return entries.includes(wanted) ? wanted : entries.find((entry) => spelling(entry) === spelling(wanted));
}
