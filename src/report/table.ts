import type { Operation } from '../plan/operation.ts';
import type { ItemPlan, Plan } from '../plan/plan.ts';
import { shorten } from '../text/inert.ts';
import { detailOf } from './describe.ts';
import { inertLine } from './log.ts';

export type Colour = 'bold' | 'dim' | 'green' | 'red' | 'yellow' | 'cyan';
export type Paint = (colour: Colour, text: string) => string;

const COLOURS: Partial<Record<Operation['kind'], Colour>> = {
  'add-label': 'green',
  'remove-label': 'red',
  close: 'red',
  lock: 'red',
};
const KIND_WIDTH = 14;
const DETAIL_WIDTH = 28;

/** A plan for the terminal. In a long one, items with nothing to do are left out. */
export function planTable({ items, clusters = [] }: Plan, paint: Paint): string {
  const worthShowing = (item: ItemPlan) =>
    items.length <= 20 || item.operations.length > 0 || ['failed', 'deferred'].includes(item.status);
  const blocks = items.filter(worthShowing).map((item) => itemBlock(item, paint));
  if (clusters.length > 0)
    blocks.push(
      [paint('bold', 'Likely duplicates'), ...clusters.map((numbers) => `  #${numbers.join(', #')}`)].join(
        '\n',
      ),
    );
  return blocks.map((block) => `${block}\n\n`).join('');
}

export function itemBlock(
  { number, title, status, note, form, operations, held }: ItemPlan,
  paint: Paint,
): string {
  const lines = [
    `${paint('bold', `#${number} ${inertLine(shorten(title, 100))}`)}${form.template ? paint('dim', `  (${inertLine(form.template)})`) : ''}`,
  ];
  const row = (kind: string, colour: Colour, detail: string, why: string) => {
    const gap = detail.length > DETAIL_WIDTH ? `\n${' '.repeat(KIND_WIDTH + DETAIL_WIDTH + 4)}` : ' ';
    lines.push(
      `  ${paint(colour, kind.padEnd(KIND_WIDTH))} ${inertLine(detail).padEnd(DETAIL_WIDTH)}${gap}${paint('dim', inertLine(why))}`,
    );
  };
  for (const operation of operations) {
    const unmade = status !== 'planned' && operations.some(({ applied }) => applied) && !operation.applied;
    row(
      operation.kind,
      COLOURS[operation.kind] ?? 'cyan',
      detailOf(operation),
      `${unmade ? 'not written; ' : ''}${operation.because}`,
    );
  }
  for (const operation of held)
    row('held', 'yellow', shorten(`${operation.kind} ${detailOf(operation)}`, 60), operation.why);
  if (note)
    lines.push(
      `  ${paint(status === 'failed' ? 'red' : 'yellow', status.padEnd(KIND_WIDTH))} ${inertLine(note)}`,
    );
  if (lines.length === 1) lines.push(paint('dim', '  nothing to do'));
  return lines.join('\n');
}
