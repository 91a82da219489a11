import type { Condition } from '../conditions/condition.ts';
import type { Expression } from '../conditions/expression.ts';
import type { Facts } from '../conditions/facts.ts';
import type { Verdict } from '../conditions/verdict.ts';
import type { Gate } from '../config/compile-context.ts';
import type { Group } from '../config/label-book.ts';
import type { Proposal } from '../plan/proposal.ts';
import type { Signals } from './signals.ts';

/** Told of each rule or feature as its turn comes, for `explain`. `reached` is unknown behind an unknown `stop`. */
export type Observer = (turn: {
  title: string;
  conditions: Condition[];
  reached: Verdict;
  facts: Facts;
}) => void;

/** What a feature sees of an item, in one round of planning. */
export interface Scene {
  /** Read it afresh after each `yield`: it takes in what has been proposed. */
  readonly facts: Facts;
  readonly signals: Signals;
  /** The groups that are for this item. */
  readonly groups: readonly Group[];
  /** An earlier proposal closes the item. */
  readonly isClosing: boolean;
  /** An earlier proposal assigns someone. */
  readonly isAssigning: boolean;
  /** Whether an earlier proposal of this round wanted the label. */
  isWanted(label: string): boolean;
  setMatched(matched: Verdict): void;
  observe?: Observer;
}

/** One key of the config, compiled. It is pure: whatever it needs fetched comes in `Signals`. */
export interface Feature {
  key: string;
  gate?: Gate;
  group?: Group;
  /** Labels or wildcards that it may put on because of what a model said. */
  modelLabels?: string[];
  /** Its proposals can have `mustExist`, so the run must read the repository's labels. */
  needsLabels?: boolean;
  /** Expressions that it acts on, for `explain` to show. */
  inputs?: Expression[];
  /** Called once a round, until a round changes nothing. Each proposal takes effect before the next is asked for. */
  propose(scene: Scene): Iterable<Proposal>;
}
