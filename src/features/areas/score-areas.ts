import { KeywordIndex } from './keyword-index.ts';
import { splitWords } from './words.ts';

export interface Affixes {
  prefixes: string[];
  suffixes: string[];
}

export interface Scoring extends Affixes {
  similarity: number;
  bodyWeight: number;
  ignore: string[];
}

export interface KeywordArea extends Affixes {
  keywords: string[];
}

export interface Score {
  total: number;
  /** The part of `total` that owes nothing to typos. */
  exact: number;
  /** How many words matched, and where the first stands, counting from the title's start. */
  words: number;
  earliest: number;
  /** The keywords and patterns that scored, as the config writes them. */
  found: Set<string>;
}

export const noScore = (): Score => ({ total: 0, exact: 0, words: 0, earliest: Infinity, found: new Set() });

/** Sums that differ only by floating-point error are equal. */
export const rounded = (score: number) => Math.round(score * 1e9);

/** Best first. A stable sort leaves a full tie in the config's order. */
export function compareScores(left: Score, right: Score): number {
  return (
    rounded(right.total - left.total) ||
    rounded(right.exact - left.exact) ||
    right.words - left.words ||
    (left.earliest === right.earliest ? 0 : left.earliest - right.earliest)
  );
}

function spellingsOf(keyword: string, ...affixes: Affixes[]): string[] {
  const all = (side: keyof Affixes) => ['', ...new Set(affixes.flatMap((some) => some[side]))];
  return all('prefixes').flatMap((prefix) => all('suffixes').map((suffix) => prefix + keyword + suffix));
}

/** Scores the areas whose keywords occur in a title and body. */
export function keywordScorer<Area extends KeywordArea>(areas: Area[], scoring: Scoring) {
  const index = new KeywordIndex(
    areas.flatMap((area) =>
      area.keywords.flatMap((keyword) => {
        const owner = { area, keyword };
        return spellingsOf(keyword, scoring, area).map((spelling): [string, typeof owner] => [
          spelling,
          owner,
        ]);
      }),
    ),
    scoring.similarity,
  );
  const ignored = new KeywordIndex(
    scoring.ignore.map((phrase) => [phrase, null]),
    0,
  );

  function addText(
    scores: Map<Area, Score>,
    text: string,
    offset: number,
    weightAt: (position: number) => number,
  ) {
    const words = splitWords(text);
    const skipped = new Set<number>();
    for (const { first, last } of ignored.find(words)) for (let at = first; at <= last; at++) skipped.add(at);

    // A mention counts once for an area, however many of its spellings fit: "aws s3" holds "s3".
    const countedUpTo = new Map<Area, number>();
    const hits = index
      .find(words, skipped)
      .sort((a, b) => a.first - b.first || Number(b.exact) - Number(a.exact) || b.last - a.last);
    for (const { owner, first, last, exact } of hits) {
      const weight = weightAt(words[first]?.position ?? 0);
      if (weight === 0 || first <= (countedUpTo.get(owner.area) ?? -1)) continue;
      countedUpTo.set(owner.area, last);
      const score = scores.get(owner.area) ?? noScore();
      scores.set(owner.area, score);
      score.total += weight;
      score.exact += exact ? weight : 0;
      score.words += last - first + 1;
      score.earliest = Math.min(score.earliest, offset + first);
      score.found.add(owner.keyword);
    }
  }

  return (title: string, body: string): Map<Area, Score> => {
    const scores = new Map<Area, Score>();
    addText(scores, title, 0, (position) => 2 / (position + 2));
    addText(scores, body, title.length, () => scoring.bodyWeight);
    return scores;
  };
}
