import type { Question } from '../model/question.ts';
import type { ValueType } from './facts.ts';

/** Something outside itself that the config names, kept so that it can be fetched or linted. */
export type Reference =
  | { kind: 'question' | 'field' | 'form' | 'label' | 'rule'; name: string }
  /** `exact`: it is compared with its letter case. */
  | { kind: 'option'; field: string; name: string; exact?: boolean }
  | { kind: 'file'; name: string; key: string };

/** What compiling one place of the config needs: the names in force, and where its faults go. */
export interface Scope {
  questions: ReadonlyMap<string, Question>;
  variables?: Readonly<Record<string, ValueType>>;
  fault(message: string): void;
  /** Also called later, during a run: for a pattern that ran out of time. */
  warn(message: string): void;
  refer(reference: Reference): void;
}

/** The scope of one value of the config, which knows its line. */
export type ScopeAt = (container: object, key: string | number) => Scope;
