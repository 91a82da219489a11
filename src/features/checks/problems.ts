import { fieldValue, findField } from '../../conditions/facts.ts';
import type { Pattern } from '../../conditions/pattern.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import { normalizeText } from '../../files/decode.ts';
import { scanLines } from '../../forms/markdown-lines.ts';
import { keepsSample } from '../../forms/sample-text.ts';
import type { Field, FilledForm } from '../../forms/template.ts';
import { inertMarkdown, oneLine } from '../../text/inert.ts';
import { fold, includesName } from '../../text/names.ts';

export interface Requirements {
  template: 'required' | 'optional' | undefined;
  optional: string[];
  checkboxes: [id: string, bounds: { min?: number; max?: number }][];
  patterns: [id: string, pattern: Pattern][];
}

const quoted = (text: string) => `“${inertMarkdown(oneLine(text))}”`;
const nameOf = ({ label }: Field) => (label ? quoted(label) : 'the checklist');

/** What the author has to fix, as sentences in the template's order. None quotes the author. */
export function findProblems(body: string, form: FilledForm, wanted: Requirements): string[] | Unknown {
  const { template } = form;
  if (!template) {
    const hasTemplates = form.answers.size > 0;
    return wanted.template === 'required' && hasTemplates
      ? ["Use one of this repository's templates, and keep its headings."]
      : [];
  }
  const optional = wanted.optional.map((id) => findField(form, id));
  const about = <Rule>(field: Field, rules: [string, Rule][]) =>
    rules.flatMap(([id, rule]) => (findField(form, id) === field ? [rule] : []));
  const hasSamples = wanted.template && template.fields.some(({ sample }) => sample);
  const lines = new Set(hasSamples ? scanLines(normalizeText(body)).visible.map(fold) : []);

  const problems = template.fields.flatMap((field): (string | Unknown)[] => {
    const answers = [fieldValue(form, field.key)].flat().filter(Boolean);
    const gaps = wanted.template && !optional.includes(field) ? gapsIn(field, answers, lines) : [];
    const counts = about(field, wanted.checkboxes).flatMap((bounds) => miscount(field, answers, bounds));
    if (gaps.length + counts.length > 0) return [...gaps, ...counts];
    return about(field, wanted.patterns).flatMap((pattern) => mismatch(field, answers, pattern));
  });
  return joinUnknowns(problems) ?? problems.filter((problem) => typeof problem === 'string');
}

function gapsIn(field: Field, answers: string[], lines: ReadonlySet<string>): string[] {
  const unticked = field.requiredOptions.filter((option) => !includesName(answers, option));
  if (unticked.length > 0) return unticked.map((option) => `Tick ${quoted(option)}.`);
  if (keepsSample(field, answers.join(), lines)) return [`Replace the sample text under ${nameOf(field)}.`];
  return field.required && answers.length === 0 ? [`Fill in ${nameOf(field)}.`] : [];
}

function miscount(field: Field, answers: string[], { min = 0, max = Infinity }): string[] {
  // A box that the author wrote in is not one of the template's.
  const count = answers.filter((answer) => includesName(field.options, answer)).length;
  if (count >= min && count <= max) return [];
  const bound = count < min ? min : max;
  const amount = `${min === max ? 'exactly' : count < min ? 'at least' : 'at most'} ${bound}`;
  const [verb, one, several] =
    field.kind === 'checkboxes' ? ['Tick', 'box', 'boxes'] : ['Choose', 'option', 'options'];
  return [`${verb} ${amount} ${bound === 1 ? one : several} in ${nameOf(field)}.`];
}

function mismatch(field: Field, answers: string[], pattern: Pattern): (string | Unknown)[] {
  const matches = pattern.test(answers.join('\n'));
  if (matches instanceof Unknown) return [matches];
  if (matches) return [];
  const source = oneLine(pattern.source);
  const code = source.includes('`') ? `\`\` ${source} \`\`` : `\`${source}\``;
  return [`Give ${nameOf(field)} an answer that matches ${code}.`];
}
