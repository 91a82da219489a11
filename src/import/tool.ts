import type { Fault } from '../files/fault.ts';
import type { FileTree, TextFile } from '../files/file-tree.ts';
import type { Template } from '../forms/template.ts';
import type { Data } from './native.ts';
import type { Step } from './workflow/step.ts';

/** What is known about the repository, beside the tool's own file. */
export interface Surroundings {
  files: FileTree;
  /** The files that the command was given. */
  given: TextFile[];
  templates: Template[];
  /** The repository's owner, if known. */
  owner: string | undefined;
}

/** A tool's file, with every step that reads it. */
export interface Setup {
  /** Null if the tool has none, or it was not found. */
  file: TextFile | null;
  steps: [Step, ...Step[]];
}

export interface Conversion {
  /** Native config, as plain data. */
  config: Data;
  /** What differs or was left out. The steps keep their own. */
  notes?: Fault[];
  /** A file that the config names and the repository lacks. */
  companion?: TextFile;
}

/** One foreign format. */
export interface Tool {
  name: string;
  /** Matches what a workflow `uses`, without its version. */
  action: RegExp;
  /** Absent if the workflow's inputs are all that there is. */
  file?: {
    /** The input that names it, and where it is otherwise. */
    input?: string;
    path: string;
    /** True if the tool also works without it. */
    optional?: boolean;
    /** Tells it from the files of the tools that come later in the list. `data` is its YAML, if it is a map. */
    recognises(data: Data, file: TextFile): boolean;
  };
  /** True for an issue template that holds the tool's settings. */
  ownsTemplate?(file: TextFile): boolean;
  /** Throws an `InputError` that says why, if nothing can be carried over. */
  convert(setup: Setup, surroundings: Surroundings): Conversion | Promise<Conversion>;
}

/** For a tool whose file is not optional: the import has already refused a set-up without it. */
export function fileOf({ file }: Setup): TextFile {
  if (!file) throw new Error('A tool was converted without its file.');
  return file;
}

export const SYNC_DIFFERS =
  '"sync" takes off only the labels that the action put on, never those of a person.';
