import type { Answer } from '../model/question.ts';
import type { ItemPlan, Plan } from '../plan/plan.ts';
import { escapeHtml, oneLine, shorten } from '../text/inert.ts';
import { count, describeChange, describeUsage, tally, type Usage } from './describe.ts';

/** GitHub drops a step's summary over 1 MiB. */
const MAX_BYTES = 900_000;

/** Text in one HTML line: with no blank line before it, Markdown in it stays text too. */
export const summaryText = (text: string) => escapeHtml(oneLine(text)).replaceAll('@', '@\u200b');

/** The job summary: for each item, what was done and why. */
export function planSummary(
  plan: Plan,
  dry: boolean,
  usage: Usage,
  heading = dry ? 'Triage (dry run: nothing was written)' : 'Triage',
): string {
  const weight = ({ status, operations, held }: ItemPlan) =>
    status === 'failed' ? 0 : operations.length > 0 ? 1 : status === 'deferred' ? 2 : held.length > 0 ? 3 : 4;
  const rows: string[] = [];
  let bytes = 0;
  for (const item of plan.items.toSorted((left, right) => weight(left) - weight(right))) {
    const row = itemRow(item, dry);
    if ((bytes += Buffer.byteLength(row)) > MAX_BYTES) break;
    rows.push(row);
  }
  const left = plan.items.length - rows.length;
  const clusters = (plan.clusters ?? [])
    .slice(0, 200)
    .map((numbers) => `<li>#${numbers.slice(0, 30).join(', #')}</li>`);
  return [
    `<h2>${summaryText(heading)}</h2>`,
    `<p>${tally(plan.items, dry)} ${describeUsage(usage)}</p>`,
    ...(rows.length > 0
      ? ['<table><tr><th>Item</th><th>Status</th><th>What and why</th></tr>', ...rows, '</table>']
      : []),
    ...(left > 0 ? [`<p>${count(left, 'more item')} did not fit here; see plan.json.</p>`] : []),
    ...(clusters.length > 0 ? [`<h3>Likely duplicates</h3><ul>${clusters.join('')}</ul>`] : []),
    '',
  ].join('\n');
}

function answerLine([name, { value, confidence, reason, quote }]: [string, Answer]): string {
  const said = `${name}: ${value} (confidence ${confidence}). ${reason}${quote ? ` Quote: “${quote}”` : ''}`;
  return `<i>${summaryText(said)}</i>`;
}

function itemRow(item: ItemPlan, dry: boolean): string {
  const { number, title, status, note, summary, answers, operations, held } = item;
  // An unknown answer shows with what it held back.
  const known = Object.entries(answers).filter(([, { value }]) => value !== null);
  const lines = [
    ...[note, summary].flatMap((text) => (text ? [`<i>${summaryText(text)}</i>`] : [])),
    ...operations.map(
      (operation) =>
        `${dry || operation.applied ? '' : 'Not written: '}<code>${summaryText(describeChange(operation))}</code> ${summaryText(operation.because)}`,
    ),
    ...held.map(
      (operation) =>
        `Held back: <code>${summaryText(describeChange(operation))}</code> ${summaryText(operation.why)}`,
    ),
    ...known.map(answerLine),
  ];
  return `<tr><td>#${number} ${summaryText(shorten(title, 100))}</td><td>${status}</td><td>${lines.join('<br>') || 'Nothing to do'}</td></tr>`;
}
