import { withTimeLimitIfNeeded } from '../conditions/time-limit.ts';
import type { Item } from '../item/item.ts';
import { isAlreadySo, slotOf } from './draft.ts';
import type { HeldOperation, Operation } from './operation.ts';
import { unfinishedWork } from './resume.ts';
import { factsOf, type Waiting } from './round.ts';
import type { Setting } from './setting.ts';
import { ledgerOf, settle } from './settle.ts';

export interface Decision {
  /** Why the item is left alone, if it is. */
  skipped?: string;
  operations: Operation[];
  held: HeldOperation[];
  /** The unknowns that could still change the plan: names of questions, and other causes. */
  waitsOn: Set<string>;
}

/** A pure function: the same item and setting always give the same decision. */
export function planItem(item: Item, setting: Setting): Decision {
  return withTimeLimitIfNeeded(() => {
    const skipped = whySkipped(item, setting);
    if (skipped) return { skipped, operations: [], held: [], waitsOn: new Set() };
    const begun = unfinishedWork(item, setting);
    const settlement = settle(item, setting, begun.operations);
    const { operations } = settlement;
    const waiting = [...settlement.waiting, ...begun.waiting];
    const held = [...settlement.held, ...waiting.flatMap((entry) => heldForUnknown(entry, setting))];
    return {
      operations,
      held: stillHeld(held, operations, item),
      waitsOn: new Set(waiting.flatMap(({ on }) => on.on)),
    };
  });
}

export function whySkipped(item: Item, setting: Setting): string | undefined {
  if (item.locked) return 'it is locked';
  const { skip } = setting.config;
  return skip.test(factsOf(ledgerOf(item, setting), setting)) === true ? `skip: ${skip.source}` : undefined;
}

function heldForUnknown({ proposal, on, changes }: Waiting, { signals, config }: Setting): HeldOperation[] {
  const causes = on.on.map((name) =>
    config.questions.has(name)
      ? `the answer to ${name} (${signals.answers.get(name)?.reason ?? 'not asked'})`
      : name,
  );
  return changes.map((change) => ({
    ...change,
    because: proposal.because,
    why: `it hangs on an unknown: ${causes.join('; ')}`,
  }));
}

/** Each once, and none that a later round made after all, or that only a later round's view of the item called for. */
function stillHeld(held: HeldOperation[], operations: Operation[], item: Item): HeldOperation[] {
  const keyOf = (operation: Operation) =>
    `${operation.kind} ${operation.kind === 'comment' ? operation.body : slotOf(operation)}`;
  const isMade = (wanted: Operation) =>
    operations.some((made) =>
      wanted.kind === 'comment' && made.kind === 'comment'
        ? made.body.includes(wanted.body)
        : keyOf(made) === keyOf(wanted),
    );
  const distinct = new Map<string, HeldOperation>();
  for (const operation of held) {
    if (!distinct.has(keyOf(operation)) && !isMade(operation) && !isAlreadySo(operation, item))
      distinct.set(keyOf(operation), operation);
  }
  return [...distinct.values()];
}
