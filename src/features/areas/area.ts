import type { Pattern } from '../../conditions/pattern.ts';
import type { CompileContext } from '../../config/compile-context.ts';
import type { AreasSource } from './schema.ts';
import type { KeywordArea } from './score-areas.ts';
import { splitWords } from './words.ts';

export interface Actions {
  add: string[];
  assign: string[];
  reviewers: string[];
}

export interface Area extends KeywordArea, Actions {
  name: string;
  patterns: { pattern: Pattern; weight: number }[];
}

const MAX_SPELLINGS = 100_000;
const MAX_KEYWORD_LENGTH = 100;

export function compileAreas(section: AreasSource, context: CompileContext): Area[] {
  const { list = {}, prefixes = [], suffixes = [] } = section;
  if (Object.keys(list).length === 0)
    context.at(section, 'list').fault('"areas" needs a "list" of at least one area.');
  checkKeywords(section.ignore, context);
  const areas = Object.entries(list).map(([name, source]): Area => {
    const { patterns = {} } = source;
    const area = {
      name,
      keywords: checkKeywords(source.keywords, context),
      prefixes: source.prefixes ?? [],
      suffixes: source.suffixes ?? [],
      patterns: Object.entries(patterns).map(([written, weight]) => ({
        pattern: context.pattern(written, patterns, written),
        weight,
      })),
      ...compileActions(source, context),
    };
    if (area.keywords.length + area.patterns.length === 0)
      context.at(list, name).fault(`The area "${name}" needs "keywords" or "patterns".`);
    return area;
  });
  const spellings = areas.reduce(
    (sum, area) =>
      sum +
      area.keywords.length *
        (1 + prefixes.length + area.prefixes.length) *
        (1 + suffixes.length + area.suffixes.length),
    0,
  );
  if (spellings > MAX_SPELLINGS)
    context
      .at(section, 'list')
      .fault(
        `The keywords and their affixes make ${spellings} spellings, and the limit is ${MAX_SPELLINGS}. Move affixes into the areas that need them.`,
      );
  return areas;
}

export function compileActions(source: Partial<Actions>, context: CompileContext): Actions {
  for (const list of [source.add, source.assign, source.reviewers]) {
    list?.forEach((name, index) => {
      if (name.includes('{{'))
        context
          .at(list, index)
          .fault('An area takes no {{ placeholder }}. Write the name itself, or use a rule.');
    });
  }
  const logins = (list: string[] = []) => list.map((login) => login.replace(/^@/, ''));
  return {
    add: context.addedLabels(source.add),
    assign: logins(source.assign),
    reviewers: logins(source.reviewers),
  };
}

function checkKeywords(keywords: string[] | undefined, context: CompileContext): string[] {
  keywords?.forEach((keyword, index) => {
    const { fault } = context.at(keywords, index);
    if (/^\/.+\/[imsu]*$/.test(keyword))
      fault(`A keyword is plain words. Put ${keyword} under an area's "patterns", with a weight.`);
    else if (keyword.length > MAX_KEYWORD_LENGTH)
      fault(`A keyword may have ${MAX_KEYWORD_LENGTH} characters. Shorten this one.`);
    else if (splitWords(keyword).length === 0)
      fault(`"${keyword}" has no word to look for. Put it under an area's "patterns", with a weight.`);
  });
  return keywords ?? [];
}
