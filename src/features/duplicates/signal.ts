import type { Unknown } from '../../conditions/verdict.ts';
import type { CloseReason, Time } from '../../item/item.ts';

/** An older issue that is worth a link. */
export interface Link {
  number: number;
  createdAt: Time;
  state: 'open' | 'closed';
  closeReason: CloseReason | null;
  /** Confirmed as the same problem, and not merely like it. */
  isSame: boolean;
  fromModel: boolean;
  why: string;
}

export interface DuplicateSignal {
  /** Best first. Empty unless a match is strong, and once the comment is written. */
  links: Link[];
  /** Set if `links` are only what a model has yet to judge. */
  hangsOn?: Unknown;
  /** False if a promise would stop a close, which is then not announced. */
  mayClose: boolean;
  /** Whether the original that our comment names is still there, and open. */
  originalIsOpen: boolean;
}
