import * as core from '@actions/core';
import { DEFAULT_CONFIG_PATH } from '../config/defaults.ts';
import { InputError, type Fault } from '../files/fault.ts';
import { DEFAULT_LIMITS, type RunOptions, type Source } from '../run/options.ts';
import {
  gitHubAccess,
  modelKeys,
  parseCap,
  parseFlag,
  parseModels,
  parseNumbers,
  parseRepository,
  parseShard,
  parseTemperature,
} from '../run/parse-options.ts';
import { sameName } from '../text/names.ts';
import type { WorkflowEvent } from './event.ts';

export interface Inputs extends RunOptions {
  source: Source & { kind: 'github' };
  artifactsPath: string;
  planPath?: string;
  /** The items that inputs name, as against the event's. */
  named?: number[];
}

/** Throws an `InputError` that lists every bad input. */
export function readInputs(environment: NodeJS.ProcessEnv, event: WorkflowEvent): Inputs {
  const faults: Fault[] = [];
  const text = (name: string) => core.getInput(name) || undefined;
  const checked = <Value>(
    name: string,
    written: string | undefined,
    parse: (name: string, text: string) => Value,
  ): Value | undefined => {
    try {
      return written === undefined ? undefined : parse(`The input ${name}`, written);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.faults);
      return undefined;
    }
  };
  const parsed = <Value>(name: string, parse: (name: string, text: string) => Value) =>
    checked(name, text(name), parse);
  // The runner fills in action.yml's defaults, so a blank here was written on purpose.
  const cap = (name: string) =>
    checked(name, `INPUT_${name.toUpperCase()}` in environment ? core.getInput(name) : undefined, parseCap);

  const repository = parsed('repository', parseRepository) ?? environment.GITHUB_REPOSITORY ?? '';
  const isHome = sameName(repository, environment.GITHUB_REPOSITORY ?? '');
  const token = text('repo-token') ?? text('github-token') ?? environment.GITHUB_TOKEN ?? '';
  if (!repository)
    faults.push({ message: 'There is no repository. Set the input repository to owner/name.' });
  if (!token)
    faults.push({
      message: 'There is no GitHub token. Add "github-token: ${{ github.token }}" under "with:".',
    });

  const named = ['issue-number', 'issue-numbers', 'pr-number'].flatMap(
    (name) => parsed(name, (label, list) => parseNumbers(label, list, repository)) ?? [],
  );
  const sweeps = ['schedule', 'workflow_dispatch', 'repository_dispatch'].includes(event.name);
  const ofEvent = event.number !== undefined && isHome ? [event.number] : [];
  const configPath = text('config-path');
  const keys = modelKeys(environment);
  const inputs: Inputs = {
    source: { kind: 'github', repository, access: gitHubAccess(token, environment) },
    config: {
      root: event.isPull ? undefined : environment.GITHUB_WORKSPACE || '.',
      foreignRoot: !isHome,
      ref: isHome ? event.baseBranch : undefined,
      path: configPath === DEFAULT_CONFIG_PATH ? undefined : configPath,
      labeler: {
        path: text('configuration-path'),
        sync: parsed('sync-labels', parseFlag),
        dot: parsed('dot', parseFlag),
      },
      promptPath: text('prompt-path'),
    },
    numbers: named.length > 0 ? [...new Set(named)] : sweeps ? undefined : ofEvent,
    shard: parsed('shard', parseShard),
    turn: Number(environment.GITHUB_RUN_NUMBER) || undefined,
    apply: parsed('enabled', parseFlag) ?? true,
    model: {
      ...keys,
      geminiKey: text('gemini-api-key') ?? keys.geminiKey,
      openaiKey: text('openai-api-key') ?? keys.openaiKey,
      fast: parsed('model-fast', parseModels),
      pro: parsed('model-pro', parseModels),
      temperature: parsed('model-temperature', parseTemperature),
    },
    maxTriages: cap('max-triages') ?? DEFAULT_LIMITS.maxTriages,
    maxChanges: cap('max-changes') ?? DEFAULT_LIMITS.maxChanges,
    maxTimelineEvents: cap('max-timeline-events') ?? DEFAULT_LIMITS.maxTimelineEvents,
    dbPath: text('db-path'),
    variables: environment,
    artifactsPath: text('artifacts-path') ?? 'artifacts',
    planPath: text('plan-path'),
    named: named.length > 0 ? named : undefined,
  };
  if (faults.length > 0) throw new InputError(faults);
  return inputs;
}
