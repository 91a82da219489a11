import type { Fault } from '../files/fault.ts';
import { rulesOf, type Project } from './project.ts';
import { stepsOfAction } from './workflow-steps.ts';

const AFTER_SOME_DAYS = /\b(?:idle|age|label|comment)_days\b(?:\([^)]*\))?\s*>=?\s*[1-9]/i;

/** No event marks the passing of time, so a deadline needs a sweep. */
export function* missingSchedule(project: Project): Generator<Fault> {
  const steps = [...stepsOfAction(project)];
  if (!steps[0] || steps.some(({ events }) => events.includes('schedule'))) return;
  const { checks, duplicates, learn } = project.config.source;
  const needs = [
    ...rulesOf(project.config).flatMap((rule) => (AFTER_SOME_DAYS.test(rule.if.source) ? [rule.title] : [])),
    checks?.['close-after'] && 'checks.close-after',
    duplicates?.['close-after'] && 'duplicates.close-after',
    learn && 'learn',
  ].filter(Boolean);
  if (needs.length === 0) return;
  yield {
    file: steps[0].file.path,
    line: steps[0].file.lineOf(['on']),
    message: `No workflow runs the action on a schedule, and these wait for a sweep: ${needs.join(', ')}. Add "schedule: [{ cron: '17 3 * * *' }]" under "on".`,
  };
}
