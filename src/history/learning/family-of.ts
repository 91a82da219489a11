import { fold, matchesWildcard } from '../../text/names.ts';

/** `area/`, `kind:` or `a-`. Empty for a plain name. */
export const prefixOf = (label: string) => /^(?:[^/:]+[/:]|\p{L}-)/u.exec(fold(label))?.[0] ?? '';

/** Each wildcard is a family, and the plain names are one together. `*` alone goes by the labels' prefixes. */
export function familyOf(patterns: readonly string[], label: string): string | undefined {
  const pattern = patterns.find((candidate) => matchesWildcard(candidate, label));
  if (pattern === '*') return `${prefixOf(label)}*`;
  return pattern === undefined || pattern.includes('*') ? pattern : '';
}
