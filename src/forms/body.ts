import { findHeadings, type Heading } from './headings.ts';
import { scanLines, type Lines } from './markdown-lines.ts';
import type { Template } from './template.ts';

/** A body, scanned once for all the templates that it is tried against. */
export interface Body extends Lines {
  headings: Heading[];
}

/** GitHub writes each label of a form as `### Label`. */
export const FORM_LEVEL = 3;

export function scanBody(text: string): Body {
  const lines = scanLines(unfolded(text));
  return { ...lines, headings: findHeadings(lines) };
}

/** Some repositories' bots fold the whole body into <details>. Its closing tag is no part of the last answer. */
function unfolded(text: string): string {
  if (!text.startsWith('<details')) return text;
  const wraps = text.trimEnd().endsWith('</details>') && text.indexOf('</details>') > text.indexOf('### ');
  return wraps && text.includes('### ') ? text.slice(0, text.lastIndexOf('</details>')) : text;
}

export const isNoResponse = (text = '') => /^\s*_no response_\s*$/i.test(text);

/** The first line of text at or after `start`. */
export function firstTextLine({ raw }: Lines, start: number): number {
  let line = start;
  while (raw[line]?.trim() === '') line++;
  return line;
}

/** The headings that could start a field of this template or of one like it. */
export function fieldLikeHeadings({ headings }: Body, { fields }: Template): Heading[] {
  const levels = new Set(fields.map(({ level = FORM_LEVEL }) => level));
  return headings.filter(({ level, hidden }) => !hidden && levels.has(level));
}
