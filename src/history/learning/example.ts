import type { Time } from '../../item/item.ts';

export interface Wording {
  title: string;
  /** The body without its template's boilerplate. */
  text: string;
}

/** With no labels, it is an example of an item to which none applies. */
export interface Example extends Wording {
  labels: readonly string[];
  createdAt: Time;
}

/** An issue, as far as people have sorted it. `labels` are those that a person put on or confirmed. */
export interface SortedIssue extends Example {
  number: number;
  unconfirmed: readonly string[];
  /** A person closed it, so a label that it lacks is not still to come. */
  isSettled: boolean;
}

/** The share of applied labels that must be right, or `balanced` for the best F1. */
export type Precision = number | 'balanced';
