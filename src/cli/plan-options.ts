import { InputError } from '../files/fault.ts';
import { readPlan } from '../plan-file/read-plan.ts';
import type { Plan } from '../plan/plan.ts';
import { parseCap, parseRepository } from '../run/parse-options.ts';
import type { PlanOptions } from '../run/stored-plan.ts';
import type { Arguments, Flag } from './command.ts';
import { gitHubSource } from './run-options.ts';

export const PLAN_FLAGS: Record<string, Flag> = {
  apply: { about: 'Write to GitHub. Without it, only show what would be written' },
  repo: { takes: 'OWNER/NAME', about: 'The repository, for a plan that was made from a snapshot' },
  json: { about: 'Print the result as JSON' },
};

/** The plan that a command line names, and where to use it. */
export function planOptions(args: Arguments): { file: string; plan: Plan; options: PlanOptions } {
  const [file] = args.words;
  if (!file || args.words.length > 1) throw new InputError('Name one plan, such as artifacts/plan.json.');
  const plan = readPlan(file);
  const repository = args.parsed('repo', parseRepository) ?? plan.repository;
  if (!repository)
    throw new InputError(
      'The plan was made from a snapshot, so it names no repository. Add --repo OWNER/NAME.',
    );
  const maxChanges = args.parsed('max-changes', parseCap) ?? Infinity;
  return {
    file,
    plan,
    options: {
      apply: args.has('apply'),
      maxChanges,
      dbPath: args.text('db-path'),
      source: gitHubSource(repository, args),
    },
  };
}
