import { withCommas } from '../../report/describe.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import type { Backtest, Share } from '../report.ts';
import {
  headline,
  isFigure,
  modelCost,
  percent,
  tablesOf,
  textOf,
  type Cell,
  type Table,
} from '../tables.ts';
import { labelChart, timeChart } from './charts.ts';
import { html, type Markup } from './markup.ts';
import { STYLE } from './style.ts';

const OPEN_ROWS = 14;
const MAX_ROWS = 1000;
const MAX_CELL_LENGTH = 300;
/** The page has no script and loads nothing. The policy holds it to that, whatever an issue says. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** One self-contained page. With `issuesUrl`, the address of the repository's issues, numbers are links. */
export function backtestPage(report: Backtest, issuesUrl?: string): string {
  const title = report.repository === null ? 'Backtest' : `Backtest of ${report.repository}`;
  const charts = report.total.added > 0 ? [timeChart(report.periods), labelChart(report.labels)] : [];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        <h1>${title}</h1>
        <p>${headline(report)}</p>
        <dl>
          ${keyFigures(report).map(
            ([name, value]) =>
              html`<div>
                <dt>${name}</dt>
                <dd>${value}</dd>
              </div>`,
          )}
        </dl>
        <div class="charts">${charts}</div>
        ${tablesOf(report).map((table) => section(table, issuesUrl))}
        <h2>Cost and limits</h2>
        ${[modelCost(report), ...report.notes].map((note) => html`<p>${note}</p>`)}
      </body>
    </html>`.source;
}

function keyFigures({ total, labels, duplicates, owners, closes, model }: Backtest): [string, string][] {
  const shares: [string, Share | undefined][] = [
    ['Label precision', total.precision],
    ['Label recall', total.recall],
    ['Issues labelled', labels.length > 0 ? total.coverage : null],
    ['Original in top 5', duplicates?.recallAt5],
    ['Owner in top 3', owners?.all.assigned.topThree],
  ];
  return [
    ...shares.flatMap(([name, share]): [string, string][] =>
      typeof share === 'number' ? [[name, percent(share)]] : [],
    ),
    ['Would be closed', withCommas(closes.length)],
    [model.asked ? 'Model calls' : 'Calls with a key', withCommas(model.calls)],
  ];
}

function section(table: Table, issuesUrl: string | undefined): Markup {
  const { title, about, rows } = table;
  const shown = rows.length > 1.5 * OPEN_ROWS ? OPEN_ROWS : rows.length;
  const cut = rows.length > MAX_ROWS ? ` (the first ${withCommas(MAX_ROWS)}; --json has the rest)` : '';
  const more = html`<label class="more"
    ><input type="checkbox" /> Show all ${withCommas(rows.length)}${cut}</label
  >`;
  return html`<section>
    <h2>${title}</h2>
    <p>${about}</p>
    ${rows.length > 0 ? grid(table, shown, issuesUrl) : ''} ${rows.length > shown ? more : ''}
  </section>`;
}

function grid({ columns, rows }: Table, shown: number, issuesUrl: string | undefined): Markup {
  const heads = columns.map(
    (name, at) => html`<th scope="col" class="${isFigure(rows[0]?.[at]) ? 'figure' : ''}">${name}</th>`,
  );
  const body = rows.slice(0, MAX_ROWS).map(
    (row, at) =>
      html`<tr class="${at < shown ? '' : 'folded'}">
        ${row.map((cell) => cellOf(cell, issuesUrl))}
      </tr>`,
  );
  return html`<div class="rows" tabindex="0">
    <table class="${columns.length > 3 ? 'wide' : ''}">
      <thead>
        <tr>
          ${heads}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

function cellOf(cell: Cell, issuesUrl: string | undefined): Markup {
  const text = shorten(oneLine(textOf(cell)), MAX_CELL_LENGTH);
  if (typeof cell === 'string') return html`<td><bdi>${text}</bdi></td>`;
  if (typeof cell === 'number') return html`<td class="figure">${text}</td>`;
  if ('share' in cell)
    return html`<td class="figure share" style="--share: ${percent(cell.share ?? 0)}">${text}</td>`;
  return issuesUrl ? html`<td><a href="${issuesUrl}/${cell.issue}">${text}</a></td>` : html`<td>${text}</td>`;
}
