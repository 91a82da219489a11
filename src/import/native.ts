// Builders for the native config as plain data, in the shortest spelling that means the same.

export type Data = Record<string, unknown>;
export type Condition = string | boolean | Data;

/** One value stands alone. */
export function oneOrList<Value>(values: Value[]): Value | Value[] {
  return values.length === 1 && !Array.isArray(values[0]) ? (values[0] as Value) : values;
}

/** Leaves out the keys that have nothing to say. */
export function compact(data: Data): Data {
  return Object.fromEntries(
    Object.entries(data).filter(
      ([, value]) => value !== undefined && !(Array.isArray(value) && !value.length),
    ),
  );
}

export function anyOf(conditions: Condition[]): Condition {
  if (conditions.includes(true)) return true;
  const parts = conditions.filter((part) => part !== false).flatMap((part) => partsOf(part, 'any'));
  if (parts.length <= 1) return parts[0] ?? false;
  return parts.every(isExpression) ? parts.join(' or ') : { any: parts };
}

export function allOf(conditions: Condition[]): Condition {
  if (conditions.includes(false)) return false;
  const parts = conditions.filter((part) => part !== true).flatMap((part) => partsOf(part, 'all'));
  if (parts.length <= 1) return parts[0] ?? true;
  if (parts.every(isExpression))
    return parts.map((part) => (/ or /.test(part) ? `(${part})` : part)).join(' and ');
  const maps = parts.filter((part) => typeof part === 'object');
  const keys = maps.flatMap((map) => Object.keys(map));
  // `dot` governs every glob of its map, so it must not gain new neighbours.
  const joinable =
    maps.length === parts.length && new Set(keys).size === keys.length && !keys.includes('dot');
  return joinable ? (Object.assign({}, ...maps) as Data) : { all: parts };
}

const isExpression = (condition: Condition) => typeof condition === 'string';

function partsOf(condition: Condition, key: 'any' | 'all'): Condition[] {
  const alone = typeof condition === 'object' && Object.keys(condition).join() === key;
  return alone ? (condition[key] as Condition[]) : [condition];
}

/** Text as a string in an expression, which knows only these two escapes. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Text for a key that takes `{{ }}` placeholders, such that none is read into it. */
export function verbatim(text: string): string {
  return text.replaceAll('{{', '{{ "{{" }}');
}

/** The keys of a rule that adds exactly these labels. */
export function adding(labels: string[]): Data {
  const create = labels.some((label) => label.includes('{{')) || undefined;
  return compact({ add: oneOrList(labels.map(verbatim)), create });
}

/** A regular expression as a native pattern. Throws a `SyntaxError` for a bad one. */
export function pattern(source: string, flags = ''): string {
  // One search from the start is all that is made, so these flags change nothing.
  return String(new RegExp(source, flags.replace(/[gd]/g, '')));
}

/** Rules merge by name, so no two may share one. */
export function withUniqueNames(rules: Data[], taken: Iterable<string> = []): Data[] {
  const names = new Set([...taken].map((name) => name.toLowerCase()));
  return rules.map((rule) => {
    if (typeof rule.name !== 'string') return rule;
    let name = rule.name;
    for (let count = 2; names.has(name.toLowerCase()); count++) name = `${rule.name} (${count})`;
    names.add(name.toLowerCase());
    return { ...rule, name };
  });
}

export type Target = 'issues' | 'pull-requests' | 'both';

/** The value of `for` on a key that takes both by default. */
export function forKey(target: Target): Target | undefined {
  return target === 'both' ? undefined : target;
}

/** The value of `if` or `only-if`, where a missing key always holds. */
export function ifKey(condition: Condition): Condition | undefined {
  return condition === true ? undefined : condition;
}

/** The item has one of `required`, if any are given, and none of `forbidden`. */
export function labelGate(required: string[], forbidden: string[]): Condition {
  const has = (label: string) => `has_label(${quoted(label)})`;
  return allOf([
    required.length === 0 || anyOf(required.map(has)),
    ...forbidden.map((label) => `not ${has(label)}`),
  ]);
}
