import { Ajv, type Options } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { mkdirSync, writeFileSync } from 'node:fs';
import { jsonSchema } from '../src/config/schema.ts';
import { planSchema } from '../src/plan-file/schema.ts';

function validatorSource(schema: object, options: Options): string {
  const ajv = new Ajv({ allErrors: true, code: { source: true }, ...options });
  return standalone(ajv.addSchema(schema, 'root'), { validate: 'root' });
}

/** Compiles the validators into `.build/`, where package.json's "imports" finds them for the bundle and the tests. */
export function writeValidators(): void {
  // Descriptions are for editors and docs. A run does not need them.
  const bare = JSON.stringify(jsonSchema, (key, value: unknown) =>
    key === 'description' && typeof value === 'string' ? undefined : value,
  );
  const config = validatorSource(JSON.parse(bare) as object, {
    verbose: true,
    keywords: ['x-list', 'x-expected'],
  });
  mkdirSync('.build', { recursive: true });
  writeFileSync('.build/config-validator.cjs', `${config}\nexports.schema = ${bare};\n`);
  writeFileSync(
    '.build/plan-validator.cjs',
    validatorSource(planSchema, { discriminator: true, useDefaults: true }),
  );
}
