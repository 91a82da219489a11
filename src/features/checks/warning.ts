import type { Time } from '../../item/item.ts';
import type { Ledger } from '../../item/ledger.ts';

export const NOTE_KEY = 'checks';

/** What the marker of the checks' comment remembers. */
export interface Warning {
  /** A hash of the problems that it lists, or `FIXED`. */
  listed: string;
  /** `warned`: it names a deadline. `closed`: the deadline passed. */
  stage: 'asked' | 'warned' | 'closed';
  /** When problems came back after a fix. Without it, the deadline counts from the comment. */
  since?: Time;
}

export interface PostedWarning extends Warning {
  postedAt: Time;
  editedAt: Time;
}

export const FIXED = 'fixed';

export function writeWarning({ listed, stage, since }: Warning): string {
  return [listed, stage, ...(since === undefined ? [] : [since])].join(' ');
}

export function readWarning(ledger: Ledger): PostedWarning | undefined {
  const note = ledger.note(NOTE_KEY);
  if (!note) return undefined;
  const [listed = '', stage, since] = note.data?.split(' ') ?? [];
  return {
    listed,
    stage: stage === 'warned' || stage === 'closed' ? stage : 'asked',
    since: Number(since) || undefined,
    postedAt: note.event.at,
    editedAt: note.event.editedAt ?? note.event.at,
  };
}
