import { fold } from '../text/names.ts';
import { findHeadings, headingKey, type Heading } from './headings.ts';
import { scanLines, type Lines } from './markdown-lines.ts';
import type { Field, Template } from './template.ts';

/** A body, scanned once for all the templates that it is tried against. */
export interface Body extends Lines {
  headings: Heading[];
}

/** A field's part of a body: the lines from `start` up to `end`. */
export interface Section {
  field: Field;
  /** Null for the boxes above a Markdown template's first heading. */
  heading: Heading | null;
  start: number;
  end: number;
}

export const FORM_LEVEL = 3;

export function scanBody(text: string): Body {
  const lines = scanLines(text);
  return { ...lines, headings: findHeadings(lines) };
}

export const isNoResponse = (text = '') => /^_no response_$/i.test(text.trim());

/** The first line of text at or after `start`. */
export function firstTextLine({ raw }: Lines, start: number): number {
  let line = start;
  while (raw[line]?.trim() === '') line++;
  return line;
}

/** A heading taken as the start of a field, with the best choice of those before it. */
interface Pick {
  heading: Heading;
  index: number;
  score: number;
  previous: Pick | undefined;
}

const fieldsByHeading = new WeakMap<Template, Map<string, number[]>>();

function indexOf(template: Template): Map<string, number[]> {
  let index = fieldsByHeading.get(template);
  if (index) return index;
  fieldsByHeading.set(template, (index = new Map()));
  for (const [position, { label }] of template.fields.entries()) {
    if (label === '') continue;
    const key = headingKey(scanLines(label).visible[0] ?? label);
    index.set(key, [...(index.get(key) ?? []), position]);
  }
  return index;
}

/** Splits a body at the template's own headings. Any other heading is part of an answer. */
export function splitSections(body: Body, template: Template): Section[] {
  const index = indexOf(template);
  const isForm = template.format === 'form';
  const candidates = body.headings.filter(
    ({ key, level, hidden }) => index.has(key) && (isForm ? level === FORM_LEVEL : !hidden),
  );
  const shown = candidates.filter((heading) => !heading.hidden);
  let picks = pickInOrder(body, template, shown);
  if (shown.length < candidates.length) {
    // GitHub writes every heading, whatever fence an answer leaves open.
    const all = pickInOrder(body, template, candidates);
    const trusted = !body.balanced || all.length === template.fields.length;
    if (trusted && all.length > picks.length && !all[0]?.heading.hidden) picks = all;
  }

  const fields = new Map(picks.map((pick) => [pick.heading, pick.index]));
  const found = new Set(fields.values());
  for (const heading of shown) {
    // What is left was moved by the author, or by a later version of the template.
    const moved = fields.has(heading) ? undefined : index.get(heading.key)?.find((at) => !found.has(at));
    if (moved === undefined) continue;
    fields.set(heading, moved);
    found.add(moved);
  }

  const starts = [...fields].sort(([left], [right]) => left.line - right.line);
  const sections = starts.flatMap(([heading, position], order): Section[] => {
    const field = template.fields[position];
    const end = starts[order + 1]?.[0].line ?? body.raw.length;
    return field ? [{ field, heading, start: heading.next, end }] : [];
  });
  const [top] = template.fields;
  if (top?.label === '')
    sections.unshift({ field: top, heading: null, start: 0, end: starts[0]?.[0].line ?? body.raw.length });
  return isForm ? endAtLostFields(body, sections) : sections;
}

/** The longest run of headings in the template's order; among equals, the likeliest, and then the earliest. */
function pickInOrder(body: Body, template: Template, candidates: Heading[]): Pick[] {
  const index = indexOf(template);
  // best[n] is the best run that uses only the first n fields.
  const best: (Pick | undefined)[] = Array.from({ length: template.fields.length + 1 });
  candidates.forEach((heading, order) => {
    const following = index.get(candidates[order + 1]?.key ?? '')?.at(-1) ?? Infinity;
    for (const position of index.get(heading.key)?.toReversed() ?? []) {
      const field = template.fields[position];
      if (!field) continue;
      const previous = best[position];
      const score = (previous?.score ?? 0) + weigh(body, heading, field, following > position);
      const pick = { heading, index: position, score, previous };
      for (let n = position + 1; n < best.length && (best[n]?.score ?? 0) < score; n++) best[n] = pick;
    }
  });
  const picks: Pick[] = [];
  for (let pick = best.at(-1); pick; pick = pick.previous) picks.unshift(pick);
  return picks;
}

function weigh({ raw }: Body, heading: Heading, field: Field, leadsOn: boolean): number {
  const standsAlone = !raw[heading.line - 1]?.trim() && !raw[heading.next]?.trim();
  const isExact = heading.text.length < 2 * field.label.length && fold(heading.text) === fold(field.label);
  // Only a textarea can hold a heading, so any other field is followed at once by a later one.
  const fits = field.kind === 'textarea' || leadsOn;
  return 10_000 + (heading.hidden ? 0 : 8) + (isExact ? 4 : 0) + (standsAlone ? 2 : 0) + (fits ? 1 : 0);
}

/** Ends each section where a field begins that the form no longer has. */
function endAtLostFields(body: Body, sections: Section[]): Section[] {
  const headings = body.headings.filter(({ level, hidden }) => level === FORM_LEVEL && !hidden);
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
