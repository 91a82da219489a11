import { DEFAULT_PROMPT_PATH } from '../config/defaults.ts';
import type { Template } from '../forms/template.ts';
import { ConfigDocument } from '../import/config-document.ts';
import { quoted } from '../import/native.ts';
import type { CodeOwnersRule } from '../owners/codeowners.ts';
import { proposeFields } from './propose-fields.ts';
import { proposePathRules } from './propose-paths.ts';
import { proposePriority } from './propose-priority.ts';

export interface RepositoryOutline {
  templates: Template[];
  labels: string[];
  codeOwners: CodeOwnersRule[];
  /** The path of an actions/labeler file that can be read as it is. */
  labeler: string | undefined;
  /** The `policy` that a lone prompt file has stood for. */
  policy: unknown;
}

const HEADER = '# How issues and pull requests are triaged. Check a change with "triage validate".';

const IDEAS = `
# More to turn on: take the "# " off a block. Then delete the workflow, and "triage init" writes one that fits.

# duplicates: {}        # link older issues that look the same

# learn:                # label issues as people here have done, with no model key
#   labels: ["area/*"]
`;

const CHECKS_IDEA = `
# checks:               # ask for what a report lacks, in one comment
#   template: required
#   label: needs-information
`;

const OWNERS_IDEA = `
# owners:               # suggest an assignee, from CODEOWNERS and past work
#   action: suggest
`;

/** A short config that does something useful with what the repository has. `today` is YYYY-MM-DD. */
export function starterConfig(
  { templates, labels, codeOwners, labeler, policy }: RepositoryOutline,
  today: string,
): string {
  const document = new ConfigDocument({ path: 'triage.yml', text: HEADER });
  const forms = templates.filter((template) => template.for === 'issues');
  document.set(['since'], today, 'A sweep of the backlog leaves older items alone.');
  if (labeler) document.set(['extends'], [labeler], 'Read as it is. "triage import" turns it into rules.');
  if (policy) document.set(['policy'], policy, `A model follows ${DEFAULT_PROMPT_PATH}, within this list.`);

  const priority = proposePriority(forms, labels);
  const taken = [priority?.rows ?? [], priority?.columns ?? []].flat();
  const fields = proposeFields(forms, labels, taken);
  if (fields.size > 0)
    document.set(
      ['fields'],
      fields,
      'A choice in a form, and its label. A label that is missing is created.',
    );
  if (priority) {
    const { form, rows, columns, matrix } = priority;
    const answerOf = (key: string) => `field(${quoted(key)})`;
    const settings = {
      if: `form == ${quoted(form.file)}`,
      rows: answerOf(rows.key),
      columns: columns && answerOf(columns.key),
      matrix,
    };
    document.set(
      ['priority'],
      settings,
      'Guessed from the wording of the options: check it. "*" is any other answer.',
    );
  }

  const rules = labeler ? [] : proposePathRules(codeOwners, labels);
  if (rules.length > 0)
    document.set(
      ['rules'],
      rules,
      'A pull request gets a label for each folder of CODEOWNERS that it changes.',
    );
  if (fields.size === 0 && !priority && !policy) {
    const label = labels.find((name) => /^needs[- ]triage$|\/needs-triage$/i.test(name)) ?? 'needs-triage';
    const rule = { name: label, for: 'issues', if: 'not has_label("*")', add: label };
    document.insert(['rules'], rules.length, [rule], 'Marks each issue that arrives without a label.');
  }
  return (
    document.toString() +
    IDEAS +
    (forms.length > 0 ? CHECKS_IDEA : '') +
    (codeOwners.length > 0 ? OWNERS_IDEA : '')
  );
}
