import { Ajv, type Options } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { mkdirSync, writeFileSync } from 'node:fs';
import { jsonSchema } from '../src/config/schema.ts';
import { planSchema } from '../src/plan-file/schema.ts';

function validatorSource(schema: object, options: Options): string {
  const ajv = new Ajv({ allErrors: true, code: { source: true }, ...options });
  return standalone(ajv.addSchema(schema, 'root'), { validate: 'root' });
}

type RootSchema = Record<'properties' | 'definitions', Record<string, object>>;

/** Gives each key a function of its own, so that a run compiles only those of the keys in its config. */
function withKeysApart({ properties, definitions, ...root }: RootSchema): RootSchema {
  const references = Object.keys(properties).map((key) => [key, { $ref: `#/definitions/${key}` }] as const);
  return {
    ...root,
    properties: Object.fromEntries(references),
    definitions: { ...definitions, ...properties },
  };
}

/** Compiles the validators into `.build/`, where package.json's "imports" finds them for the bundle and the tests. */
export function writeValidators(): void {
  // Descriptions are for editors and docs. A run does not need them.
  const bare = JSON.stringify(jsonSchema, (key, value: unknown) =>
    key === 'description' && typeof value === 'string' ? undefined : value,
  );
  const config = validatorSource(withKeysApart(JSON.parse(bare) as RootSchema), {
    verbose: true,
    inlineRefs: false,
    keywords: ['x-list', 'x-expected'],
  });
  mkdirSync('.build', { recursive: true });
  writeFileSync('.build/config-validator.cjs', `${config}\nexports.schema = ${bare};\n`);
  writeFileSync(
    '.build/plan-validator.cjs',
    validatorSource(planSchema, { discriminator: true, useDefaults: true }),
  );
}
