import { isRecord } from '../files/is-record.ts';
import { fold } from '../text/names.ts';
import type { Origin, Origins } from './origins.ts';
import type { ConfigSource } from './schema.ts';

type Data = Record<string, unknown>;

interface Placed {
  value: unknown;
  origin: Origin;
}

const ADD_UP = ['skip', 'never-close'];
/** Half of one condition and half of another would be neither. */
const WHOLE = ['if', 'only-if'];

/** `later` over `earlier`: maps merge by key and rules by name, `skip` and `never-close` add up, other lists replace. */
export function mergeConfigs(earlier: ConfigSource, later: ConfigSource, origins: Origins): ConfigSource {
  const placed = (list: unknown[]): Placed[] =>
    list.map((value, index) => ({ value, origin: origins.of(list, index) }));

  function mergeMaps(base: Data, over: Data, top = false): Data {
    const entries = new Map(
      Object.entries(base).map(([key, value]) => [key, { value, origin: origins.of(base, key) }]),
    );
    const known = new Map(Object.keys(base).map((key) => [fold(key), key]));
    for (const [written, value] of Object.entries(over)) {
      const key = entries.has(written) ? written : (known.get(fold(written)) ?? written);
      entries.set(key, {
        value: mergeValues(entries.get(key)?.value, value, key, top),
        origin: origins.of(over, written),
      });
    }
    const merged = Object.fromEntries([...entries].map(([key, { value }]) => [key, value]));
    for (const [key, { origin }] of entries) origins.set(merged, key, origin);
    return merged;
  }

  function mergeValues(base: unknown, over: unknown, key: string, top: boolean): unknown {
    if (isRecord(base) && isRecord(over) && !WHOLE.includes(key)) return mergeMaps(base, over);
    if (!top || !Array.isArray(base) || !Array.isArray(over) || !(key === 'rules' || ADD_UP.includes(key)))
      return over;
    const entries = placed(base);
    // A file overrides a rule once. A second of that name stays apart, and is then reported.
    const overridable = new Map(key === 'rules' ? base.map((rule, index) => [nameOf(rule), index]) : []);
    overridable.delete(null);
    for (const entry of placed(over)) {
      const index = overridable.get(nameOf(entry.value)) ?? -1;
      if (index < 0) entries.push(entry);
      else {
        overridable.delete(nameOf(entry.value));
        entries[index] = { ...entry, value: mergeMaps(entries[index]?.value as Data, entry.value as Data) };
      }
    }
    const merged = entries.map(({ value }) => value);
    entries.forEach(({ origin }, index) => origins.set(merged, index, origin));
    return merged;
  }

  return mergeMaps(earlier, later, true);
}

const nameOf = (rule: unknown) => (isRecord(rule) && typeof rule.name === 'string' ? fold(rule.name) : null);
