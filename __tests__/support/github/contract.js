/** Throws unless the value is what GitHub's OpenAPI description allows for that part of the operation. */
export function check(contract, operation, part, value) {
  const validate = contract[contract.parts[`${operation} ${part}`]];
  if (!validate) throw new Error(`${operation} has no ${part} in GitHub's description.`);
  if (validate(value)) return;
  const faults = validate.errors.map(
    ({ instancePath, message, params }) => `${instancePath} ${message} ${params.additionalProperty ?? ''}`,
  );
  throw new Error(`the ${part} breaks the schema: ${faults.join('; ')}`);
}

/** Adds a blank for each required property that the server does not model, such as the many URLs. */
export function withBlanks(contract, operation, status, value) {
  function fill(schema = {}, given) {
    if (schema.$ref) return fill(contract.schemas[schema.$ref], given);
    if (given === null) return null;
    if (schema.anyOf) return fill(choose(schema.anyOf, given), given);
    if (schema.allOf) return schema.allOf.reduce((filled, each) => fill(each, filled), given);
    if (schema.type === 'array') return (given ?? []).map((each) => fill(schema.items, each));
    if (!schema.properties) return given ?? schema.enum?.[0] ?? BLANKS[schema.type];
    const keys = new Set([...(schema.required ?? []), ...Object.keys(given ?? {})]);
    return Object.fromEntries([...keys].map((key) => [key, fill(schema.properties[key], given?.[key])]));
  }

  function choose(choices, given) {
    if (given === undefined) return choices[0];
    const kind = Array.isArray(given) ? 'array' : typeof given;
    return choices.find((choice) => {
      const { type, properties } = contract.schemas[choice.$ref] ?? choice;
      const tags = properties?.type?.enum;
      return (type ?? kind) === kind && (!tags || !given.type || tags.includes(given.type));
    });
  }

  return fill(contract.schemas[contract.parts[`${operation} ${status}`]], value);
}

const BLANKS = { string: '', integer: 0, number: 0, boolean: false, object: {}, null: null };
