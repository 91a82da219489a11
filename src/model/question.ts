export type Question = {
  name: string;
  ask: string;
  /** Its answer leads to a comment that cannot be planned until later, so it is reviewed as such. */
  leadsToComment?: boolean;
} & (
  | { kind: 'yes-no' }
  /** Each choice with its description, which may be empty. */
  | { kind: 'choice'; choices: ReadonlyMap<string, string> }
  | { kind: 'range'; min: number; max: number }
);

export interface Answer {
  /** Null: unknown, and `reason` says why. */
  value: boolean | string | number | null;
  confidence: number;
  reason: string;
  /** Words of the item that bear the answer out. */
  quote?: string;
  model: string | null;
}
