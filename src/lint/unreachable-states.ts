import type { Fault } from '../files/fault.ts';
import { fold, includesName, matchesAnyWildcard, uniqueNames } from '../text/names.ts';
import { rulesOf, type Project } from './project.ts';

/** Labels of a state machine to which no chain of transitions leads. */
export function* unreachableStates({ config, templates }: Project): Generator<Fault> {
  const forced = rulesOf(config).flatMap((rule) => (rule.source.force ? rule.labels : []));
  const added = config.references.flatMap(({ adds, name }) => (adds ? [name] : []));
  const fromTemplates = templates.flatMap(({ labels }) => labels);
  for (const { name, initial, transitions } of config.labels.groups) {
    const { labels = [], transitions: written } = config.source.groups?.[name] ?? {};
    if (!transitions || !written) continue;
    const states = uniqueNames([
      ...labels.filter((label) => !label.includes('*')),
      ...Object.entries(written).flat(2),
    ]);
    // With no initial label the group starts empty, and any label can be the first.
    const entries = [
      ...forced,
      ...fromTemplates,
      ...(initial ? [initial] : [...added, ...Object.keys(written)]),
    ];
    const reached = states.filter((state) => matchesAnyWildcard(entries, state));
    if (initial && !includesName(reached, initial)) reached.push(initial);
    for (const state of reached)
      reached.push(...(transitions.get(fold(state)) ?? []).filter((next) => !includesName(reached, next)));
    for (const state of states.filter((label) => !includesName(reached, label))) {
      const origin = labels.includes(state)
        ? config.origins.of(labels, labels.indexOf(state))
        : config.origins.of(written, state);
      yield {
        ...origin,
        message: `The state "${state}" of the group "${name}" cannot be reached${initial ? ` from "${initial}"` : ''}. List it under "transitions", after a state that leads to it.`,
      };
    }
  }
}
