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
  readFolder(path: string): Promise<TextFile[]>;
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
