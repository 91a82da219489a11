import { noSignals, type Signals } from '../features/signals.ts';
import { readForm } from '../forms/read-form.ts';
import { fingerprintOf } from '../item/fingerprint.ts';
import type { Item } from '../item/item.ts';
import type { Ledger } from '../item/ledger.ts';
import type { ModelFailure } from '../model/model.ts';
import { planItem, type Decision } from '../plan/plan-item.ts';
import type { ItemPlan } from '../plan/plan.ts';
import type { Setting } from '../plan/setting.ts';
import { ledgerOf } from '../plan/settle.ts';
import type { Run } from './context.ts';

/** One item on its way through a run. Gatherers add to its `signals`, and to `entry` what the plan should show. */
export class Subject {
  readonly signals = noSignals();
  readonly entry: ItemPlan;
  readonly setting: Setting;
  readonly ledger: Ledger;

  constructor(
    readonly item: Item,
    private readonly run: Run,
    known: Pick<Setting, 'recorded' | 'existingLabels'> = {},
    /** False once the run can change no more items: a model call would then be wasted. */
    readonly mayAsk = true,
  ) {
    const form = readForm(item, run.templates);
    this.setting = {
      config: run.config,
      form,
      signals: this.signals,
      now: run.now(),
      identity: run.identity,
      ...known,
    };
    this.ledger = ledgerOf(item, this.setting);
    this.entry = {
      number: item.number,
      title: item.title,
      status: 'planned',
      fingerprint: fingerprintOf(item),
      form: { template: form.template?.file ?? null, fields: Object.fromEntries(form.answers) },
      answers: {},
      operations: [],
      held: [],
    };
  }

  /** The plan as it would be with the signals so far, or with some of them changed. */
  decide(changed: Partial<Signals> = {}): Decision {
    return planItem(this.item, { ...this.setting, signals: { ...this.signals, ...changed } });
  }

  /** Marks the item for a later run. What can be done now is still done. */
  defer(why: string): void {
    this.entry.status = 'deferred';
    this.entry.note ??= why;
  }

  /** Why a model may not be asked about this item, if so. `what` goes into the notice about a missing key. */
  whyNotAsk(tier: 'fast' | 'pro', what: string): ModelFailure | undefined {
    const { model, skippedForKey, reviewed, options } = this.run;
    if (!model) {
      skippedForKey.add(what);
      return { ok: false, why: 'no model key', retry: false };
    }
    if (!this.mayAsk)
      return { ok: false, why: `max-changes (${options.maxChanges}) is reached`, retry: true };
    if (tier === 'fast' || reviewed.has(this.item.number)) return undefined;
    if (reviewed.size >= options.maxTriages)
      return { ok: false, why: `max-triages (${options.maxTriages}) is reached`, retry: true };
    reviewed.add(this.item.number);
    return undefined;
  }
}
