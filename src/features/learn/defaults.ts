import type { Precision } from '../../history/learning/example.ts';
import type { LearnSource } from './schema.ts';

export const DEFAULT_LABELS = ['*'];
export const DEFAULT_PRECISION = 0.8;

export interface LearnSettings {
  labels: string[];
  precision: Precision;
}

export function settingsOf({
  labels = DEFAULT_LABELS,
  precision = DEFAULT_PRECISION,
}: LearnSource = {}): LearnSettings {
  return { labels, precision };
}
