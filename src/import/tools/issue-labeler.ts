import { posix } from 'node:path';
import { messageOf, type Fault } from '../../files/fault.ts';
import type { TextFile } from '../../files/file-tree.ts';
import { parseYaml, type KeyPath } from '../../files/yaml-file.ts';
import { ForeignFile } from '../foreign-file.ts';
import { adding, allOf, compact, forKey, ifKey, pattern, type Condition, type Data } from '../native.ts';
import { regexTokens, splitRegex, withCapture } from '../regex.ts';
import { SYNC_DIFFERS, type Surroundings, type Tool } from '../tool.ts';
import type { Step } from '../workflow/step.ts';

type Part = 'title' | 'body';

export const issueLabeler: Tool = {
  name: 'github/issue-labeler',
  action: /^github\/issue-labeler$/i,
  file: { input: 'configuration-path', path: '.github/issue-labeler.yml', optional: true, recognises },
  async convert({ file, steps }, surroundings) {
    const notes: Fault[] = [];
    const rules: Data[] = [];
    for (const step of steps) {
      if (isOn(step, 'enable-versioned-regex', false))
        rules.push(...(await versioned(step, surroundings, notes)));
      else if (file) rules.push(...rulesOf(file, step, notes));
      else
        throw step.error(
          'The file that "configuration-path" names was not found. Give it to the command too.',
        );
    }
    return { config: compact({ since: sinceOf(steps[0]), rules }), notes };
  },
};

/** Its files have the shape of actions/labeler 4's, so this weighs signs of patterns against signs of globs. */
function recognises(data: Data, { path }: TextFile): boolean {
  const entries = Object.values(data).flat();
  if (entries.length === 0 || !entries.every((entry) => typeof entry === 'string')) return false;
  const count = (sign: RegExp) => entries.filter((entry) => sign.test(entry)).length;
  const patterns = count(/^\/.*\/[a-z]*$|^[(^]|\\[a-zA-Z(]|[^/*]\.[*+]|\||###|[$:]$/);
  const globs = count(/\*\*|\/\*|\*\.\w|^[\w.-]+\/[\w./-]+$/);
  return patterns > globs || (globs === 0 && /issue/i.test(posix.basename(path)));
}

function isOn(step: Step, name: string, otherwise: boolean): boolean {
  const value = step.input(name);
  if (value && !/^(0|1|false)$/i.test(value))
    step.note(`"${name}: ${value}" meant off, as only 1 turns it on. It is imported as off.`, name);
  return value ? value === '1' : otherwise;
}

function sinceOf(step: Step): string | undefined {
  const written = step.input('not-before');
  if (!written) return undefined;
  if (Number.isNaN(Date.parse(written)))
    throw step.error(
      `"not-before" is "${written}". Write a time such as 2024-01-31T00:00:00Z.`,
      'not-before',
    );
  const difference =
    'It keeps sweeps off older items, for the whole config, but an event on one is still handled.';
  step.note(`"not-before" became "since". ${difference}`, 'not-before');
  return new Date(written).toISOString().slice(0, 10);
}

function rulesOf(source: TextFile, step: Step, notes: Fault[]): Data[] {
  const file = new ForeignFile(parseYaml(source));
  const parts = (['title', 'body'] as const).filter((part) => isOn(step, `include-${part}`, part === 'body'));
  if (parts.length === 0) throw step.error('Both "include-title" and "include-body" are off. Set one to 1.');
  const sync = isOn(step, 'sync-labels', (step.facts.major ?? 3) < 3);
  if (sync) step.note(SYNC_DIFFERS, 'sync-labels');
  const rules = file.keys([]).map((label) => {
    if (!file.has([label])) file.fault([label], `"${label}" needs a pattern, or a list of them.`);
    return compact({
      name: label,
      for: forKey(step.facts.target),
      if: ifKey(allOf(file.entries([label]).map((at) => conditionOf(file, at, parts)))),
      ...adding([label]),
      sync: sync || undefined,
    });
  });
  file.throwIfFaulty();
  notes.push(...file.notes);
  return rules;
}

function conditionOf(file: ForeignFile, at: KeyPath, parts: Part[]): Condition {
  const { source, flags } = splitRegex(file.text(at));
  const native = file.pattern(at, source, flags);
  if (parts.length === 1) return { [String(parts[0])]: native };
  // The tool searched one text, which starts with the title and ends with the body.
  const tokens = regexTokens(source);
  const anchors = flags.includes('m') ? [] : tokens.filter((token) => token === '^' || token === '$');
  if (anchors.length === 1 && !tokens.includes('|'))
    return { [anchors[0] === '^' ? 'title' : 'body']: native };
  if (anchors.length > 0 || flags.includes('s'))
    file.note(at, 'The title and the body are now searched one by one, and ^ and $ mark the ends of each.');
  return { any: parts.map((part) => ({ [part]: native })) };
}

async function versioned(step: Step, { files, given }: Surroundings, notes: Fault[]): Promise<Data[]> {
  const regex = step.input('versioned-regex') ?? '';
  const { dir, name } = posix.parse(step.input('configuration-path') ?? '');
  const bodyMatches = (source: string | undefined) => {
    try {
      if (source === undefined) throw new Error('It has no (group) that captures the version');
      return { body: pattern(source) };
    } catch (error) {
      throw step.error(`"versioned-regex" cannot be used. ${messageOf(error)}.`, 'versioned-regex');
    }
  };
  const versions = new Map<string, TextFile>();
  for (const file of [...(await files.readFolder(dir)), ...given]) {
    const found = posix.parse(file.path).name;
    if (found.startsWith(`${name}-v`)) versions.set(found.slice(name.length + 2), file);
  }
  if (versions.size === 0) throw step.error(`There is no file ${posix.join(dir, name)}-v<version>.yml.`);
  const rules: Data[] = [...versions].flatMap(([version, file]) => {
    const gate = bodyMatches(withCapture(regex, version));
    return rulesOf(file, step, notes).map(({ name: label, ...rule }) => ({
      name: `${String(label)} (version ${version})`,
      'only-if': gate,
      ...rule,
    }));
  });
  const missing = step.input('body-missing-regex-label');
  if (!missing) return rules;
  const rule = { name: missing, for: forKey(step.facts.target), if: { not: bodyMatches(regex) } };
  return [compact({ ...rule, ...adding([missing]), sync: true }), ...rules];
}
