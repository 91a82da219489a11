import { Type, type Static } from '@sinclair/typebox';
import { choice, gateKeys, section, texts } from '../../config/schema-parts.ts';
import { DEFAULT_LABELS, DEFAULT_PRECISION } from './defaults.ts';

export const learnSchema = section(
  {
    ...gateKeys('issues'),
    labels: texts('The labels to learn. `*` is a wildcard.', { default: DEFAULT_LABELS }),
    precision: Type.Union([Type.Number({ minimum: 0, maximum: 1 }), choice(['balanced'], 'The best F1.')], {
      default: DEFAULT_PRECISION,
      description:
        'A label is applied only where held-back history shows this precision. `balanced` aims for the best F1.',
    }),
  },
  "Labels as the repository's people have, with no model key. A sweep trains it.",
);

export type LearnSource = Static<typeof learnSchema>;
