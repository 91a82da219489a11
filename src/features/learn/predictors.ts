import { predictorFor, type Prediction } from '../../history/learning/classifier.ts';
import type { Wording } from '../../history/learning/example.ts';
import type { Family } from '../../history/learning/families.ts';

/** Undefined for an item that was among its examples, so that an item's own labels never reach its scores. */
export type Predictor = (item: Wording & { number: number }) => Prediction[] | undefined;

/** By family. */
export function predictorsOf(families: readonly Family[]): Map<string, Predictor> {
  return new Map(
    families.map(({ name, classifier, seen }): [string, Predictor] => {
      const [predict, examples] = [predictorFor(classifier), new Set(seen)];
      return [name, (item) => (examples.has(item.number) ? undefined : predict(item))];
    }),
  );
}
