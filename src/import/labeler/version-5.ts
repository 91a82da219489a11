import { isRecord } from '../../files/is-record.ts';
import { type KeyPath } from '../../files/yaml-file.ts';
import { suggestion } from '../../text/nearest.ts';
import type { ForeignFile } from '../foreign-file.ts';
import { allOf, anyOf, oneOrList, type Condition } from '../native.ts';
import { allGlobsTo, anyGlobToAllFiles, anyGlobToAnyFile } from './globs.ts';

export const CONDITION_KEYS = ['changed-files', 'head-branch', 'base-branch'];

const GLOB_KEYS = new Map<string, (globs: string[], dot: boolean) => Condition>([
  ['any-glob-to-any-file', anyGlobToAnyFile],
  ['any-glob-to-all-files', anyGlobToAllFiles],
  ['all-globs-to-any-file', (globs, dot) => allGlobsTo('files', globs, dot)],
  ['all-globs-to-all-files', (globs, dot) => allGlobsTo('all-files', globs, dot)],
]);

type Mode = 'any' | 'all';

interface Block {
  mode: Mode;
  /** Where its conditions are: each path ends in the condition's key. */
  members: KeyPath[];
}

export interface LabelCondition {
  condition: Condition;
  /** Only such labels come under the two file limits. */
  usesFiles: boolean;
  usesBranches: boolean;
}

/** Undefined for a label that actions/labeler leaves alone. */
export function version5Condition(
  file: ForeignFile,
  label: string,
  dot: boolean,
): LabelCondition | undefined {
  if (!Array.isArray(file.value([label]))) {
    file.fault([label], `"${label}" needs a list of conditions, such as "- changed-files: …".`);
    return undefined;
  }
  const blocks = blocksOf(file, label);
  if (blocks.length === 0) {
    file.note([label], `"${label}" has no condition, so it is neither added nor removed.`);
    return undefined;
  }
  let usesFiles = false;
  const conditions = blocks.map(({ mode, members }) => {
    const parts = members.flatMap((at) => {
      if (at.at(-1) !== 'changed-files') return branchConditions(file, at, mode);
      const found = fileConditions(file, at, dot);
      usesFiles ||= found.length > 0;
      return found;
    });
    if (parts.length > 0) return mode === 'any' ? anyOf(parts) : allOf(parts);
    file.note([label], `"${label}" has an "${mode}" block with nothing to check, so it never matches.`);
    return false;
  });
  const usesBranches = blocks.some(({ members }) => members.some((at) => at.at(-1) !== 'changed-files'));
  return { condition: allOf(conditions), usesFiles, usesBranches };
}

function blocksOf(file: ForeignFile, label: string): Block[] {
  const blocks: Block[] = [];
  let firstAny: Block | undefined;
  for (const entry of file.entries([label]).filter((at) => file.has(at))) {
    if (!isRecord(file.value(entry))) {
      const advice = 'Put it under "- changed-files:" and "- any-glob-to-any-file:".';
      file.fault(entry, `A bare glob is version 4's format, and this file is in the later one. ${advice}`);
      continue;
    }
    for (const key of file.keys(entry)) {
      const at = [...entry, key];
      if (CONDITION_KEYS.includes(key)) {
        if (!firstAny) blocks.push((firstAny = { mode: 'any', members: [] }));
        firstAny.members.push(at);
      } else if (key !== 'any' && key !== 'all') noteUnknown(file, at, [...CONDITION_KEYS, 'any', 'all']);
      else if (!Array.isArray(file.value(at))) noteNotList(file, at);
      else {
        const block: Block = {
          mode: key,
          members: file.entries(at).flatMap((inner) => membersOf(file, inner)),
        };
        blocks.push(block);
        if (key === 'any') firstAny ??= block;
      }
    }
  }
  return blocks;
}

function membersOf(file: ForeignFile, entry: KeyPath): KeyPath[] {
  if (!isRecord(file.value(entry))) {
    file.note(
      entry,
      `This entry is ignored, as in actions/labeler. Use one of: ${CONDITION_KEYS.join(', ')}.`,
    );
    return [];
  }
  return file.keys(entry).flatMap((key) => {
    if (CONDITION_KEYS.includes(key)) return [[...entry, key]];
    noteUnknown(file, [...entry, key], CONDITION_KEYS);
    return [];
  });
}

function branchConditions(file: ForeignFile, at: KeyPath, mode: Mode): Condition[] {
  const key = String(at.at(-1));
  const patterns = file.value(at) ? file.entries(at).map((entry) => file.pattern(entry)) : [];
  if (patterns.length === 0) return Array.isArray(file.value(at)) ? [mode === 'all'] : [];
  return mode === 'any' ? [{ [key]: oneOrList(patterns) }] : patterns.map((one) => ({ [key]: one }));
}

function fileConditions(file: ForeignFile, at: KeyPath, dot: boolean): Condition[] {
  if (isRecord(file.value(at))) {
    noteNotList(file, at);
    return [];
  }
  return file.entries(at).flatMap((entry) => {
    if (!isRecord(file.value(entry))) return [anyGlobToAnyFile(globsAt(file, entry), dot)];
    return file.keys(entry).map((key) => {
      const convert = GLOB_KEYS.get(key);
      if (convert) return convert(globsAt(file, [...entry, key]), dot);
      const advice = suggestion(key, [...GLOB_KEYS.keys()]);
      file.fault([...entry, key], `"${key}" is not a key of "changed-files".${advice}`);
      return false;
    });
  });
}

function globsAt(file: ForeignFile, at: KeyPath): string[] {
  return file.has(at) ? file.texts(at) : [file.text(at)];
}

function noteUnknown(file: ForeignFile, at: KeyPath, known: string[]): void {
  const key = String(at.at(-1));
  const advice = GLOB_KEYS.has(key) ? ' Indent it under "changed-files".' : suggestion(key, known);
  file.note(at, `"${key}" is ignored here, as in actions/labeler.${advice}`);
}

function noteNotList(file: ForeignFile, at: KeyPath): void {
  const message = `"${at.at(-1)}" is not a list, so it is ignored, as in actions/labeler.`;
  file.note(at, `${message} Start each entry under it with "- ".`);
}
