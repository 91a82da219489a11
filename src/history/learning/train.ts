import { fold } from '../../text/names.ts';
import { calibrate, scoreOf, type Trial } from './calibrate.ts';
import { candidatesOf, type Standing } from './candidates.ts';
import type { Classifier, LearnedLabel } from './classifier.ts';
import { ClueReader } from './clues.ts';
import { compact } from './compact.ts';
import type { Example, Precision } from './example.ts';
import { separatorsFor, type Separator, type TrainingRow } from './separate.ts';
import { thresholdForF1, thresholdForPrecision } from './thresholds.ts';
import { buildVocabulary, dot, indexVocabulary } from './vocabulary.ts';

/** Past these, the newest examples and the commonest labels are kept. */
export const MAX_EXAMPLES = 20_000;
export const MAX_LABELS = 300;
const MIN_EXAMPLES_TO_RANK = 3;
export const MIN_EXAMPLES_TO_APPLY = 5;

/** An example counts half once this many labelled ones are newer, or a share of a longer history. */
const HALF_LIFE = 1500;
const HALF_LIFE_SHARE = 0.4;
const RECENT_EXAMPLES = 200;

/** With this many labelled examples, the newest are predicted from the older, as they will be in use. */
const LONG_HISTORY = 1000;
const CUTS = [0.55, 0.7, 0.85, 1];
const FOLDS = 5;
const MAX_STRIDE = 4;

interface Lesson extends TrainingRow {
  clues: Int32Array;
  /** How sure it is that the labels which it lacks do not apply. */
  trust: number;
}

/** Deterministic: the same examples in the same order give the same classifier. */
export function train(history: readonly Example[], precision: Precision): Classifier {
  const examples = history.toSorted((left, right) => left.createdAt - right.createdAt).slice(-MAX_EXAMPLES);
  const counted = countLabels(examples);
  const names = counted
    .filter(({ count }) => count >= MIN_EXAMPLES_TO_RANK)
    .map(({ name }) => name)
    .slice(0, MAX_LABELS);
  const places = new Map(names.map((name, place) => [fold(name), place]));
  const labelled = examples.filter(({ labels }) => labels.length > 0).length;
  const bareTrust = trustInBare(
    counted.map(({ count }) => count),
    1 - labelled / examples.length,
  );

  const reader = new ClueReader();
  const read = examples.map((example) => ({ labels: example.labels, clues: reader.cluesOf(example) }));
  const vocabulary = buildVocabulary(read.map(({ clues }) => clues));
  const { columnsOf, rowOf } = indexVocabulary(vocabulary);
  const halfLife = Math.max(HALF_LIFE, labelled * HALF_LIFE_SHARE);
  let newer = labelled;
  const lessons = read.map(({ labels, clues }): Lesson => {
    if (labels.length > 0) newer--;
    const trust = labels.length > 0 ? 1 : bareTrust;
    const own = [...new Set(labels.flatMap((label) => places.get(fold(label)) ?? []))];
    return { row: rowOf(clues), clues, labels: own, trust, weight: trust * 0.5 ** (newer / halfLife) };
  });

  const nameClues = names.map((name) => reader.cluesOfName(name));
  /** One label at a time, so that only one dense vector is held. */
  function fit<Result>(seen: Lesson[], use: (separator: Separator, label: number) => Result): Result[] {
    const separate = separatorsFor(thinned(seen, bareTrust), vocabulary.rarities);
    return nameClues.map((clues, label) => use(separate(label, columnsOf(clues)), label));
  }

  const trials: Trial[] = [];
  let wanted = 0;
  for (const { seen, held } of splits(lessons, labelled >= LONG_HISTORY)) {
    const margins = fit(seen, ({ weights, bias }) => held.map(({ row }) => dot(row, weights) + bias));
    const standings = standingsOf(seen, nameClues);
    held.forEach(({ clues, labels, trust }, at) => {
      wanted += labels.length;
      const own = margins.map((ofLabel) => ofLabel[at] ?? 0);
      for (const { label, signs } of candidatesOf(own, standings, clues))
        trials.push({ label, signs, right: labels.includes(label), weight: trust });
    });
  }
  const calibration = calibrate(trials, names.length);
  const outcomes = trials.map((trial) => ({ ...trial, score: scoreOf(calibration, trial) }));
  const balanced = thresholdForF1(outcomes, wanted);
  const standings = standingsOf(lessons, nameClues);

  const labels = fit(lessons, (separator, label): LearnedLabel => {
    const { examples: count = 0, trend = 0 } = standings[label] ?? {};
    const own = outcomes.filter((outcome) => outcome.label === label);
    const threshold = precision === 'balanced' ? balanced : thresholdForPrecision(own, precision);
    const hasEvidence = Math.min(count, lessons.length - count) >= MIN_EXAMPLES_TO_APPLY;
    const name = names[label] ?? '';
    return {
      name,
      examples: count,
      trend,
      threshold: hasEvidence ? threshold : null,
      ...compact(separator, vocabulary.rarities),
    };
  });
  return { examples: examples.length, vocabulary, labels, calibration };
}

