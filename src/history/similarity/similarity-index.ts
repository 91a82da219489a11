import { byAge, type Match, type SimilarityDocument } from './document.ts';
import { linesOf } from './lines.ts';
import { countAmong, invert, MatrixBuilder, rowOf, type Matrix } from './matrix.ts';
import { createProfiler, type Profile, type View } from './profile.ts';
import { evidenceOf, scoreOf, staleness } from './score.ts';
import { createShortlister } from './shortlist.ts';
import { Space } from './space.ts';

export type { Match, SimilarityDocument };

export interface SimilarityIndex {
  /**
   * The best issues older than the query, best first. The query need not be in the index, and the answer is
   * the same whatever later issues are.
   */
  similar(query: SimilarityDocument, limit: number): Match[];
}

const VIEWS: View[] = ['words', 'title', 'phrases', 'errors'];
/** How much staleness counts in the first pass, whose scores are not log-odds. */
const SHORTLIST_STALENESS = 0.15;

export function buildSimilarityIndex(documents: readonly SimilarityDocument[]): SimilarityIndex {
  const sorted = documents.toSorted(byAge);
  const lines = indexLines(sorted);
  const profiler = createProfiler();
  const profileOf = (document: SimilarityDocument, older: number) =>
    profiler(document, (line) => countAmong(lines, line, older));

  const rows = toMatrices(sorted, profileOf);
  const words = new Space(rows.words, invert(rows.words));
  const phrases = new Space(rows.phrases, invert(rows.phrases));
  const titles = new Space(rows.title, words.postings);
  const errors = new Space(rows.errors, phrases.postings);
  const shortlist = createShortlister(words);

  function viewsOf(query: SimilarityDocument, older: number): Record<View, Matrix> {
    const indexed = sorted[older];
    return indexed?.title === query.title && indexed.text === query.text
      ? eachView((view) => rowOf(rows[view], older))
      : toMatrices([query], (document) => profileOf(document, older));
  }

  return {
    similar(query, limit) {
      const older = countOlder(sorted, query);
      if (older === 0) return [];
      const views = viewsOf(query, older);
      const queryWords = words.weigh(views.words, older);
      const stalenessAt = (position: number) => staleness(query, sorted[position] ?? query);
      const candidates = shortlist(
        queryWords,
        older,
        limit,
        (position) => 1 / (1 + SHORTLIST_STALENESS * stalenessAt(position)),
      ).filter((position) => sorted[position]?.number !== query.number);

      const byWords = words.compare(queryWords, candidates, older);
      const wordsInTitle = titles.compare(queryWords, candidates, older);
      const titleInWords = words.compare(titles.weigh(views.title, older), candidates, older);
      const byPhrases = phrases.compare(phrases.weigh(views.phrases, older), candidates, older);
      const byErrors = errors.compare(errors.weigh(views.errors, older), candidates, older);
      return candidates
        .map((position, at) => {
          const cosines = {
            words: byWords[at] ?? 0,
            titleInWords: titleInWords[at] ?? 0,
            wordsInTitle: wordsInTitle[at] ?? 0,
            phrases: byPhrases[at] ?? 0,
            errors: byErrors[at] ?? 0,
          };
          const evidence = evidenceOf(cosines, stalenessAt(position));
          const { number, title, text } = sorted[position] ?? query;
          // The lines of a report that is filed over and over fade as boilerplate does, so its cosines fall.
          const isCopy = text !== '' && text === query.text && title === query.title;
          const wording = isCopy ? 1 : Math.min(cosines.words, Math.sqrt(cosines.phrases));
          return { number, score: scoreOf(evidence), evidence, wording };
        })
        .sort((left, right) => right.evidence - left.evidence || left.number - right.number)
        .slice(0, limit);
    },
  };
}

function indexLines(documents: readonly SimilarityDocument[]): Matrix {
  const builder = new MatrixBuilder();
  for (const { text } of documents)
    builder.addRow({ terms: [...new Set(linesOf(text).map((line) => line.hash))], weights: [] });
  return invert(builder.build());
}

function toMatrices(
  documents: readonly SimilarityDocument[],
  profileOf: (document: SimilarityDocument, position: number) => Profile,
): Record<View, Matrix> {
  const builders = eachView(() => new MatrixBuilder());
  documents.forEach((document, position) => {
    const profile = profileOf(document, position);
    for (const view of VIEWS) builders[view].addRow(profile[view]);
  });
  return eachView((view) => builders[view].build());
}

function eachView<Value>(make: (view: View) => Value): Record<View, Value> {
  return { words: make('words'), title: make('title'), phrases: make('phrases'), errors: make('errors') };
}

function countOlder(sorted: readonly SimilarityDocument[], query: SimilarityDocument): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (byAge(sorted[middle] ?? query, query) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
