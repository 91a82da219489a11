import { asList, asText, dig } from '../../model/reply.ts';
import { oneLine, shorten } from '../../text/inert.ts';
import { includesName, matchesAnyWildcard, sameName } from '../../text/names.ts';
import type { Allowance } from './schema.ts';

/** The key of the policy's part of a comment. */
export const NOTE_KEY = 'policy';
/** What a plan waits on until the model has been asked. */
export const NOT_ASKED = 'the policy (not asked)';

const MOST_LABELS = 10;
const LONGEST_COMMENT = 4000;

/** What a model proposes under the policy. Its text is not yet safe to post. An empty text means none. */
export interface Advice {
  summary: string;
  reason: string;
  labels: string[];
  comment: string;
  title: string;
  close: 'no' | 'completed' | 'not-planned';
  reopen: boolean;
}

export type PolicySignal =
  | { kind: 'advice'; advice: Advice }
  | { kind: 'unknown'; why: string }
  /** It acted at timeline index `at`, and no person has since. `advice` is what it then had, if that is known. */
  | { kind: 'acted'; at: number; advice?: Advice };

/**
 * Keeps only what `allow` lists, of a model's reply or of a copy from the db or a marker: none of them is trusted.
 * `labels` are those that exist. Undefined if it is no advice at all.
 */
export function readAdvice(given: unknown, allow: Allowance, labels: readonly string[]): Advice | undefined {
  if (typeof dig(given, 'summary') !== 'string') return undefined;
  const text = (key: keyof Advice) => asText(dig(given, key)).trim();
  const chosen: string[] = [];
  for (const name of asList(dig(given, 'labels')).slice(0, 100)) {
    const label = labels.find((known) => sameName(known, asText(name)));
    if (label && matchesAnyWildcard(allow.labels ?? [], label) && !includesName(chosen, label))
      chosen.push(label);
  }
  const close = allow.close ? text('close') : '';
  return {
    summary: shorten(oneLine(text('summary')), 500),
    reason: shorten(oneLine(text('reason')), 240),
    labels: chosen.slice(0, MOST_LABELS),
    comment: allow.comment ? shorten(text('comment'), LONGEST_COMMENT) : '',
    title: allow.title ? shorten(oneLine(text('title')), 256) : '',
    close: close === 'completed' || close === 'not-planned' ? close : 'no',
    reopen: allow.reopen === true && dig(given, 'reopen') === true,
  };
}
