import { count, withCommas } from '../report/describe.ts';
import {
  shareOf,
  type Backtest,
  type DuplicateFigures,
  type LabelFigures,
  type Miss,
  type OwnerFigures,
  type Share,
} from './report.ts';

/** A share is drawn as a percentage, and on the page as a bar too. An issue is linked there. */
export type Cell = string | number | { share: Share } | { issue: number };

/** The report, laid out once for both the terminal and the page. */
export interface Table {
  title: string;
  /** A sentence that says how to read it. */
  about: string;
  columns: string[];
  rows: Cell[][];
}

export const percent = (share: Share) => (share === null ? '–' : `${(share * 100).toFixed(1)}%`);
export const dayOf = (time: string) => time.slice(0, 10);

const FIGURES = ['Added', 'By people', 'Precision', 'Where sorted', 'Recall', 'Coverage'];

const MISSES: Record<Miss['kind'], string> = {
  'wrong-close': 'wrong close',
  'wrong-label': 'wrong label',
  'missed-duplicate': 'missed duplicate',
  'missed-label': 'missed label',
};

function figureCells({
  added,
  wanted,
  precision,
  precisionWhereSorted,
  recall,
  coverage,
}: LabelFigures): Cell[] {
  return [added, wanted, ...[precision, precisionWhereSorted, recall, coverage].map((share) => ({ share }))];
}

function ownerRows(name: string, { assigned, withoutSelfAssigned }: OwnerFigures): Cell[][] {
  return [
    [name, assigned.issues, { share: assigned.topThree }],
    [`${name}, not self-assigned`, withoutSelfAssigned.issues, { share: withoutSelfAssigned.topThree }],
  ];
}

export function headline({ issues, from, to }: Backtest): string {
  const dates = Date.parse(to) === 0 ? '' : ` from ${dayOf(from)} to ${dayOf(to)}`;
  return `${count(issues, 'closed issue')}${dates}, replayed as opened.`;
}

export function modelCost({ model: { asked, calls, issues } }: Backtest): string {
  if (calls === 0) return 'The config needs no model call on these issues.';
  const cost = `${count(calls, 'model call')} on ${count(issues, 'issue')}`;
  return asked
    ? `It took ${cost}.`
    : `With a key it would take ${cost}, before any review. These figures are with no model: add --ask-model to include it.`;
}

function duplicatesTable(figures: DuplicateFigures): Table {
  const { marked, commentsOnMarked, commentsOnOthers } = figures;
  const others = count(commentsOnOthers, marked > 0 ? 'other issue' : 'issue');
  const rows: Cell[][] = [
    ['The original is the best match', marked, { share: figures.recallAt1 }],
    ['It is among the best 5', marked, { share: figures.recallAt5 }],
    ['It is among the best 10', marked, { share: figures.recallAt10 }],
    ['There is a comment', marked, { share: shareOf(commentsOnMarked, marked) }],
    ['The comment links the original', commentsOnMarked, { share: figures.commentPrecision }],
  ];
  return {
    title: 'Duplicates',
    about: `People marked ${count(marked, 'duplicate')} of an older issue. ${others} would get a comment.`,
    columns: ['Marked duplicates', 'Out of', 'Share'],
    rows: marked > 0 ? rows : [],
  };
}

function ownersTable({ all, newest }: NonNullable<Backtest['owners']>): Table {
  if (all.assigned.issues === 0)
    return { title: 'Owners', about: 'No issue has an assignee to compare with.', columns: [], rows: [] };
  return {
    title: 'Owners',
    about: 'How often a real assignee is among the first three people suggested.',
    columns: ['Assigned issues', 'Out of', 'Top three'],
    rows: [...ownerRows('All', all), ...ownerRows('Newest fifth', newest)],
  };
}

/** One with no rows has only its sentence to say. */
export function tablesOf({ total, rules, labels, duplicates, owners, closes, misses }: Backtest): Table[] {
  const tables: (Table | null | false)[] = [
    rules.length > 0 && {
      title: 'Rules',
      about:
        'Precision is the share of the added labels that people put on too, and recall the reverse. "Where sorted" is the precision on issues that people gave a label of the same prefix. Coverage is the share of issues acted on.',
      columns: ['Rule', 'Issues', ...FIGURES],
      rows: rules.map((row) => [row.rule, row.issues, ...figureCells(row)]),
    },
    labels.length > 0 && {
      title: 'Labels',
      about: 'Every label that the config can add, and that it or people used.',
      columns: ['Label', ...FIGURES],
      rows: [...(labels.length > 1 ? [{ label: 'All labels', ...total }] : []), ...labels].map((row) => [
        row.label,
        ...figureCells(row),
      ]),
    },
    duplicates && duplicatesTable(duplicates),
    owners && ownersTable(owners),
    {
      title: 'Would have been closed',
      about:
        closes.length === 0
          ? 'Nothing.'
          : `${withCommas(closes.length)} in all, of which people closed ${withCommas(closes.filter(({ outcome }) => outcome === 'completed').length)} as completed. Newest first.`,
      columns: ['Issue', 'Title', 'When', 'Because', 'People closed it as'],
      rows: closes
        .toReversed()
        .map(({ number, title, afterWarning, because, outcome }) => [
          { issue: number },
          title,
          afterWarning ? 'if unanswered' : 'at once',
          because,
          outcome ?? 'not stated',
        ]),
    },
    misses.length > 0 && {
      title: 'Worst misses',
      about: 'The costliest kinds first.',
      columns: ['Issue', 'Title', 'Miss', 'The plan', 'People'],
      rows: misses.map((miss) => [
        { issue: miss.number },
        miss.title,
        MISSES[miss.kind],
        miss.planned,
        miss.people,
      ]),
    },
  ];
  return tables.flatMap((table) => table || []);
}

export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'number') return withCommas(cell);
  return 'share' in cell ? percent(cell.share) : `#${cell.issue}`;
}

export const isFigure = (cell: Cell | undefined) =>
  typeof cell === 'number' || (typeof cell === 'object' && 'share' in cell);
