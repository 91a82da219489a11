import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { jsonSchema } from '../src/config/schema.ts';

/** The source of `#config-validator`: ajv's compiled validator, and the schema that it was made from. */
export function configValidatorSource(): string {
  // Descriptions are for editors and docs. A run does not need them.
  const schema = JSON.parse(
    JSON.stringify(jsonSchema, (key, value: unknown) =>
      key === 'description' && typeof value === 'string' ? undefined : value,
    ),
  ) as object;
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    keywords: ['x-list', 'x-expected'],
    code: { source: true },
  });
  ajv.addSchema(schema, 'config');
  return `${standalone(ajv, { validate: 'config' })}\nexports.schema = ${JSON.stringify(schema)};\n`;
}
