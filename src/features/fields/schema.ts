import { Type, type Static } from '@sinclair/typebox';
import { named, text, texts } from '../../config/schema-parts.ts';

export const fieldsSchema = named(
  Type.Union([text(), Type.Array(text()), named(texts())]),
  "A form field's id or label, or a Markdown template's heading, to labels: a map from its options, or labels with `{{ value }}` for each chosen option. The labels follow the answer when the issue is edited.",
);

export type FieldsSource = Static<typeof fieldsSchema>;