/** Commonest first, each in its newest spelling. */
function countLabels(examples: readonly Example[]): { name: string; count: number }[] {
  const counts = new Map<string, { name: string; count: number }>();
  for (const name of examples.flatMap(({ labels }) => labels))
    counts.set(fold(name), { name, count: (counts.get(fold(name))?.count ?? 0) + 1 });
  return [...counts.values()].sort((left, right) => right.count - left.count);
}

/**
 * An example with no label is one that none fits, or one that nobody sorted. The first is likely if the labels
 * are few (`bug` alone) or seldom used (`os/*`), and the second if they are meant to cover everything (`area/*`).
 */
function trustInBare(counts: number[], bareShare: number): number {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const concentration = counts.reduce((sum, count) => sum + (count / total) ** 2, 0);
  return Math.max(concentration, bareShare ** 4);
}

/** Bare examples that count for little are not worth their time: one stands for several. */
function thinned(lessons: Lesson[], bareTrust: number): Lesson[] {
  const stride = Math.max(1, Math.min(MAX_STRIDE, Math.floor(0.5 / bareTrust)));
  return lessons.flatMap((lesson, at) => {
    if (lesson.trust === 1) return lesson;
    return at % stride === 0 ? { ...lesson, weight: lesson.weight * stride } : [];
  });
}

function splits(lessons: Lesson[], isLong: boolean): { seen: Lesson[]; held: Lesson[] }[] {
  if (isLong) {
    const labelled = [...lessons.keys()].filter((at) => lessons[at]?.labels.length);
    const cuts = CUTS.map((share) => labelled[Math.floor(share * labelled.length)] ?? lessons.length);
    return cuts
      .slice(1)
      .map((end, at) => ({ seen: lessons.slice(0, cuts[at]), held: lessons.slice(cuts[at], end) }));
  }
  // Neighbours stay together, because a burst of reports of one fault would vouch for each other.
  const run = Math.ceil(lessons.length / (FOLDS * 10));
  const foldOf = (at: number) => Math.floor(at / run) % FOLDS;
  return Array.from({ length: FOLDS }, (_, held) => ({
    seen: lessons.filter((_, at) => foldOf(at) !== held),
    held: lessons.filter((_, at) => foldOf(at) === held),
  }));
}

function standingsOf(lessons: readonly Lesson[], nameClues: number[][]): Standing[] {
  const labelled = lessons.filter(({ labels }) => labels.length > 0);
  const recent = labelled.slice(-RECENT_EXAMPLES);
  return nameClues.map((clues, label) => {
    const count = (among: Lesson[]) => among.filter(({ labels }) => labels.includes(label)).length;
    const examples = count(labelled);
    const usual = (examples * recent.length) / Math.max(1, labelled.length);
    return { examples, trend: Math.log((count(recent) + 2) / (usual + 2)), nameClues: clues };
  });
}
