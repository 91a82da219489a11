import { fold } from '../text/names.ts';
import { fieldLikeHeadings, firstTextLine, isNoResponse, type Body } from './body.ts';
import { boxesIn } from './field-value.ts';
import { optionOf } from './list-values.ts';
import { splitSections, type Section } from './sections.ts';
import { templateLines } from './template-words.ts';
import type { Template } from './template.ts';

export interface Match {
  template: Template;
  sections: Section[];
}

interface Evidence {
  /** The template's headings that the body has, and lacks. */
  found: number;
  missing: number;
  /** Things that nobody writes unprompted: `_No response_`, an option, the template's own sentences and title. */
  traces: number;
}

/** The template that a body most likely came from. Of equally likely ones, the first. */
export function matchTemplate(title: string, body: Body, templates: Template[]): Match | undefined {
  let best: (Match & { score: number }) | undefined;
  for (const template of templates) {
    const sections = splitSections(body, template);
    const found = sections.filter(({ heading }) => heading).length;
    if (found === 0 && template.format === 'form') continue;
    const missing = template.fields.filter(({ label }) => label !== '').length - found;
    const titled = template.title !== '' && fold(title).startsWith(fold(template.title));
    const traces = Number(titled) + countTraces(body, template, sections);
    if (!isFrom(body, template, sections, { found, missing, traces })) continue;
    const score = found - missing / 4 + Number(titled) / 2 + traces / (traces + 1);
    if (!best || score > best.score) best = { template, sections, score };
  }
  return best;
}

function isFrom(body: Body, template: Template, sections: Section[], evidence: Evidence): boolean {
  const { found, missing, traces } = evidence;
  if (found === 0) return traces >= 3 || (missing === 0 && traces >= 1);
  const own = new Set(sections.map(({ heading }) => heading));
  const foreign = fieldLikeHeadings(body, template).filter((heading) => !own.has(heading)).length;
  // Parts may be deleted, and answers may hold headings. But if most were replaced, it is another template.
  if (Math.min(missing, foreign) > found) return false;
  if (found >= 3 || traces > 0 || (found === 2 && missing <= 2)) return true;

  // One or two bare headings could be anyone's. They count if the body is the template with parts deleted.
  const first = sections.find(({ heading }) => heading)?.heading;
  if (!first || body.visible.slice(0, first.line).some((line) => line.trim() !== '')) return false;
  if (missing === 0) return true;
  if (foreign >= found) return false;
  if (found === 2) return true;
  const kept = sections.map(({ field }) => field);
  const lacksRequired = template.fields.some((field) => field.required && !kept.includes(field));
  return (
    !lacksRequired && (missing <= 2 || (template.format === 'form' && kept.some((field) => field.required)))
  );
}

/** The lengths from which nobody writes a template's line, or its heading, by chance. */
const MIN_TRACE_LENGTH = 16;
const MIN_TRACE_HEADING = 36;

function countTraces(body: Body, template: Template, sections: Section[]): number {
  const isForm = template.format === 'form';
  const answered = sections.filter((section) => {
    const { field, start } = section;
    if (field.kind === 'checkboxes')
      return boxesIn(body, template, section).some((box) => optionOf(field, box.text) !== undefined);
    if (field.label.length >= MIN_TRACE_HEADING) return true;
    const first = body.raw[firstTextLine(body, start)]?.trim() ?? '';
    return isForm && (isNoResponse(first) || field.options.includes(first));
  });
  const own = templateLines(template);
  if (own.size === 0) return answered.length;
  const headings = new Set(body.headings.map(({ line }) => line));
  const left = body.raw
    .filter((line, index) => line.length >= MIN_TRACE_LENGTH && !headings.has(index) && !body.fenced[index])
    .map(fold)
    .filter((line) => own.has(line));
  return answered.length + new Set(left).size;
}
