import { isRecord } from '../files/is-record.ts';
import { sameName } from '../text/names.ts';
import { AREAS_AS_RULES, areasAsRules } from './areas-as-rules.ts';
import { isSame, type ConfigDocument } from './config-document.ts';
import { withUniqueNames, type Data } from './native.ts';

/** Features whose settings hold for all of their entries, with the key of those entries. */
const SINGLE_FEATURES = new Map([
  ['areas', 'list'],
  ['owners', 'teams'],
  ['checks', 'checkboxes'],
  ['policy', ''],
]);

const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** Adds one tool's config to the document. What is there wins; the result lists what gave way to it. */
export function mergeConfig(document: ConfigDocument, config: Data, origin: string): string[] {
  const notes: string[] = [];
  const { rules: ownRules, ...keys } = config;
  const rules = listOf(ownRules) as Data[];

  function merge(path: string[], old: unknown, value: unknown): void {
    if (old === undefined || old === null) document.set(path, value, path.length === 1 ? origin : undefined);
    else if (isRecord(old) && isRecord(value)) {
      for (const [key, entry] of Object.entries(value)) {
        const known = Object.keys(old).find((name) =>
          path[0] === 'questions' ? name === key : sameName(name, key),
        );
        merge([...path, known ?? key], known === undefined ? undefined : old[known], entry);
      }
    } else if ((path[0] === 'fields' && path.length === 3) || path.join('.') === 'model.filter') {
      const added = listOf(value).filter((entry) => !listOf(old).includes(entry));
      if (added.length > 0) document.insert(path, listOf(old).length, added);
    } else if (!isSame(old, value))
      notes.push(`"${path.join('.')}" keeps its value in the config. Left out: ${JSON.stringify(value)}`);
  }

  const before = document.data;
  for (const [key, value] of Object.entries(keys)) {
    if (!clashes(key, before[key], value)) merge([key], before[key], value);
    else if (key === 'areas') {
      rules.push(...areasAsRules(value as Data));
      notes.push(AREAS_AS_RULES);
    } else
      notes.push(`The config already has a "${key}" with other settings. Left out: ${JSON.stringify(value)}`);
  }
  addRules(document, listOf(before.rules).filter(isRecord), rules, origin);
  return notes;
}

function clashes(key: string, old: unknown, value: unknown): boolean {
  const entries = SINGLE_FEATURES.get(key);
  if (entries === undefined || !isRecord(old) || !isRecord(value)) return false;
  return !isSame({ ...old, [entries]: null }, { ...value, [entries]: null });
}

function addRules(document: ConfigDocument, old: Data[], rules: Data[], origin: string): void {
  // A rule that is there already, under any name, is not added: importing twice changes nothing.
  const meaning = (rule: Data) => JSON.stringify({ ...rule, name: null });
  const known = new Set(old.map(meaning));
  const fresh = rules.filter((rule) => !known.has(meaning(rule)) && known.add(meaning(rule)));
  if (fresh.length === 0) return;
  // The tools ran side by side, so one's `stop` must not hold back another's rules.
  const firstStop = fresh.some((rule) => rule.stop) ? -1 : old.findIndex((rule) => rule.stop);
  const named = withUniqueNames(
    fresh,
    old.map((rule) => String(rule.name)),
  );
  document.insert(['rules'], firstStop < 0 ? old.length : firstStop, named, origin);
}
