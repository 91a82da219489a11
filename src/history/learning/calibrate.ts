import { USUAL_SLOPES, type Candidate } from './candidates.ts';

/** A candidate on an item that its classifier had not seen, and what people did. */
export interface Trial extends Candidate {
  right: boolean;
  weight: number;
}

/** A logistic regression that all labels share, so that their scores compare, and a small offset for each. */
export interface Calibration {
  slopes: number[];
  offsets: number[];
}

const SLOPE_PENALTY = 2;
const OFFSET_PENALTY = 20;
const ROUNDS = 12;

export function scoreOf({ slopes, offsets }: Calibration, { label, signs }: Candidate): number {
  const odds = signs.reduce((sum, sign, at) => sum + sign * (slopes[at] ?? 0), offsets[label] ?? 0);
  return 1 / (1 + Math.exp(-odds));
}

/** Newton's method, on the slopes and the offsets by turns. */
export function calibrate(trials: readonly Trial[], labels: number): Calibration {
  const calibration = { slopes: [...USUAL_SLOPES], offsets: new Array<number>(labels).fill(0) };
  for (let round = 0; round < ROUNDS; round++) {
    calibration.slopes = betterSlopes(calibration, trials);
    calibration.offsets = betterOffsets(calibration, trials);
  }
  return calibration;
}

function errorOf(calibration: Calibration, trial: Trial) {
  const score = scoreOf(calibration, trial);
  return { error: trial.weight * (Number(trial.right) - score), spread: trial.weight * score * (1 - score) };
}

function betterSlopes(calibration: Calibration, trials: readonly Trial[]): number[] {
  const { slopes } = calibration;
  const size = slopes.length;
  const equations = slopes.map((slope, at) => {
    const equation = new Float64Array(size + 1);
    equation[at] = SLOPE_PENALTY;
    equation[size] = SLOPE_PENALTY * ((USUAL_SLOPES[at] ?? 0) - slope);
    return equation;
  });
  for (const trial of trials) {
    const { error, spread } = errorOf(calibration, trial);
    equations.forEach((equation, row) => {
      const sign = trial.signs[row] ?? 0;
      for (let at = 0; at < size; at++)
        equation[at] = (equation[at] ?? 0) + spread * sign * (trial.signs[at] ?? 0);
      equation[size] = (equation[size] ?? 0) + error * sign;
    });
  }
  const steps = solve(equations);
  // A full step can overshoot when the history separates perfectly.
  const longest = Math.max(1, ...steps.map(Math.abs));
  return slopes.map((slope, at) => slope + (steps[at] ?? 0) / longest);
}

function betterOffsets(calibration: Calibration, trials: readonly Trial[]): number[] {
  const sums = calibration.offsets.map((offset) => ({
    offset,
    error: -OFFSET_PENALTY * offset,
    spread: OFFSET_PENALTY,
  }));
  for (const trial of trials) {
    const sum = sums[trial.label];
    if (!sum) continue;
    const { error, spread } = errorOf(calibration, trial);
    sum.error += error;
    sum.spread += spread;
  }
  return sums.map(({ offset, error, spread }) => offset + Math.max(-1, Math.min(1, error / spread)));
}

/** Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(equations: Float64Array[]): number[] {
  equations.forEach((pivot, column) => {
    for (const equation of equations) {
      if (equation === pivot) continue;
      const factor = (equation[column] ?? 0) / (pivot[column] ?? 1);
      pivot.forEach((value, at) => (equation[at] = (equation[at] ?? 0) - factor * value));
    }
  });
  return equations.map((equation, row) => (equation.at(-1) ?? 0) / (equation[row] ?? 1));
}
