import * as fc from 'fast-check';

/** Options for `fc.assert`: seeded and quick, unless FUZZ_RUNS or FUZZ_SEED say otherwise. */
export const fuzzOptions = (runs) => ({
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

/** Text of one to `maxLength` of these pieces. */
export const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(''));
