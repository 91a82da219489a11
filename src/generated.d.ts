/** The build makes the validators from the schemas, because compiling a schema at start-up takes ten times as long. */
declare module '#config-validator' {
  import type { ValidateFunction } from 'ajv';
  const generated: { validate: ValidateFunction; schema: object };
  export default generated;
}

declare module '*.yml' {
  const text: string;
  export default text;
}

declare module '#plan-validator' {
  import type { ValidateFunction } from 'ajv';
  const generated: { validate: ValidateFunction };
  export default generated;
}
