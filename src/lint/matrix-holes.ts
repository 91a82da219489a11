import { FACTS } from '../conditions/facts.ts';
import type { Fault } from '../files/fault.ts';
import type { Template } from '../forms/template.ts';
import { includesName } from '../text/names.ts';
import { solve } from './logic/formula.ts';
import { constantOf, Translator, treeOf } from './logic/translate.ts';
import { fieldOf, quoted, type Project } from './project.ts';

type Cell = string | number | boolean;

const MAX_RANGE = 100;

/** Answers that can be given, and that lead to no priority. A blank answer is no hole. */
export function* matrixHoles(project: Project): Generator<Fault> {
  const { origins, source } = project.config;
  const { priority = {} } = source;
  const { matrix = {}, rows = '', columns = '' } = priority;
  const translator = new Translator(project);
  const canBe = (...all: string[]) =>
    solve(translator.condition({ all: [priority.if ?? true, ...all] })) !== 'never';

  function missing(table: object, axis: string): string[] {
    if ('*' in table) return [];
    const values = [undefined, ...project.templates].flatMap((template) => {
      const onForm = template ? [`form == ${JSON.stringify(template.file)}`] : [];
      return valuesOf(axis, template, project).filter(
        (value) =>
          !spellings(value).some((key) => includesName(Object.keys(table), key)) &&
          canBe(...onForm, `(${axis}) == ${JSON.stringify(value)}`),
      );
    });
    return [...new Set(values.map(String))];
  }

  // With `rows: bug`, a lone row `true` is how to say "only for bugs".
  const noRow = rows ? missing(matrix, rows).filter((value) => value !== 'false') : [];
  if (noRow.length > 0)
    yield {
      ...origins.of(priority, 'matrix'),
      message: `The matrix has a hole: no row for ${quoted(noRow)}. Add one, or a "*" row.`,
    };
  for (const [row, cells] of Object.entries(matrix)) {
    const noColumn = typeof cells === 'string' ? [] : missing(cells, columns);
    if (noColumn.length > 0)
      yield {
        ...origins.of(matrix, row),
        message: `The matrix has a hole: the row "${row}" has no column for ${quoted(noColumn)}. Add one, or a "*" column.`,
      };
  }
}

const spellings = (value: Cell) =>
  typeof value === 'boolean' ? [String(value), value ? 'yes' : 'no'] : [String(value)];

/** What an axis can be on one form, or without a form. Empty if there is no closed list. */
function valuesOf(axis: string, template: Template | undefined, { config }: Project): Cell[] {
  const tree = treeOf(axis, config);
  if (template) {
    const id = tree?.kind === 'call' && tree.name === 'field' ? constantOf(tree.operands[0]) : undefined;
    return id === undefined ? [] : (fieldOf(template, String(id))?.options ?? []);
  }
  if (tree?.kind !== 'name') return [];
  const question = config.questions.get(tree.name);
  const fact = question ? undefined : FACTS.get(tree.name);
  if (question?.kind === 'choice') return [...question.choices.keys()];
  if (question?.kind === 'range')
    return Array.from(
      { length: Math.min(MAX_RANGE, question.max - question.min + 1) },
      (_, step) => question.min + step,
    );
  return question || fact?.type === 'boolean' ? [true, false] : (fact?.values ?? []);
}
