import type { Audience } from '../config/schema-parts.ts';
import type { Fault } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import { allOf, negated, solve } from './logic/formula.ts';
import { audienceFormula } from './logic/label-variables.ts';
import { Translator } from './logic/translate.ts';
import { rulesOf, type Project } from './project.ts';
import { stepsOfAction } from './workflow-steps.ts';

type Kind = Exclude<Audience, 'both'>;

const OWN_TOKEN = /^\$\{\{\s*(github\.token|secrets\.github_token)\s*\}\}$/i;
const ON_EITHER_KIND = ['schedule', 'workflow_dispatch', 'repository_dispatch', 'issue_comment'];
const LEVELS = ['none', 'read', 'write'];

/** Permissions that a job which runs this action lacks. Without a `permissions` key they cannot be known from here. */
export function* missingPermissions(project: Project): Generator<Fault> {
  for (const { file, job, events, guard, inputs, at } of stepsOfAction(project)) {
    const place = [['jobs', job, 'permissions'], ['permissions']].find((path) => at(...path) !== undefined);
    const token = inputs['repo-token'] ?? inputs['github-token'];
    if (!place || (token && !OWN_TOKEN.test(String(token)))) continue;
    const granted = at(...place);
    const levelOf = (scope: string) =>
      isRecord(granted) ? String(granted[scope]) : String(granted).replace(/-all$/, '');
    for (const [scope, level, purpose] of needsOf(eventsPast(guard, events), inputs, project)) {
      if (LEVELS.indexOf(levelOf(scope)) >= LEVELS.indexOf(level)) continue;
      yield {
        file: file.path,
        line: file.lineOf([...place, scope]),
        message: `The job "${job}" lacks a permission that it needs ${purpose}. Write "${scope}: ${level}" under "permissions".`,
      };
    }
  }
}

/** The events that surely reach a step behind this `if`. It is not evaluated: an event that it may keep out is dropped. */
function eventsPast(guard: string, events: string[]): string[] {
  if (/event_name/i.test(guard)) return [];
  return /pull_request/i.test(guard) ? events.filter((event) => event !== 'issue_comment') : events;
}

function needsOf(
  events: string[],
  inputs: Record<string, unknown>,
  project: Project,
): [string, string, string][] {
  const isDry = /^false$/i.test(String(inputs.enabled));
  const meets = (kind: Kind, own: RegExp) =>
    events.some((event) => own.test(event) || ON_EITHER_KIND.includes(event)) && actsOn(kind, project);
  const [issues, pulls] = [meets('issues', /^issues$/), meets('pull-requests', /^pull_request/)];
  const [level, verb] = isDry ? ['read', 'read'] : ['write', 'change'];
  const needs: [string, string, string][] = [];
  if (!inputs['plan-path'])
    needs.push(['contents', 'read', 'to read the config, if the repository is private']);
  if (issues) needs.push(['issues', level, `to ${verb} issues`]);
  else if (pulls && !isDry && project.config.labels.definitions.length > 0)
    needs.push(['issues', 'write', 'to create the labels that the config defines']);
  if (pulls) needs.push(['pull-requests', level, `to ${verb} pull requests, which the config also acts on`]);
  return needs;
}

function actsOn(kind: Kind, project: Project): boolean {
  const { config } = project;
  const translator = new Translator(project);
  const met = allOf(audienceFormula(kind), negated(translator.condition({ any: config.source.skip ?? [] })));
  const covers = (audience: Audience) => solve(allOf(met, audienceFormula(audience))) !== 'never';
  return config.features.some(({ key, gate }) => {
    if (key === 'rules')
      return rulesOf(config).some((rule) => solve(allOf(met, translator.rule(rule))) !== 'never');
    if (key === 'groups') return config.labels.groups.some((group) => group.initial && covers(group.for));
    if (key === 'fields') return covers('issues');
    return covers(gate?.for ?? 'both');
  });
}
