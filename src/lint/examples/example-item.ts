import type { Scope } from '../../conditions/scope.ts';
import { findEntry } from '../../files/file-tree.ts';
import { readForm } from '../../forms/read-form.ts';
import type { Field, FieldValue, FilledForm, Template } from '../../forms/template.ts';
import type { Item, PullRequest } from '../../item/item.ts';
import { afterChanges } from '../../plan/simulate.ts';
import { includesName, sameName, uniqueNames } from '../../text/names.ts';
import { suggestion } from '../../text/nearest.ts';
import { whyUnknown } from '../form-names.ts';
import { fieldOf } from '../project.ts';
import { blankItem, blankPull, OPENED } from './blank-item.ts';
import type { ExampleSource } from './schema.ts';

type ItemSource = NonNullable<ExampleSource['item']>;

/** Where a key of an example was written, for what is wrong with it. */
export type Reporter = (container: object, key: string) => Pick<Scope, 'fault' | 'warn'>;

const PULL_KEYS = ['files', 'head-branch', 'base-branch', 'changed-lines', 'draft'] as const;

/** The item that an example describes, as GitHub would have it. */
export function exampleItem(
  source: ItemSource,
  templates: Template[],
  at: Reporter,
): { item: Item; form: FilledForm } {
  const { title = '', body = '', author = 'reporter', association = 'NONE', labels = [] } = source;
  const pull = pullOf(source);
  const item = {
    ...blankItem(),
    title,
    body,
    author,
    authorIsBot: author.endsWith('[bot]'),
    association,
    pull,
  };
  const kind = pull ? 'pull-requests' : 'issues';
  const filled = (source.form ?? source.fields) && fill(source, templateOf(source, kind, templates, at), at);
  if (filled) item.body = [bodyOf(filled), body].filter(Boolean).join('\n\n');
  const form = filled || readForm(item, templates);

  const put = (names: string[]) => uniqueNames(names).map((label) => ({ kind: 'add-label' as const, label }));
  const fromTemplate = (form.template?.labels ?? []).filter((label) => !includesName(labels, label));
  const opened = afterChanges(item, put(fromTemplate), author, OPENED);
  return { item: afterChanges(opened, put(labels), 'a maintainer', OPENED), form };
}

function pullOf(source: ItemSource): PullRequest | null {
  if (!source['pull-request'] && PULL_KEYS.every((key) => source[key] === undefined)) return null;
  const usual = blankPull();
  const { files = [], draft = false } = source;
  return {
    ...usual,
    files,
    draft,
    changedFiles: files.length,
    changedLines: source['changed-lines'] ?? files.length,
    headBranch: source['head-branch'] ?? usual.headBranch,
    baseBranch: source['base-branch'] ?? usual.baseBranch,
  };
}

function templateOf(source: ItemSource, kind: Template['for'], all: Template[], at: Reporter): Template {
  const { form, fields = {} } = source;
  const templates = all.filter((template) => template.for === kind);
  const found = templates.find((template) =>
    form ? findEntry([template.file], form) : Object.keys(fields).every((id) => fieldOf(template, id)),
  );
  if (found) return found;
  // A config that other repositories extend has no forms beside it, and its tests should still run.
  const why = form ? whyUnknown({ kind: 'form', name: form }, templates) : 'No form has all these fields.';
  at(source, form ? 'form' : 'fields').warn(`${why} The test ran on a stand-in with just its fields.`);
  const standIn = ([key, values]: [string, string[]]): Field => ({
    key,
    label: key,
    kind: 'dropdown',
    options: values,
    requiredOptions: [],
    multiple: values.length > 1,
    required: false,
    render: null,
    sample: '',
  });
  const file = form ?? 'form.yml';
  return {
    file,
    format: 'form',
    for: kind,
    name: file,
    title: '',
    labels: [],
    fields: Object.entries(fields).map(standIn),
  };
}

/** The form is cut down to the fields that the example lists, so that `checks` does not miss the others. */
function fill({ fields: written = {}, body = '' }: ItemSource, template: Template, at: Reporter): FilledForm {
  const answers = new Map<string, FieldValue>();
  for (const [id, given] of Object.entries(written)) {
    const { fault } = at(written, id);
    const field = fieldOf(template, id);
    if (!field) {
      fault(
        `${template.file} has no field "${id}".${suggestion(
          id,
          template.fields.map(({ key }) => key),
        )}`,
      );
      continue;
    }
    const { options, kind } = field;
    const values = given
      .filter(Boolean)
      .map((value) => options.find((option) => sameName(option, value)) ?? value);
    for (const value of values.filter((chosen) => options.length > 0 && !options.includes(chosen)))
      fault(`The field "${id}" has no option "${value}".${suggestion(value, options)}`);
    const isList = kind === 'dropdown' || kind === 'checkboxes';
    answers.set(
      field.key,
      values.length === 0 && kind !== 'checkboxes' ? null : isList ? values : values.join('\n'),
    );
  }
  return {
    template: { ...template, fields: template.fields.filter(({ key }) => answers.has(key)) },
    answers,
    ownWords: [...answers.values(), body].flat().filter(Boolean).join('\n\n'),
  };
}

function bodyOf({ template, answers }: FilledForm): string {
  const textOf = ({ key, kind, options }: Field) => {
    const values = [answers.get(key) ?? []].flat();
    return kind === 'checkboxes'
      ? options.map((option) => `- [${values.includes(option) ? 'x' : ' '}] ${option}`).join('\n')
      : values.join(', ') || '_No response_';
  };
  return (template?.fields ?? []).map((field) => `### ${field.label}\n\n${textOf(field)}`).join('\n\n');
}
