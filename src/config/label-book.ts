import type { LabelDefinition } from '../plan/plan.ts';
import { fold, matchesAnyWildcard } from '../text/names.ts';
import { suggestion } from '../text/nearest.ts';
import type { CompileContext } from './compile-context.ts';
import type { Audience } from './schema-parts.ts';
import type { ConfigSource } from './schema.ts';

/** At most one of its labels is on an item. */
export interface Group {
  name: string;
  /** Labels or wildcards. */
  labels: string[];
  for: Audience;
  initial?: string;
  /** By folded label. Absent: any move is allowed. */
  transitions?: ReadonlyMap<string, string[]>;
}

/** What the config says of labels: their definitions, what they imply, and their groups. */
export class LabelBook {
  readonly definitions: LabelDefinition[] = [];
  readonly groups: Group[];
  private readonly implications = new Map<string, string[]>();

  constructor({ labels = {}, groups = {} }: ConfigSource, featureGroups: Group[], context: CompileContext) {
    this.groups = [
      ...Object.keys(groups).map((name) => compileGroup(name, groups, context)),
      ...featureGroups,
    ];
    for (const [name, { color, description, implies }] of Object.entries(labels)) {
      if (name.includes('*'))
        context.at(labels, name).fault(`"${name}" cannot be defined: * is a wildcard. Name one label.`);
      this.definitions.push({ name, color: color?.replace('#', '').toLowerCase(), description });
      this.implications.set(fold(name), context.addedLabels(implies));
    }
    for (const [name, definition] of Object.entries(labels)) {
      const together = [name, ...this.implied(name)];
      for (const group of this.groups) {
        const [first, second] = together.filter((label) => matchesAnyWildcard(group.labels, label));
        if (second === undefined) continue;
        context
          .at(definition, 'implies')
          .fault(
            `"${name}" would put on both "${first}" and "${second}", but the group "${group.name}" allows one. Take one out of the group.`,
          );
      }
    }
  }

  /** The whole chain, without the label itself. */
  implied(label: string): string[] {
    const chain = new Map([[fold(label), label]]);
    for (const link of chain.keys()) {
      for (const next of this.implications.get(link) ?? [])
        if (!chain.has(fold(next))) chain.set(fold(next), next);
    }
    return [...chain.values()].slice(1);
  }
}

function compileGroup(
  name: string,
  groups: NonNullable<ConfigSource['groups']>,
  context: CompileContext,
): Group {
  const source = groups[name] ?? {};
  const labels = context.matchedLabels(source.labels);
  if (labels.length === 0) context.at(groups, name).fault(`The group "${name}" needs "labels".`);
  const member = (label: string, container: object, key: string | number) => {
    if (labels.length === 0 || matchesAnyWildcard(labels, label)) return label;
    context
      .at(container, key)
      .fault(`"${label}" is not a label of the group "${name}".${suggestion(label, labels)}`);
    return label;
  };
  const { initial, transitions } = source;
  return {
    name,
    labels,
    for: source.for ?? 'both',
    initial: initial && context.addedLabel(member(initial, source, 'initial'), source, 'initial'),
    transitions:
      transitions &&
      new Map(
        Object.entries(transitions).map(([from, to]) => [
          fold(member(from, transitions, from)),
          to.map((label, index) => member(label, to, index)),
        ]),
      ),
  };
}
