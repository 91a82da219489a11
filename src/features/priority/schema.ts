import { Type, type Static } from '@sinclair/typebox';
import { gateKeys, named, section, text } from '../../config/schema-parts.ts';

export const prioritySchema = section(
  {
    ...gateKeys('issues'),
    rows: text(
      'An expression whose value picks the row: a field, a question, any fact. No value, no priority.',
    ),
    columns: text('An expression whose value picks the column.'),
    matrix: named(
      Type.Union([text(), named(text())]),
      'Each row to a label, or to a map from column to label. `"*"` takes any other value; as a column, a blank too.',
    ),
  },
  'A priority matrix. Its labels form a group.',
);

export type PrioritySource = Static<typeof prioritySchema>;
