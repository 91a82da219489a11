import type { Tool } from '../tool.ts';
import { actionsLabeler } from './actions-labeler.ts';
import { advancedIssueLabeler } from './advanced-issue-labeler.ts';
import { autoTriage } from './autotriage.ts';
import { awsTriageManager } from './aws-triage-manager.ts';
import { grafanaIcAssignment } from './grafana-ic-assignment.ts';
import { grafanaRegexLabeler } from './grafana-regex-labeler.ts';
import { issueLabeler } from './issue-labeler.ts';
import { issuer } from './issuer.ts';
import { issueWhiz } from './issuewhiz.ts';
import { superLabeler } from './super-labeler.ts';

/** A file is the first tool's that recognises it, so the formats with the fewest marks come last. */
export const TOOLS: readonly Tool[] = [
  autoTriage,
  advancedIssueLabeler,
  superLabeler,
  awsTriageManager,
  grafanaRegexLabeler,
  grafanaIcAssignment,
  issuer,
  issueWhiz,
  issueLabeler,
  actionsLabeler,
];
