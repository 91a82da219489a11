import { joinUnknowns, some, Unknown } from '../../conditions/verdict.ts';
import type { Area } from './area.ts';
import { compareScores, keywordScorer, noScore, rounded, type Score, type Scoring } from './score-areas.ts';

export interface Ranking {
  /** The areas that score above zero, best first. */
  ranked: { area: Area; score: Score }[];
  /** Set if a pattern could not be tried, so that the order is not known. */
  doubt: Unknown | undefined;
}

export function areaRanker(areas: Area[], scoring: Scoring): (title: string, body: string) => Ranking {
  let scoreKeywords: ReturnType<typeof keywordScorer<Area>> | undefined;
  // The planner asks about one item several times in a row.
  let last: { title: string; body: string; ranking: Ranking } | undefined;

  function rank(title: string, body: string): Ranking {
    const scores = (scoreKeywords ??= keywordScorer(areas, scoring))(title, body);
    const unknowns: Unknown[] = [];
    const scored = areas.flatMap((area) => {
      const score = scores.get(area) ?? (area.patterns.length > 0 ? noScore() : undefined);
      if (!score) return [];
      for (const { pattern, weight } of area.patterns) {
        const matches = some([title, body], (text) => pattern.test(text));
        if (matches instanceof Unknown) unknowns.push(matches);
        if (matches !== true) continue;
        score.total += weight;
        score.exact += weight;
        score.found.add(pattern.source);
      }
      return rounded(score.total) > 0 ? [{ area, score }] : [];
    });
    return {
      ranked: scored.sort((left, right) => compareScores(left.score, right.score)),
      doubt: joinUnknowns(unknowns),
    };
  }

  return (title, body) => {
    if (last?.title !== title || last.body !== body) last = { title, body, ranking: rank(title, body) };
    return last.ranking;
  };
}
