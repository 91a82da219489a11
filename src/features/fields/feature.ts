import { fieldValue, findField, type Facts } from '../../conditions/facts.ts';
import { compileWording, type Name, type Wording } from '../../conditions/placeholders.ts';
import { Unknown } from '../../conditions/verdict.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import type { Field } from '../../forms/template.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import { fold } from '../../text/names.ts';
import type { Feature } from '../feature.ts';
import type { FieldsSource } from './schema.ts';

interface Mapping {
  id: string;
  /** By folded option. */
  byOption?: Map<string, Wording[]>;
  /** For every option that the form offers. */
  forAll: Wording[];
}

export function compile(section: FieldsSource, context: CompileContext): Feature {
  const mappings = Object.keys(section).map((id) => compileMapping(id, section, context));
  const wordings = mappings.flatMap(({ byOption, forAll }) => [
    ...forAll,
    ...[...(byOption?.values() ?? [])].flat(),
  ]);
  return {
    key: 'fields',
    modelLabels: wordings.filter(({ questions }) => questions.length > 0).map(({ wildcard }) => wildcard),
    needsLabels: wordings.some(({ source }) => source.includes('{{')),
    *propose(scene) {
      for (const mapping of mappings) {
        const field = findField(scene.facts.form, mapping.id);
        if (field) yield* proposalsFor(mapping, field, scene.facts);
      }
    },
  };
}

function compileMapping(id: string, section: FieldsSource, context: CompileContext): Mapping {
  const written = section[id] ?? [];
  const labels = (list: string[]) => context.wordings(context.addedLabels(list), { value: 'text' });
  context.at(section, id).refer({ kind: 'field', name: id });
  if (Array.isArray(written)) return { id, forAll: labels(written) };
  if (typeof written === 'string')
    return {
      id,
      forAll: [
        compileWording(context.addedLabel(written, section, id), context.at(section, id, { value: 'text' })),
      ],
    };
  for (const name of Object.keys(written))
    context.at(written, name).refer({ kind: 'option', field: id, name });
  return {
    id,
    forAll: [],
    byOption: new Map(Object.entries(written).map(([option, list]) => [fold(option), labels(list)])),
  };
}

function* proposalsFor({ id, byOption, forAll }: Mapping, field: Field, facts: Facts): Generator<Proposal> {
  const hasOptions = field.options.length > 0;
  const options = new Map(field.options.toReversed().map((option) => [fold(option), option]));
  const offered = (answer: string) => options.get(fold(answer));
  const wordingsFor = (value: string) =>
    byOption?.get(fold(value)) ?? (!hasOptions || offered(value) ? forAll : []);
  const labelsFor = (value: string, wording: Wording): Name[] | Unknown =>
    wording.names({ ...facts, variables: { value: oneLine(value) } });

  const answers = [fieldValue(facts.form, id)].flat().filter(Boolean);
  for (const value of answers.map((answer) => offered(answer) ?? answer)) {
    const because = `field ${id}: "${shorten(oneLine(value), 80)}"`;
    for (const wording of wordingsFor(value)) {
      const names = labelsFor(value, wording);
      if (names instanceof Unknown) {
        yield { because, add: [wording.wildcard], hangsOn: names };
        continue;
      }
      // What is typed into a text field cannot make up a label.
      const typed = !byOption && !hasOptions && wording.source.includes('{{');
      const mustExist = names.filter(({ from }) => typed || from !== 'config').map(({ text }) => text);
      yield {
        because,
        add: names.map(({ text }) => text),
        mustExist,
        fromModel: wording.questions.length > 0,
      };
    }
  }

  const possible = [...field.options, ...(byOption?.keys() ?? [])].flatMap((value) =>
    wordingsFor(value).flatMap((wording) => {
      const names = labelsFor(value, wording);
      return names instanceof Unknown ? [] : names.map(({ text }) => text);
    }),
  );
  const typed = hasOptions
    ? []
    : forAll.map(({ wildcard }) => wildcard).filter((wildcard) => /[^*]/.test(wildcard));
  yield { because: `field ${id}: the answer does not call for it`, withdraw: [...possible, ...typed] };
}
