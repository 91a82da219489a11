import type { Reference } from '../conditions/scope.ts';
import type { Fault } from '../files/fault.ts';
import { findEntry } from '../files/file-tree.ts';
import { ISSUE_TEMPLATE_FOLDER } from '../forms/template-paths.ts';
import type { Template } from '../forms/template.ts';
import { sameName, uniqueNames } from '../text/names.ts';
import { nearest, suggestion } from '../text/nearest.ts';
import { fieldOf, isLocal, type Project } from './project.ts';

const NO_FORMS = ` There are no templates in ${ISSUE_TEMPLATE_FOLDER}: add one, or take this out.`;

/** Forms, fields and options that the config names and no template has. */
export function* formNames({ config, templates }: Project): Generator<Fault> {
  const faults = config.references.flatMap((reference) => {
    const message = isLocal(reference.origin) && whyUnknown(reference, templates);
    return message ? [{ ...reference.origin, message }] : [];
  });
  // With no templates at all, every name would be told the same.
  yield* templates.length > 0
    ? faults
    : faults.sort((left, right) => (left.line ?? 0) - (right.line ?? 0)).slice(0, 1);
}

export function whyUnknown(reference: Reference, templates: Template[]): string | undefined {
  const { kind, name } = reference;
  if (kind === 'form') {
    const files = templates.map(({ file }) => file);
    if (findEntry(files, name)) return undefined;
    const meant = templates.find(
      (template) => sameName(template.name, name) || sameName(template.file.replace(/\.\w+$/, ''), name),
    );
    return `There is no form "${name}".${meant ? ` Write its file name, "${meant.file}".` : suggestion(name, files) || NO_FORMS}`;
  }
  if (kind === 'field') {
    if (templates.some((template) => fieldOf(template, name))) return undefined;
    const fields = templates.flatMap((template) => template.fields);
    const byLabel = nearest(
      name,
      fields.map(({ label }) => label),
    );
    const keys = uniqueNames(fields.map(({ key }) => key));
    return `No form has a field "${name}".${suggestion(name, byLabel && !nearest(name, keys) ? [byLabel] : keys) || NO_FORMS}`;
  }
  return reference.kind === 'option' ? whyNoOption(reference, templates) : undefined;
}

function whyNoOption(
  { field: id, name, exact }: Reference & { kind: 'option' },
  templates: Template[],
): string | undefined {
  const fields = templates.flatMap((template) => fieldOf(template, id) ?? []);
  // Anything can be typed into a text field, and a field that is missing has its own warning.
  if (fields.length === 0 || fields.some(({ options }) => options.length === 0)) return undefined;
  const options = [...new Set(fields.flatMap((field) => field.options))];
  if (options.includes(name)) return undefined;
  const spelling = options.find((option) => sameName(option, name));
  if (spelling)
    return exact
      ? `The option is spelled "${spelling}", and a comparison minds case. Write it so, or use selected().`
      : undefined;
  if (exact && name.split(', ').every((part) => options.includes(part))) return undefined;
  return `The field "${id}" has no option "${name}".${suggestion(name, options)}`;
}
