import type { FieldValue } from '../forms/template.ts';
import type { Answer } from '../model/question.ts';
import type { HeldOperation, Operation } from './operation.ts';

export const PLAN_VERSION = 1;

export type ItemStatus = 'planned' | 'applied' | 'skipped' | 'deferred' | 'failed';

export interface LabelDefinition {
  name: string;
  /** Six hex digits, without `#`. */
  color?: string;
  description?: string;
}

export interface ItemPlan {
  number: number;
  title: string;
  status: ItemStatus;
  /** Why the item was skipped, deferred or failed. */
  note?: string;
  /** Of what was read, so that `apply` can tell a changed item. */
  fingerprint: string;
  /** Once applied: the time of the last event before the writes, by GitHub's clock, so that `undo` can find them. */
  appliedAfter?: string;
  form: { template: string | null; fields: Record<string, FieldValue> };
  answers: Record<string, Answer>;
  /** The model's summary, with `policy`. */
  summary?: string;
  similar?: { number: number; score: number }[];
  learned?: { label: string; score: number }[];
  owners?: { login: string; score: number }[];
  operations: Operation[];
  held: HeldOperation[];
}

/** What `--json` prints, and `plan.json` holds. */
export interface Plan {
  version: typeof PLAN_VERSION;
  repository: string | null;
  items: ItemPlan[];
  /** The config's definitions of labels that the plan adds, so that `apply` can create them. */
  labels?: LabelDefinition[];
  /** With `duplicates`: groups of items that strongly match one another, oldest first. */
  clusters?: number[][];
}
