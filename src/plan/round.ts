import type { Facts } from '../conditions/facts.ts';
import { joinUnknowns, Unknown, type Verdict } from '../conditions/verdict.ts';
import { isFor } from '../config/config.ts';
import type { Group } from '../config/label-book.ts';
import type { Observer, Scene } from '../features/feature.ts';
import type { Signals } from '../features/signals.ts';
import type { Ledger } from '../item/ledger.ts';
import { fold, includesName, matchesAnyWildcard, matchesWildcard } from '../text/names.ts';
import { admit, type Terms } from './admission.ts';
import { slotOf, type Draft } from './draft.ts';
import { whyNeverClose } from './item-promises.ts';
import { surplusLabels } from './label-promises.ts';
import type { Change, HeldOperation } from './operation.ts';
import type { Proposal } from './proposal.ts';
import type { Setting } from './setting.ts';

/** A proposal that would change something, if it were known to be wanted. */
export interface Waiting {
  proposal: Proposal;
  on: Unknown;
  changes: Change[];
}

export const FIGHT = 'the config would change it back and forth';

export function factsOf(ledger: Ledger, { form, now, signals }: Setting): Facts {
  const { item } = ledger;
  return {
    item,
    ledger,
    form,
    now,
    answers: signals.answers,
    fileValues: signals.fileValues,
    labels: item.labels,
    unsureLabels: new Map(),
    matched: false,
  };
}

/** One pass of every feature over the item, as a run of its own would make it. It changes `draft`. */
export class Round implements Scene, Terms {
  readonly held: HeldOperation[] = [];
  readonly waiting: Waiting[] = [];
  /** Slots that this round shows must not change, each with why. */
  readonly conflicts = new Map<string, string>();
  readonly groups: readonly Group[];
  readonly signals: Signals;
  private readonly start: Facts;
  private readonly wanted = new Set<string>();
  /** Labels that were on as the round began, and that came off only because nothing wanted them. */
  private readonly lapsed: string[] = [];
  /** Labels, or wildcards, that proposals hanging on an unknown would add or keep. */
  private readonly perhapsWanted: [label: string, on: Unknown][] = [];
  private matched: Verdict = false;

  constructor(
    ledger: Ledger,
    private readonly draft: Draft,
    readonly setting: Setting,
    readonly frozen: ReadonlyMap<string, string>,
    readonly observe?: Observer,
    readonly unsureLabels = new Map<string, Unknown>(),
  ) {
    this.start = factsOf(ledger, setting);
    this.signals = setting.signals;
    this.groups = setting.config.labels.groups.filter((group) => isFor(group.for, ledger.item));
  }

  get facts(): Facts {
    return {
      ...this.start,
      labels: this.draft.labels,
      unsureLabels: this.unsureLabels,
      matched: this.matched,
    };
  }

  get isClosing(): boolean {
    return this.start.item.state === 'open' && this.draft.state === 'closed';
  }

  get isAssigning(): boolean {
    return this.draft.assigns;
  }

  isWanted(label: string): boolean {
    return this.wanted.has(fold(label));
  }

  setMatched(matched: Verdict): void {
    this.matched = matched;
  }

  play(): this {
    const { config } = this.setting;
    this.mendGroups();
    for (const feature of config.features) {
      const { gate } = feature;
      if (gate && !isFor(gate.for, this.start.item)) continue;
      if (gate)
        this.observe?.({ title: feature.key, conditions: [gate.if], reached: true, facts: this.facts });
      const open = gate?.if.test(this.facts) ?? true;
      if (open === false) continue;
      for (const proposal of feature.propose(this)) {
        const on = joinUnknowns([open, proposal.hangsOn]);
        if (on) this.suppose(proposal, on);
        else this.acceptKeepingDoubtful(proposal);
      }
    }
    for (const label of this.draft.labels) {
      const implied = config.labels.implied(label);
      if (implied.length > 0) this.accept({ because: `${label} implies it`, add: implied });
    }
    this.draft.dropIdleRepeats();
    const mayStayOpen = whyNeverClose([...this.draft.labels, ...this.unsureLabels.keys()], config);
    if (mayStayOpen && this.draft.change('state')?.kind === 'close') {
      this.conflicts.set(
        'state',
        whyNeverClose(this.draft.labels, config) ?? mayStayOpen.replace('has', 'may get'),
      );
    }
    return this;
  }

