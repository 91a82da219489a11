/** A value that cannot be had. `on` lists what it hangs on: names of questions, or other causes in words. */
export class Unknown {
  constructor(readonly on: readonly string[]) {}
}

export type Verdict = boolean | Unknown;

export function joinUnknowns(values: readonly unknown[]): Unknown | undefined {
  const unknowns = values.filter((value) => value instanceof Unknown);
  return unknowns.length > 1
    ? new Unknown([...new Set(unknowns.flatMap((unknown) => unknown.on))])
    : unknowns[0];
}

export function not(verdict: Verdict): Verdict {
  return verdict instanceof Unknown ? verdict : !verdict;
}

/** Three-valued counting, of which `and` and `or` are the two ends. It stops as soon as the outcome is sure. */
export function atLeast<Part>(count: number, parts: readonly Part[], test: (part: Part) => Verdict): Verdict {
  const unknowns: Unknown[] = [];
  let held = 0;
  let failed = 0;
  for (const part of parts) {
    if (held >= count || parts.length - failed < count) break;
    const verdict = test(part);
    if (verdict instanceof Unknown) unknowns.push(verdict);
    else if (verdict) held++;
    else failed++;
  }
  return held >= count || (parts.length - failed >= count && (joinUnknowns(unknowns) ?? false));
}

export const some = <Part>(parts: readonly Part[], test: (part: Part) => Verdict) => atLeast(1, parts, test);
export const every = <Part>(parts: readonly Part[], test: (part: Part) => Verdict) =>
  atLeast(parts.length, parts, test);
export const or = (...verdicts: Verdict[]) => some(verdicts, (verdict) => verdict);
export const and = (...verdicts: Verdict[]) => every(verdicts, (verdict) => verdict);
