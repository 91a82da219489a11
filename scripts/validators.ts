import { Ajv, type Options } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { mkdirSync, writeFileSync } from 'node:fs';
import { jsonSchema } from '../src/config/schema.ts';
import { isRecord } from '../src/files/is-record.ts';
import { planSchema } from '../src/plan-file/schema.ts';

function validatorSource(schema: object, options: Options): string {
  const ajv = new Ajv({ allErrors: true, code: { source: true }, ...options });
  return standalone(ajv.addSchema(schema, 'root'), { validate: 'root' });
}

/**
 * Makes each map and list of the schema a definition, and so a function of its own. Equal ones share their code, and a
 * run compiles only those that its config uses.
 */
function withPartsApart(schema: string): object {
  const names = new Map<string, string>();
  const parts: Record<string, object> = {};
  const root = JSON.parse(schema, (key, value: unknown) => {
    if (key === '' || !isRecord(value) || !(value.type === 'object' || value['x-list'])) return value;
    const name = names.get(JSON.stringify(value)) ?? `part${names.size}`;
    names.set(JSON.stringify(value), name);
    parts[name] = value;
    return { $ref: `#/definitions/${name}` };
  }) as { definitions: object };
  return { ...root, definitions: { ...root.definitions, ...parts } };
}

/** Compiles the validators into `.build/`, where package.json's "imports" finds them for the bundle and the tests. */
export function writeValidators(): void {
  // Descriptions are for editors and docs. A run does not need them.
  const bare = JSON.stringify(jsonSchema, (key, value: unknown) =>
    key === 'description' && typeof value === 'string' ? undefined : value,
  );
  const config = validatorSource(withPartsApart(bare), {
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
