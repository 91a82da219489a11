import type { CompileContext } from '../../config/compile-context.ts';
import type { Requirements } from './problems.ts';
import type { ChecksSource } from './schema.ts';

export function compileRequirements(section: ChecksSource, context: CompileContext): Requirements {
  const { checkboxes = {}, patterns = {}, optional = [] } = section;
  for (const rules of [checkboxes, patterns]) {
    for (const name of Object.keys(rules)) context.at(rules, name).refer({ kind: 'field', name });
  }
  optional.forEach((name, index) => context.at(optional, index).refer({ kind: 'field', name }));
  for (const [name, { min, max }] of Object.entries(checkboxes)) {
    const { fault } = context.at(checkboxes, name);
    if (min === undefined && max === undefined) fault(`"${name}" needs "min" or "max".`);
    if ((min ?? 0) > (max ?? Infinity)) fault(`"${name}" can never pass: its "min" is above its "max".`);
  }
  const checksFields = Object.keys({ ...checkboxes, ...patterns }).length > 0;
  return {
    template: section.template ?? (checksFields ? undefined : 'required'),
    optional,
    checkboxes: Object.entries(checkboxes),
    patterns: Object.entries(patterns).map(([name, source]) => [
      name,
      context.pattern(source, patterns, name),
    ]),
  };
}
