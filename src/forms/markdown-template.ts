import type { TextFile } from '../files/file-tree.ts';
import { isRecord } from '../files/is-record.ts';
import { parseYaml } from '../files/yaml-file.ts';
import { findHeadings } from './headings.ts';
import { boxOf, scanLines, type Lines } from './markdown-lines.ts';
import { readHeader, TEMPLATE_YAML, withDistinctKeys } from './template-header.ts';
import type { Field, Template } from './template.ts';

const OPTIONAL = /\b(optional(ly)?|if (applicable|any|relevant|needed|possible|appropriate))\b/i;
const AFTERTHOUGHT = /^\P{L}*(additional|anything else|other|screenshots?)\b/iu;

/** Reads a Markdown template: each heading, or line in bold, starts a field. */
export function parseMarkdownTemplate(file: TextFile, target: Template['for']): Template {
  const { header, text } = splitFrontMatter(file);
  const lines = scanLines(text);
  const headings = findHeadings(lines).filter((heading) => !heading.hidden);
  const fields = headings.map((heading, index): Field => {
    const following = headings[index + 1];
    const end = following?.line ?? lines.raw.length;
    const field = readField(plainHeading(heading.text.replaceAll('\u00a0', ' ')), lines, heading.next, end);
    const sample = `${heading.rest}\n${field.sample}`.trim();
    const onlyGroups = following !== undefined && following.level > heading.level;
    const optional =
      AFTERTHOUGHT.test(field.label) || OPTIONAL.test(lines.raw.slice(heading.line, end).join('\n'));
    const required = field.kind === 'textarea' && !onlyGroups && !optional;
    return { ...field, level: heading.level, sample, required };
  });
  const top = readField('', lines, 0, headings[0]?.line ?? lines.raw.length);
  if (top.kind === 'checkboxes') fields.unshift({ ...top, key: 'checklist' });
  return {
    ...readHeader(file.path, header),
    format: 'markdown',
    for: target,
    fields: withDistinctKeys(file.path, fields),
    text,
  };
}

function splitFrontMatter({ path, text }: TextFile): { header: Record<string, unknown>; text: string } {
  const lines = text.split('\n');
  const isRule = (line = '') => line.trimEnd() === '---';
  const start = lines.findIndex((line) => line.trim() !== '');
  const end = isRule(lines[start]) ? lines.findIndex((line, index) => index > start && isRule(line)) : -1;
  const matter = lines.slice(0, Math.max(end, 0));
  if (!matter.some((line) => /^[\w-]+ ?:/.test(line))) return { header: {}, text };
  const { value } = parseYaml({ path, text: matter.join('\n') }, TEMPLATE_YAML);
  return { header: isRecord(value) ? value : {}, text: lines.slice(end + 1).join('\n') };
}

const withoutColon = (text: string) => text.replace(/[:：]$/, '').trim();
const plainHeading = (text: string) =>
  withoutColon(withoutColon(text).replace(/^\*\*(.+)\*\*$/, '$1')) || text;

function readField(label: string, { visible, fenced }: Lines, start: number, end: number): Field {
  const lines = visible.slice(start, end);
  const boxes = lines.flatMap((line, index) => (fenced[start + index] ? [] : (boxOf(line) ?? [])));
  const options = [...new Set(boxes.map((box) => withoutColon(box.text)).filter(Boolean))];
  return {
    key: label,
    label,
    kind: options.length > 0 ? 'checkboxes' : 'textarea',
    options,
    requiredOptions: [],
    multiple: options.length > 0,
    required: false,
    render: null,
    sample: lines.join('\n').trim(),
  };
}
