import { FILLER, termsOf } from '../similarity/terms.ts';
import { scoreOf, type Calibration } from './calibrate.ts';
import { candidatesOf } from './candidates.ts';
import { ClueReader } from './clues.ts';
import { marginOf, weightOf, type CompactSeparator } from './compact.ts';
import type { Wording } from './example.ts';
import { indexVocabulary, placeOf, type Vocabulary } from './vocabulary.ts';

export interface LearnedLabel extends CompactSeparator {
  name: string;
  examples: number;
  trend: number;
  /** The score from which it is applied. Null: never, as the history does not bear it out. */
  threshold: number | null;
}

export interface Classifier {
  examples: number;
  vocabulary: Vocabulary;
  labels: LearnedLabel[];
  calibration: Calibration;
}

export interface Prediction {
  label: string;
  /** The chance that people would put it on. */
  score: number;
  threshold: number | null;
  applies: boolean;
  /** The item's words that spoke most for it. Only where it applies. */
  words: string[];
}

const MAX_WORDS = 4;

const isFiller = (text: string) =>
  text
    .split(' ')
    .flatMap(termsOf)
    .every((term) => FILLER.has(term));

/** The function that it returns gives the likeliest labels, best first. */
export function predictorFor({ vocabulary, labels, calibration }: Classifier) {
  const reader = new ClueReader();
  const standings = labels.map((label) => ({ ...label, nameClues: reader.cluesOfName(label.name) }));
  const { columnsOf, rowOf } = indexVocabulary(vocabulary);
  const values = new Float32Array(vocabulary.clues.length);

  /** A word gets the credit of every clue that it was the first to give. */
  function decidingWords(wording: Wording, label: LearnedLabel): string[] {
    const credits = new Map<string, { text: string; credit: number }>();
    const seen = new Set<number>();
    reader.visit(wording, (clue, word, wordBefore) => {
      if (word === '' || seen.has(clue)) return;
      seen.add(clue);
      const [column = -1] = columnsOf([clue]);
      const text = wordBefore === undefined ? word : `${wordBefore} ${word}`;
      const entry = credits.get(text.toLowerCase()) ?? { text, credit: 0 };
      entry.credit += weightOf(label.steps[placeOf(label.columns, column)] ?? 0) * (values[column] ?? 0);
      credits.set(text.toLowerCase(), entry);
    });
    const ranked = [...credits.values()].sort((left, right) => right.credit - left.credit);
    const least = Math.max(0, (ranked[0]?.credit ?? 0) / 10);
    const said = new Set<string>();
    const isNew = (text: string) => {
      const words = text.toLowerCase().split(' ');
      if (words.some((word) => said.has(word))) return false;
      for (const word of words) said.add(word);
      return true;
    };
    const deciding = ranked.flatMap(({ text, credit }) => (credit > least ? text : []));
    const telling = deciding.filter((text) => !isFiller(text));
    return (telling.length > 0 ? telling : deciding).filter(isNew).slice(0, MAX_WORDS);
  }

  return (wording: Wording): Prediction[] => {
    const clues = reader.cluesOf(wording);
    const row = rowOf(clues);
    for (const { columns, scale } of row) for (const column of columns) values[column] = scale;
    const margins = labels.map((label) => marginOf(label, values));
    const predictions = candidatesOf(margins, standings, clues).flatMap((candidate) => {
      const label = labels[candidate.label];
      if (!label) return [];
      const { name, threshold } = label;
      const score = scoreOf(calibration, candidate);
      const words = threshold !== null && score >= threshold ? decidingWords(wording, label) : [];
      // With no word for it, a label would be applied only for being common.
      return { label: name, score, threshold, applies: words.length > 0, words };
    });
    for (const { columns } of row) for (const column of columns) values[column] = 0;
    return predictions.sort((left, right) => right.score - left.score);
  };
}