  private mendGroups(): void {
    for (const group of this.groups) {
      const present = this.draft.labels.filter((label) => matchesAnyWildcard(group.labels, label));
      for (const { label, winner } of surplusLabels(present, this.start)) {
        if (this.frozen.has(slotOf({ kind: 'remove-label', label }))) continue;
        this.draft.set({
          kind: 'remove-label',
          label,
          because: `group ${group.name}: it allows one label, and ${winner} stays`,
        });
      }
    }
  }

  /** A label is not withdrawn while an earlier proposal, once its unknown is known, may want it. */
  private acceptKeepingDoubtful(proposal: Proposal): void {
    const doubts = this.draft.labels.flatMap((label) => {
      if (!matchesAnyWildcard(proposal.withdraw ?? [], label) || this.isWanted(label)) return [];
      const on = joinUnknowns(
        this.perhapsWanted.flatMap(([wildcard, unknown]) =>
          matchesWildcard(wildcard, label) ? [unknown] : [],
        ),
      );
      return on ? [{ label, on }] : [];
    });
    for (const { label } of doubts) this.wanted.add(fold(label));
    this.accept(proposal);
    for (const { label, on } of doubts) {
      if (includesName(proposal.add ?? [], label)) continue;
      this.wanted.delete(fold(label));
      const { because, force, condition, fromModel } = proposal;
      this.suppose({ because, force, condition, fromModel, withdraw: [label] }, on);
    }
  }

  private accept(proposal: Proposal): void {
    const hadStateChange = this.draft.change('state') !== undefined;
    const { made, held, wanted } = admit(proposal, this.draft, this.facts, this);
    this.held.push(...held);
    for (const label of wanted) this.wanted.add(fold(label));
    for (const label of [...wanted, ...made.flatMap((change) => ('label' in change ? [change.label] : []))])
      this.unsureLabels.delete(fold(label));
    for (const change of made) {
      if (
        change.kind === 'remove-label' &&
        includesName(this.start.item.labels, change.label) &&
        !matchesAnyWildcard(proposal.remove ?? [], change.label)
      )
        this.lapsed.push(change.label);
    }
    if (hadStateChange && !this.draft.change('state')) this.conflicts.set('state', FIGHT);
  }

  /** Tries a proposal on a copy, to learn whether its unknown matters and which labels it puts in doubt. */
  private suppose(proposal: Proposal, on: Unknown): void {
    for (const label of proposal.add ?? []) this.perhapsWanted.push([label, on]);
    const mayWant = (label: string) =>
      proposal.add?.some((wildcard) => matchesWildcard(wildcard, label)) ?? false;
    const trial = (tried: Proposal) => {
      const changes = admit(tried, this.draft.copy(), this.facts, this).made;
      if (changes.length > 0) this.waiting.push({ proposal, on, changes });
      for (const change of changes) {
        if ('label' in change)
          this.unsureLabels.set(
            fold(change.label),
            joinUnknowns([this.unsureLabels.get(fold(change.label)), on]) ?? on,
          );
      }
    };
    // A label does not come off for want of an answer.
    for (const label of this.lapsed.filter(
      (name) => mayWant(name) && !includesName(this.draft.labels, name),
    )) {
      this.accept({ because: proposal.because, add: [label] });
      this.wanted.delete(fold(label));
      trial({ because: proposal.because, withdraw: [label], fromModel: true });
    }
    trial(proposal);
  }
}
