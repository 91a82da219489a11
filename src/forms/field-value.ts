import { fold } from '../text/names.ts';
import { firstTextLine, isNoResponse, type Body } from './body.ts';
import { chosenOptions, tickedOptions } from './list-values.ts';
import { boxOf, fenceOf, type Box } from './markdown-lines.ts';
import type { Section } from './sections.ts';
import { templateLines } from './template-words.ts';
import type { FieldValue, Template } from './template.ts';

export function fieldValue(body: Body, template: Template, section: Section): FieldValue {
  const { field, start, end } = section;
  if (field.kind === 'checkboxes') {
    const boxes = boxesIn(body, template, section);
    return boxes.length > 0 ? tickedOptions(field, boxes) : null;
  }
  if (template.format === 'markdown') return markdownAnswer(body, template, section);
  if (field.kind === 'dropdown') {
    const line = body.raw.slice(start, end).find((text) => !/^\s*($|<!--)/.test(text));
    return line === undefined ? null : chosenOptions(field, line.trim());
  }
  const lines = body.raw.slice(firstTextLine(body, start), end);
  const text = field.render === null ? lines.join('\n').trim() : unfenced(lines);
  return text === '' || isNoResponse(text) ? null : text;
}

export function boxesIn(body: Body, { format }: Template, { start, end }: Section): Box[] {
  // In a form, a fence or comment that another answer left open must not hide them.
  if (format === 'form') return body.raw.slice(start, end).flatMap((line) => boxOf(line) ?? []);
  return body.visible
    .slice(start, end)
    .flatMap((line, index) => (body.fenced[start + index] ? [] : (boxOf(line) ?? [])));
}

/** Takes off the fence that GitHub put round a `render` answer, and keeps the indentation inside. */
function unfenced(lines: string[]): string {
  const last = lines.findLastIndex((line) => line.trim() !== '');
  const opening = fenceOf(lines[0] ?? '');
  const closing = last > 0 ? fenceOf(lines[last] ?? '') : undefined;
  if (!opening || closing?.info !== '' || !closing.marks.startsWith(opening.marks))
    return lines.join('\n').trim();
  const inside = lines.slice(1, last);
  const first = inside.findIndex((line) => line.trim() !== '');
  return first < 0 ? '' : inside.slice(first).join('\n').trimEnd();
}

/** A section that holds only what the template put there is not answered. */
function markdownAnswer(body: Body, template: Template, { heading, start, end }: Section): string | null {
  const lines = [heading?.rest ?? '', ...body.visible.slice(start, end)];
  const boilerplate = templateLines(template);
  const isOwn = (line: string) => !/^[\s`~>*_=-]*$/.test(line) && !boilerplate.has(fold(line));
  return lines.some(isOwn) ? lines.join('\n').trim() : null;
}
