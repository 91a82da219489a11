import { visibleText } from '../item/markers.ts';
import type { Change } from '../plan/operation.ts';
import type { ItemPlan, ItemStatus } from '../plan/plan.ts';
import { oneLine, shorten } from '../text/inert.ts';

/** What a change acts on or says, on one line. */
export function detailOf(change: Change): string {
  switch (change.kind) {
    case 'add-label':
    case 'remove-label':
      return oneLine(change.label);
    case 'comment':
    case 'edit-comment':
      return `"${shorten(oneLine(visibleText(change.body)), 200)}"`;
    case 'title':
      return `"${oneLine(change.title)}"`;
    case 'type':
      return change.type;
    case 'assign':
      return change.login;
    case 'request-review':
      return change.reviewer;
    case 'close':
      return change.original === undefined ? change.reason : `duplicate of #${change.original}`;
    case 'reopen':
    case 'lock':
      return '';
  }
}

export const describeChange = (change: Change) => `${change.kind} ${detailOf(change)}`.trim();

// toLocaleString would cost every run the loading of the locale data.
export const withCommas = (amount: number) => String(amount).replace(/\B(?=(\d{3})+$)/g, ',');

export const count = (amount: number, noun: string) =>
  `${withCommas(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export const withStatus = (items: ItemPlan[], status: ItemStatus) =>
  items.filter((item) => item.status === status);

/** The items that were changed, or in a dry run would be. */
export function changedItems(items: ItemPlan[], dry: boolean): ItemPlan[] {
  return items.filter(({ operations }) => operations.some((operation) => dry || operation.applied));
}

export interface Usage {
  requests: number;
  calls: number;
  inputTokens: number;
  outputTokens: number;
}

export function tally(items: ItemPlan[], dry: boolean): string {
  const others = (['deferred', 'skipped', 'failed'] as const).flatMap((status) =>
    withStatus(items, status).length > 0 ? [`${withStatus(items, status).length} ${status}`] : [],
  );
  return `${count(items.length, 'item')}: ${[`${changedItems(items, dry).length} ${dry ? 'would change' : 'changed'}`, ...others].join(', ')}.`;
}

export function describeUsage({ requests, calls, inputTokens, outputTokens }: Usage): string {
  if (calls === 0) return `${count(requests, 'GitHub request')}, no model call.`;
  return `${count(requests, 'GitHub request')}, ${count(calls, 'model call')}, ${count(inputTokens, 'token')} in and ${withCommas(outputTokens)} out.`;
}
