import { isRecord } from '../../files/is-record.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import { allOf, labelGate, verbatim } from '../native.ts';
import { fromGo } from '../regex.ts';
import { fileOf, type Tool } from '../tool.ts';

const NAME = 'regex-labeler';

export const grafanaRegexLabeler: Tool = {
  name: `grafana ${NAME}`,
  action: /^grafana\/issue-team-scheduler\/regex-labeler$/i,
  file: {
    input: 'cfg-path',
    path: '.github/regex-labeler.yml',
    recognises: ({ labels }) =>
      isRecord(labels) &&
      Object.values(labels).some((label) => isRecord(label) && (label.matchers ?? label.regex)),
  },
  convert(setup) {
    const file = new ForeignFile(parseYaml(fileOf(setup)));
    file.noteUnknownKeys([], ['requireLabel', 'required_labels', 'labels'], NAME);
    for (const step of setup.steps)
      if (step.flag('dry-run'))
        step.note('This was a dry run. Give the new step "enabled: false".', 'dry-run');
    const candidates = file.keys(['labels']);
    const list = candidates.flatMap((label) => {
      const patterns = patternsOf(file, ['labels', label]);
      if (patterns.size > 0)
        return [[label, { patterns: Object.fromEntries(patterns), add: verbatim(label) }]];
      file.note(['labels', label], `"${label}" has no matcher, so it is never added.`);
      return [];
    });
    if (list.length === 0)
      file.fault(['labels'], 'No label under "labels" has "matchers", so there is nothing to import.');
    file.note(['labels'], 'A tie is no longer broken at random, and a template’s own text does not score.');
    const gate = allOf(['state == "open"', labelGate(requiredLabels(file), candidates)]);
    file.throwIfFaulty();
    return {
      config: { areas: { for: 'issues', if: gate, list: Object.fromEntries(list) } },
      notes: file.notes,
    };
  },
};

function requiredLabels(file: ForeignFile): string[] {
  const documented = file.texts(['required_labels']);
  if (documented.length > 0)
    file.note(['required_labels'], `${NAME} documents "required_labels" but never read it. Now it holds.`);
  const required = [...file.texts(['requireLabel']), ...documented];
  if (required.length === 0)
    file.note([], `With no "requireLabel", ${NAME} labelled nothing. Now every open issue is considered.`);
  return required;
}

function patternsOf(file: ForeignFile, label: KeyPath): Map<string, number> {
  file.noteUnknownKeys(label, ['matchers', 'regex'], NAME);
  const bare = file.has([...label, 'regex']);
  if (bare)
    file.note(
      [...label, 'regex'],
      `${NAME} no longer reads a "regex" outside "matchers". It is imported as a matcher.`,
    );
  const weights = new Map<string, number>();
  for (const at of [...(bare ? [label] : []), ...file.entries([...label, 'matchers'])]) {
    const { source, flags, widened } = fromGo(file.text([...at, 'regex']));
    if (widened)
      file.note([...at, 'regex'], 'A flag such as (?i) inside this pattern now holds for all of it.');
    const native = file.pattern([...at, 'regex'], source, flags);
    const weight = file.value([...at, 'weight']) ?? 0;
    if (typeof weight !== 'number') file.fault([...at, 'weight'], '"weight" must be a number.');
    weights.set(native, (weights.get(native) ?? 0) + (Number(weight) || 1));
  }
  return weights;
}
