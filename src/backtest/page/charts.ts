import { withCommas } from '../../report/describe.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import type { Backtest, Period } from '../report.ts';
import { dayOf, percent } from '../tables.ts';
import { html, type Markup } from './markup.ts';

const [WIDTH, HEIGHT] = [520, 330];
const PLOT = { left: 54, right: WIDTH - 20, top: 16, bottom: HEIGHT - 44 };
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const SERIES = ['precision', 'recall', 'coverage'] as const;
const NAMED_LABELS = 12;
const GAP = 2;
const LETTER = { width: 6.2, height: 13 };

const round = (number: number) => Math.round(number * 10) / 10;
const xOf = (share: number) => round(PLOT.left + share * (PLOT.right - PLOT.left));
const yOf = (share: number) => round(PLOT.bottom - share * (PLOT.bottom - PLOT.top));

function chart(title: string, caption: Markup, marks: Markup[]): Markup {
  const grid = TICKS.map(
    (tick) =>
      html`<path class="grid" d="M${PLOT.left} ${yOf(tick)}H${PLOT.right}" />
        <text x="${PLOT.left - 8}" y="${yOf(tick) + 4}" text-anchor="end">${tick * 100}%</text>`,
  );
  return html`<figure>
    <figcaption>
      <h2>${title}</h2>
      <p>${caption}</p>
    </figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${grid}${marks}</svg>
  </figure>`;
}

const underAxis = (x: number, text: string, line = 1) =>
  html`<text x="${x}" y="${PLOT.bottom + 18 * line}" text-anchor="middle">${text}</text>`;

export function timeChart(periods: readonly Period[]): Markup {
  const xAt = (at: number) => xOf((at + 0.5) / periods.length);
  const lines = SERIES.map((series) => {
    const points = periods.flatMap(({ from, [series]: share }, at) =>
      share === null
        ? []
        : { x: xAt(at), y: yOf(share), tip: `From ${dayOf(from)}: ${series} ${percent(share)}` },
    );
    return html`<g class="${series}">
      <polyline points="${points.map(({ x, y }) => `${x},${y}`).join(' ')}" />
      ${points.map(({ x, y, tip }) => html`<circle cx="${x}" cy="${y}" r="3.5"><title>${tip}</title></circle>`)}
    </g>`;
  });
  const every = Math.ceil(periods.length / 4);
  const dates = periods.flatMap(({ from }, at) => (at % every ? [] : underAxis(xAt(at), dayOf(from))));
  const legend = SERIES.map((series) => html`<span class="key ${series}">${series}</span>`);
  const axis = underAxis(xOf(0.5), `about ${withCommas(periods[0]?.issues ?? 0)} issues to a point`, 2);
  return chart('Labels over time', html`${legend}`, [...lines, ...dates, axis]);
}

/** Around its middle. */
interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

const overlap = (one: Box, other: Box) =>
  Math.abs(one.x - other.x) < one.halfWidth + other.halfWidth &&
  Math.abs(one.y - other.y) < one.halfHeight + other.halfHeight;

const isInside = ({ x, y, halfWidth, halfHeight }: Box) =>
  x - halfWidth > PLOT.left && x + halfWidth < WIDTH && y > halfHeight && y <= PLOT.bottom;

export function labelChart(labels: Backtest['labels']): Markup {
  const most = Math.max(1, ...labels.map(({ wanted }) => wanted));
  const dots = labels.flatMap(({ label, precision, recall, wanted }) => {
    if (precision === null) return [];
    const tip = `${oneLine(label)}: precision ${percent(precision)}, recall ${percent(recall)}`;
    const radius = round(3 + 9 * Math.sqrt(wanted / most));
    return { name: shorten(oneLine(label), 24), tip, x: xOf(recall ?? 0), y: yOf(precision), radius };
  });
  // The most used labels are named first, wherever a name covers neither a dot nor another name.
  const taken: Box[] = dots.map(({ x, y, radius }) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  const names = dots.flatMap(({ name, x, y, radius }) => {
    const [halfWidth, halfHeight] = [(name.length * LETTER.width) / 2, LETTER.height / 2];
    const [across, down] = [radius + halfWidth + GAP, radius + halfHeight + GAP];
    const box = [
      { x: x + across, y },
      { x: x - across, y },
      { x, y: y + down },
      { x, y: y - down },
    ]
      .map((place) => ({ ...place, halfWidth, halfHeight }))
      .find((place) => isInside(place) && !taken.some((other) => overlap(place, other)));
    if (!box) return [];
    taken.push(box);
    return html`<text class="name" x="${round(box.x)}" y="${round(box.y + 4)}" text-anchor="middle"
      >${name}</text
    >`;
  });
  return chart(
    'Precision against recall',
    html`A dot for each label, larger if people use it more. Hover for its figures.`,
    [
      ...dots.map(
        ({ x, y, radius, tip }) =>
          html`<circle class="dot" cx="${x}" cy="${y}" r="${radius}"><title>${tip}</title></circle>`,
      ),
      ...names.slice(0, NAMED_LABELS),
      ...TICKS.map((tick) => underAxis(xOf(tick), `${tick * 100}%`)),
      underAxis(xOf(0.5), 'recall', 2),
      html`<text transform="translate(10 ${yOf(0.5)}) rotate(-90)" text-anchor="middle">precision</text>`,
    ],
  );
}
