import { normalizeText } from '../files/decode.ts';
import { scanBody } from './body.ts';
import { fieldValue } from './field-value.ts';
import { matchTemplate } from './match-template.ts';
import { ownWords } from './template-words.ts';
import type { FieldValue, FilledForm, Template } from './template.ts';

/** Finds the template that an item's body came from, and reads its answers. */
export function readForm(
  item: { title: string; body: string | null; pull: unknown },
  templates: Template[],
): FilledForm {
  const applicable = templates.filter(
    (template) => template.for === (item.pull ? 'pull-requests' : 'issues'),
  );
  const body = scanBody(normalizeText(item.body ?? ''));
  const match = matchTemplate(item.title, body, applicable);
  const answers = new Map<string, FieldValue>();
  for (const { fields } of match ? [match.template] : applicable) {
    for (const { key } of fields) answers.set(key, null);
  }
  if (!match) return { template: null, answers, ownWords: ownWords(body, null, []) };
  const { template, sections } = match;
  for (const section of sections) answers.set(section.field.key, fieldValue(body, template, section));
  return { template, answers, ownWords: ownWords(body, template, sections) };
}
