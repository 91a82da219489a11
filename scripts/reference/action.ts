import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { code, page, table } from './markdown.ts';

type Entries = Record<string, { description: string; default?: string }>;

export function actionReference(): string {
  const { inputs, outputs } = parse(readFileSync('action.yml', 'utf8')) as Record<
    'inputs' | 'outputs',
    Entries
  >;
  return page(
    '# Action reference',
    'From `action.yml`. A bad input fails the step before any write.',
    '## Inputs',
    table(
      ['Input', 'Default', 'Meaning'],
      Object.entries(inputs).map(([name, input]) => [
        code(name),
        input.default ? code(input.default) : '',
        input.description,
      ]),
    ),
    '## Outputs',
    table(
      ['Output', 'Meaning'],
      Object.entries(outputs).map(([name, { description }]) => [code(name), description]),
    ),
  );
}
