import { InputError } from '../files/fault.ts';
import { fold } from '../text/names.ts';
import type { Field, Template } from './template.ts';

export const MAX_FIELDS = 200;

export const TEMPLATE_YAML = { scalarsAsText: true, allowDuplicateKeys: true, lowerCaseKeys: true };

export const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');

/** What a form's top level and a Markdown template's front matter have in common. */
export function readHeader(
  path: string,
  header: Record<string, unknown>,
): Pick<Template, 'file' | 'name' | 'title' | 'labels'> {
  const file = path.slice(path.lastIndexOf('/') + 1);
  const labels = Array.isArray(header.labels) ? header.labels : textOf(header.labels).split(',');
  return {
    file,
    name: textOf(header.name) || file,
    title: textOf(header.title),
    labels: labels.map(textOf).filter(Boolean),
  };
}

/** Numbers the repeats of a key ("Notes", "Notes 2"), so that no answer hides another. */
export function withDistinctKeys(path: string, fields: Field[]): Field[] {
  if (fields.length > MAX_FIELDS) {
    const message = `It has ${fields.length} fields, and the limit is ${MAX_FIELDS}.`;
    throw new InputError({ file: path, line: 1, message });
  }
  const taken = new Set<string>();
  return fields.map((field) => {
    let key = field.key;
    for (let count = 2; taken.has(fold(key)); count++) key = `${field.key} ${count}`;
    taken.add(fold(key));
    return { ...field, key };
  });
}
