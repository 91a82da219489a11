import { parseTemplate } from '@github/issue-parser';
import { InputError, type Fault } from '../files/fault.ts';
import type { TextFile } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml, type KeyPath } from '../files/yaml-file.ts';
import { suggestion } from '../text/nearest.ts';
import { readHeader, TEMPLATE_YAML, textOf, withDistinctKeys } from './template-header.ts';
import type { Field, Template } from './template.ts';

const KINDS: Field['kind'][] = ['input', 'textarea', 'dropdown', 'checkboxes', 'upload'];

type Report = (at: KeyPath, message: string) => void;

/** Reads an issue form. Throws an `InputError` for one that GitHub could not show. */
export function parseFormTemplate(file: TextFile): Template {
  const yaml = parseYaml(file, TEMPLATE_YAML);
  const faults: Fault[] = [];
  const report: Report = (at, message) => faults.push({ file: file.path, line: yaml.lineOf(at), message });
  const form = isRecord(yaml.value) ? yaml.value : {};
  const body: unknown[] = Array.isArray(form.body) ? form.body : [];
  if (body.length === 0) report(['body'], 'An issue form needs "body", a list of its elements.');
  const elements = body.flatMap((element, index) => checkElement(element, ['body', index], report) ?? []);
  if (faults.length > 0) throw new InputError(faults);

  // The library gets checked elements under ids of ours: by itself it reads the option 3.10 as 3.1, and
  // loses fields whose labels have no Latin letters.
  const parsed = parseTemplate(
    JSON.stringify({ body: elements.map(({ definition }, index) => ({ ...definition, id: `f${index}` })) }),
  );
  const fields = Object.values(parsed).map(({ label, type, required, multiple, options = [] }, index) => ({
    key: elements[index]?.id || label || 'checklist',
    label,
    kind: type as Field['kind'],
    options: options.map((option) => (typeof option === 'string' ? option : option.label)),
    requiredOptions: options.flatMap((box) => (typeof box !== 'string' && box.required ? box.label : [])),
    multiple: multiple ?? type === 'checkboxes',
    required,
    render: elements[index]?.render || null,
    sample: elements[index]?.sample ?? '',
  }));
  return {
    ...readHeader(file.path, form),
    format: 'form',
    for: 'issues',
    fields: withDistinctKeys(file.path, fields),
  };
}

const isTrue = (value: unknown) => /^(true|yes|on)$/i.test(textOf(value));
const oneLine = (value: unknown) => textOf(value).replace(/\s+/g, (gap) => (gap.includes('\n') ? ' ' : gap));

function checkElement(element: unknown, at: KeyPath, report: Report) {
  if (!isRecord(element)) {
    report(at, 'An element needs "type" and "attributes".');
    return undefined;
  }
  const type = textOf(element.type).toLowerCase();
  if (type === 'markdown') return undefined;
  if (!KINDS.some((kind) => kind === type))
    report([...at, 'type'], `"${type}" is not a type of element.${suggestion(type, [...KINDS, 'markdown'])}`);
  const attributes = isRecord(element.attributes) ? element.attributes : {};
  const label = oneLine(attributes.label);
  // Early forms could leave it out for checkboxes.
  if (label === '' && type !== 'checkboxes')
    report([...at, 'attributes'], 'This element needs a "label" under "attributes".');

  const listed: unknown[] = Array.isArray(attributes.options) ? attributes.options : [];
  if (listed.length === 0 && (type === 'dropdown' || type === 'checkboxes'))
    report([...at, 'attributes', 'options'], `A ${type} element needs a list of "options".`);
  const options = listed.flatMap((option, index): unknown[] => {
    const text = oneLine(isRecord(option) ? option.label : option);
    if (text === '' && typeof option === 'object' && option !== null)
      report([...at, 'attributes', 'options', index], 'This option has no text. Quote one that holds ": ".');
    if (text === '') return [];
    return [
      type === 'dropdown' ? text : { label: text, required: isRecord(option) && isTrue(option.required) },
    ];
  });
  return {
    id: textOf(element.id),
    render: type === 'textarea' ? textOf(attributes.render) : '',
    sample: textOf(attributes.value),
    definition: {
      type,
      attributes: { label, options, multiple: isTrue(attributes.multiple) },
      validations: { required: isRecord(element.validations) && isTrue(element.validations.required) },
    },
  };
}
