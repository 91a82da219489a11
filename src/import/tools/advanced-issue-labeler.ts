import { posix } from 'node:path';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import type { Field, Template } from '../../forms/template.ts';
import { includesName, sameName } from '../../text/names.ts';
import { ForeignFile } from '../foreign-file.ts';
import { adding, allOf, anyOf, compact, oneOrList, quoted, verbatim, type Data } from '../native.ts';
import type { Conversion, Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

interface Mapping {
  field: string;
  answer: string;
  label: string;
}

interface Policy {
  /** File names. Empty for the policy of every other form. */
  forms: string[];
  mappings: Mapping[];
}

const NAME = 'advanced-issue-labeler';
const FOLLOWS = 'The labels now follow the answer: an edit also takes off the label of the old one.';

export const advancedIssueLabeler: Tool = {
  name: NAME,
  action: /^redhat-plumbers-in-action\/advanced-issue-labeler$/i,
  file: {
    input: 'config-path',
    path: '.github/advanced-issue-labeler.yml',
    optional: true,
    recognises: ({ policy }) => Array.isArray(policy) && policy.some((entry) => Object(entry).section),
  },
  convert({ file: source, steps }, { templates }) {
    // The form is now read from the issue itself.
    for (const step of steps) step.has('issue-form');
    const file = source && new ForeignFile(parseYaml(source));
    if (!file?.has(['policy'])) return fromInputs(steps, templates);
    const policies = policiesOf(file, steps, templates);
    const [first] = policies;
    const plain = first && policies.length === 1 && !reachesOtherForms(first, templates);
    if (plain) file.note(['policy'], FOLLOWS);
    file.throwIfFaulty();
    return {
      config: plain ? { fields: asFields(first.mappings) } : { rules: asRules(policies) },
      notes: file.notes,
    };
  },
};

function policiesOf(file: ForeignFile, steps: Step[], templates: Template[]): Policy[] {
  const passed = new Map(steps.map((step) => [step.input('template'), step.facts.parsedForm]));
  const assumed = steps.some((step) => step.isAssumed);
  const taken = new Set<string | undefined>();
  return file.entries(['policy']).flatMap((at) => {
    file.noteUnknownKeys(at, ['template', 'section'], NAME);
    const listed = file.texts([...at, 'template']);
    // Only the first policy that lists a template applies to it, and only the first that lists none to the rest.
    const names = listed.filter((name) => !taken.has(name) && (assumed || passed.has(name)));
    if (listed.length > 0 ? names.length === 0 : taken.has(undefined)) {
      file.note(at, 'This policy is left out: an earlier one takes its templates, or no step passes them.');
      return [];
    }
    for (const name of listed.length > 0 ? names : [undefined]) taken.add(name);
    const forms = names.map((name) => formFile(passed.get(name) ?? name, templates));
    const own = templates.filter((template) => forms.length === 0 || includesName(forms, template.file));
    return {
      forms,
      mappings: file.entries([...at, 'section']).flatMap((section) => mappingsOf(file, section, own)),
    };
  });
}

function formFile(written: string, templates: Template[]): string {
  const stem = (path: string) => posix.basename(path).replace(/\.ya?ml$/i, '');
  const found = templates.find((template) => sameName(stem(template.file), stem(written)));
  return found?.file ?? (/\.ya?ml$/i.test(written) ? posix.basename(written) : `${written}.yml`);
}

/** The tool's parser names a field without an id by its heading, less spaces and signs. */
function findField(id: string, templates: Template[]): Field | undefined {
  const slug = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const fields = templates.flatMap((template) => template.fields);
  return (
    fields.find((field) => field.key === id) ??
    fields.find((field) => field.key === field.label && slug(field.label) === slug(id))
  );
}

function mappingsOf(file: ForeignFile, section: KeyPath, templates: Template[]): Mapping[] {
  file.noteUnknownKeys(section, ['id', 'block-list', 'label'], NAME);
  if (!file.has([...section, 'id'])) file.fault(section, 'A section needs "id", a list of fields.');
  const blocked = file.texts([...section, 'block-list']);
  return file.texts([...section, 'id']).flatMap((id) => {
    const field = findField(id, templates);
    if (field && field.options.length === 0)
      file.note(
        [...section, 'id'],
        `"${id}" is a text field. Its whole answer is now compared, not each part between commas.`,
      );
    return file.entries([...section, 'label']).flatMap((at) =>
      file
        .texts([...at, 'keys'])
        .filter((answer) => !blocked.includes(answer))
        .map((answer) => {
          if (answer.includes(', '))
            file.note(at, `"${answer}" never matched, because of its comma. Now it does.`);
          return { field: field?.key ?? id, answer, label: file.text([...at, 'name']) };
        }),
    );
  });
}

/** `fields` holds for every form, so it only fits if no other form has these fields. */
function reachesOtherForms({ forms, mappings }: Policy, templates: Template[]): boolean {
  const keys = mappings.map(({ field }) => field);
  const others = templates.filter((template) => forms.length > 0 && !includesName(forms, template.file));
  return others.some(({ fields }) =>
    fields.some(({ key, label }) => includesName(keys, key) || includesName(keys, label)),
  );
}

function groupBy(mappings: Mapping[], key: keyof Mapping): [string, Mapping[]][] {
  const groups = new Map<string, Mapping[]>();
  for (const mapping of mappings) {
    // Answers are compared without case here, so "v1.X" and "v1.x" are one key.
    const name = [...groups.keys()].find((known) => sameName(known, mapping[key])) ?? mapping[key];
    groups.set(name, [...(groups.get(name) ?? []), mapping]);
  }
  return [...groups];
}

function asFields(mappings: Mapping[]): Data {
  const labelsOf = (group: Mapping[]) => oneOrList([...new Set(group.map(({ label }) => verbatim(label)))]);
  return Object.fromEntries(
    groupBy(mappings, 'field').map(([field, own]) => [
      field,
      Object.fromEntries(groupBy(own, 'answer').map(([answer, group]) => [answer, labelsOf(group)])),
    ]),
  );
}

function asRules(policies: Policy[]): Data[] {
  const named = policies.flatMap(({ forms }) => forms);
  return policies.flatMap(({ forms, mappings }) => {
    const gate =
      forms.length > 0
        ? anyOf(forms.map((form) => `form == ${quoted(form)}`))
        : allOf(named.map((form) => `form != ${quoted(form)}`));
    return groupBy(mappings, 'label').map(([label, group]) => {
      const answers = group.map(({ field, answer }) => `selected(${quoted(field)}, ${quoted(answer)})`);
      return compact({ name: label, for: 'issues', if: allOf([gate, anyOf(answers)]), ...adding([label]) });
    });
  });
}

/** With no policy, each answer of one field is itself the label. */
function fromInputs(steps: Step[], templates: Template[]): Conversion {
  const fields = steps.map((step) => {
    const id = step.input('section');
    if (!id)
      throw step.error(
        'There is neither a "section" input nor a file with a "policy". Give that file to the command too.',
      );
    const blocked = (step.input('block-list') ?? '').split('\n').flatMap((line) => line.trim() || []);
    const field = findField(id, templates);
    step.note(`${FOLLOWS} Only an option that the form offers becomes a label.`, 'section');
    if (blocked.length === 0) return [field?.key ?? id, '{{ value }}'];
    if (!field?.options.length)
      throw step.error(
        `To leave out "block-list", the options of "${id}" are needed, and no issue form has them.`,
        'section',
      );
    const kept = field.options.filter((option) => !blocked.includes(option));
    return [field.key, Object.fromEntries(kept.map((option) => [option, verbatim(option)]))];
  });
  return { config: { fields: Object.fromEntries(fields) } };
}
