import { parseIssue, type ParsedBody } from '@github/issue-parser';
import { fold } from '../text/names.ts';
import type { Box } from './markdown-lines.ts';
import type { Field } from './template.ts';

const MAX_REMEMBERED = 1000;
const remembered = new Map<string, ParsedBody[string]>();

/** Has the library type one section. It parses its template at each call, and lists repeat: hence the cache. */
function typeSection(type: 'dropdown' | 'checkboxes', text: string): ParsedBody[string] {
  // It would cut the value at any ###.
  const section = `### ${type}\n${text.replaceAll('#', '#\0')}`;
  if (!remembered.has(section)) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    const template = `body: [{ type: ${type}, attributes: { label: ${type}, options: [] } }]`;
    remembered.set(section, parseIssue(section, template)[type]);
  }
  return remembered.get(section);
}

const restore = (text: string) => text.replaceAll('#\0', '#');

const optionsByField = new WeakMap<Field, Map<string, string>>();

/** A field's options by their folded text, longest first. */
function foldedOptions(field: Field): Map<string, string> {
  let options = optionsByField.get(field);
  if (options) return options;
  const sorted = field.options.toSorted((left, right) => right.length - left.length);
  optionsByField.set(field, (options = new Map(sorted.map((option) => [fold(option), option]))));
  return options;
}

function offered(field: Field, text: string): string | undefined {
  return field.options.includes(text) ? text : foldedOptions(field).get(fold(text));
}

/** The chosen options in the form's spelling. One that the form no longer offers is kept as written. */
export function chosenOptions(field: Field, line: string): string[] | null {
  const whole = offered(field, line);
  if (whole !== undefined) return [whole];
  const typed = typeSection('dropdown', line);
  const pieces = Array.isArray(typed) ? typed.map(restore).filter(Boolean) : [];
  if (pieces.length === 0) return null;
  return field.multiple ? rejoin(field, pieces) : [line];
}

/** The library splits at every comma, also inside an option. This joins pieces so that the fewest are unknown. */
function rejoin({ options }: Field, pieces: string[]): string[] {
  const spelling = (parts: string[]) => parts.map(fold).join(',');
  const known = new Map(options.map((option) => [spelling(option.split(',')), option]));
  const sizes = [...new Set(options.map((option) => option.split(',').length))].sort((a, b) => b - a);
  const steps: { option: string; size: number; unknown: number }[] = Array.from(pieces, (option) => ({
    option,
    size: 1,
    unknown: 0,
  }));
  const unknownFrom = (at: number) => steps[at]?.unknown ?? 0;
  for (const [at, step] of [...steps.entries()].reverse()) {
    step.unknown = 1 + unknownFrom(at + 1);
    for (const size of sizes) {
      const option = known.get(spelling(pieces.slice(at, at + size)));
      if (option !== undefined && unknownFrom(at + size) < step.unknown)
        Object.assign(step, { option, size, unknown: unknownFrom(at + size) });
    }
  }
  const chosen = new Set<string>();
  for (let at = 0, step; (step = steps[at]); at += step.size) chosen.add(step.option);
  return [...chosen];
}

/** The option that a box stands for. Authors write on after some: `- [x] Linux: Debian 13`. */
export function optionOf(field: Field, text: string): string | undefined {
  const exact = offered(field, text);
  if (exact !== undefined) return exact;
  const written = fold(text);
  for (const [start, option] of foldedOptions(field)) {
    if (written.startsWith(start) && /^ ?[:：(,–—-]/.test(written.slice(start.length))) return option;
  }
  return undefined;
}

export function tickedOptions(field: Field, boxes: Box[]): string[] {
  const lines = boxes.map(
    ({ ticked, text }) => `- [${ticked ? 'x' : ' '}] ${text.replace(/[\u2028\u2029]/g, ' ')}`,
  );
  const typed = typeSection('checkboxes', lines.join('\n'));
  const selected = typeof typed === 'object' && 'selected' in typed ? typed.selected.map(restore) : [];
  return [...new Set(selected.map((text) => optionOf(field, text) ?? text))];
}
