import { assignHeadings } from './assign-headings.ts';
import { fieldLikeHeadings, firstTextLine, isNoResponse, type Body } from './body.ts';
import type { Heading } from './headings.ts';
import { optionOf } from './list-values.ts';
import { boxOf } from './markdown-lines.ts';
import type { Field, Template } from './template.ts';

/** A field's part of a body: the lines from `start` up to `end`. */
export interface Section {
  field: Field;
  /** Null for boxes that have no heading. */
  heading: Heading | null;
  start: number;
  end: number;
}

/** Splits a body at the template's own headings, in the body's order. */
export function splitSections(body: Body, template: Template): Section[] {
  const starts = [...assignHeadings(body, template)].flatMap(
    ([heading, position]): Omit<Section, 'end'>[] => {
      const field = template.fields[position];
      return field ? [{ field, heading, start: heading.next }] : [];
    },
  );
  for (const field of template.fields) {
    if (field.label !== '') continue;
    const start = template.format === 'markdown' ? 0 : firstBoxOf(field, body);
    if (start >= 0) starts.push({ field, heading: null, start });
  }
  starts.sort((left, right) => left.start - right.start);
  const sections = starts.map(({ field, heading, start }, order) => {
    const next = starts[order + 1];
    return { field, heading, start, end: next?.heading?.line ?? next?.start ?? body.raw.length };
  });
  return template.format === 'form' ? endAtLostFields(body, template, sections) : sections;
}

function firstBoxOf(field: Field, { raw }: Body): number {
  return raw.findIndex((line) => {
    const box = boxOf(line);
    return box !== undefined && optionOf(field, box.text) !== undefined;
  });
}

/** Ends each section where a field begins that the form no longer has. */
function endAtLostFields(body: Body, template: Template, sections: Section[]): Section[] {
  if (body.headings.length === sections.filter(({ heading }) => heading).length) return sections;
  const headings = fieldLikeHeadings(body, template);
  let at = 0;
  return sections.map((section) => {
    const { field, start, end } = section;
    const first = firstTextLine(body, start);
    const holdsHeadings =
      field.kind === 'textarea' &&
      !isNoResponse(body.raw[first]) &&
      !(field.render !== null && body.balanced && body.fenced[first]);
    for (let heading; (heading = headings[at]) && heading.line < end; at++) {
      if (heading.line < start || (field.kind === 'input' && heading.line === first)) continue;
      if (!holdsHeadings || isNoResponse(body.raw[firstTextLine(body, heading.next)]))
        return { ...section, end: heading.line };
    }
    return section;
  });
}
