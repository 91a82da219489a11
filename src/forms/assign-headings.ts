import { distance } from 'fastest-levenshtein';
import { fold } from '../text/names.ts';
import { fieldLikeHeadings, FORM_LEVEL, type Body } from './body.ts';
import { headingKey, type Heading } from './headings.ts';
import { scanLines } from './markdown-lines.ts';
import type { Field, Template } from './template.ts';

/** Headings of a body, each with the position in the template of the field that it starts. */
type Assignment = Map<Heading, number>;

/** The positions of a template's fields, by the key of their heading. */
type FieldIndex = Map<string, number[]>;

const indexes = new WeakMap<Template, FieldIndex>();

function indexOf(template: Template): FieldIndex {
  let index = indexes.get(template);
  if (index) return index;
  indexes.set(template, (index = new Map()));
  for (const [position, { label }] of template.fields.entries()) {
    if (label === '') continue;
    const key = headingKey(scanLines(label).visible[0] ?? label);
    index.set(key, [...(index.get(key) ?? []), position]);
  }
  return index;
}

/** Decides which of a body's headings are the template's. Any other is part of an answer. */
export function assignHeadings(body: Body, template: Template): Assignment {
  const index = indexOf(template);
  const candidates = body.headings.filter(
    ({ key, level, hidden }) =>
      index.has(key) && (template.format === 'form' ? level === FORM_LEVEL : !hidden),
  );
  if (candidates.length === 0) return new Map();
  const shown = candidates.filter((heading) => !heading.hidden);
  let assigned = pickInOrder(body, template, shown);
  if (shown.length < candidates.length) {
    // GitHub writes every heading, whatever fence or comment an answer leaves open.
    const all = pickInOrder(body, template, candidates);
    const [first] = all.keys();
    const trusted = !body.balanced || all.size === template.fields.filter(({ label }) => label).length;
    if (trusted && all.size > assigned.size && !first?.hidden) assigned = all;
  }

  // What is left was moved by the author, or by a later version of the template.
  const taken = new Set(assigned.values());
  for (const heading of shown) {
    const moved = assigned.has(heading) ? undefined : index.get(heading.key)?.find((at) => !taken.has(at));
    if (moved === undefined) continue;
    assigned.set(heading, moved);
    taken.add(moved);
  }
  if (assigned.size >= 2 && assigned.size < template.fields.length) assignReworded(body, template, assigned);
  return assigned;
}

/** A heading taken as the start of a field, with the best choice of those before it. */
interface Pick {
  heading: Heading;
  position: number;
  score: number;
  previous: Pick | undefined;
}

/** The longest run of headings in the template's order; among equals, the likeliest, and then the earliest. */
function pickInOrder(body: Body, template: Template, candidates: Heading[]): Assignment {
  const index = indexOf(template);
  // best[n] is the best run that uses only the first n fields.
  const best = new Array<Pick | undefined>(template.fields.length + 1);
  candidates.forEach((heading, order) => {
    const following = index.get(candidates[order + 1]?.key ?? '')?.at(-1) ?? Infinity;
    for (const position of index.get(heading.key)?.toReversed() ?? []) {
      const field = template.fields[position];
      if (!field) continue;
      const previous = best[position];
      const score = (previous?.score ?? 0) + weigh(body, heading, field, following > position);
      const pick = { heading, position, score, previous };
      for (let n = position + 1; n < best.length && (best[n]?.score ?? 0) < score; n++) best[n] = pick;
    }
  });
  const picks: [Heading, number][] = [];
  for (let pick = best.at(-1); pick; pick = pick.previous) picks.push([pick.heading, pick.position]);
  return new Map(picks.reverse());
}

/** More than all the lesser weights of a template together, so that finding one more field always wins. */
const FOUND = 10_000;

function weigh({ raw }: Body, heading: Heading, field: Field, leadsOn: boolean): number {
  const sameLevel = heading.level === (field.level ?? FORM_LEVEL);
  const sameText = heading.text === field.label || fold(heading.text) === fold(field.label);
  const standsAlone = !raw[heading.line - 1]?.trim() && !raw[heading.next]?.trim();
  // Only a textarea can hold a heading, so any other field is followed at once by a later one.
  const fits = field.kind === 'textarea' || leadsOn;
  const signs = [!heading.hidden, sameLevel, sameText, standsAlone, fits];
  return FOUND + signs.reduce((weight, sign) => weight * 2 + Number(sign), 0);
}

const REWORDING = 0.25;

/** A heading that is nearly a missing field's, and stands just where that field belongs, is its older wording. */
function assignReworded(body: Body, template: Template, assigned: Assignment): void {
  const taken = new Set(assigned.values());
  let previous = -1;
  for (const heading of fieldLikeHeadings(body, template)) {
    const expected = template.fields[previous + 1];
    if (!assigned.has(heading) && expected && !taken.has(previous + 1) && isNear(heading, expected)) {
      assigned.set(heading, previous + 1);
      taken.add(previous + 1);
    }
    previous = assigned.get(heading) ?? previous;
  }
}

function isNear({ key }: Heading, { label }: Field): boolean {
  const wanted = headingKey(label);
  const allowed = Math.floor(Math.max(key.length, wanted.length) * REWORDING);
  // "iOS version" is not a rewording of "OS version", nor "Step 2" of "Step 1".
  const digits = (text: string) => text.replace(/\D/g, '');
  return (
    key.slice(0, 3) === wanted.slice(0, 3) &&
    Math.abs(key.length - wanted.length) <= allowed &&
    digits(key) === digits(wanted) &&
    distance(key, wanted) <= allowed
  );
}
