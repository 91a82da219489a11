import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../../files/is-record.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import { anyGlobToAnyFile } from '../labeler/globs.ts';
import {
  adding,
  allOf,
  anyOf,
  compact,
  forKey,
  ifKey,
  type Condition,
  type Data,
  type Target,
} from '../native.ts';
import { splitRegex } from '../regex.ts';
import { fileOf, SYNC_DIFFERS, type Tool } from '../tool.ts';

const NAME = 'super-labeler';
const MAX_DESCRIPTION = 100;
const SECTIONS = [
  ['issue', 'issues'],
  ['pr', 'pull-requests'],
] as const;
const PULL_TYPES = ['branchMatches', 'filesMatch', 'isDraft'];
const PATTERN_TYPES = new Map([
  ['titleMatches', 'title'],
  ['descriptionMatches', 'body'],
  ['creatorMatches', 'author'],
  ['branchMatches', 'head-branch'],
]);
/** Types that only forks of the tool know, with a native condition of that kind. */
const NEAREST_NATIVE = new Map([
  ['changesSize', 'changed_lines < 100'],
  ['isApproved', 'review == "approved"'],
  ['requestedChanges', 'review == "changes-requested"'],
  ['pendingReview', 'review == "none"'],
]);

export const superLabeler: Tool = {
  name: NAME,
  action: /^IvanFon\/super-labeler-action$/i,
  file: {
    input: 'config',
    path: '.github/labels.json',
    recognises: ({ labels, issue, pr }) => isRecord(labels) && (isRecord(issue) || isRecord(pr)),
  },
  convert(setup) {
    const file = new ForeignFile(parseYaml(fileOf(setup), { allowDuplicateKeys: true }));
    file.noteUnknownKeys([], ['labels', 'issue', 'pr'], NAME);
    const labels = Object.fromEntries(file.keys(['labels']).map((id) => definitionOf(file, ['labels', id])));
    const rules = rulesOf(
      file,
      setup.steps.map((step) => step.facts.target),
    );
    file.note([], SYNC_DIFFERS);
    file.note(['labels'], 'A label is now created when it is first needed, not on every run.');
    file.throwIfFaulty();
    return { config: compact({ labels, rules }), notes: file.notes };
  },
};

function definitionOf(file: ForeignFile, at: KeyPath): [string, Data] {
  const name = file.text([...at, 'name']);
  const color = (file.optionalText([...at, 'colour']) ?? file.optionalText([...at, 'color']))?.replace(
    /^#/,
    '',
  );
  const usable = color === undefined || /^[0-9a-f]{6}$/i.test(color);
  if (!usable) file.note(at, `The colour of "${name}" is left out: GitHub takes six hex digits.`);
  const description = [...(file.optionalText([...at, 'description']) ?? '')];
  if (description.length > MAX_DESCRIPTION)
    file.note(at, `The description of "${name}" is cut to GitHub's limit of ${MAX_DESCRIPTION} characters.`);
  const kept = description.slice(0, MAX_DESCRIPTION).join('') || undefined;
  return [name, compact({ color: usable ? color : undefined, description: kept })];
}

function rulesOf(file: ForeignFile, served: Target[]): Data[] {
  const rules: { label: string; target: Target; condition: Condition }[] = [];
  for (const [section, target] of SECTIONS) {
    if (!served.includes('both') && !served.includes(target)) {
      if (file.has([section]))
        file.note([section], `"${section}" is left out: the workflow does not run on ${target}.`);
      continue;
    }
    for (const id of file.keys([section])) {
      const label = file.optionalText(['labels', id, 'name']);
      const condition = conditionOf(file, [section, id], target);
      const twin = rules.find((rule) => rule.label === label && isDeepStrictEqual(rule.condition, condition));
      if (label === undefined) file.note([section, id], `"${id}" is left out: it is not under "labels".`);
      else if (condition === false) file.note([section, id], `"${id}" is left out: it can never match.`);
      else if (!twin) rules.push({ label, target, condition });
      else if (twin.target !== target) twin.target = 'both';
    }
  }
  return rules.map(({ label, target, condition }) =>
    compact({ name: label, for: forKey(target), if: ifKey(condition), ...adding([label]), sync: true }),
  );
}

function conditionOf(file: ForeignFile, at: KeyPath, target: Target): Condition {
  const required = file.count([...at, 'requires']);
  if (required === undefined)
    file.fault(at, `"${at.at(-1)}" needs "requires": how many conditions must hold.`);
  const all = file.entries([...at, 'conditions']).map((entry) => partOf(file, entry, target));
  const parts = all.filter((part) => typeof part !== 'boolean');
  const count = (required ?? 0) - all.filter((part) => part === true).length;
  if (count <= 0 || count > parts.length) return count <= 0;
  if (count === parts.length) return allOf(parts);
  return count === 1 ? anyOf(parts) : { 'at-least': { count, of: parts } };
}

function partOf(file: ForeignFile, at: KeyPath, target: Target): Condition {
  const type = file.text([...at, 'type']);
  if (target === 'issues' && PULL_TYPES.includes(type)) return false;
  const key = PATTERN_TYPES.get(type);
  if (key) {
    const { source, flags } = splitRegex(file.text([...at, 'pattern']));
    return { [key]: file.pattern([...at, 'pattern'], source, flags) };
  }
  if (type === 'filesMatch') return anyGlobToAnyFile([file.text([...at, 'glob'])], false);
  if (type === 'isOpen') return `state == "${wanted(file, at) ? 'open' : 'closed'}"`;
  if (type === 'isDraft') return wanted(file, at) ? 'is_draft' : 'not is_draft';
  if (type === 'isLocked') {
    file.note(at, 'A locked item is left alone, so "isLocked" is read as for one that is not locked.');
    return !wanted(file, at);
  }
  const native = NEAREST_NATIVE.get(type);
  const advice = native ? ` If you ran a fork that has it, write a condition such as: ${native}` : '';
  file.note(at, `"${type}" counts as false, as in ${NAME}, which does not know it.${advice}`);
  return false;
}

function wanted(file: ForeignFile, at: KeyPath): boolean {
  const value = file.value([...at, 'value']);
  if (value === undefined) file.note(at, 'This condition has no "value". It is read as "value": true.');
  else if (typeof value !== 'boolean')
    file.fault([...at, 'value'], '"value" must be true or false, without quotes.');
  return value !== false;
}
