import type { Value } from '../conditions/facts.ts';
import type { ExplainedPart, Explanation, Step } from '../run/explain.ts';
import { oneLine, shorten } from '../text/inert.ts';
import { inertLine } from './log.ts';
import { itemBlock, type Colour, type Paint } from './table.ts';

const OUTCOMES: Record<Step['outcome'], [words: string, colour: Colour]> = {
  matched: ['matched', 'green'],
  'not-matched': ['did not match', 'dim'],
  unknown: ['unknown', 'yellow'],
  ran: ['ran', 'green'],
  'not-reached': ['not reached', 'dim'],
  'not-for-item': ['not for this item', 'dim'],
  disabled: ['turned off', 'dim'],
};
/** The headings show these, and `text` stands for the body. */
const SHOWN_ELSEWHERE = ['number', 'title', 'body', 'form'];
const PULL_FACTS = [
  'is_draft',
  'is_merged',
  'head_branch',
  'base_branch',
  'changed_files',
  'changed_lines',
  'review',
];
const MAX_NAME_WIDTH = 28;
const VALUE_WIDTH = 7;

function show(value: Value | null, length = 80): string {
  if (value === null) return 'unknown';
  if (typeof value === 'number') return String(Math.round(value * 100) / 100);
  if (Array.isArray(value)) return `[${shorten(value.map((entry) => show(entry)).join(', '), length * 2)}]`;
  return typeof value === 'string' ? `"${shorten(oneLine(value), length)}"` : String(value);
}

function rows(entries: [name: string, text: string][]): string[] {
  const width = Math.min(MAX_NAME_WIDTH, Math.max(0, ...entries.map(([name]) => name.length)));
  return entries.map(([name, text]) => `  ${inertLine(name).padEnd(width)}  ${inertLine(text)}`);
}

function factRows(facts: Explanation['facts']): string[] {
  const shown = Object.entries(facts).filter(
    ([name]) => !SHOWN_ELSEWHERE.includes(name) && (facts.is_pr || !PULL_FACTS.includes(name)),
  );
  const those = (truth: boolean): [string, string] => [
    String(truth),
    shown.flatMap(([name, value]) => (value === truth ? name : [])).join(', '),
  ];
  return rows([
    ...shown.flatMap(([name, value]): [string, string][] =>
      typeof value === 'boolean' ? [] : [[name, show(value)]],
    ),
    those(true),
    those(false),
  ]);
}

/** What `triage explain` prints. */
export function explanationText(explanation: Explanation, paint: Paint): string {
  const { number, title, labels, form, facts, answers, notAsked, steps, summary } = explanation;
  const scored = (heading: string, list: [string, number][] = []): [string, string[]] => [
    heading,
    rows(list.map(([name, score]) => [name, show(score)])),
  ];
  const sections: [heading: string, lines: string[]][] = [
    [`#${number} ${shorten(title, 100)}`, [`  Labels: ${inertLine(labels.join(', ')) || 'none'}`]],
    [
      form.template ? `Form: ${form.template}` : 'Form',
      form.template
        ? rows(
            Object.entries(form.fields).map(([key, value]) => [
              key,
              value === null ? 'no answer' : show(value),
            ]),
          )
        : ['  The body is from no template.'],
    ],
    ['Facts', factRows(facts)],
    [
      "The model's answers",
      rows([
        ...Object.entries(answers).map(
          ([name, { value, confidence, model, reason, quote }]): [string, string] => [
            name,
            value === null
              ? `unknown: ${reason}`
              : `${show(value)} (confidence ${confidence}, ${model}): ${reason}${quote ? ` Quote: ${show(quote)}` : ''}`,
          ],
        ),
        ...notAsked.map((name): [string, string] => [name, 'not asked: no answer would change the plan']),
        ...(summary ? [['policy', summary] as [string, string]] : []),
      ]),
    ],
    scored(
      'Similar issues',
      explanation.similar?.map(({ number: other, score }) => [`#${other}`, score]),
    ),
    scored(
      'Learned labels',
      explanation.learned?.map(({ label, score }) => [label, score]),
    ),
    scored(
      'Owners',
      explanation.owners?.map(({ login, score }) => [login, score]),
    ),
    ['Rules and features, in order', steps.flatMap((step) => stepLines(step, paint))],
    ['Plan (nothing was written)', itemBlock(explanation, paint).split('\n').slice(1)],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => `${paint('bold', inertLine(heading))}\n${lines.join('\n')}\n`)
    .join('\n');
}

function stepLines({ title, file, line, outcome, why, conditions, changes }: Step, paint: Paint): string[] {
  const [words, colour] = OUTCOMES[outcome];
  const place = paint('dim', inertLine(`${file}${line ? `:${line}` : ''}`));
  return [
    `  ${inertLine(title)}: ${paint(colour, words)}${why ? ` (${inertLine(why)})` : ''}  ${place}`,
    ...conditions.flatMap((part) => partLines(part, 0, paint)),
    ...changes.map((change) => `    ${paint('cyan', `→ ${inertLine(shorten(change, 100))}`)}`),
  ];
}

function partLines(
  { source, value, hangsOn = [], parts }: ExplainedPart,
  depth: number,
  paint: Paint,
): string[] {
  const isVerdict = value === null || typeof value === 'boolean';
  const verdict = paint(
    value === null ? 'yellow' : value ? 'green' : 'red',
    (isVerdict ? show(value) : '').padEnd(VALUE_WIDTH),
  );
  const causes = parts.length > 0 ? [] : hangsOn.filter((cause) => cause !== source);
  const text = `${shorten(source, 160)}${isVerdict ? '' : ` = ${show(value)}`}${causes.length > 0 ? ` (hangs on ${causes.join('; ')})` : ''}`;
  return [
    `    ${verdict} ${'  '.repeat(depth)}${inertLine(text)}`,
    ...parts.flatMap((part) => partLines(part, depth + 1, paint)),
  ];
}
