import { Type, type Static } from '@sinclair/typebox';
import { audience, choice, condition, flag, many, section, text, texts } from '../../config/schema-parts.ts';

const ruleSchema = section({
  name: text('A comment is remembered by it (else by its wording), and `extends` merges by it.'),
  enabled: flag('`false` turns off the rule of this name from an extended file.', { default: true }),
  for: audience('both'),
  if: condition('Without it the rule always matches.'),
  'only-if': condition('Unless this holds, the rule is passed over: even `sync` removes nothing.'),
  add: texts('Labels to put on. They may hold `{{ }}`.'),
  remove: texts('Labels to take off. `*` is a wildcard.'),
  sync: flag('Take the `add` labels off again when the condition no longer holds.', { default: false }),
  create: flag('Let a label made from free text be created. Otherwise it must exist.', { default: false }),
  'label-limit': Type.Integer({
    minimum: 0,
    description:
      'If the rules with this key would newly add more labels than this between them, none adds any.',
  }),
  force: choice(
    [false, true, 'when-new'],
    "Override a person's choice of label, and skip `transitions`. `when-new`: only if the condition became true after they chose.",
    { default: false },
  ),
  comment: text('Posted once, and again only when the rule adds its label anew. It may hold `{{ }}`.'),
  title: text('A new title. In it, `{{ title }}` is the title that a person wrote.'),
  type: text("GitHub's issue type."),
  assign: texts('Logins to assign.'),
  reviewers: texts('Logins or `org/team`s to ask for a review, once.'),
  close: choice([false, true, 'not-planned', 'completed'], '`true` means `not-planned`.'),
  reopen: flag('Reopen an item that the action closed.'),
  lock: flag('Lock the conversation.'),
  stop: flag('Skip the later rules.'),
});

export const rulesSchema = many(ruleSchema, 'Rules, in order. Within a group the later one wins.');

export type RuleSource = Static<typeof ruleSchema>;
