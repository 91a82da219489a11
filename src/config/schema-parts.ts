import { Type, type Static, type TProperties, type TSchema } from '@sinclair/typebox';
import type { ConditionSource } from '../conditions/condition.ts';

// Schemas are the one source of the JSON Schema, the types and the reference. Only the build loads them:
// the rest of `src` imports their types. The branches of a union must differ in JSON type.

interface About {
  description?: string;
  default?: unknown;
}

/** A map of known keys, all optional, as `extends` can spread them over files. */
export const section = <Keys extends TProperties>(keys: Keys, description?: string) =>
  Type.Partial(Type.Object(keys), { additionalProperties: false, description });

/** A map whose keys the user chooses. */
export const named = <Value extends TSchema>(value: Value, description?: string) =>
  Type.Unsafe<Record<string, Static<Value>>>({ type: 'object', additionalProperties: value, description });

/** A list. One value may stand alone in the file; the code always gets a list. */
export const many = <Entry extends TSchema>(entry: Entry, description?: string, about: About = {}) =>
  Type.Unsafe<Static<Entry>[]>({
    anyOf: [{ type: 'array', items: entry }, entry],
    'x-list': true,
    description,
    ...about,
  });

export const text = (description?: string, about: About = {}) =>
  Type.String({ minLength: 1, description, ...about });

export const texts = (description?: string, about: About = {}) => many(text(), description, about);

export const flag = (description: string, about: About = {}) => Type.Boolean({ description, ...about });

export const choice = <const Values extends readonly (string | boolean)[]>(
  values: Values,
  description: string,
  about: About = {},
) => Type.Unsafe<Values[number]>({ enum: values, description, ...about });

/** Text of a set shape. `expected` finishes the sentence "Write …". */
export const shaped = (pattern: string, expected: string, description: string) =>
  Type.String({ pattern, 'x-expected': expected, description });

/** Read it with `durationOf`. */
export const duration = (description: string) =>
  shaped('^\\d+(\\.\\d+)? ?[hdwHDW]$', 'a duration such as 12h, 7d or 2w', description);

export const condition = (description?: string) =>
  Type.Unsafe<ConditionSource>({ $ref: '#/definitions/condition', description });

export type Audience = 'issues' | 'pull-requests' | 'both';

export const audience = (usual: Audience) =>
  choice(['issues', 'pull-requests', 'both'], 'The items that this is for.', { default: usual });

/** The keys that every feature takes. Pass the section to `context.gate`. */
export const gateKeys = (usual: Audience) => ({
  if: condition('Only where this holds.'),
  for: audience(usual),
});

const globs = (description: string) => many(Type.Union([text(), Type.Array(text())]), description);
const patterns = (subject: string) => texts(`Any of these patterns is found in ${subject}.`);

export const conditionSchema = Type.Union([
  text('An expression.'),
  Type.Boolean(),
  section({
    title: patterns('the title'),
    body: patterns('the body'),
    text: patterns("the title or the author's own words"),
    author: patterns("the author's login"),
    'head-branch': patterns('the branch that a pull request comes from'),
    'base-branch': patterns('the branch that a pull request goes into'),
    files: globs(
      'Some changed file is in these globs. `!glob` takes files out; a nested list asks that one file match all of it.',
    ),
    'all-files': globs('Every changed file is in these globs.'),
    dot: flag('Whether `*` in the globs beside it matches a leading dot.', { default: true }),
    not: condition('This does not hold.'),
    all: many(condition(), 'All of these hold.'),
    any: many(condition(), 'One of these holds.'),
    'at-least': Type.Object(
      {
        count: Type.Integer({ minimum: 0, description: 'How many must hold.' }),
        of: many(condition(), 'The conditions.'),
      },
      { additionalProperties: false, description: 'Some number of conditions hold.' },
    ),
  }),
]);
