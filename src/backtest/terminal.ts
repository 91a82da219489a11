import { withCommas } from '../report/describe.ts';
import { inertLine } from '../report/log.ts';
import { shorten } from '../text/inert.ts';
import type { Backtest } from './report.ts';
import { headline, isFigure, modelCost, tablesOf, textOf, type Table } from './tables.ts';

const MAX_ROWS = 25;
const MAX_CELL_LENGTH = 40;

export function backtestText(report: Backtest): string {
  const parts = [
    headline(report),
    ...tablesOf(report).map(draw),
    [modelCost(report), ...report.notes].map(wrap).join('\n'),
  ];
  return `${parts.join('\n\n')}\n`;
}

const wrap = (text: string) => text.replace(/(?=.{101})(.{1,100}) /gy, '$1\n');

function draw({ title, about, columns, rows }: Table): string {
  const heading = wrap(`${title}: ${about}`);
  if (rows.length === 0) return heading;
  const shown = rows
    .slice(0, MAX_ROWS)
    .map((row) => row.map((cell) => shorten(inertLine(textOf(cell)), MAX_CELL_LENGTH)));
  const widths = columns.map((name, at) =>
    Math.max(name.length, ...shown.map((row) => row[at]?.length ?? 0)),
  );
  const line = (cells: string[]) =>
    cells
      .map((cell, at) =>
        isFigure(rows[0]?.[at]) ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0),
      )
      .join('  ')
      .trimEnd();
  const more =
    rows.length > MAX_ROWS ? [`… and ${withCommas(rows.length - MAX_ROWS)} more: see --json or --html.`] : [];
  return [
    heading,
    '',
    line(columns),
    line(widths.map((width) => '─'.repeat(width))),
    ...shown.map(line),
    ...more,
  ].join('\n');
}
