import type { CompileContext } from '../../config/compile-context.ts';
import type { Proposal } from '../../plan/proposal.ts';
import { fold, includesName, matchesAnyWildcard } from '../../text/names.ts';
import type { Feature, Scene } from '../feature.ts';
import { compileActions, compileAreas, type Actions, type Area } from './area.ts';
import { AREA_DEFAULTS } from './defaults.ts';
import { areaRanker } from './rank-areas.ts';
import type { AreasSource } from './schema.ts';

export function compile(section: AreasSource, context: CompileContext): Feature {
  const areas = compileAreas(section, context);
  const fallback = section.default && compileActions(section.default, context);
  const max = section.max ?? AREA_DEFAULTS.max;
  const rank = areaRanker(areas, {
    similarity: section.similarity ?? AREA_DEFAULTS.similarity,
    bodyWeight: section['body-weight'] ?? AREA_DEFAULTS.bodyWeight,
    ignore: section.ignore ?? [],
    prefixes: section.prefixes ?? [],
    suffixes: section.suffixes ?? [],
  });
  const areaLabels = areas.flatMap((area) => area.add);
  const stopgaps = fallback?.add.filter((label) => !includesName(areaLabels, label)) ?? [];
  const areasOn = areaFinder(areas);

  /** Whether the item has a label that is grouped with the areas' own, such as an area that is not listed. */
  const isRoutedElsewhere = ({ groups, facts }: Scene) =>
    groups.some(
      (group) =>
        facts.labels.some(
          (label) => matchesAnyWildcard(group.labels, label) && !includesName(stopgaps, label),
        ) && areaLabels.some((label) => matchesAnyWildcard(group.labels, label)),
    );

  function* propose(scene: Scene): Generator<Proposal> {
    const { item, ledger, form, labels } = scene.facts;
    const { ranked, doubt } = rank(ledger.ownTitle, form.ownWords);
    const present = areasOn(labels);
    if (fallback) {
      const hasArea = ranked.length > 0 || present.length > 0 || isRoutedElsewhere(scene);
      if (hasArea) yield { because: 'areas: it has an area now', withdraw: stopgaps, hangsOn: doubt };
      else if (item.state === 'open')
        yield* fill(fallback, scene, { because: 'areas: no area fits', hangsOn: doubt });
    }

    let room = max - new Set(present.map(({ add }) => fold(add.join()))).size;
    for (const { area, score } of ranked.slice(0, max)) {
      if (!present.includes(area) && room-- <= 0) continue;
      const because = `area ${area.name}: scores ${Number(score.total.toFixed(3))} for ${[...score.found].join(', ')}`;
      yield* fill(area, scene, { because, hangsOn: doubt });
    }
  }

  return { key: 'areas', gate: context.gate(section, 'both'), propose };
}

/** Nobody is assigned or asked for an area whose labels find their groups taken. */
function fill({ add, assign, reviewers }: Actions, { facts, groups }: Scene, reason: Proposal): Proposal[] {
  const isTaken = (label: string) =>
    !includesName(facts.labels, label) &&
    groups.some(
      ({ labels }) =>
        matchesAnyWildcard(labels, label) && facts.labels.some((other) => matchesAnyWildcard(labels, other)),
    );
  if (add.length > 0 && add.every(isTaken)) return [];
  return [
    { ...reason, add, fillOnly: true, assign: facts.item.assignees.length > 0 ? [] : assign, reviewers },
  ];
}

/** An item has an area if it has all the area's labels, or one that no other area adds. */
function areaFinder(areas: Area[]): (labels: readonly string[]) => Area[] {
  const byLabel = new Map<string, Area[]>();
  for (const area of areas) {
    for (const label of new Set(area.add.map(fold)))
      byLabel.set(label, [...(byLabel.get(label) ?? []), area]);
  }
  return (labels) => {
    const isWhole = ({ add }: Area) => add.every((label) => includesName(labels, label));
    const candidates = labels.map((label) => byLabel.get(fold(label)) ?? []);
    return [
      ...new Set(candidates.flatMap((sharing) => (sharing.length === 1 ? sharing : sharing.filter(isWhole)))),
    ];
  };
}
