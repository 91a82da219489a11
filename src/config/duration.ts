const HOURS: Record<string, number> = { h: 1, d: 24, w: 168 };

/** Milliseconds, from a duration that the schema has passed: 12h, 7d, 2w. */
export function durationOf(written: string): number {
  return parseFloat(written) * (HOURS[written.slice(-1).toLowerCase()] ?? 0) * 3_600_000;
}
