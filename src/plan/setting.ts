import type { Config } from '../config/config.ts';
import type { Observer } from '../features/feature.ts';
import type { Signals } from '../features/signals.ts';
import type { FilledForm } from '../forms/template.ts';
import type { Time } from '../item/item.ts';
import type { Identity, WriteRecord } from '../item/ledger.ts';

/** Everything that a plan rests on besides the item. The planner has no network, clock or chance of its own. */
export interface Setting {
  config: Config;
  form: FilledForm;
  signals: Signals;
  now: Time;
  identity: Identity;
  /** Our earlier writes under a person's token, from the db. Undefined if there is no db to record new ones in. */
  recorded?: readonly WriteRecord[];
  /** The repository's labels, where some feature needs them. */
  existingLabels?: readonly string[];
  /** Told of each condition in the first round. */
  observe?: Observer;
}
