import { Type, type Static } from '@sinclair/typebox';
import { choice, duration, flag, many, named, section, text, texts } from '../../config/schema-parts.ts';

const item = section(
  {
    title: text('Its title.'),
    body: Type.String({
      description: 'Its body. Without `form` and `fields`, it is read against the templates.',
    }),
    form: text('The file name of the template that it was opened from, whose labels it gets.'),
    fields: named(
      many(Type.String()),
      'Answers by field. `checks` passes over a field that is not listed; write `""` to test a blank one.',
    ),
    labels: texts('Labels that a person has put on.'),
    author: text("The author's login. An app's ends in `[bot]`."),
    association: choice(
      ['NONE', 'FIRST_TIME_CONTRIBUTOR', 'CONTRIBUTOR', 'COLLABORATOR', 'MEMBER', 'OWNER'],
      'What GitHub shows the author as.',
      { default: 'NONE' },
    ),
    age: duration('How long ago it was opened and labelled. Nothing has happened since.'),
    'pull-request': flag('It is a pull request. Each of the keys below says so too.', { default: false }),
    files: texts('The files that it changes.'),
    'head-branch': text('The branch that it comes from.'),
    'base-branch': text('The branch that it goes into.', { default: 'main' }),
    'changed-lines': Type.Integer({ minimum: 0, description: 'Lines added plus lines removed.' }),
    draft: flag('It is a draft.', { default: false }),
  },
  'A made-up issue or pull request.',
);

const example = section({
  name: text('Shown when it fails.'),
  item,
  answers: named(
    Type.Union([Type.Boolean(), Type.Number(), text()]),
    "The model's answers by question. One that is not listed is unknown.",
  ),
  labels: texts(
    'Every label that the item must have afterwards, in any order. That of `areas.default` may be left out.',
  ),
});

export const testsSchema = many(
  example,
  '`triage validate` plans each example and compares its labels. No model is asked.',
);

export type ExampleSource = Static<typeof example>;
