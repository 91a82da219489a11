import { Unknown } from '../conditions/verdict.ts';
import type { Item } from '../item/item.ts';
import { Ledger } from '../item/ledger.ts';
import { deedsOf } from './deeds.ts';
import { differingSlots, Draft } from './draft.ts';
import type { HeldOperation, Operation } from './operation.ts';
import { factsOf, FIGHT, Round, type Waiting } from './round.ts';
import type { Setting } from './setting.ts';
import { afterChanges } from './simulate.ts';

export interface Settlement {
  operations: Operation[];
  held: HeldOperation[];
  waiting: Waiting[];
}

const MAX_ROUNDS = 12;

export function ledgerOf(item: Item, { identity, form, recorded }: Setting): Ledger {
  return new Ledger(item, identity, form.template?.labels, recorded);
}

/** The item and the setting that the next run would meet. */
export function nextRun(item: Item, operations: Operation[], setting: Setting): [Item, Setting] {
  const { identity, now, recorded } = setting;
  // With nobody to write as, the plan is still made as if its writes were known for ours.
  const actor = identity.person ?? identity.logins[0] ?? 'triage[bot]';
  return [
    afterChanges(item, operations, actor, now),
    {
      ...setting,
      identity: identity.person ? identity : { ...identity, logins: [...identity.logins, actor] },
      recorded: recorded && [...recorded, { at: now, did: deedsOf(operations) }],
      observe: undefined,
    },
  ];
}

/**
 * Plays rounds until one changes nothing. Each sees the item just as a new run would after the writes so far, which is
 * why a second run has nothing to do. What the config would change back and forth is frozen, and the rounds start again.
 */
export function settle(item: Item, setting: Setting, begun: readonly Operation[] = []): Settlement {
  const { outcome, fought } = playUntilRest(item, setting, begun);
  if (!fought || outcome.operations.length === 0) return outcome;
  // The next run starts with nothing frozen, and may find another way out. Then doing nothing is the only stable plan.
  if (playUntilRest(...nextRun(item, outcome.operations, setting), []).outcome.operations.length === 0)
    return outcome;
  return {
    ...outcome,
    operations: [],
    held: [...outcome.held, ...outcome.operations.map((operation) => ({ ...operation, why: FIGHT }))],
  };
}

function playUntilRest(
  item: Item,
  setting: Setting,
  begun: readonly Operation[],
): { outcome: Settlement; fought: boolean } {
  const frozen = new Map<string, string>();
  for (;;) {
    const outcome = playRounds(item, setting, frozen, frozen.size === 0 ? begun : []);
    if (!(outcome instanceof Map)) return { outcome, fought: frozen.size > 0 };
    if ([...outcome.keys()].every((slot) => frozen.has(slot)))
      throw new Error(`The plan does not come to rest on: ${[...outcome.keys()].join(', ')}.`);
    for (const [slot, why] of outcome) frozen.set(slot, why);
  }
}

/** Gives the slots to freeze, if the rounds do not come to rest. */
function playRounds(
  item: Item,
  setting: Setting,
  frozen: ReadonlyMap<string, string>,
  begun: readonly Operation[],
): Settlement | Map<string, string> {
  const write = (draft: Draft) =>
    draft.operations(setting.config.signature, setting.identity.person !== null);
  const settlement: Settlement = { operations: [], held: [], waiting: [] };
  const drafts: Draft[] = [];
  let draft = new Draft(item);
  for (const operation of begun) draft.set(operation);

  for (;;) {
    settlement.operations = write(draft);
    const [seen, seenSetting] =
      settlement.operations.length > 0 ? nextRun(item, settlement.operations, setting) : [item, setting];
    const ledger = ledgerOf(seen, seenSetting);
    const skipped = seen.locked || setting.config.skip.test(factsOf(ledger, seenSetting));
    if (skipped === true) return settlement;

    const before = draft;
    drafts.push(before);
    draft = before.copy();
    const round = new Round(
      ledger,
      draft,
      seenSetting,
      frozen,
      frozen.size === 0 ? seenSetting.observe : undefined,
    ).play();
    const conflicts = new Map([...round.conflicts].filter(([slot]) => !frozen.has(slot)));
    if (conflicts.size > 0) return conflicts;
    settlement.held.push(...round.held);
    settlement.waiting.push(...round.waiting);
    const changed = new Set(differingSlots([before, draft]));

    if (skipped instanceof Unknown) {
      const made = new Set(settlement.operations.map((operation) => JSON.stringify(operation)));
      const wanted = write(draft).filter((operation) => !made.has(JSON.stringify(operation)));
      const guarded = wanted.map((operation) => ({
        proposal: { because: operation.because },
        on: skipped,
        changes: [operation],
      }));
      settlement.waiting.push(...guarded, ...round.waiting.map((waiting) => ({ ...waiting, on: skipped })));
      return settlement;
    }
    if (changed.size === 0) {
      // A label in doubt can matter to an earlier rule. Seeing that now keeps all of an item's questions in one request.
      if (round.unsureLabels.size > 0)
        settlement.waiting.push(
          ...new Round(ledger, before.copy(), seenSetting, frozen, undefined, round.unsureLabels).play()
            .waiting,
        );
      return settlement;
    }
    const cycle = drafts.findIndex((earlier) => differingSlots([earlier, draft]).length === 0);
    if (cycle >= 0 || drafts.length >= MAX_ROUNDS) {
      const restless = cycle >= 0 ? differingSlots(drafts.slice(cycle)) : [...changed];
      return new Map(restless.map((slot) => [slot, FIGHT]));
    }
  }
}
