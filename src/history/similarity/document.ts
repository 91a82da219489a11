import type { Time } from '../../item/item.ts';

export interface SimilarityDocument {
  number: number;
  title: string;
  /** The body without its template's boilerplate. */
  text: string;
  createdAt: Time;
  /** If given, an issue that was already closed when the query was opened ranks lower. */
  closedAt?: Time | null;
}

export interface Match {
  number: number;
  /** From 0 to 1. */
  score: number;
  /** Log-odds, up to a constant, that this is the original. It orders matches as `score` does. */
  evidence: number;
  /** How much of the wording is the same, from 0 to 1, whatever the dates. */
  wording: number;
}

/** Oldest first. Numbers break ties only, because a transferred issue keeps its date but not its number. */
export function byAge(
  left: Pick<SimilarityDocument, 'createdAt' | 'number'>,
  right: Pick<SimilarityDocument, 'createdAt' | 'number'>,
): number {
  return left.createdAt - right.createdAt || left.number - right.number;
}
