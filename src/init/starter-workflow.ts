import type { ConfigSource } from '../config/schema.ts';
import { isRecord } from '../files/is-record.ts';

/** The action is not published yet, so its owner is left for the user to fill in. */
export const ACTION_REFERENCE = 'OWNER/triage@v1';

const DB_PATH = 'triage-db.json';

/** A dry-run workflow with the events, permissions and secrets that the config needs, and no others. */
export function starterWorkflow(source: ConfigSource): string {
  const sections = new Map<string, unknown>(Object.entries(source));
  const has = (...keys: string[]) => keys.some((key) => sections.has(key));
  const mentions = (words: RegExp) => words.test(JSON.stringify(source));
  const audiences = (fallback: string, parts: unknown[]) =>
    parts.filter(isRecord).map((part) => part.for ?? fallback);
  const served = [
    ...audiences('both', [
      ...(source.rules ?? []),
      ...Object.values(source.groups ?? {}),
      sections.get('areas'),
      sections.get('policy'),
    ]),
    ...audiences(
      'issues',
      ['priority', 'checks', 'duplicates', 'learn', 'owners'].map((key) => sections.get(key)),
    ),
  ];
  const pulls = served.some((audience) => audience !== 'issues');
  const labelled =
    has('groups', 'owners') || mentions(/has_label\(\\"[^*]|label_days/) ? ', labeled, unlabeled' : '';
  const replies = has('owners', 'policy') || mentions(/replied_since|idle_days|"close-after"/);
  const variables = [...JSON.stringify(sections.get('owners') ?? {}).matchAll(/"calendar":"(\w+)"/g)].map(
    ([, name]) => name,
  );
  // Only a sweep trains `learn`, and the db carries its model to the event runs.
  const learns = has('learn');
  const cache = [
    '        with:',
    `          path: ${DB_PATH}`,
    '          key: triage-db-${{ github.run_id }}-${{ github.run_attempt }}',
  ];
  const secret = (name = '') => `\${{ secrets.${name} }}`;

  const lines = [
    'name: Triage',
    '',
    'on:',
    '  issues:',
    `    types: [opened, edited, reopened${labelled}]`,
    replies && ['  issue_comment:', '    types: [created]'],
    pulls && [
      "  pull_request: # a fork's token cannot write, so the daily sweep labels those",
      `    types: [opened, edited, reopened, synchronize, ready_for_review${labelled}]`,
    ],
    pulls && mentions(/\breview (==|!=|in)/) && '  pull_request_review:',
    (pulls || learns || mentions(/_days|"close-after"/)) && ['  schedule:', "    - cron: '23 4 * * *'"],
    '  workflow_dispatch: # a sweep of the open backlog, on request',
    '',
    'permissions:',
    '  contents: read',
    '  issues: write',
    pulls && '  pull-requests: write',
    '',
    'concurrency:',
    "  group: triage-${{ github.event.issue.number || github.event.pull_request.number || 'sweep' }}",
    '',
    'jobs:',
    '  triage:',
    pulls &&
      '    if: github.event.pull_request.head.repo.full_name == github.repository || !github.event.pull_request',
    '    runs-on: ubuntu-latest',
    '    timeout-minutes: 30',
    '    steps:',
    learns && ['      - uses: actions/cache/restore@v5', ...cache, '          restore-keys: triage-db-'],
    `      - uses: ${ACTION_REFERENCE}`,
    '        with:',
    '          enabled: false # a dry run: read the job summaries, then set this to true',
    learns && `          db-path: ${DB_PATH}`,
    has('questions', 'policy') && `          gemini-api-key: ${secret('GEMINI_API_KEY')}`,
    source.model?.openai !== undefined && `          openai-api-key: ${secret('OPENAI_API_KEY')}`,
    variables.length > 0 && [
      '        env:',
      ...new Set(variables.map((name) => `          ${name}: ${secret(name)}`)),
    ],
    learns && [
      '      - uses: actions/cache/save@v5',
      `        if: always() && !github.event.issue && !github.event.pull_request && hashFiles('${DB_PATH}') != ''`,
      ...cache,
    ],
  ];
  return `${lines
    .flat()
    .filter((line) => line !== false)
    .join('\n')}\n`;
}
