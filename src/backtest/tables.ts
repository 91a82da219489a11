import type { Backtest, LabelFigures, Miss, OwnerFigures, Share } from './report.ts';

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
export const count = (number: number) => number.toLocaleString('en-US');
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
  return `${count(issues)} closed ${issues === 1 ? 'issue' : 'issues'}, opened from ${dayOf(from)} to ${dayOf(to)}, replayed as opened.`;
}

export function modelCost({ model: { asked, calls, issues } }: Backtest): string {
  if (calls === 0) return 'The config needs no model call on these issues.';
  const cost = `${count(calls)} model ${calls === 1 ? 'call' : 'calls'} on ${count(issues)} of the issues`;
  return asked
    ? `It took ${cost}.`
    : `It would take ${cost}, before any review. None was made, so what hangs on an answer did not act: add --ask-model.`;
}

export function tablesOf({ total, rules, labels, duplicates, owners, closes, misses }: Backtest): Table[] {
  const tables: Table[] = [
    {
      title: 'Rules',
      about:
        'Precision is the share of added labels that people put on too; "where sorted" leaves out issues with no label of that prefix. Coverage is the share of issues acted on.',
      columns: ['Rule', ...FIGURES],
      rows: rules.map((row) => [row.rule, ...figureCells(row)]),
    },
    {
      title: 'Labels',
      about: 'Every label that the config can add, and that it or people used.',
      columns: ['Label', ...FIGURES],
      rows: [...(labels.length > 1 ? [{ label: 'All labels', ...total }] : []), ...labels].map((row) => [
        row.label,
        ...figureCells(row),
      ]),
    },
    {
      title: 'Duplicates',
      about: `${count(duplicates?.commentsOnOthers ?? 0)} issues that nobody marked as duplicates would get a comment too.`,
      columns: ['Marked duplicates', 'Issues', 'Share'],
      rows: duplicates
        ? [
            ['The original is the best match', duplicates.marked, { share: duplicates.recallAt1 }],
            ['It is among the best 5', duplicates.marked, { share: duplicates.recallAt5 }],
            ['It is among the best 10', duplicates.marked, { share: duplicates.recallAt10 }],
            ['A comment names it first', duplicates.commentsOnMarked, { share: duplicates.commentPrecision }],
          ]
        : [],
    },
    {
      title: 'Owners',
      about: 'How often a real assignee is among the first three people suggested.',
      columns: ['Assigned issues', 'Issues', 'Top three'],
      rows: owners ? [...ownerRows('All', owners.all), ...ownerRows('Newest fifth', owners.newest)] : [],
    },
    {
      title: 'Would have been closed',
      about: `${count(closes.length)} in all, of which people closed ${count(closes.filter(({ outcome }) => outcome === 'completed').length)} as completed. Newest first.`,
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
    {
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
  return tables.filter(({ rows }) => rows.length > 0);
}

export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'number') return count(cell);
  return 'share' in cell ? percent(cell.share) : `#${cell.issue}`;
}

export const isFigure = (cell: Cell | undefined) =>
  typeof cell === 'number' || (typeof cell === 'object' && 'share' in cell);
