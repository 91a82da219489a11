import { fold } from '../text/names.ts';
import type { Lines } from './markdown-lines.ts';

export interface Heading {
  line: number;
  /** The first line after it. */
  next: number;
  /** 1 to 6, or `BOLD`. */
  level: number;
  text: string;
  key: string;
  /** What follows a bold heading on its line: `**Version:** 1.2`. */
  rest: string;
  /** Inside a code fence or a comment. */
  hidden: boolean;
}

export const BOLD = 7;

/** Headings compare by their words, as punctuation and emoji change between versions of a template. */
export function headingKey(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}+#]+/gu, '') || fold(text);
}

export function findHeadings({ raw, visible, fenced }: Lines): Heading[] {
  const headings: Heading[] = [];
  raw.forEach((written, line) => {
    const shown = visible[line] ?? '';
    const found = hashHeading(shown || written) ?? boldHeading(shown);
    const underline = found ? undefined : underlinedHeading(visible, line);
    const heading = found ?? underline;
    if (!heading?.text) return;
    headings.push({
      line,
      next: line + (underline ? 2 : 1),
      level: heading.level,
      text: heading.text,
      key: headingKey(heading.text),
      rest: heading.rest,
      hidden: fenced[line] === true || shown === '',
    });
  });
  return headings;
}

type Parts = Pick<Heading, 'level' | 'text' | 'rest'>;

function hashHeading(line: string): Parts | undefined {
  const found = /^ {0,3}(#{1,6})[ \t\u00a0]/.exec(line);
  if (!found?.[1]) return undefined;
  const text = line.slice(found[0].length).trim();
  return { level: found[1].length, text: text.replace(/ #{1,6}$/, ''), rest: '' };
}

function boldHeading(line: string): Parts | undefined {
  const marks = /^ {0,3}(\*\*|__)/.exec(line);
  if (!marks?.[1]) return undefined;
  const inner = line.slice(marks[0].length).trimEnd();
  const end = inner.indexOf(marks[1]);
  if (end < 0) return undefined;
  const text = inner.slice(0, end).trim();
  const after = inner.slice(end + 2);
  if (after !== '' && after !== '*' && !/[:：?]$/.test(text) && !/^ ?[:：]/.test(after)) return undefined;
  return { level: BOLD, text, rest: after.replace(/^(\*$| ?[:：])/, '').trim() };
}

function underlinedHeading(visible: string[], line: number): Parts | undefined {
  const below = visible[line + 1] ?? '';
  if (!/^(={3,}|-{3,})[ \t]*$/.test(below) || visible[line - 1]?.trim()) return undefined;
  const text = visible[line]?.trim() ?? '';
  return /^[-*+>|`~=]/.test(text) ? undefined : { level: below.startsWith('=') ? 1 : 2, text, rest: '' };
}
