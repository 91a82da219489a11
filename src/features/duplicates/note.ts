import type { Ledger, PostedNote } from '../../item/ledger.ts';
import type { Link } from './signal.ts';

export const NOTE_KEY = 'duplicates';

/** What the comment's marker remembers. */
export interface Finding {
  /** The open issue that this one was confirmed to repeat. */
  original?: number;
  /** The comment said that the issue would be closed. */
  warned: boolean;
}

export function writeFinding({ original, warned }: Finding): string {
  return original === undefined ? 'related' : `${warned ? 'closing' : 'same'} ${original}`;
}

export const writeClosed = (original: number) => `closed ${original}`;

export function postedFinding(ledger: Ledger): (Finding & { note: PostedNote }) | undefined {
  const note = ledger.note(NOTE_KEY);
  const [, kind, original] = /^(same|closing|closed) (\d+)$/.exec(note?.data ?? '') ?? [];
  return (
    note && {
      note,
      warned: kind === 'closing' || kind === 'closed',
      ...(original && { original: Number(original) }),
    }
  );
}

export function listLinks(links: readonly Link[]): string {
  return links.map((link) => `- #${link.number} (${stateOf(link)})`).join('\n');
}

function stateOf({ state, closeReason }: Link): string {
  if (state === 'open' || closeReason === null) return state;
  return {
    completed: 'closed as completed',
    'not-planned': 'closed as not planned',
    duplicate: 'closed as a duplicate',
  }[closeReason];
}

export function usualOpening(original: number | undefined): string {
  return original === undefined ? 'This may be related to:' : 'This may already be reported:';
}

/** `wait` is as the config spells it. */
export function closeWarning(original: number, wait: string): string {
  const amount = parseFloat(wait);
  const unit = { h: 'hour', d: 'day', w: 'week' }[wait.slice(-1).toLowerCase()];
  return (
    `It will be closed as a duplicate of #${original} in ${amount} ${unit}${amount === 1 ? '' : 's'}. ` +
    'If it is a different problem, reply or give this comment a 👎. After it is closed, a reply from its author reopens it.'
  );
}
