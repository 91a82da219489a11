import { InputError } from '../../files/fault.ts';
import type { TextFile } from '../../files/file-tree.ts';

const LONGEST_PROSE = 100_000;

/** The config of a repository that has a prompt file and no config of its own. Closing needs a real one. */
export function impliedConfig(prompt: TextFile, labeler: TextFile | null): TextFile {
  const policy = { allow: { labels: ['*'], comment: true, title: true } };
  return { path: prompt.path, text: JSON.stringify({ extends: labeler ? [labeler.path] : [], policy }) };
}

export function checkedProse({ path, text }: TextFile): string {
  const refuse = (message: string) => new InputError({ file: path, line: 1, message });
  if (text.trim() === '') throw refuse('The policy is empty. Describe in it how items are to be triaged.');
  if (text.length > LONGEST_PROSE)
    throw refuse('The policy is over 100,000 characters, and is sent with every item. Shorten it.');
  return text;
}
