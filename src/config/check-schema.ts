import generated from '#config-validator';
import type { ErrorObject } from 'ajv';
import type { Fault } from '../files/fault.ts';
import { isRecord } from '../files/is-record.ts';
import { shorten } from '../text/inert.ts';
import { suggestion } from '../text/nearest.ts';
import type { Schema } from './normalize.ts';
import type { Origins } from './origins.ts';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map of keys',
};

type Container = Record<string, unknown>;

/** Lists what does not fit the schema, and takes it out, so that the rest can still be checked for its own faults. */
export function checkSchema(data: Container, origins: Origins): Fault[] {
  const faults: Fault[] = [];
  for (let first = true; !generated.validate(data); first = false) {
    const doomed = new Map<Container, Set<string>>();
    for (const errors of byPlace(generated.validate.errors ?? [])) {
      const path = pathOf(errors[0] as ErrorObject);
      const container = path.slice(0, -1).reduce<Container>((outer, key) => outer[key] as Container, data);
      const key = path.at(-1) ?? '';
      // Later rounds only see the holes that taking values out has left.
      if (first)
        faults.push({ ...origins.of(container, key), message: describe(errors, path, container[key]) });
      doomed.set(container, (doomed.get(container) ?? new Set<string>()).add(key));
    }
    for (const [container, keys] of doomed) remove(container, keys, origins);
  }
  return faults;
}

function pathOf({ instancePath, params }: ErrorObject): string[] {
  const path = instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  return typeof params.additionalProperty === 'string' ? [...path, params.additionalProperty] : path;
}

/** A union fails in every branch. Only the branch of the value's own type has something to say. */
function byPlace(errors: ErrorObject[]): ErrorObject[][] {
  const places = new Map<string, ErrorObject[]>();
  const parents = new Set<string>();
  for (const error of errors) {
    const path = pathOf(error);
    places.set(JSON.stringify(path), [...(places.get(JSON.stringify(path)) ?? []), error]);
    path.forEach((_, length) => parents.add(JSON.stringify(path.slice(0, length))));
  }
  return [...places].flatMap(([place, all]) => {
    const telling = all.filter(({ keyword }) => keyword !== 'type' && keyword !== 'anyOf');
    return parents.has(place)
      ? []
      : [telling.length > 0 ? telling : all.filter(({ keyword }) => keyword === 'type')];
  });
}

function describe(errors: ErrorObject[], path: string[], value: unknown): string {
  const { keyword, params, message, parentSchema } = errors[0] as ErrorObject;
  const schema = (parentSchema ?? {}) as Schema;
  const name = `"${path.findLast((key) => !/^\d+$/.test(key))}"`;
  const found = Array.isArray(value)
    ? 'a list'
    : isRecord(value)
      ? 'a map'
      : shorten(typeof value === 'number' ? String(value) : JSON.stringify(value), 60);
  switch (keyword) {
    case 'additionalProperties':
      return unknownKey(path.at(-1) ?? '', value, Object.keys(schema.properties ?? {}));
    case 'required':
      return `${name} needs the key "${String(params.missingProperty)}".`;
    case 'enum':
      return `${name} cannot be ${found}.${suggestion(String(value), (schema.enum ?? []).map(String))}`;
    case 'const':
      return `${name} cannot be ${found}. Write ${JSON.stringify(schema.const)}.`;
    case 'pattern':
      return `${name} cannot be ${found}. Write ${schema['x-expected'] ?? `text that matches ${String(params.pattern)}`}.`;
    case 'minLength':
      return `${name} is empty. Give it a value, or remove it.`;
    case 'type': {
      const kinds = [...new Set(errors.map((error) => KINDS[String(error.params.type)]))].join(', or ');
      if (value !== null) return `${name} must be ${kinds}, not ${found}.${textAdvice(value, path, kinds)}`;
      return `${name} has no value. ${schema.type === 'object' && errors.length === 1 ? 'Write {} for its defaults, or remove it' : `Write ${kinds}; a value that starts with # needs quotes`}.`;
    }
    default:
      return `${name} ${message ?? 'is not valid'}, but is ${found}.`;
  }
}

/** YAML reads text with ": " in it as a map of one key, and `key:value` as text. */
function textAdvice(value: unknown, path: string[], kinds: string): string {
  if (lacksSpace(value)) return SPACE_HINT;
  const [first, ...others] = isRecord(value) && kinds.includes('text') ? Object.entries(value) : [];
  if (!first || others.length > 0 || typeof first[1] !== 'string') return '';
  return path[0] === 'extends'
    ? ` Write it with no space: ${first.join(':')}`
    : ` Text with ": " in it needs quotes: ${JSON.stringify(shorten(first.join(': '), 60))}.`;
}

const SPACE_HINT = ' Put a space after the colon.';
const lacksSpace = (text: unknown) => typeof text === 'string' && /^[\w-]+:\S/.test(text);

/** Words from workflows and other bots, and the key that does their job here. */
const USUAL_WORDS = new Map([
  ['label', 'add'],
  ['labels', 'add'],
  ['when', 'if'],
  ['condition', 'if'],
  ['conditions', 'if'],
  ['message', 'comment'],
  ['assignee', 'assign'],
  ['assignees', 'assign'],
  ['paths', 'files'],
]);

function unknownKey(key: string, value: unknown, known: string[]): string {
  const start = `Unknown key "${shorten(key, 60)}".`;
  if (value === null && lacksSpace(key)) return start + SPACE_HINT;
  if (value === null && key.includes(' '))
    return `${start} Between { }, a comma ends a value: put text that has one in quotes.`;
  if (/^(enabled|dry-run)$/.test(key) && known.includes('extends'))
    return `${start} Writing is turned on and off in the workflow, by the step's input "enabled".`;
  const meant = USUAL_WORDS.get(key);
  return start + suggestion(meant && known.includes(meant) ? meant : key, known);
}

function remove(container: Container, keys: Set<string>, origins: Origins): void {
  if (!Array.isArray(container)) return keys.forEach((key) => Reflect.deleteProperty(container, key));
  const kept = container
    .map((entry: unknown, index) => ({ entry, origin: origins.of(container, index) }))
    .filter((_, index) => !keys.has(String(index)));
  container.splice(0, container.length, ...kept.map(({ entry }) => entry));
  kept.forEach(({ origin }, index) => origins.set(container, index, origin));
}
