import type { CloseReason } from '../item/item.ts';

export const BACKTEST_VERSION = 1;

/** Null where there was nothing to count. */
export type Share = number | null;

/** Labels that the plans added, against those that people put on. */
export interface LabelFigures {
  added: number;
  right: number;
  /** How often people put these labels on. */
  wanted: number;
  precision: Share;
  /** Leaves out the issues that people never sorted: those with no label of the same prefix. */
  precisionWhereSorted: Share;
  recall: Share;
  /** The share of the issues that it acted on. */
  coverage: Share;
}

export interface Period extends LabelFigures {
  from: string;
  issues: number;
}

export interface DuplicateFigures {
  /** Issues that people marked as duplicates of an older one. */
  marked: number;
  recallAt1: Share;
  recallAt5: Share;
  recallAt10: Share;
  commentsOnMarked: number;
  /** Of those, the share that link the marked original or an older duplicate of it. */
  commentPrecision: Share;
  /** The share that link the very issue that was marked. */
  exactCommentPrecision: Share;
  commentsOnOthers: number;
}

export interface HitRate {
  issues: number;
  topThree: Share;
}

export interface OwnerFigures {
  assigned: HitRate;
  withoutSelfAssigned: HitRate;
}

export interface Closing {
  number: number;
  title: string;
  because: string;
  /** The close would follow a warning, and a reply would have stopped it. */
  afterWarning: boolean;
  /** How people closed it, where the source says. */
  outcome: CloseReason | null;
}

export interface Miss {
  kind: 'wrong-close' | 'wrong-label' | 'missed-duplicate' | 'missed-label';
  number: number;
  title: string;
  planned: string;
  people: string;
}

/** What `triage backtest --json` prints. */
export interface Backtest {
  version: typeof BACKTEST_VERSION;
  repository: string | null;
  issues: number;
  /** When the first and the last of them were opened. */
  from: string;
  to: string;
  total: LabelFigures;
  rules: ({ rule: string; issues: number } & LabelFigures)[];
  labels: ({ label: string } & LabelFigures)[];
  periods: Period[];
  duplicates: DuplicateFigures | null;
  /** `newest` is for the newest fifth of the history. */
  owners: { all: OwnerFigures; newest: OwnerFigures } | null;
  closes: Closing[];
  misses: Miss[];
  /** Unless `asked`, the calls are those that a run would have made. */
  model: { asked: boolean; calls: number; issues: number };
  /** What limits these figures. */
  notes: string[];
}

export const shareOf = (part: number, whole: number): Share =>
  whole === 0 ? null : Math.round((part / whole) * 1000) / 1000;
