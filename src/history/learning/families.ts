import type { Classifier } from './classifier.ts';
import type { Precision, SortedIssue } from './example.ts';
import { familyOf } from './family-of.ts';
import { train } from './train.ts';

/** Labels that answer one question, such as `area/*`. They compete with each other, and not with other families. */
export interface Family {
  name: string;
  classifier: Classifier;
  /** The numbers of its examples. It must not be asked about these, as it has seen their labels. */
  seen: number[];
}

export function trainFamilies(
  issues: readonly SortedIssue[],
  patterns: readonly string[],
  precision: Precision,
): Family[] {
  const used = new Set(issues.flatMap(({ labels, unconfirmed }) => [...labels, ...unconfirmed]));
  const families = new Map([...used].map((label) => [label, familyOf(patterns, label)]));
  const names = [...new Set(families.values())].filter((name) => name !== undefined).sort();
  return names.flatMap((name) => {
    const isOwn = (label: string) => families.get(label) === name;
    const examples = issues
      .map((issue) => ({ ...issue, labels: issue.labels.filter(isOwn) }))
      // An unconfirmed label is no more known to be wrong than right.
      .filter(
        ({ labels, unconfirmed, isSettled }) => (labels.length > 0 || isSettled) && !unconfirmed.some(isOwn),
      );
    const classifier = train(examples, precision);
    return classifier.labels.length > 0
      ? { name, classifier, seen: examples.map(({ number }) => number) }
      : [];
  });
}
