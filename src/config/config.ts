import type { Condition } from '../conditions/condition.ts';
import type { Reference } from '../conditions/scope.ts';
import type { Feature } from '../features/feature.ts';
import type { Item, Time } from '../item/item.ts';
import type { Question } from '../model/question.ts';
import type { LabelBook } from './label-book.ts';
import type { Origin, Origins } from './origins.ts';
import type { Audience } from './schema-parts.ts';
import type { ConfigSource } from './schema.ts';

export interface ModelConfig {
  fast: string[];
  pro: string[];
  review: 'auto' | 'always' | 'never';
  confidence: number;
  context?: string;
  filter: string[];
  images?: boolean;
  concurrency: number;
  openai: { model: string; baseUrl: string };
}

/** A config that is ready to plan with. */
export interface Config {
  path: string;
  /** Every file that it was read from, spelled as in `Origin`. */
  files: string[];
  source: ConfigSource;
  origins: Origins;
  /** Every label, field, option, form, question and file that it names. `adds` marks a label that it may put on. */
  references: (Reference & { origin: Origin; adds?: boolean })[];
  skip: Condition;
  since: Time | undefined;
  neverClose: string[];
  identity: string[];
  signature: string;
  labels: LabelBook;
  questions: ReadonlyMap<string, Question>;
  /** In the order in which they propose. */
  features: Feature[];
  model: ModelConfig;
  /** The text of the policy's prompt file. */
  prose?: string;
}

export function isFor(audience: Audience, item: Item): boolean {
  return audience === 'both' || (audience === 'pull-requests') === Boolean(item.pull);
}
