import { asText, compile as compileExpression, type Expression } from '../../conditions/expression.ts';
import type { Facts, Value } from '../../conditions/facts.ts';
import { joinUnknowns, Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import { includesName, uniqueNames } from '../../text/names.ts';
import { suggestion } from '../../text/nearest.ts';
import type { Feature } from '../feature.ts';
import type { PrioritySource } from './schema.ts';

const ANY = '*';

export function compile(section: PrioritySource, context: CompileContext): Feature {
  const { matrix = {} } = section;
  const tables = Object.values(matrix).filter((row) => typeof row !== 'string');
  const needed = ['rows', 'matrix', ...(tables.length > 0 ? (['columns'] as const) : [])] as const;
  for (const key of needed)
    if (section[key] === undefined) context.at(section, key).fault(`"priority" needs the key "${key}".`);
  const rows = compileAxis('rows', section, [matrix], context);
  const columns = compileAxis('columns', section, tables, context);
  const labels = uniqueNames(
    [matrix, ...tables].flatMap((table) =>
      Object.entries(table).flatMap(([key, cell]) =>
        typeof cell === 'string' ? [context.addedLabel(cell, table, key)] : [],
      ),
    ),
  );
  const gate = context.gate(section, 'issues');
  const fromModel = [rows, columns, gate.if].some((part) => part?.questions.length);

  function* proposals(facts: Facts): Generator<Proposal> {
    const rowValue = rows?.evaluate(facts) ?? '';
    const columnValue = columns?.evaluate(facts) ?? '';
    const row = rowValue instanceof Unknown || asText(rowValue) === '' ? undefined : lookUp(matrix, rowValue);
    const hangsOn =
      rowValue instanceof Unknown || typeof row === 'object'
        ? joinUnknowns([rowValue, columnValue])
        : undefined;
    if (hangsOn) {
      for (const label of labels) yield { because: 'priority: the matrix', add: [label], hangsOn, fromModel };
      return;
    }
    const label = typeof row === 'object' ? lookUp(row, columnValue as Value) : row;
    const values = [rowValue, ...(typeof row === 'object' ? [columnValue] : [])].map(
      (value) => `"${shorten(oneLine(asText(value as Value)), 80)}"`,
    );
    if (label) yield { because: `priority: ${values.join(' × ')}`, add: [label], fromModel };
    else
      yield {
        because: `priority: the matrix has no cell for ${values.join(' × ')}`,
        withdraw: labels,
        fromModel,
      };
  }

  return {
    key: 'priority',
    gate,
    group: { name: 'priority', labels, for: gate.for },
    modelLabels: fromModel ? labels : [],
    inputs: [rows, columns].filter((axis) => axis !== undefined),
    propose: (scene) => proposals(scene.facts),
  };
}

/** The ways in which a matrix may spell a value. */
function spellings(value: Value): string[] {
  return typeof value === 'boolean' ? [String(value), value ? 'yes' : 'no'] : [value].flat().map(asText);
}

/** For an answer with several options, the first key that has one of them. */
function lookUp<Cell>(table: Record<string, Cell>, value: Value): Cell | undefined {
  return table[Object.keys(table).find((key) => includesName(spellings(value), key)) ?? ANY];
}

function compileAxis(
  key: 'rows' | 'columns',
  section: PrioritySource,
  tables: object[],
  context: CompileContext,
): Expression | undefined {
  const written = section[key];
  const axis = written === undefined ? undefined : compileExpression(written, context.at(section, key));
  if (!axis) return undefined;
  const { tree } = axis;
  const question = tree.kind === 'name' ? context.questions.get(tree.name) : undefined;
  const values =
    axis.type === 'boolean'
      ? [true, false].flatMap(spellings)
      : question?.kind === 'choice'
        ? [...question.choices.keys()]
        : undefined;
  const field = tree.kind === 'call' && tree.name === 'field' ? tree.operands[0] : undefined;
  for (const table of tables) {
    for (const name of Object.keys(table).filter((written) => written !== ANY)) {
      const scope = context.at(table, name);
      if (values && !includesName(values, name))
        scope.fault(`${written} is never "${name}".${suggestion(name, values)}`);
      if (field?.kind === 'literal') scope.refer({ kind: 'option', field: String(field.value), name });
    }
  }
  return axis;
}
