/** Options for `fc.assert`: seeded and quick, unless FUZZ_RUNS or FUZZ_SEED say otherwise. */
export const fuzzOptions = (runs) => ({
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});
