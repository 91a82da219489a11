import { formatFault, type Fault } from '../files/fault.ts';
import type { Operation } from '../plan/operation.ts';
import type { Difference, Preview } from '../run/preview.ts';
import { shorten } from '../text/inert.ts';
import { count, describeChange } from './describe.ts';
import { summaryText } from './summary.ts';

// These keep the summary well under GitHub's 1 MiB, whatever the config.
const MAX_FAULTS = 40;
const MAX_OPERATIONS = 10;
const MAX_TEXT = 500;

export function previewVerdict({ verdict, comparison }: Preview): string {
  if (!comparison) return verdict;
  return `${verdict} The plan changes for ${comparison.differences.length} of ${count(comparison.issues, 'recent issue')}.`;
}

/** The job summary's part on a pull request that changes the config or a template. */
export function previewSummary(preview: Preview): string {
  const { differences = [], leftOut = [] } = preview.comparison ?? {};
  return [
    '<h2>Preview of the new config (nothing was written)</h2>',
    `<p>${summaryText(previewVerdict(preview))}</p>`,
    ...faultList('Errors', preview.errors),
    ...faultList('Warnings', preview.warnings),
    ...(differences.length > 0
      ? [
          '<table><tr><th>Issue</th><th>Would now</th><th>Would no longer</th></tr>',
          ...differences.map(row),
          '</table>',
        ]
      : []),
    ...(leftOut.length > 0
      ? [
          `<p>A preview asks no model and reads no history, so it leaves out what rests on: ${leftOut.join(', ')}.</p>`,
        ]
      : []),
    '',
  ].join('\n');
}

function capped<Entry>(entries: Entry[], most: number, show: (entry: Entry) => string): string[] {
  return [
    ...entries.slice(0, most).map(show),
    ...(entries.length > most ? [`and ${entries.length - most} more`] : []),
  ];
}

function faultList(heading: string, faults: Fault[]): string[] {
  const lines = capped(faults, MAX_FAULTS, (fault) => summaryText(shorten(formatFault(fault), MAX_TEXT)));
  return lines.length > 0
    ? [`<h3>${heading}</h3><ul>${lines.map((line) => `<li>${line}</li>`).join('')}</ul>`]
    : [];
}

function row({ item, gained, lost }: Difference): string {
  const show = (operation: Operation) =>
    `<code>${summaryText(shorten(describeChange(operation), 100))}</code> ${summaryText(shorten(operation.because, 100))}`;
  const cells = [gained, lost].map(
    (operations) => `<td>${capped(operations, MAX_OPERATIONS, show).join('<br>')}</td>`,
  );
  return `<tr><td>#${item.number} ${summaryText(shorten(item.title, 100))}${item.state === 'closed' ? ' (closed)' : ''}</td>${cells.join('')}</tr>`;
}
