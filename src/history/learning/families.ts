import { fold, matchesWildcard } from '../../text/names.ts';
import type { Classifier } from './classifier.ts';
import type { Example, Precision } from './example.ts';
import { train } from './train.ts';

/** Labels that answer one question, such as `area/*`. They compete with each other, and not with other families. */
export interface Family {
  name: string;
  classifier: Classifier;
}

const PREFIX = /^(?:[^/:]+[/:]|\p{L}-)/u;

/** Each wildcard is a family, and the plain names are one together. `*` alone goes by the labels' prefixes. */
export function familyOf(patterns: readonly string[], label: string): string | undefined {
  const pattern = patterns.find((candidate) => matchesWildcard(candidate, label));
  if (pattern === '*') return `${PREFIX.exec(fold(label))?.[0] ?? ''}*`;
  return pattern === undefined || pattern.includes('*') ? pattern : '';
}

export function trainFamilies(
  examples: readonly Example[],
  patterns: readonly string[],
  precision: Precision,
): Family[] {
  const used = [...new Set(examples.flatMap(({ labels }) => labels))];
  const families = new Map(used.map((label) => [label, familyOf(patterns, label)]));
  return [...new Set(families.values())]
    .filter((name) => name !== undefined)
    .sort()
    .map((name) => {
      const own = examples.map((example) => ({
        ...example,
        labels: example.labels.filter((label) => families.get(label) === name),
      }));
      return { name, classifier: train(own, precision) };
    })
    .filter(({ classifier }) => classifier.labels.length > 0);
}
