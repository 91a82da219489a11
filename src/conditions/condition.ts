import { compile, slowPatternWarning, type Part } from './expression.ts';
import { FACTS, type Facts } from './facts.ts';
import { checkGlobs, fileSet, type GlobEntry } from './globs.ts';
import { parsePattern, PatternError, type Pattern } from './pattern.ts';
import type { Scope, ScopeAt } from './scope.ts';
import { withTimeLimit } from './time-limit.ts';
import { TYPE_NAMES } from './type-check.ts';
import { atLeast, not, some, Unknown, type Verdict } from './verdict.ts';

const TEXT_KEYS = {
  title: 'title',
  body: 'body',
  text: 'text',
  author: 'author',
  'head-branch': 'head_branch',
  'base-branch': 'base_branch',
} as const;

export type ConditionMap = Partial<Record<keyof typeof TEXT_KEYS, string[]>> & {
  files?: GlobEntry[];
  'all-files'?: GlobEntry[];
  dot?: boolean;
  not?: ConditionSource;
  all?: ConditionSource[];
  any?: ConditionSource[];
  'at-least'?: { count: number; of: ConditionSource[] };
};

export type ConditionSource = string | boolean | ConditionMap;

export interface Condition {
  /** The condition on one line. */
  source: string;
  questions: string[];
  test(facts: Facts): Verdict;
  explain(facts: Facts): Part;
}

const leaf = (source: string, test: Condition['test']): Condition => ({
  source,
  questions: [],
  test,
  explain: (facts) => ({ source, value: test(facts), parts: [] }),
});

export const ALWAYS = leaf('always', () => true);

export function compileCondition(written: ConditionSource, scope: Scope, at: ScopeAt): Condition {
  if (typeof written === 'boolean') return leaf(String(written), () => written);
  if (typeof written === 'string') return fromExpression(written, scope);
  const parts = Object.keys(written).flatMap((key) => fromKey(written, key as keyof ConditionMap, at) ?? []);
  return counted(parts.length, parts);
}

export function compilePattern(source: string, scope: Scope, joiners?: string): Pattern {
  try {
    return parsePattern(source, slowPatternWarning(scope, source), joiners);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    scope.fault(error.message);
    return { source, test: () => false };
  }
}

function fromExpression(source: string, scope: Scope): Condition {
  const expression = compile(source, scope);
  if (expression && expression.type !== 'boolean') {
    scope.fault(
      `A condition must be true or false, but ${source} is ${TYPE_NAMES[expression.type]}. Compare it with something.`,
    );
  }
  if (!expression) return leaf(source, () => false);
  return {
    source: source.trim().replace(/\s*\n\s*/g, ' '),
    questions: expression.questions,
    test: (facts) => expression.evaluate(facts) as Verdict,
    explain: expression.explain,
  };
}

function fromKey(map: ConditionMap, key: keyof ConditionMap, at: ScopeAt): Condition | undefined {
  const each = (list: ConditionSource[] = []) =>
    list.map((entry, index) => compileCondition(entry, at(list, index), at));
  switch (key) {
    case 'dot':
      return undefined;
    case 'files':
    case 'all-files':
      checkGlobs(map[key], at);
      return fromFiles(key, map[key] ?? [], map.dot ?? true);
    case 'not': {
      const inner = compileCondition(map.not ?? false, at(map, key), at);
      return combined(`not (${inner.source})`, [inner], (facts) => not(inner.test(facts)));
    }
    case 'all':
      return counted(map.all?.length ?? 0, each(map.all));
    case 'any':
      return counted(1, each(map.any));
    case 'at-least':
      return counted(map[key]?.count ?? 1, each(map[key]?.of));
    default: {
      const sources = map[key] ?? [];
      checkNotSplit(sources, at);
      // The login "ann" is not a word of "ann-lee".
      const patterns = sources.map((source, index) =>
        compilePattern(source, at(sources, index), key === 'author' ? '-' : ''),
      );
      return leaf(`${key}: ${sources.join(', ')}`, (facts) => {
        if (key.endsWith('-branch') && !facts.item.pull) return false;
        const text = String(FACTS.get(TEXT_KEYS[key])?.read(facts));
        return some(patterns, (pattern) => pattern.test(text));
      });
    }
  }
}

/** `[/a|b,c/]` is two texts to YAML, and neither would ever match. */
function checkNotSplit(sources: string[], at: ScopeAt): void {
  const start = sources.findIndex((source) => /^\/[^/]*$/.test(source) && /[|\\(^]/.test(source));
  if (start >= 0 && sources.slice(start + 1).some((source) => /^[^/]*\/[imsu]*$/.test(source)))
    at(sources, start).fault(
      `YAML ends the pattern ${sources[start]} at its comma. Put it in single quotes.`,
    );
}

function fromFiles(key: 'files' | 'all-files', entries: GlobEntry[], dot: boolean): Condition {
  const inSet = fileSet(entries, dot);
  const cut = new Unknown(['the list of changed files, which is not complete']);
  const verdicts = new WeakMap<string[], Verdict>();
  const judge = (files: string[], complete: boolean): Verdict =>
    key === 'files'
      ? files.some(inSet) || (!complete && cut)
      : files.every(inSet) && (complete ? files.length > 0 : cut);
  return leaf(
    `${key}: ${entries.map((entry) => [entry].flat().join(' & ')).join(', ')}`,
    ({ item: { pull } }) => {
      if (!pull || entries.length === 0) return false;
      const verdict = verdicts.get(pull.files) ?? withTimeLimit(() => judge(pull.files, pull.filesComplete));
      verdicts.set(pull.files, verdict);
      return verdict;
    },
  );
}

/** Holds if at least `count` of the parts do. */
export function counted(count: number, parts: Condition[]): Condition {
  if (count === 1 && parts.length === 1) return parts[0] as Condition;
  const sources = parts.map(({ source }) => (/ (and|or) /.test(source) ? `(${source})` : source));
  const source =
    count === parts.length
      ? sources.join(' and ')
      : count === 1
        ? sources.join(' or ')
        : `at least ${count} of ${sources.join('; ')}`;
  return combined(source, parts, (facts) => atLeast(count, parts, (part) => part.test(facts)));
}

function combined(source: string, parts: Condition[], test: Condition['test']): Condition {
  return {
    source,
    questions: [...new Set(parts.flatMap((part) => part.questions))],
    test,
    explain: (facts) => ({ source, value: test(facts), parts: parts.map((part) => part.explain(facts)) }),
  };
}
