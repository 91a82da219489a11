import { Type, type Static } from '@sinclair/typebox';
import { gateKeys, named, section, texts } from '../../config/schema-parts.ts';
import { AREA_DEFAULTS } from './defaults.ts';

const actions = {
  add: texts('Labels to put on.'),
  assign: texts('People to assign, if nobody is assigned.'),
  reviewers: texts('People, or teams as `org/team`, to ask for a review of a pull request.'),
};

const affixes = (whose: string) => ({
  prefixes: texts(`${whose} also matches with one of these before it.`),
  suffixes: texts(`${whose} also matches with one of these after it.`),
});

const area = section({
  keywords: texts('Words or phrases. Each mention scores by where it stands.'),
  ...affixes("Each of this area's keywords"),
  patterns: named(
    Type.Number(),
    'A pattern to its weight, which counts once if the title or the body matches.',
  ),
  ...actions,
});

export const areasSchema = section(
  {
    ...gateKeys('both'),
    max: Type.Integer({
      minimum: 1,
      default: AREA_DEFAULTS.max,
      description: 'The most areas for an item, counting those that it has.',
    }),
    similarity: Type.Number({
      minimum: 0,
      maximum: 1,
      default: AREA_DEFAULTS.similarity,
      description: "The edit distance allowed, as a share of the word's length.",
    }),
    'body-weight': Type.Number({
      minimum: 0,
      default: AREA_DEFAULTS.bodyWeight,
      description: "What a mention in the body scores. The title's first word scores 1.",
    }),
    ignore: texts('Words or phrases in which no keyword counts.'),
    ...affixes('Every keyword'),
    default: section(actions, 'For an open item that no area fits. Its labels come off when one does.'),
    list: named(area, 'The areas by name.'),
  },
  'Routes an item by keywords and patterns. The best-scoring areas win; early title words count most.',
);

export type AreasSource = Static<typeof areasSchema>;
