import { fold } from '../text/names.ts';
import { isNoResponse, type Body } from './body.ts';
import { boxOf, scanLines, type Lines } from './markdown-lines.ts';
import type { Section } from './sections.ts';
import type { Template } from './template.ts';

const linesByTemplate = new WeakMap<Template, Set<string>>();

/** The lines that a template itself puts in a body, folded, with and without their comments. */
export function templateLines(template: Template): ReadonlySet<string> {
  let lines = linesByTemplate.get(template);
  if (lines) return lines;
  const { raw, visible } = scanLines(template.text ?? template.fields.map(({ sample }) => sample).join('\n'));
  const samples = template.fields.map(({ sample }) => sample.split('\n', 1)[0] ?? '');
  lines = new Set([...raw, ...visible, ...samples].map(fold).filter((line) => /[\p{L}\p{N}]/u.test(line)));
  linesByTemplate.set(template, lines);
  return lines;
}

/** What the author wrote: the body less the template's own words, HTML comments and unticked boxes. */
export function ownWords(body: Body, template: Template | null, sections: Section[]): string {
  const boilerplate = template ? templateLines(template) : new Set<string>();
  const required = new Set(template?.fields.flatMap((field) => field.requiredOptions.map(fold)));
  const lines: (string | null)[] = [...body.visible];
  const headings = sections.flatMap(({ heading }) => heading ?? []);
  for (const { line, next, rest } of headings) lines.fill(null, line, next)[line] = rest || null;
  lines.length = hiddenTail(body);

  const kept = lines.flatMap((line, index) => {
    if (line === null || isNoResponse(line)) return [];
    const box = body.fenced[index] ? undefined : boxOf(line);
    if (box) return box.ticked && !required.has(fold(box.text)) ? line : [];
    const isFence = body.fenced[index] && /^\s*(```|~~~)/.test(line);
    return boilerplate.size > 0 && !isFence && boilerplate.has(fold(line)) ? [] : line.trimEnd();
  });
  return kept
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** A comment that starts a line and is never closed hides the rest of the body from readers. */
function hiddenTail({ visible, fenced }: Lines): number {
  const start = visible.findIndex((line, index) => /^ {0,3}<!--/.test(line) && !fenced[index]);
  return start < 0 ? visible.length : start;
}
