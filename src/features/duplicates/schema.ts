import { Type, type Static } from '@sinclair/typebox';
import { duration, gateKeys, section, text } from '../../config/schema-parts.ts';
import { DEFAULT_MAX_LINKS, DEFAULT_THRESHOLD } from './defaults.ts';

export const duplicatesSchema = section(
  {
    ...gateKeys('issues'),
    max: Type.Integer({
      minimum: 0,
      maximum: 10,
      default: DEFAULT_MAX_LINKS,
      description: 'The most issues that the comment links. With 0 there is no comment.',
    }),
    comment: text('The wording. `{{ issues }}` is the list of links, which otherwise follows it.'),
    label: text('Put on once the model, or near-identical text, confirms an open original.'),
    embeddings: text('A Gemini embedding model, which adds semantic candidates to the lexical ones.'),
    threshold: Type.Number({
      minimum: 0,
      maximum: 1,
      default: DEFAULT_THRESHOLD,
      description: 'The cosine similarity that makes an embedding candidate.',
    }),
    'close-after': duration(
      'Close a confirmed duplicate this long after the comment, unless someone objects.',
    ),
  },
  'Links older issues about the same problem. It says nothing unless a match is strong.',
);

export type DuplicatesSource = Static<typeof duplicatesSchema>;
