import { InputError, type Fault } from '../../files/fault.ts';
import type { TextFile } from '../../files/file-tree.ts';
import { isRecord } from '../../files/is-record.ts';
import { ForeignFile } from '../foreign-file.ts';
import { adding, allOf, compact, ifKey, withUniqueNames, type Data } from '../native.ts';
import { parseLooseYaml } from './loose-yaml.ts';
import { foreignSign, isVersion5, LIMIT_KEYS } from './recognise.ts';
import { version4Condition } from './version-4.ts';
import { version5Condition } from './version-5.ts';

export { looksLikeLabeler } from './recognise.ts';

export interface LabelerOptions {
  /** Whether `*` matches names that start with a dot. By default off for version 4 and on for later ones. */
  dot?: boolean;
  sync?: boolean;
}

/** An actions/labeler file of any version, as native rules: one for each label, named after it. */
export function convertLabeler(
  source: TextFile,
  options: LabelerOptions = {},
): { rules: Data[]; warnings: Fault[] } {
  const file = new ForeignFile(parseLooseYaml(source));
  const config = file.value([]) ?? {};
  const refuse = (line: number, why: string) =>
    new InputError({ file: source.path, line, message: `This is not an actions/labeler file. ${why}` });
  if (!isRecord(config)) throw refuse(1, 'That has a line "label:" for each label, with its globs below.');
  const foreign = foreignSign(config);
  if (foreign) {
    const advice = 'Write its rules under "rules" in .github/triage.yml instead.';
    throw refuse(file.yaml.lineOf([foreign.key]), `${foreign.sign}. ${advice}`);
  }

  const later = isVersion5(config);
  const dot = options.dot ?? later;
  const [maxFiles, labelLimit] = LIMIT_KEYS.map((key) => file.count([key]));
  const labels = file.keys([]).filter((key) => !LIMIT_KEYS.includes(key));
  if (labels.length === 0) file.note([], 'The file names no label.');
  const rules = labels.flatMap((label): Data[] => {
    const found = later
      ? version5Condition(file, label, dot)
      : { condition: version4Condition(file, label, dot), usesFiles: true, usesBranches: false };
    if (!found) return [];
    const gate = allOf([
      // actions/labeler skips a pull request that changes no file, which only a branch could match.
      !found.usesBranches || 'changed_files > 0',
      !found.usesFiles || maxFiles === undefined || `changed_files <= ${maxFiles}`,
    ]);
    const rule = {
      name: label,
      for: 'pull-requests',
      'only-if': ifKey(gate),
      if: found.condition,
      ...adding([label]),
      sync: options.sync || undefined,
      'label-limit': found.usesFiles ? labelLimit : undefined,
    };
    return [compact(rule)];
  });
  file.throwIfFaulty();
  return { rules: withUniqueNames(rules), warnings: file.notes };
}
