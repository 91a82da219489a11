import { stringify } from 'yaml';
import { parseFormTemplate } from '../../src/forms/form-template.ts';
import { parseMarkdownTemplate } from '../../src/forms/markdown-template.ts';

/** A form element, with its label in lower case as its id. */
export const element = (type, label, { required = false, ...attributes } = {}) => ({
  type,
  id: label.toLowerCase().replaceAll(' ', '-'),
  attributes: { label, ...attributes },
  validations: { required },
});

export const formText = (body, header = {}) => stringify({ name: 'A form', ...header, body });
export const form = (body, { file = 'form.yml', ...header } = {}) =>
  parseFormTemplate({ path: file, text: formText(body, header) });
export const markdown = (text, target = 'issues') => parseMarkdownTemplate({ path: 'page.md', text }, target);

/** A body as GitHub writes it, from pairs of label and text. */
export const bodyOf = (...sections) =>
  sections.map(([label, text]) => `### ${label}\n\n${text}`).join('\n\n');

/** The body that GitHub writes for a form with these answers, one for each field. */
export function submit({ fields }, answers) {
  return fields
    .map((field, index) => `${field.label ? `### ${field.label}\n\n` : ''}${written(field, answers[index])}`)
    .join('\n\n');
}

function written({ kind, options, render }, answer) {
  if (kind === 'checkboxes')
    return options.map((option) => `- [${answer.includes(option) ? 'x' : ' '}] ${option}`).join('\n');
  if (answer === null) return '_No response_';
  if (kind === 'dropdown') return answer.join(', ');
  return render ? `\`\`\`${render}\n${answer}\n\`\`\`` : answer;
}
