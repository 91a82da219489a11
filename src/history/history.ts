import type { Template } from '../forms/template.ts';
import type { Item } from '../item/item.ts';
import { pastIssueOf, type PastIssue } from './past-issue.ts';
import { byAge } from './similarity/document.ts';
import { buildSimilarityIndex, type SimilarityIndex } from './similarity/similarity-index.ts';

/** A repository's issues, open and closed, as a run hands them to features. It has no pull requests. */
export interface History {
  /** Oldest first. The run's own items, and later ones, are among them: a feature picks what it may see. */
  readonly issues: readonly PastIssue[];
  /** False for a sample, or a store that is still being filled. */
  readonly isWhole: boolean;
  find(number: number): PastIssue | undefined;
  /** Built when first asked for. */
  similarity(): SimilarityIndex;
  /** Those of the issues that were deleted or transferred. It asks GitHub only if the history may hold such. */
  gone(numbers: number[]): Promise<number[]>;
}

export interface PastItems {
  items: Iterable<Item>;
  isWhole: boolean;
  gone?: History['gone'];
}

export function historyOf(
  { items, isWhole, gone = async () => [] }: PastItems,
  templates: Template[],
): History {
  const issues = [...items]
    .filter((item) => item.pull === null)
    .map((item) => pastIssueOf(item, templates))
    .sort(byAge);
  const byNumber = new Map(issues.map((issue) => [issue.number, issue]));
  let index: SimilarityIndex | undefined;
  return {
    issues,
    isWhole,
    find: (number) => byNumber.get(number),
    similarity: () => (index ??= buildSimilarityIndex(issues)),
    gone,
  };
}
