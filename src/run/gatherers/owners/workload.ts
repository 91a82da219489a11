import { DAY } from '../../../conditions/facts.ts';
import type { Item, Time } from '../../../item/item.ts';
import { Ledger, type Identity } from '../../../item/ledger.ts';
import { fold, matchesAnyWildcard } from '../../../text/names.ts';
import { suggestionOn } from '../../../features/owners/conversation.ts';
import type { OwnersSettings } from '../../../features/owners/settings.ts';

const ACTIVE_FOR = 7 * DAY;
/** So many idle issues weigh half as much as an active one. However many there are, they weigh less than one. */
const IDLE_SCALE = 20;

/** The open issues that each person has in hand, this run's among them. */
export class Workload {
  private readonly hands = new Map<string, { active: Set<number>; idle: Set<number> }>();

  constructor(
    private readonly settings: OwnersSettings,
    items: Item[],
    identity: Identity,
    now: Time,
  ) {
    for (const item of items) {
      if (
        item.state === 'closed' ||
        item.labels.some((label) => matchesAnyWildcard(settings.ignoreLabels, label))
      )
        continue;
      const maySuggest = this.countsSuggestions && item.assignees.length === 0 && item.comments > 0;
      const logins = maySuggest
        ? [suggestionOn(new Ledger(item, identity))?.login ?? []].flat()
        : item.assignees;
      for (const login of logins)
        this.handOf(login)[now - item.updatedAt <= ACTIVE_FOR ? 'active' : 'idle'].add(item.number);
    }
  }

  /** A team shares out its suggestions as it would assignments. With no teams, each names the best fit. */
  get countsSuggestions(): boolean {
    return this.settings.teams !== undefined;
  }

  /** The whole part counts the active issues. The issue that is being routed is left out. */
  of(login: string, routed: number): number {
    const { active, idle } = this.handOf(login);
    const count = (numbers: Set<number>) => numbers.size - Number(numbers.has(routed));
    return count(active) + count(idle) / (count(idle) + IDLE_SCALE);
  }

  /** Puts an issue in one person's hands, and out of anyone else's. */
  give(number: number, login: string): void {
    for (const { active, idle } of this.hands.values())
      for (const numbers of [active, idle]) numbers.delete(number);
    this.handOf(login).active.add(number);
  }

  private handOf(login: string) {
    const hand = this.hands.get(fold(login)) ?? { active: new Set<number>(), idle: new Set<number>() };
    this.hands.set(fold(login), hand);
    return hand;
  }
}
