import { Type, type Static } from '@sinclair/typebox';
import { choice, duration, gateKeys, named, section, text, texts } from '../../config/schema-parts.ts';

const bounds = section({
  min: Type.Integer({ minimum: 0, description: 'The fewest that must be ticked.' }),
  max: Type.Integer({ minimum: 0, description: 'The most that may be ticked.' }),
});

export const checksSchema = section(
  {
    ...gateKeys('issues'),
    comment: text('The wording. `{{ problems }}` is the list.'),
    template: choice(
      ['required', 'optional'],
      'Required parts must be filled in, and no sample text left. With `required`, the body must also come from a template; that is the default if nothing else is checked.',
    ),
    optional: texts('Fields that `template` leaves alone.'),
    checkboxes: named(bounds, 'A field to how many of its options must be chosen.'),
    patterns: named(text(), 'A field to a pattern that its answer must match.'),
    label: text('On while there is something to fix.'),
    'close-after': duration("Closes the item this long after the warning. The author's fix reopens it."),
  },
  'One comment lists what to fix, and is edited as the author does. Not for bots or maintainers.',
);

export type ChecksSource = Static<typeof checksSchema>;
