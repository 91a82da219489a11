export interface Field {
  /** The `id`, else the label. In a Markdown template, the heading. */
  key: string;
  /** Empty for boxes that have no heading. */
  label: string;
  /** Of a Markdown template's heading: 1 to 6, or 7 for a line in bold. */
  level?: number;
  /** A Markdown section is `checkboxes` if the template has boxes under its heading, else `textarea`. */
  kind: 'input' | 'textarea' | 'dropdown' | 'checkboxes' | 'upload';
  options: string[];
  /** Boxes that the form requires to be ticked. */
  requiredOptions: string[];
  multiple: boolean;
  required: boolean;
  /** The language of the fence that GitHub puts round the answer. */
  render: string | null;
  /** Text that the template puts in the answer, for the author to replace. */
  sample: string;
}

export interface Template {
  /** The file's name, without its folder. */
  file: string;
  format: 'form' | 'markdown';
  for: 'issues' | 'pull-requests';
  name: string;
  /** What the template puts in the title. */
  title: string;
  labels: string[];
  fields: Field[];
  /** A Markdown template's text after its front matter. */
  text?: string;
}

/** Dropdowns and checkboxes give lists; no answer is null. */
export type FieldValue = string | string[] | null;

/** A body, read against the template that it came from. */
export interface FilledForm {
  /** Null if the body is from no template. */
  template: Template | null;
  /** By field key. */
  answers: ReadonlyMap<string, FieldValue>;
  /** The body without the template's own words, HTML comments and unticked boxes. */
  ownWords: string;
}
