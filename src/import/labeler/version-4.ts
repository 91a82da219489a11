import { isRecord } from '../../files/is-record.ts';
import { type KeyPath } from '../../files/yaml-file.ts';
import type { ForeignFile } from '../foreign-file.ts';
import { allOf, anyOf, type Condition } from '../native.ts';
import { allGlobsTo, anyGlobToAnyFile } from './globs.ts';

/** A label's entries are alternatives: globs, and maps of `any` and `all`. */
export function version4Condition(file: ForeignFile, label: string, dot: boolean): Condition {
  if (!file.has([label]) || isRecord(file.value([label]))) {
    file.fault([label], `"${label}" needs a glob or a list of globs, such as ["docs/**"].`);
    return false;
  }
  const entries = file.entries([label]);
  const isMap = (at: KeyPath) => file.has(at) && typeof file.value(at) === 'object';
  const globs = entries.filter((at) => !isMap(at)).map((at) => file.text(at));
  return anyOf([
    anyGlobToAnyFile(globs, dot),
    ...entries.filter(isMap).map((at) => mapCondition(file, at, dot)),
  ]);
}

function mapCondition(file: ForeignFile, at: KeyPath, dot: boolean): Condition {
  const parts: Condition[] = [];
  for (const key of Array.isArray(file.value(at)) ? [] : file.keys(at)) {
    if (key === 'any' || key === 'all')
      parts.push(allGlobsTo(key === 'any' ? 'files' : 'all-files', file.texts([...at, key]), dot));
    else file.note([...at, key], `"${key}" is ignored, as in actions/labeler 4. Write "any" or "all".`);
  }
  if (parts.length > 0) return allOf(parts);
  file.note(at, 'This entry has neither "any" nor "all", so it matches every pull request.');
  return 'changed_files > 0';
}
