import { byAge, type Match, type SimilarityDocument } from './document.ts';
import { termsOf, wordsOf } from './terms.ts';

export type { Match, SimilarityDocument };

export interface SimilarityIndex {
  /** The best issues older than the query, best first. The query need not be in the index. */
  similar(query: SimilarityDocument, limit: number): Match[];
}

export function buildSimilarityIndex(documents: readonly SimilarityDocument[]): SimilarityIndex {
  const sorted = documents.toSorted(byAge);
  const known = new Map<string, string[]>();
  const postings = new Map<string, { positions: number[]; weights: number[] }>();

  function weigh({ title, text }: SimilarityDocument): Map<string, number> {
    const counts = new Map<string, number>();
    for (const word of wordsOf(`${title} ${title} ${title} ${text}`)) {
      if (!known.has(word)) known.set(word, termsOf(word));
      for (const term of known.get(word) ?? []) counts.set(term, (counts.get(term) ?? 0) + 1);
    }
    const norm = Math.sqrt([...counts.values()].reduce((sum, count) => sum + count, 0));
    return new Map([...counts].map(([term, count]) => [term, Math.sqrt(count) / norm]));
  }

  sorted.forEach((document, position) => {
    for (const [term, weight] of weigh(document)) {
      const list = postings.get(term) ?? { positions: [], weights: [] };
      postings.set(term, list);
      list.positions.push(position);
      list.weights.push(weight);
    }
  });

  return {
    similar(query, limit) {
      const older = sorted.findLastIndex((document) => byAge(document, query) < 0) + 1;
      const scores = new Float64Array(older);
      let most = 0;
      for (const [term, weight] of weigh(query)) {
        const { positions = [], weights = [] } = postings.get(term) ?? {};
        const count = positions.findLastIndex((position) => position < older) + 1;
        const rarity = Math.log((older + 1) / (count + 0.5)) ** 2;
        most += weight * weight * rarity;
        for (let at = 0; at < count; at++) {
          const position = positions[at] ?? 0;
          scores[position] = (scores[position] ?? 0) + weight * rarity * (weights[at] ?? 0);
        }
      }
      return sorted
        .slice(0, older)
        .map(({ number }, position) => ({ number, score: (scores[position] ?? 0) / most }))
        .filter(({ score }) => score > 0)
        .sort((left, right) => right.score - left.score)
        .slice(0, limit)
        .map(({ number, score }) => ({ number, score: Math.min(1, score) }));
    },
  };
}
