import type { Scalar, YAMLError } from 'yaml';
import { shorten } from '../text/inert.ts';

// The library says what its grammar expected. These say what the author did, and what to write instead.

export interface Cause {
  offset: number;
  message: string;
}

export type Span = [start: number, end: number];

export const MAX_FAULTS = 50;

const TAB = 'A tab is used as indentation. Indent with spaces.';
const HASH = 'YAML takes # for the start of a comment. Put that value in quotes.';

/** Each of these makes the library stumble on other lines, so where there is one, only it is named. */
const ROOT_CAUSES: [RegExp, string][] = [
  [/^`{3}/gm, 'This is a Markdown code fence, not YAML. Remove the line.'],
  [/^<{7} /gm, 'A merge conflict is left in the file. Resolve it.'],
  [/^ *(?:- +)?-?\t[ \t]*[^\s#]/gm, TAB],
  // The comment takes the closing bracket with it, which the library misses only on a later line.
  [/#(?<=^[^\n#]{0,80}[{[][^\n\]}#]{0,80} #)[^\s#].{0,80}[\]}]/gm, HASH],
  [/^ *(?:- +)?[\w-]+：/gm, 'The colon after this key is a full-width one. Write ": ".'],
];

const MAX_LINE_LENGTH = 1000;
/** A line's indentation, dashes and key, and then its value. */
const ENTRY = /^ *(?:- +)*(?:(?:"[^"]*"|'[^']*'|[^\s"'{[!*@][^:]*): +)?(.*)$/;

/** `literals` are the quoted and block texts, in which anything may stand. */
export function causesOf(text: string, errors: YAMLError[], literals: readonly Span[]): Cause[] {
  if (errors.length === 0) return [];
  const roots = ROOT_CAUSES.flatMap(([pattern, message]) =>
    Array.from(text.matchAll(pattern), ({ index }) => ({ offset: index, message })),
  ).filter(({ offset }) => !isInside(literals, offset));
  if (roots.length > 0) return roots;
  return errors
    .slice(0, MAX_FAULTS)
    .map((error) => ({ offset: error.pos[0], message: explain(text, error) }));
}

/** `spans` are in the order of the file. */
export function isInside(spans: readonly Span[], offset: number): boolean {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.[0] ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return offset < (spans[low - 1]?.[1] ?? 0);
}

function explain(text: string, { code, message, pos: [offset] }: YAMLError): string {
  if (code === 'TAB_AS_INDENT') return TAB;
  if (code === 'BAD_DQ_ESCAPE')
    return `${message}. Between double quotes YAML reads a backslash itself: use single quotes.`;
  const before =
    text
      .slice(Math.max(0, offset - MAX_LINE_LENGTH), offset)
      .split('\n')
      .at(-1) ?? '';
  const after = text.slice(offset, offset + MAX_LINE_LENGTH).split('\n', 1)[0] ?? '';
  const value = ENTRY.exec(before + after)?.[1]?.trim() ?? '';
  if (value.startsWith('*:')) return mustBeQuoted('*');
  if (/^[!*@`%>|]/.test(value)) return mustBeQuoted(value);
  if (/^[!*@`%]/.test(after.trim())) return mustBeQuoted(after.trim().split(/[\s,\]}]/, 1)[0] ?? '');
  if (/^[{[](.*[\s[{,])?#\S/.test(value)) return HASH;
  if (/^[{[].*\/.*[{[].*\//.test(value))
    return 'Between [ ] or { }, YAML reads brackets and commas itself. Put the pattern in single quotes.';
  if (code === 'UNEXPECTED_TOKEN' && /^["'{[]/.test(value) && message.includes('scalar at node end'))
    return mustBeQuoted(value);
  if (code === 'BLOCK_AS_IMPLICIT_KEY')
    return `${message}. Check the indentation, and quote a value that holds ": ".`;
  return `${shorten(message, 200)}. This is not valid YAML: check the indentation, quotes and brackets here.`;
}

export function mustBeQuoted(value: string): string {
  const shown = shorten(value, 80);
  const quoted = /["\\]/.test(shown) ? `'${shown.replaceAll("'", "''")}'` : `"${shown}"`;
  return `YAML gives a leading ${value.charAt(0)} a meaning of its own. Put the value in quotes: ${quoted}.`;
}

/** Where valid YAML surely says something else than its author meant. */
export function slipIn({ value, type, tag, range }: Scalar, text: string): string | undefined {
  const [start = 0, end = 0] = range ?? [];
  const written = text.slice(start, end);
  if (tag === '!') return mustBeQuoted(`! ${written}`.trim());
  if (typeof value === 'string' && /[^\P{Cc}\n\r\t]/u.test(value))
    return type === 'QUOTE_DOUBLE' && written.includes('\\')
      ? 'Between double quotes YAML turns an escape such as \\b into a control character. Use single quotes.'
      : 'The value holds a control character. Remove it.';
  if (type !== 'PLAIN' || written === '') return undefined;
  const [, reference] = /^[ \t]+(#\d+)/.exec(text.slice(end, end + 20)) ?? [];
  if (reference)
    return `YAML takes ${reference} for the start of a comment. Put the whole value in quotes, or a space after the #.`;
  if (/^[“‘„][^“”]*[”’“]$/.test(written)) return 'YAML does not know curly quotes. Write straight ones: "…".';
  if (/\n *- /.test(written))
    return 'YAML joins the next line to this value. Line up the dashes of a list, or start a text of several lines with |.';
  return undefined;
}
