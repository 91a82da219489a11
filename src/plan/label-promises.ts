import type { Facts } from '../conditions/facts.ts';
import { MAX_LABEL_LENGTH } from '../config/compile-context.ts';
import type { Group } from '../config/label-book.ts';
import { rewind } from '../item/rewind.ts';
import { fold, includesName, matchesAnyWildcard } from '../text/names.ts';
import type { Proposal } from './proposal.ts';
import type { Setting } from './setting.ts';

const MAX_LABELS = 100;

export const MODEL_PUT_IT_ON = "a model's answer put it on, and no person has changed the item since";

/** Why a label may not go on. Undefined if it may. `facts.item` is as the round began; `facts.labels` as it stands. */
export function whyNotAdd(
  label: string,
  proposal: Proposal,
  facts: Facts,
  groups: readonly Group[],
  setting: Setting,
): string | undefined {
  // Back on within one round is no change at all.
  if (includesName(facts.item.labels, label)) return undefined;
  const choice = facts.ledger.labelChoice(label);
  if (choice?.by === 'person' && !overrides(proposal, facts, choice.index)) return 'a person took it off';
  const known = [
    ...(setting.existingLabels ?? []),
    ...setting.config.labels.definitions.map(({ name }) => name),
  ];
  if (proposal.mustExist?.includes(label) && !includesName(known, label))
    return 'it comes from free text, and the repository has no such label';
  if ([...label].length > MAX_LABEL_LENGTH) return `it is over GitHub's ${MAX_LABEL_LENGTH} characters`;
  if (facts.labels.length >= MAX_LABELS) return `GitHub allows ${MAX_LABELS} labels on an item`;
  for (const { name, labels, transitions } of proposal.force ? [] : groups) {
    const from = facts.item.labels.find((other) => matchesAnyWildcard(labels, other));
    if (!from || !transitions || includesName(transitions.get(fold(from)) ?? [], label)) continue;
    return `the group ${name} has no transition from ${from} to ${label}`;
  }
  return undefined;
}

/** Why a label may not come off. Undefined if it may. */
export function whyNotRemove(
  label: string,
  proposal: Proposal,
  facts: Facts,
  setting: Setting,
): string | undefined {
  const choice = facts.ledger.labelChoice(label);
  if (!choice?.on) return undefined;
  if (choice.by === 'person')
    return overrides(proposal, facts, choice.index) ? undefined : 'a person put it on';
  const fromModel = setting.config.features.some(({ modelLabels = [] }) =>
    matchesAnyWildcard(modelLabels, label),
  );
  if (choice.by === 'template' || !fromModel || facts.ledger.personActedAfter(choice.index)) return undefined;
  // A deadline that has passed since is a new fact. Another answer to the same text is not.
  return !proposal.fromModel && isNew(proposal, facts, choice.index) ? undefined : MODEL_PUT_IT_ON;
}

function overrides(proposal: Proposal, facts: Facts, choiceIndex: number): boolean {
  return (
    proposal.force === 'always' || (proposal.force === 'when-new' && isNew(proposal, facts, choiceIndex))
  );
}

/** Whether the proposal's condition did not hold just after the event at `index`. */
export function isNew({ condition }: Proposal, facts: Facts, index: number): boolean {
  const { item, ledger } = facts;
  const event = item.timeline[index];
  // What was done at one go, such as swapping two labels, is one choice.
  const end = event ? ledger.last(({ at, actor }) => at === event.at && actor === event.actor) : -1;
  const then = rewind(item, end);
  const now = event?.at ?? ledger.of(then).lastActivity;
  return (
    condition?.test({
      ...facts,
      item: then,
      ledger: ledger.of(then),
      labels: then.labels,
      unsureLabels: new Map(),
      now,
    }) === false
  );
}

/** Of the labels of one group that are on together, those that must go: a person's beats ours, then the newer stays. */
export function surplusLabels(
  present: readonly string[],
  { ledger }: Facts,
): { label: string; winner: string }[] {
  const ranked = present.map((label) => {
    const choice = ledger.labelChoice(label);
    // With no event behind them, labels tie, and neither is known to be the older.
    return {
      label,
      rank: (choice?.by === 'person' ? ledger.item.timeline.length + 1 : 0) + (choice?.index ?? -1),
    };
  });
  const best = ranked.toSorted((left, right) => right.rank - left.rank)[0];
  return ranked.flatMap(({ label, rank }) =>
    best && rank < best.rank ? [{ label, winner: best.label }] : [],
  );
}
