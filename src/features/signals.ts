import type { Prediction } from '../history/learning/classifier.ts';
import type { Answer } from '../model/question.ts';
import type { DuplicateSignal } from './duplicates/signal.ts';
import type { Routing } from './owners/routing.ts';
import type { PolicySignal } from './policy/advice.ts';

/** What a run has fetched or worked out for one item, so that planning needs no network. Gatherers fill it in. */
export interface Signals {
  answers: Map<string, Answer>;
  /** By `fileValueKey`. */
  fileValues: Map<string, string>;
  policy?: PolicySignal;
  /** Labels that deferred work may put into an empty group. An `initial` label there would shut them out. */
  awaitedLabels?: readonly string[];
  /** Best first. */
  learned?: Prediction[];
  duplicates?: DuplicateSignal;
  routing?: Routing;
}

export const noSignals = (): Signals => ({ answers: new Map(), fileValues: new Map() });
