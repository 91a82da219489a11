import type { Fault } from '../../files/fault.ts';
import type { TextFile } from '../../files/file-tree.ts';
import { isRecord } from '../../files/is-record.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import type { Target } from '../native.ts';
import { resolveExpressions, type Known } from './expressions.ts';
import { Step, type Input } from './step.ts';

export const WORKFLOW_FOLDER = '.github/workflows';

/** GitHub's own limit. */
const MAX_MATRIX_JOBS = 256;
const FORM_PARSER = /^(stefanbuck\/github-issue-parser|issue-ops\/parser)@/i;
const EVENT_FILTERS = ['branches', 'branches-ignore', 'paths', 'paths-ignore'];

export function isWorkflow({ text }: TextFile): boolean {
  return /^["']?jobs["']?:/m.test(text) && /\b(runs-on|uses)["']?:/.test(text);
}

/** Without parsing, so that a fault in an unrelated workflow stops nothing. */
export function usedActions({ text }: TextFile): string[] {
  return text.match(/(?<=\buses["']?: {1,20}["']?)[\w./-]+/g) ?? [];
}

/** Every step that uses an action, once for each job of its matrix. */
export function readSteps(source: TextFile): Step[] {
  const file = new ForeignFile(parseYaml(source, { scalarsAsText: true }));
  const lines = source.text.split('\n');
  const target = targetOf(file);
  const outer = withEnv(file, [], defaultInputs(file));
  return file.keys(['jobs']).flatMap((name) => {
    const job = ['jobs', name];
    const steps = file
      .entries([...job, 'steps'])
      .filter((at) => typeof file.value([...at, 'uses']) === 'string');
    const parser = steps.find((at) => FORM_PARSER.test(file.text([...at, 'uses'])));
    return matrixOf(file, job).flatMap((matrix) => {
      const known = withEnv(file, job, new Map([...outer, ...matrix]));
      return steps.map((at) => {
        const [action = '', ref = ''] = file.text([...at, 'uses']).split('@');
        const line = file.yaml.lineOf([...at, 'uses']);
        // A pinned commit usually has its version in a comment.
        const major = (/^v?(\d{1,2})(?:\.|$)/.exec(ref) ?? /# *v(\d+)/.exec(lines[line - 1] ?? ''))?.[1];
        return new Step({
          file: source.path,
          line,
          action,
          major: major === undefined ? undefined : Number(major),
          target,
          inputs: inputsOf(file, at, withEnv(file, at, known), lines),
          parsedForm: parser && inputsOf(file, parser, known, lines).get('template-path')?.value,
          notes: restrictions(file, [job, at]),
        });
      });
    });
  });
}

function targetOf(file: ForeignFile): Target {
  const events = isRecord(file.value(['on'])) ? file.keys(['on']) : file.texts(['on']);
  const pulls = events.some((event) => event.startsWith('pull_request'));
  if (events.includes('schedule') || events.includes('issues') === pulls) return 'both';
  return pulls ? 'pull-requests' : 'issues';
}

function defaultInputs(file: ForeignFile): Known {
  const entries = ['workflow_dispatch', 'workflow_call'].flatMap((event) =>
    file.keys(['on', event, 'inputs']).flatMap((name) => {
      const value = file.value(['on', event, 'inputs', name, 'default']);
      return typeof value === 'string' ? [[`inputs.${name.toLowerCase()}`, value] as const] : [];
    }),
  );
  return new Map(entries);
}

function withEnv(file: ForeignFile, at: KeyPath, outer: Known): Known {
  const known = new Map(outer);
  for (const name of file.keys([...at, 'env'])) {
    const value = resolveExpressions(file.optionalText([...at, 'env', name]) ?? '', outer);
    if (value === undefined) known.delete(`env.${name.toLowerCase()}`);
    else known.set(`env.${name.toLowerCase()}`, value);
  }
  return known;
}

function matrixOf(file: ForeignFile, job: KeyPath): Known[] {
  const at = [...job, 'strategy', 'matrix'];
  const variablesOf = (place: KeyPath, name: string): [string, string][] =>
    isRecord(file.value(place))
      ? file.keys(place).map((key) => [`${name}.${key}`.toLowerCase(), String(file.value([...place, key]))])
      : [[name.toLowerCase(), String(file.value(place))]];
  const axes = file
    .keys(at)
    .filter((key) => !/^(in|ex)clude$/.test(key) && Array.isArray(file.value([...at, key])));
  let jobs: Known[] = [new Map()];
  for (const axis of axes) {
    const values = file.entries([...at, axis]).map((place) => variablesOf(place, `matrix.${axis}`));
    jobs = jobs
      .flatMap((known) => values.map((value) => new Map([...known, ...value])))
      .slice(0, MAX_MATRIX_JOBS);
  }
  const listed = (key: string) => file.entries([...at, key]).map((place) => variablesOf(place, 'matrix'));
  const kept = jobs.filter(
    (known) => !listed('exclude').some((entry) => entry.every(([name, value]) => known.get(name) === value)),
  );
  const included = listed('include').map((entry) => new Map(entry));
  return axes.length === 0 && included.length > 0 ? included : [...kept, ...included];
}

function inputsOf(file: ForeignFile, step: KeyPath, known: Known, lines: string[]): Map<string, Input> {
  return new Map(
    file.keys([...step, 'with']).map((name) => {
      const at = [...step, 'with', name];
      const line = file.yaml.lineOf(at);
      const firstLine = /: +\|/.test(lines[line - 1] ?? '') ? line + 1 : undefined;
      return [
        name.toLowerCase(),
        { value: resolveExpressions(file.optionalText(at) ?? '', known), line, firstLine },
      ];
    }),
  );
}

/** What kept the step from running on some items. */
function restrictions(file: ForeignFile, holders: KeyPath[]): Fault[] {
  const conditions = holders.map((at) => [...at, 'if']);
  const filters = ['pull_request', 'pull_request_target'].flatMap((event) =>
    EVENT_FILTERS.map((key) => ['on', event, key]),
  );
  return [...conditions, ...filters]
    .filter((at) => file.has(at))
    .map((at) => ({
      file: file.yaml.path,
      line: file.yaml.lineOf(at),
      message: `This "${at.at(-1)}" is not carried over. Keep it in the new workflow, or write it as "skip".`,
    }));
}
