import type { Static } from '@sinclair/typebox';
import { flag, gateKeys, section, text, texts } from '../../config/schema-parts.ts';

export const policySchema = section(
  {
    ...gateKeys('both'),
    prompt: text(
      'The file that holds the policy: a path, or `owner/repo:path@ref`. Unset: the `prompt-path` input.',
    ),
    allow: section(
      {
        labels: texts('Labels that it may add, if they exist and their group is empty. `*` is a wildcard.'),
        comment: flag('Whether it may write a comment.', { default: false }),
        title: flag('Whether it may change the title.', { default: false }),
        close: flag('Whether it may close.', { default: false }),
        reopen: flag('Whether it may reopen what the action closed.', { default: false }),
      },
      'All that the policy may do, whatever its prose says.',
    ),
  },
  'Prose instead of rules: the model proposes, within `allow`.',
);

export type PolicySource = Static<typeof policySchema>;
export type Allowance = NonNullable<PolicySource['allow']>;
