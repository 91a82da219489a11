import { FACTS, FUNCTIONS } from '../../src/conditions/facts.ts';
import { jsonSchema } from '../../src/config/schema.ts';
import { code, page, table } from './markdown.ts';

interface Node {
  type?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  $ref?: string;
  anyOf?: Node[];
  items?: Node;
  properties?: Record<string, Node>;
  additionalProperties?: Node | false;
  'x-list'?: boolean;
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  integer: 'whole number',
  object: 'map',
  array: 'list',
};

function takes(node: Node): string {
  if (node.$ref) return '[condition](#conditions)';
  if (node['x-list']) return 'one or a list';
  const values = node.enum ?? (node.const === undefined ? undefined : [node.const]);
  if (values) return values.map((value) => code(String(value))).join(', ');
  if (node.anyOf) return [...new Set(node.anyOf.map(takes))].join(' or ');
  return TYPE_NAMES[node.type ?? ''] ?? node.type ?? 'any';
}

/** The keys below a node, as paths such as `NAME.labels` and `[].if`. */
function keysBelow(node: Node, path: string): [string, Node][] {
  const below = (step: string) => (path ? `${path}.${step}` : step);
  const branches = node['x-list'] ? node.anyOf?.slice(0, 1) : node.anyOf;
  return [
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]): [string, Node][] => [
      [below(key), child],
      ...keysBelow(child, below(key)),
    ]),
    ...(node.additionalProperties ? keysBelow(node.additionalProperties, below('NAME')) : []),
    ...(node.items ? keysBelow(node.items, path && `${path}[]`) : []),
    ...(branches ?? []).flatMap((branch) => keysBelow(branch, path)),
  ];
}

function keyTable(keys: [string, Node][]): string {
  const shown = (value: unknown) => (value === undefined ? '' : code([value].flat().join(', ')));
  return table(
    ['Key', 'Takes', 'Default', 'Meaning'],
    keys.map(([path, node]) => [code(path), takes(node), shown(node.default), node.description ?? '']),
  );
}

export function configReference(): string {
  const top = Object.entries((jsonSchema as Node).properties ?? {});
  const sections = top.filter(([, node]) => keysBelow(node, '').length > 0);
  return page(
    '# Config reference',
    'Every key of `.github/triage.yml`, from `src/config/schema.ts`. All are optional, and an unknown key is an error. ' +
      'Labels compare without case. Durations are written `12h`, `7d` or `2w`. `NAME` stands for a key that you choose.',
    keyTable(top.filter((entry) => !sections.includes(entry))),
    ...sections.flatMap(([key, node]) => [
      `## ${key}`,
      ...(node.description ? [node.description] : []),
      keyTable(keysBelow(node, '')),
    ]),
    '## Conditions',
    'A condition is an expression, or a map of these keys, which must all hold. [Rules](../rules.md) explains both.',
    keyTable(keysBelow(jsonSchema.definitions.condition as Node, '')),
    '## Facts',
    table(
      ['Name', 'Type', 'Meaning'],
      [...FACTS].map(([name, { type, about }]) => [code(name), type, about]),
    ),
    '## Functions',
    table(
      ['Call', 'Type', 'Meaning'],
      [...FUNCTIONS].map(([name, { takes, type, about }]) => [
        code(`${name}(${takes.join(', ')})`),
        type,
        about,
      ]),
    ),
  );
}
