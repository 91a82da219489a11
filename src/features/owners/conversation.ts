import type { Ledger } from '../../item/ledger.ts';
import { commandIn, type Command } from '../../owners/command.ts';

export const NOTE_KEY = 'owners';

export interface Suggestion {
  login: string;
  /** The id of the last `/triage` comment that it answers; 0 if none. */
  answers: number;
}

export interface GivenCommand {
  command: Command;
  by: string;
  /** The comment's. Ids grow with time. */
  id: number;
}

export const suggestionData = ({ login, answers }: Suggestion) => `${login} ${answers}`;

/** The owner that our comment on the item names. */
export function suggestionOn(ledger: Ledger): Suggestion | undefined {
  const [login, answers] = ledger.note(NOTE_KEY)?.data?.split(' ') ?? [];
  return login ? { login, answers: Number(answers) || 0 } : undefined;
}

/**
 * The commands that are still to be carried out, whoever gave them. They are read from the item and not from the
 * event, so one that is delivered twice acts once, and one that is never delivered acts at the next sweep.
 */
export function openCommands(ledger: Ledger): GivenCommand[] {
  const settled = ledger.last(({ kind }) => kind === 'assigned' || kind === 'unassigned');
  const answered = suggestionOn(ledger)?.answers ?? 0;
  return ledger.item.timeline.flatMap((event, index) => {
    if (
      index < settled ||
      event.kind !== 'commented' ||
      event.actor === null ||
      ledger.by(index) !== 'person'
    )
      return [];
    const command = commandIn(event.body);
    return command === null || (command === 'triage' && event.id <= answered)
      ? []
      : { command, by: event.actor, id: event.id };
  });
}
