import type { Field, Template } from '../forms/template.ts';
import { verbatim } from '../import/native.ts';
import { fold } from '../text/names.ts';
import { existingLabel, newLabel } from './label-names.ts';
import { wordsOf } from './propose-fields.ts';

export interface PriorityProposal {
  form: Template;
  rows: Field;
  columns: Field | undefined;
  matrix: Map<string, string | Map<string, string>>;
}

/** Words that give an option its rank. The one that comes first in the option counts. */
type Scale = [number, RegExp][];

const LEVELS = ['low', 'medium', 'high', 'critical'];

const SEVERITY: Scale = [
  [3, /\b(critical|blocker|blocking all|urgent|highest|showstopper|unusable|crash|data loss|[ps]0)\b/],
  [2, /\b(high|major|severe|blocking|blocks|[ps]1)\b/],
  [1, /\b(medium|moderate|normal|serious|degraded|[ps]2)\b/],
  [0, /\b(low|lowest|minor|trivial|cosmetic|annoyance|annoying|nice to have|[ps][34])\b/],
];
const WORKAROUND: Scale = [
  [1, /^no\b.*\bstill\b|^yes\b.*\b(hard|difficult)\b/],
  [2, /^(no|none)\b/],
  [0, /^yes\b/],
];
/** How far the number of people affected moves the priority. */
const REACH: Scale = [
  [1, /\b(all|every\w*|always|most)\b/],
  [0, /\b(many|some\w*|several|often|half|few|occasionally)\b/],
  [-1, /\b(one|once|only me|just me|single|rare\w*)\b/],
];

const ROWS: [RegExp, Scale][] = [
  [/\b(severity|impact|urgency|priority|criticality)\b/, SEVERITY],
  [/\bwork ?arounds?\b/, WORKAROUND],
];
const COLUMNS: [RegExp, Scale][] = [
  [/\b(users|people|customers|affected|reach|frequency|often|reproducib\w+)\b/, REACH],
];

/** A priority matrix from a dropdown that says how bad it is and, if there is one, another that says for how many. */
export function proposePriority(forms: Template[], labels: string[]): PriorityProposal | undefined {
  const proposals = forms.flatMap((form) => {
    const rows = findScale(form.fields, ROWS);
    if (!rows) return [];
    const columns = findScale(
      form.fields.filter((field) => field !== rows.field),
      COLUMNS,
    );
    const cellsOf = (rank: number) => {
      const moved = [...(columns?.ranks ?? [])]
        .map(([option, shift]) => [option, labelOf(rank + shift, labels)] as const)
        .filter(([, label]) => label !== labelOf(rank, labels));
      return moved.length > 0 ? new Map([...moved, ['*', labelOf(rank, labels)]]) : labelOf(rank, labels);
    };
    const matrix = new Map([...rows.ranks].map(([option, rank]) => [option, cellsOf(rank)]));
    if (matrix.size < rows.field.options.length) matrix.set('*', labelOf(1, labels));
    return [{ form, rows: rows.field, columns: columns?.field, matrix }];
  });
  return proposals.find(({ columns }) => columns) ?? proposals[0];
}

function findScale(
  fields: Field[],
  kinds: [RegExp, Scale][],
): { field: Field; ranks: Map<string, number> } | undefined {
  for (const [sign, scale] of kinds) {
    for (const field of fields) {
      if (field.kind !== 'dropdown' || field.multiple || !sign.test(wordsOf(field))) continue;
      const ranks = new Map(
        field.options.flatMap((option) => rankOf(option, scale).map((rank) => [option, rank] as const)),
      );
      if (new Set(ranks.values()).size > 1 && ranks.size * 2 >= field.options.length) return { field, ranks };
    }
  }
  return undefined;
}

function rankOf(option: string, scale: Scale): number[] {
  const found = scale
    .map(([rank, words]) => ({ rank, at: fold(option).search(words) }))
    .filter(({ at }) => at >= 0);
  return found
    .sort((left, right) => left.at - right.at)
    .slice(0, 1)
    .map(({ rank }) => rank);
}

function labelOf(rank: number, labels: string[]): string {
  const index = Math.min(Math.max(rank, 0), LEVELS.length - 1);
  const level = LEVELS[index] ?? '';
  const family = /prio|sever/i;
  const known =
    existingLabel(
      level,
      labels.filter((label) => family.test(label)),
    ) ?? existingLabel(`p${3 - index}`, labels, family);
  return verbatim(known ?? newLabel('priority', level, labels) ?? level);
}
