import { fold } from '../text/names.ts';
import { boxOf } from './markdown-lines.ts';
import type { Field } from './template.ts';

const RULE = /^\s*(-{3,}|\*{3,}|_{3,})\s*$/;
/** Prompts, quoted advice, headings, tables, tags and links are meant to stay. */
const STRUCTURE = /^\s*[<>|#]|[:：?？][*_]{0,2}$|:\/\//;

const isSentence = (line: string) => line.split(/\s+/).length >= 4 || /[^\0-\u2e7f]{6}/.test(line);

/** Whether a field still shows words that its template put there to be replaced. `lines` are the body's, folded. */
export function keepsSample({ kind, sample }: Field, answer: string, lines: ReadonlySet<string>): boolean {
  if (kind === 'checkboxes' || sample === '') return false;
  // One word in an input is a default, and may well be the right answer.
  if (fold(answer) === fold(sample)) return kind !== 'input' || /\s/.test(sample);
  const all = sample.split('\n');
  const footer = all.findIndex((line) => RULE.test(line));
  return all
    .slice(0, footer < 0 ? all.length : footer)
    .map(fold)
    .some((line) => lines.has(line) && isSentence(line) && !STRUCTURE.test(line) && !boxOf(line));
}
