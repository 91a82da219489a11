/** Reads a path in JSON that a service sent, which may have any shape. */
export function dig(value: unknown, ...path: (string | number)[]): unknown {
  let found = value;
  for (const key of path) {
    if (typeof found !== 'object' || found === null || !Object.hasOwn(found, key)) return undefined;
    found = (found as Record<string | number, unknown>)[key];
  }
  return found;
}

export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const asText = (value: unknown): string => (typeof value === 'string' ? value : '');
export const asCount = (value: unknown): number => (typeof value === 'number' && value > 0 ? value : 0);

/** Undefined if it is not JSON. Models with no schema support like to put it in a code fence. */
export function parseReply(text: string): unknown {
  const trimmed = text.trim();
  const fenced = trimmed.startsWith('```') && trimmed.endsWith('```');
  try {
    return JSON.parse(fenced ? trimmed.slice(3, -3).replace(/^json/i, '') : trimmed);
  } catch {
    return undefined;
  }
}

/** An object schema as strict providers want it: every property required, and no others. */
export function objectSchema(properties: Record<string, unknown>): Record<string, unknown> {
  return { type: 'object', properties, required: Object.keys(properties), additionalProperties: false };
}

/** Gemini refuses a large schema without saying why, so a long list is left to the prompt and the local check. */
export function choiceSchema(choices: readonly string[]): Record<string, unknown> {
  const fits = choices.length > 0 && choices.length <= 50 && choices.join('').length <= 1000;
  return fits ? { type: 'string', enum: choices } : { type: 'string' };
}
