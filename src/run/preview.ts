import type { Config } from '../config/config.ts';
import { DEFAULT_CONFIG_PATH } from '../config/defaults.ts';
import { loadConfig } from '../config/load.ts';
import { noSignals } from '../features/signals.ts';
import { InputError, type Fault } from '../files/fault.ts';
import { loadTemplates } from '../forms/load-templates.ts';
import { readForm } from '../forms/read-form.ts';
import type { Template } from '../forms/template.ts';
import type { Item, PullRequest } from '../item/item.ts';
import { visibleText } from '../item/markers.ts';
import { checkConfig } from '../lint/check.ts';
import type { Operation } from '../plan/operation.ts';
import { planItem } from '../plan/plan-item.ts';
import { describeFindings } from '../report/findings.ts';
import { RefusedError, TryLaterError } from '../source/repository.ts';
import { fold } from '../text/names.ts';
import type { Connection } from './context.ts';
import { identityOf } from './open.ts';
import type { ConfigPlace } from './options.ts';
import { mergedTree, Unreadable, vouchedTrees } from './preview-trees.ts';

export const RECENT_ISSUES = 50;
const NO_HEAD = 'The head commit of this pull request cannot be read.';

/** Keys that act on what a run fetches for them. A preview fetches nothing on a stranger's word. */
const NEEDS_FETCHING = ['questions', 'learn', 'duplicates', 'policy', 'owners'];

interface Setup {
  config: Config;
  templates: Template[];
}

/** It has no writer, no model and no variables, so no config can make it use them. */
export interface PreviewRequest extends Pick<Connection, 'repository' | 'treeOf'> {
  place: ConfigPlace;
  pull: PullRequest;
  /** Absent if the base branch has no config that loads. */
  base?: Setup;
}

export interface Difference {
  item: Item;
  /** What only the new files would do, and what only the old ones would. */
  gained: Operation[];
  lost: Operation[];
}

export interface Preview {
  /** Whether the new config is valid, in words. */
  verdict: string;
  errors: Fault[];
  warnings: Fault[];
  /** Absent if the new config did not load, or the token cannot read issues. */
  comparison?: { issues: number; differences: Difference[]; leftOut: string[] };
}

/** Validates a pull request's config and templates, read as data, and plans recent issues under the old and the new. */
export async function preview(request: PreviewRequest): Promise<Preview> {
  try {
    return await compare(request);
  } catch (error) {
    // An outage says nothing against the pull request.
    if (error instanceof Unreadable || error instanceof TryLaterError)
      return {
        verdict: 'The new config was not checked.',
        errors: [],
        warnings: [{ message: `${error.message} Run "triage validate" on the branch.` }],
      };
    throw error;
  }
}

async function compare({ repository, treeOf, place, pull, base }: PreviewRequest): Promise<Preview> {
  const [before, head] = [repository.files(place.ref), pull.headCommit && repository.files(pull.headCommit)];
  if (!before || !head) throw new Unreadable(NO_HEAD);
  // A force push can take the commit away. A fault in a file is left for the loading to report.
  await head.read(DEFAULT_CONFIG_PATH).catch((error: unknown) => {
    if (error instanceof InputError && !error.faults[0]?.file) throw new Unreadable(NO_HEAD);
  });
  const warnings: Fault[] = [];
  const tree = mergedTree(before, head, pull.files);
  const warn = (fault: Fault) => void warnings.push(fault);
  let next: Setup;
  try {
    const templates = await loadTemplates(tree, warn);
    next = {
      templates,
      config: await loadConfig({
        ...place,
        tree,
        treeOf: vouchedTrees(treeOf, base?.config.files ?? []),
        warn,
      }),
    };
  } catch (error) {
    if (error instanceof InputError)
      return { verdict: 'The new config is not valid.', errors: error.faults, warnings };
    throw error;
  }

  const [labels, viewer, issues] = await Promise.all([
    repository.labels(),
    repository.viewer(),
    // A workflow for pull requests has no other need to see issues.
    repository.live?.newestIssues(RECENT_ISSUES).catch((error: unknown) => {
      if (error instanceof RefusedError) return undefined;
      throw error;
    }),
  ]);
  const existingLabels = labels.map(({ name }) => name);
  const findings = await checkConfig(next.config, next.templates, tree, existingLabels);
  warnings.push(...findings.warnings);
  const checked = {
    verdict: describeFindings(next.config.path, { ...findings, warnings }),
    errors: findings.errors,
    warnings,
  };
  if (!issues)
    return {
      ...checked,
      verdict: `${checked.verdict} To see what would change on recent issues, add "issues: read" to the job's permissions.`,
    };
  const now = Date.now();
  const plan = (item: Item, { config, templates }: Setup) =>
    planItem(item, {
      config,
      form: readForm(item, templates),
      signals: noSignals(),
      now,
      identity: identityOf(config.identity, viewer),
      existingLabels,
    }).operations;
  const differences = issues.flatMap((item) => {
    const [old, planned] = [base ? plan(item, base) : [], plan(item, next)];
    const [gained, lost] = [without(planned, old), without(old, planned)];
    return gained.length + lost.length > 0 ? [{ item, gained, lost }] : [];
  });
  const leftOut = NEEDS_FETCHING.filter(
    (key) => key in next.config.source || (base && key in base.config.source),
  );
  return { ...checked, comparison: { issues: issues.length, differences, leftOut } };
}

/** The same change for another reason, or with another hidden marker, is no difference. */
function without(operations: Operation[], others: Operation[]): Operation[] {
  const keyOf = (operation: Operation) =>
    JSON.stringify({
      ...operation,
      because: '',
      ...('label' in operation && { label: fold(operation.label) }),
      ...('body' in operation && { body: visibleText(operation.body) }),
    });
  const known = new Set(others.map(keyOf));
  return operations.filter((operation) => !known.has(keyOf(operation)));
}
