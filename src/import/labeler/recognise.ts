import type { TextFile } from '../../files/file-tree.ts';
import { isRecord } from '../../files/is-record.ts';
import { parseLooseYaml } from './loose-yaml.ts';
import { CONDITION_KEYS } from './version-5.ts';

export const LIMIT_KEYS = ['max-files-changed', 'changed-files-labels-limit'];

// Native keys whose value is text or a list of texts, as a version 4 label's is.
const NATIVE_TEXT_KEYS = ['extends', 'skip', 'since', 'never-close', 'identity', 'signature'];
const NATIVE_LIST_KEYS = ['rules', 'tests'];
const NATIVE_MAP_KEYS = [
  ...['groups', 'fields', 'questions', 'priority', 'checks', 'areas'],
  ...['duplicates', 'learn', 'owners', 'policy', 'model'],
];

/**
 * Tells an actions/labeler file from a native config. Any other file that is named like one counts
 * too, so that `convertLabeler` can say what it is.
 */
export function looksLikeLabeler(file: TextFile): boolean {
  const named = /label+er[^/\\]*$/i.test(file.path);
  let value: unknown;
  try {
    value = parseLooseYaml(file).value;
  } catch {
    return named || /^[ -]*changed-files:/m.test(file.text);
  }
  if (!isRecord(value)) return named;
  if (conditionMaps(value).some((map) => 'changed-files' in map)) return true;
  if (Object.entries(value).some(([key, entry]) => isNative(key, entry))) return false;
  if (named || isVersion5(value)) return true;
  // Without the name, a misspelt native key must not pass for a label: ask for what only globs have.
  const entries = Object.values(value).flat();
  return entries.length > 0 && entries.every(isVersion4Entry) && entries.some(isSurelyVersion4);
}

function isNative(key: string, value: unknown): boolean {
  const entries = [value].flat();
  if (key === 'version') return value === 1;
  if (key === 'extends') return entries.every((entry) => /^preset:|\.ya?ml(@.+)?$/.test(String(entry)));
  if (NATIVE_TEXT_KEYS.includes(key)) return !entries.some(isSurelyVersion4);
  if (NATIVE_LIST_KEYS.includes(key)) return !entries.every(isLabelEntry);
  return NATIVE_MAP_KEYS.includes(key) && isRecord(value);
}

const isVersion4Entry = (entry: unknown) =>
  typeof entry === 'string' || (isRecord(entry) && ('any' in entry || 'all' in entry));

const isLabelEntry = (entry: unknown) =>
  typeof entry === 'string' ||
  (isRecord(entry) && Object.keys(entry).every((key) => [...CONDITION_KEYS, 'any', 'all'].includes(key)));

const isSurelyVersion4 = (entry: unknown) =>
  typeof entry === 'string' ? /^[^\s:]*(?:\*\*|\*\.)/.test(entry) : isVersion4Entry(entry);

/** The maps in a label's list, and those inside its `any` and `all` blocks. */
function conditionMaps(config: Record<string, unknown>): Record<string, unknown>[] {
  const maps = Object.values(config).flat().filter(isRecord);
  return [...maps, ...maps.flatMap((map) => [map.any, map.all].flat().filter(isRecord))];
}

export function isVersion5(config: Record<string, unknown>): boolean {
  return (
    LIMIT_KEYS.some((key) => key in config) ||
    conditionMaps(config).some((map) => CONDITION_KEYS.some((key) => key in map))
  );
}

/** What marks the file as another tool's, with the top-level key where that shows. */
export function foreignSign(config: Record<string, unknown>): { key: string; sign: string } | undefined {
  if (isRecord(config.enable))
    return {
      key: 'enable',
      sign: 'Its top-level "enable" belongs to a labeler that matches titles and bodies',
    };
  if (config.labels && ![config.labels].flat().every(isLabelEntry))
    return { key: 'labels', sign: 'It lists its rules under a top-level "labels", as other labelers do' };
  for (const [key, value] of Object.entries(config)) {
    const maps = conditionMaps({ value });
    const inner = maps.flatMap((map) => [map['changed-files']].flat().filter(isRecord));
    if ([...maps, ...inner].some((map) => 'all-files-to-any-glob' in map))
      return { key, sign: 'It uses "all-files-to-any-glob", which belongs to gh-label-kit' };
  }
  return undefined;
}
