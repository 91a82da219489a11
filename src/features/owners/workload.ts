import { DAY } from '../../conditions/facts.ts';
import type { Item, Time } from '../../item/item.ts';
import { Ledger, type Identity } from '../../item/ledger.ts';
import { fold, matchesAnyWildcard } from '../../text/names.ts';
import { suggestionOn } from './conversation.ts';
import type { OwnersSettings } from './settings.ts';

const ACTIVE_FOR = 7 * DAY;
/** An issue that nobody has touched for a week is hardly work in hand, but it can break a tie. */
const IDLE_SHARE = 0.05;

/** How many open issues each person has in hand, this run's among them. */
export class Workload {
  private readonly loads = new Map<string, number>();
  private readonly counted = new Map<number, { logins: string[]; amount: number }>();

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
      const amount = now - item.updatedAt <= ACTIVE_FOR ? 1 : IDLE_SHARE;
      const suggested =
        this.countsSuggestions && item.comments > 0
          ? suggestionOn(new Ledger(item, identity))?.login
          : undefined;
      this.set(item.number, item.assignees.length > 0 ? item.assignees : [suggested ?? []].flat(), amount);
    }
  }

  /** A team shares out its suggestions as it would assignments. With no teams, each names the best fit. */
  get countsSuggestions(): boolean {
    return this.settings.teams !== undefined;
  }

  /** Without the issue that is being routed. */
  of(login: string, number: number): number {
    const own = this.counted.get(number);
    return (this.loads.get(fold(login)) ?? 0) - (own?.logins.includes(fold(login)) ? own.amount : 0);
  }

  /** Puts an issue in these people's hands, and out of anyone else's. */
  set(number: number, logins: string[], amount = 1): void {
    const add = (login: string, change: number) =>
      this.loads.set(login, (this.loads.get(login) ?? 0) + change);
    const before = this.counted.get(number);
    for (const login of before?.logins ?? []) add(login, -(before?.amount ?? 0));
    this.counted.set(number, { logins: logins.map(fold), amount });
    for (const login of logins) add(fold(login), amount);
  }
}
