import type { Plan } from '../../plan/plan.ts';
import type { Subject } from '../subject.ts';

/** Fetches or works out what one feature needs. It is made once a run; several items pass through it at a time. */
export interface Gatherer {
  gather(subject: Subject): Promise<void>;
  /** Called when the item's plan is final, and applied unless this is a dry run. */
  done?(subject: Subject): void;
  /** Called after the last item, before the db is saved. */
  finish?(plan: Plan): Promise<void> | void;
}
