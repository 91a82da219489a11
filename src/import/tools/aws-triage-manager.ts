import type { KeyPath } from '../../files/yaml-file.ts';
import { AREAS_AS_RULES, areasAsRules } from '../areas-as-rules.ts';
import type { ForeignFile } from '../foreign-file.ts';
import { compact, forKey, ifKey, labelGate, oneOrList, verbatim, type Data, type Target } from '../native.ts';
import type { Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

const NAME = 'aws-issue-triage-manager';
const ACTION_KEYS = ['labels', 'assignees', 'reviewers'];
const AREA_KEYS = ['area', 'keywords', ...ACTION_KEYS, 'affixes', 'enableGlobalAffixes', 'areaIsKeyword'];
const AFFIXES = ['prefixes', 'suffixes'] as const;

export const awsTriageManager: Tool = {
  name: NAME,
  action: /^aws-github-ops\/aws-issue-triage-manager$/i,
  convert({ steps }, { owner }) {
    const size = (areas: Data) => Object.keys(areas.list ?? {}).length;
    const [main, ...others] = steps
      .map((step) => ({ step, areas: areasOf(step, owner) }))
      .sort((left, right) => size(right.areas) - size(left.areas));
    main?.step.note(
      'Words now also end at line ends, slashes and other punctuation, a keyword with a space matches those words in a row, and a template’s own text does not score.',
    );
    main?.step.note(
      'A word scores once for an area, however many of its keywords fit. An item that has an area’s label keeps that area, and one with an assignee gets no other.',
    );
    for (const { step } of others) step.note(AREAS_AS_RULES);
    return {
      config: compact({ areas: main?.areas, rules: others.flatMap(({ areas }) => areasAsRules(areas)) }),
    };
  },
};

/** `[a|b]`. The tool keeps the spaces round each, although its own example has them. */
function listInput(step: Step, name: string): string[] {
  const inner = (step.input(name) ?? '').replace(/^\[|\]$/g, '');
  return inner.split('|').flatMap((entry) => entry.trim() || []);
}

function targetOf(step: Step): Target {
  const written = step.input('target') || 'both';
  if (written === 'both') return step.facts.target;
  if (written === 'issues' || written === 'pull-requests') return written;
  throw step.error(`"target" is "${written}". Write issues, pull-requests or both.`, 'target');
}

function areasOf(step: Step, owner: string | undefined): Data {
  if (!step.has('parameters'))
    throw step.error('The step has no "parameters", so there are no areas to import.');
  const file = step.document('parameters');
  const affixes = step.document('affixes');
  const entries = file.entries([]);
  const optsOut = (at: KeyPath) => file.value([...at, 'enableGlobalAffixes']) === false;
  // Where an area does without the common affixes, the others each get a copy instead.
  const shared = !entries.some(optsOut);
  const nameIsKeyword = step.flag('area-is-keyword') ?? false;

  const list = new Map<string, Data>();
  for (const at of entries) {
    file.noteUnknownKeys(at, AREA_KEYS, NAME);
    const name = file.text([...at, 'area']);
    const own = nameIsKeyword && file.value([...at, 'areaIsKeyword']) !== false ? [name] : [];
    const keywords = [...new Set([...file.texts([...at, 'keywords']), ...own])].filter((word) => word.trim());
    const affixesOf = (key: string) => [
      ...(shared || optsOut(at) ? [] : affixes.texts([key])),
      ...file.texts([...at, 'affixes', key]),
    ];
    let key = name;
    for (let count = 2; list.has(key); count++) key = `${name} (${count})`;
    if (key !== name)
      file.note(at, `"${name}" is given twice. The later one is "${key}", and scores by itself.`);
    if (keywords.length === 0) file.note(at, `"${name}" is left out: it has no keyword, so it never won.`);
    else {
      const ownAffixes = Object.fromEntries(AFFIXES.map((side) => [side, affixesOf(side)]));
      list.set(key, compact({ keywords, ...ownAffixes, ...actionsOf(file, at, owner) }));
    }
  }

  const ignore = listInput(step, 'excluded-expressions');
  if (ignore.length > 0)
    step.note(
      '"excluded-expressions" had no effect. As "ignore" it does what was documented.',
      'excluded-expressions',
    );
  const fallback = actionsOf(step.document('default-area'), [], owner);
  return compact({
    for: forKey(targetOf(step)),
    if: ifKey(labelGate(listInput(step, 'included-labels'), listInput(step, 'excluded-labels'))),
    similarity: step.number('similarity'),
    'body-weight': step.number('body-value'),
    ignore,
    ...(shared && Object.fromEntries(AFFIXES.map((side) => [side, affixes.texts([side])]))),
    default: Object.keys(fallback).length > 0 ? fallback : undefined,
    list: Object.fromEntries(list),
  });
}

function actionsOf(file: ForeignFile, at: KeyPath, owner: string | undefined): Data {
  if (at.length === 0) file.noteUnknownKeys(at, ACTION_KEYS, NAME);
  const teams = file.texts([...at, 'reviewers', 'teamReviewers']);
  if (teams.length > 0 && owner === undefined)
    file.note(at, 'A team is written org/team here. Replace OWNER in "reviewers" with your organisation.');
  return compact({
    add: oneOrList(file.texts([...at, 'labels']).map(verbatim)),
    assign: file.texts([...at, 'assignees']),
    reviewers: [
      ...file.texts([...at, 'reviewers', 'reviewers']),
      ...teams.map((team) => `${owner ?? 'OWNER'}/${team}`),
    ],
  });
}
