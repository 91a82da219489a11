import { messageOf } from '../files/fault.ts';
import { fold } from '../text/names.ts';
import { asSuspect, withTimeLimit } from './time-limit.ts';
import { Unknown, type Verdict } from './verdict.ts';

export interface Pattern {
  source: string;
  /** Unknown if a regular expression ran out of time. */
  test(text: string): Verdict;
}

export class PatternError extends Error {}

/** After this many time-outs a pattern is not tried again in the run. */
const MAX_TIME_OUTS = 3;
/** V8 refuses a larger one only when it is first used. */
const MAX_REGEX_LENGTH = 10_000;

/** `/regex/flags`, or plain text that matches whole words without case. `joiners` are extra word characters. */
export function parsePattern(source: string, onTimeOut: () => void, joiners = ''): Pattern {
  const [, body, flags] = /^\/(.+)\/([a-zA-Z]*)$/s.exec(source.trim()) ?? [];
  if (body !== undefined) return { ...regexPattern(body, flags ?? '', onTimeOut), source };
  const words = fold(source);
  if (words === '') throw new PatternError('The pattern is empty. Write a word or a /regex/.');
  return { source, test: (text) => hasWords(foldedText(text), words, joiners) };
}

export function regexPattern(body: string, flags: string, onTimeOut: () => void): Pattern {
  const regex = compileRegex(body, flags);
  const tooSlow = new Unknown([`the pattern /${body}/, which ran out of time`]);
  const slowTexts: string[] = [];
  const test = (text: string): Verdict => {
    const known = resultsFor(text);
    const matched = known.get(regex);
    if (matched !== undefined) return matched;
    if (slowTexts.length >= MAX_TIME_OUTS || slowTexts.includes(text)) return tooSlow;
    return withTimeLimit(() => {
      // After a time-out this runs again.
      if (slowTexts.includes(text)) return tooSlow;
      const giveUp = () => {
        if (slowTexts.push(text) === 1) onTimeOut();
      };
      const found = asSuspect(() => regex.test(text), giveUp);
      known.set(regex, found);
      return found;
    });
  };
  return { source: body, test };
}

const MAX_REMEMBERED = 500;
const results = new Map<string, Map<RegExp, boolean>>();

/** An item is planned several times, in turn with the others of its page. */
function resultsFor(text: string): Map<RegExp, boolean> {
  let known = results.get(text);
  if (known) return known;
  if (results.size >= MAX_REMEMBERED) results.clear();
  results.set(text, (known = new Map()));
  return known;
}

function compileRegex(body: string, flags: string): RegExp {
  if (body.length > MAX_REGEX_LENGTH)
    throw new PatternError(`The pattern is over ${MAX_REGEX_LENGTH} characters. Split it into a list.`);
  // Go and PCRE spell flags as a leading (?i).
  const [inline = '', inlineFlags = ''] = /^\(\?([ims]+)\)/.exec(body) ?? [];
  if (/[^dgimsuvy]/.test(flags)) {
    throw new PatternError(
      `"${flags}" are not flags of a regular expression: use i, m, s or u. To match a path, write /\\/a\\/b/.`,
    );
  }
  try {
    // g and y would make a pattern remember where it last matched.
    return new RegExp(
      body.slice(inline.length),
      [...new Set((flags + inlineFlags).replace(/[gy]/g, ''))].join(''),
    );
  } catch (error) {
    throw new PatternError(
      `${messageOf(error)}. Put a backslash before a ( [ + * or ? that is meant as text.`,
    );
  }
}

const folded = new Map<string, string>();

/** An item's few texts are searched for many words. */
function foldedText(text: string): string {
  if (folded.size > 8) folded.clear();
  const known = folded.get(text) ?? fold(text);
  folded.set(text, known);
  return known;
}

const isUnspaced = (character: string) =>
  character > '\u0dff' &&
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u.test(
    character,
  );

const isWordCharacter = (character: string) =>
  character < '\x80' ? /\w/.test(character) : /[\p{L}\p{N}\p{M}]/u.test(character) && !isUnspaced(character);

function hasWords(text: string, words: string, joiners: string): boolean {
  const joins = (character: string) =>
    character !== '' && (isWordCharacter(character) || joiners.includes(character));
  const [openStart, openEnd] = [isUnspaced(words.charAt(0)), !isWordCharacter(words.slice(-1))];
  for (let at = text.indexOf(words); at >= 0; at = text.indexOf(words, at + 1)) {
    const after = text.slice(at + words.length, at + words.length + 2);
    // "c" is not in "c++" or "c#".
    const endsWord = openEnd || !(joins(after.charAt(0)) || /^(\+\+|#(?!\w))/.test(after));
    if (endsWord && (openStart || !joins(text.charAt(at - 1)))) return true;
  }
  return false;
}
