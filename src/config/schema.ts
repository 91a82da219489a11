import { Type, type Static } from '@sinclair/typebox';
import { areasSchema } from '../features/areas/schema.ts';
import { checksSchema } from '../features/checks/schema.ts';
import { duplicatesSchema } from '../features/duplicates/schema.ts';
import { fieldsSchema } from '../features/fields/schema.ts';
import { ownersSchema } from '../features/owners/schema.ts';
import { policySchema } from '../features/policy/schema.ts';
import { learnSchema } from '../features/learn/schema.ts';
import { prioritySchema } from '../features/priority/schema.ts';
import { rulesSchema } from '../features/rules/schema.ts';
import { testsSchema } from '../lint/examples/schema.ts';
import {
  audience,
  choice,
  condition,
  conditionSchema,
  flag,
  many,
  named,
  section,
  shaped,
  text,
  texts,
} from './schema-parts.ts';
import { DEFAULT_IDENTITY, MODEL_DEFAULTS } from './defaults.ts';

const label = section({
  color: shaped('^#?[0-9a-fA-F]{6}$', 'six hex digits such as d73a4a', 'Six hex digits.'),
  description: Type.String({ maxLength: 100, description: 'Shown by GitHub beside the label.' }),
  implies: texts('Labels that go on with this one.'),
});

const group = section({
  labels: texts('Its labels. `*` is a wildcard.'),
  for: audience('both'),
  initial: text('Put on an open item when the group is empty, unless a person emptied it.'),
  transitions: named(
    texts(),
    'For each label, those that the action may move to. A label that is not listed is final. People are not bound.',
  ),
});

const question = Type.Union([
  text('A yes/no question.'),
  section({
    ask: text('The question.'),
    choices: Type.Union([Type.Array(text()), named(Type.String())], {
      description: 'The possible answers: a list, or a map to their descriptions.',
    }),
    range: Type.Array(Type.Integer(), {
      minItems: 2,
      maxItems: 2,
      description: 'The lowest and highest whole number.',
    }),
  }),
]);

const model = section(
  {
    fast: texts('Asked first. Later entries are fallbacks.', { default: MODEL_DEFAULTS.fast }),
    pro: texts('Reviews answers. Later entries are fallbacks.', { default: MODEL_DEFAULTS.pro }),
    review: choice(
      ['auto', 'always', 'never'],
      '`auto` reviews doubtful answers, and those that lead to a comment, a title or a close.',
      { default: MODEL_DEFAULTS.review },
    ),
    confidence: Type.Number({
      minimum: 0,
      maximum: 1,
      default: MODEL_DEFAULTS.confidence,
      description: 'An answer below this is reviewed, or else unknown.',
    }),
    context: text('What the model should know of the project.'),
    filter: texts('Lines that start so are not sent.'),
    images: flag("Send the item's screenshots too.", { default: false }),
    concurrency: Type.Integer({
      minimum: 1,
      maximum: 64,
      default: MODEL_DEFAULTS.concurrency,
      description: 'Calls at a time. It lowers itself on a rate limit.',
    }),
    openai: section(
      {
        model: text('The model to ask.', { default: MODEL_DEFAULTS.openai.model }),
        'base-url': {
          ...shaped('^https?://', 'an address that starts with https://', 'Where the API is.'),
          default: MODEL_DEFAULTS.openai.baseUrl,
        },
      },
      'An OpenAI-compatible service, for when Gemini is rate-limited or has no key.',
    ),
  },
  'Which models are asked, and how.',
);

export const configSchema = section({
  version: Type.Literal(1, { description: 'The version of this format.' }),
  extends: texts(
    'Merged in order, this file last: `preset:NAME`, a path (an actions/labeler file too), or `owner/repo:path@ref`.',
  ),
  skip: many(condition(), 'Leave an item alone if any of these holds.'),
  since: shaped(
    '^\\d{4}-\\d\\d-\\d\\d([T ].+)?$',
    'a date such as 2026-12-01',
    'A sweep leaves items opened before this day alone, unless they are named.',
  ),
  'never-close': texts('Nothing with one of these labels is closed.'),
  identity: texts("Whose past acts are the action's own. An app token's login is added.", {
    default: DEFAULT_IDENTITY,
  }),
  signature: Type.String({ description: 'The last line of every comment.' }),
  labels: named(
    label,
    'Labels by name. Each is created when first needed; a sweep brings colour and description in line.',
  ),
  groups: named(group, 'Groups by name. An item has at most one label of a group.'),
  questions: named(
    question,
    'What the model is asked. Each name is a variable in conditions, and hides a fact of that name.',
  ),
  fields: fieldsSchema,
  priority: prioritySchema,
  rules: rulesSchema,
  checks: checksSchema,
  areas: areasSchema,
  duplicates: duplicatesSchema,
  policy: policySchema,
  owners: ownersSchema,
  learn: learnSchema,
  model,
  tests: testsSchema,
});

export const jsonSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'triage.yml',
  ...configSchema,
  definitions: { condition: conditionSchema },
};

/** A config after `extends`, checked, with every list a list. */
export type ConfigSource = Static<typeof configSchema>;
