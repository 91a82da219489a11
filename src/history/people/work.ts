import type { Time } from '../../item/item.ts';
import type { SimilarityDocument } from '../similarity/document.ts';

/** An issue, as far as it tells who works on what. */
export interface PastIssue extends SimilarityDocument {
  author: string | null;
  assignees: string[];
  closedBy: string | null;
  labels: string[];
}

/** A commit or a merged pull request. */
export interface PastChange {
  /** For a reason: `#12`, or a short hash. */
  name: string;
  title: string;
  text: string;
  author: string;
  createdAt: Time;
}

/** It has no assignees, so that an issue's own can play no part in its ranking. */
export interface NewIssue extends SimilarityDocument {
  author: string | null;
  authorIsMaintainer: boolean;
  labels: string[];
}

/** One reason to think of a person. All the evidence for an issue weighs about 1. */
export interface Evidence {
  login: string;
  weight: number;
  /** Follows the person's name: "handled the similar #3". */
  why: string;
}
