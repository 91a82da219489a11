import { escapeRegex } from '../text/escape-regex.ts';

export interface Regex {
  source: string;
  flags: string;
}

/** `/pattern/flags` is split; any other text is a pattern without flags. */
export function splitRegex(written: string): Regex {
  const end = written.lastIndexOf('/');
  const flags = written.slice(end + 1);
  return written.startsWith('/') && end > 1 && /^[dgimsuvy]*$/.test(flags)
    ? { source: written.slice(1, end), flags }
    : { source: written, flags: '' };
}

/** A pattern in pieces, so that what is escaped or in a class is not taken for syntax. */
export function regexTokens(source: string): string[] {
  return source.match(/\\[^]|\[(?:\\[^]|[^\]\\])*\]?|[^]/g) ?? [];
}

/** The pattern that matches where the first capture of `source` would be `value`. Undefined without a capture. */
export function withCapture(source: string, value: string): string | undefined {
  const tokens = regexTokens(source);
  const start = tokens.findIndex(
    (token, index) => token === '(' && /^(?:[^?]|\?<\w)/.test(tokens.slice(index + 1, index + 4).join('')),
  );
  let depth = 0;
  const end = tokens.findIndex((token, index) => {
    if (index >= start) depth += Number(token === '(') - Number(token === ')');
    return index >= start && depth === 0;
  });
  if (start < 0 || end < 0) return undefined;
  // A greedy capture takes all of "12", so that text is not version 1.
  const greedy = /^[+*]$/.test(tokens[end - 1] ?? '') && !/^[.)]$/.test(tokens[end - 2] ?? '');
  const boundary = greedy ? `(?!${tokens[end - 2]})` : '';
  return [...tokens.slice(0, start), escapeRegex(value), boundary, ...tokens.slice(end + 1)].join('');
}

const POSIX_CLASSES = new Map([
  ['alnum', 'A-Za-z0-9'],
  ['alpha', 'A-Za-z'],
  ['ascii', '\\x00-\\x7f'],
  ['blank', ' \\t'],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`{-~'],
  ['space', '\\s'],
  ['upper', 'A-Z'],
  ['word', '\\w'],
  ['xdigit', '0-9A-Fa-f'],
]);

const GO_SYNTAX =
  /\\Q([^]*?)(?:\\E|$)|\\([pPx])\{(\w+)\}|\\([pP])([A-Z])|\\[^]|\[:([a-z]+):\]|\(\?P<|\(\?([imsU]+)([:)])/g;

/** A Go pattern as a JavaScript one. `widened` says that a flag for a part now holds for the whole. */
export function fromGo(written: string): Regex & { widened: boolean } {
  const flags = new Set<string>();
  let widened = false;
  let source = '';
  let position = 0;
  for (const match of written.matchAll(GO_SYNTAX)) {
    const [token, literal, braced, inBraces = '', short, letter, posix, inline, closer] = match;
    source += written.slice(position, match.index);
    position = match.index + token.length;
    if (literal !== undefined) source += escapeRegex(literal);
    else if (braced ?? short) {
      flags.add('u');
      const name = letter ?? (inBraces.length > 2 ? `Script=${inBraces}` : inBraces);
      source += braced === 'x' ? `\\u{${inBraces}}` : `\\${braced ?? short}{${name}}`;
    } else if (posix) source += POSIX_CLASSES.get(posix) ?? token;
    else if (inline) {
      // Laziness (U) changes what is matched, never whether anything is.
      const added = [...inline].filter((flag) => flag !== 'U' && !flags.has(flag));
      widened ||= added.length > 0 && (source !== '' || closer === ':');
      for (const flag of added) flags.add(flag);
      if (closer === ':') source += '(?:';
    } else source += { '\\A': '(?<![^])', '\\z': '(?![^])', '(?P<': '(?<' }[token] ?? token;
  }
  return { source: source + written.slice(position), flags: [...flags].join(''), widened };
}
