import type { Field, Template } from '../forms/template.ts';
import { verbatim } from '../import/native.ts';
import { fold, sameName } from '../text/names.ts';
import { existingLabel, headOf, newLabel, slug } from './label-names.ts';

/** A short file is read, and a long one is not. */
const MAX_FIELDS = 4;
const MAX_NEW_LABELS = 15;
const MAX_NAME_WORDS = 4;

/** The family of labels that a field gives, by the words of its id or label. */
const FAMILIES: [string, RegExp][] = [
  ['os', /\b(os|operating systems?)\b/],
  ['platform', /\bplatforms?\b/],
  ['browser', /\bbrowsers?\b/],
  ['distribution', /\b(distro|distribution)s?\b/],
  ['area', /\b(areas?|components?|modules?|packages?|subsystems?|products?|plugins?|providers?|engines?)\b/],
  ['kind', /^((issue|bug|report|request) )?(kind|type|category|categories)\b/],
];
const NOT_A_CLASS =
  /\b(versions?|releases?|terms|conduct|checklist|confirm\w*|willing|contribut\w*|managers?)\b/;
const NOT_AN_ANSWER =
  /^(yes|no|none|n\/a|others?|unknown|unsure|not (sure|applicable|listed)|all|both|i|i['’]\w+|please|select|choose)\b|^(其他|其它|是|否)/;

export const wordsOf = ({ key, label }: Field) => fold(`${key} ${label}`).replace(/[_-]/g, ' ');

/** `fields`: the choices that sort an issue, mapped to the repository's labels where it has fitting ones. */
export function proposeFields(
  forms: Template[],
  labels: string[],
  taken: Field[],
): Map<string, Map<string, string>> {
  const choices = forms
    .flatMap((form) => form.fields)
    .filter((field) => field.options.length > 1 && field.requiredOptions.length === 0)
    .filter((field) => !taken.some(({ key }) => sameName(key, field.key)));
  const proposals = choices.flatMap((field) => {
    const proposal = proposalFor(field, labels);
    return proposal && proposal.mapping.size > 1 ? [{ key: field.key, ...proposal }] : [];
  });
  const likely = proposals.filter(({ sure }) => sure);
  const fields = new Map<string, Map<string, string>>();
  for (const { key, mapping } of likely.length > 0 ? likely : proposals.slice(0, 1)) {
    // Forms often share a field, with some options more or less.
    const known = [...fields.keys()].find((other) => sameName(other, key));
    if (known === undefined && fields.size >= MAX_FIELDS) continue;
    const joined = fields.get(known ?? key) ?? new Map<string, string>();
    for (const [option, label] of mapping)
      if (![...joined.keys()].some((other) => sameName(other, option))) joined.set(option, verbatim(label));
    fields.set(known ?? key, joined);
  }
  return fields;
}

function proposalFor(
  field: Field,
  labels: string[],
): { mapping: Map<string, string>; sure: boolean } | undefined {
  const options = field.options.filter((option) => !NOT_AN_ANSWER.test(fold(option)));
  const mapped = (labelOf: (option: string) => string | undefined) =>
    new Map(
      options.flatMap((option) => [labelOf(option) ?? []].flat().map((label) => [option, label] as const)),
    );
  const known = (option: string) => existingLabel(option, labels) ?? existingLabel(headOf(option), labels);
  const existing = mapped(known);
  if (existing.size > 1) return { mapping: existing, sure: true };

  const words = wordsOf(field);
  const family = FAMILIES.find(([, sign]) => sign.test(words))?.[0];
  if (NOT_A_CLASS.test(words) || options.length > MAX_NEW_LABELS) return undefined;
  if (family === undefined && field.kind !== 'dropdown') return undefined;
  const isName = (option: string) => slug(headOf(option)).split('-').length <= MAX_NAME_WORDS;
  if (options.filter(isName).length < options.length * 0.75) return undefined;
  const mapping = mapped(
    (option) => known(option) ?? newLabel(family ?? slug(field.key), headOf(option), labels),
  );
  return { mapping, sure: family !== undefined };
}
