import type { Item } from '../item/item.ts';
import type { Operation } from '../plan/operation.ts';
import type { ItemPlan } from '../plan/plan.ts';

/** One closed issue: the plan for it as it was opened, and what people then did. */
export interface Replayed {
  /** As it ended. */
  item: Item;
  plan: Pick<ItemPlan, 'operations' | 'similar' | 'learned' | 'owners'>;
  /** The issues that a comment on duplicates links. */
  linked: number[];
  /** The close that would follow if nobody answered the plan's warning. */
  laterClose: Operation | undefined;
  /** What its template put on. */
  given: string[];
  /** The labels that people put on, or left on. */
  chosen: string[];
  modelCalls: number;
  /** Whether it is in the newest fifth of the history. */
  isNewest: boolean;
}

export const addedLabels = ({ plan }: Replayed) =>
  plan.operations.filter((operation) => operation.kind === 'add-label');

/**
 * The rules or features behind an operation. A reason begins with its source's name, and a comment's joins those of
 * its parts. What is not in `known` goes by the words before the colon.
 */
export function sourcesOf({ kind, because }: Operation, known: readonly string[]): string[] {
  const isNamed = (name: string) =>
    because.startsWith(`${name}:`) || (kind === 'comment' && because.includes(`; ${name}:`));
  const named = known.filter(isNamed);
  return named.length > 0 ? named : because.split(': ', 1);
}
