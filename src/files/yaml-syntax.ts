import { Composer, CST, Lexer, LineCounter, Parser, type Document } from 'yaml';
import { causesOf, isInside, type Cause, type Span } from './yaml-faults.ts';

export const MAX_DEPTH = 64;
const MAX_TOKENS = 300_000;

export interface Syntax {
  /** As it was parsed. */
  text: string;
  lines: LineCounter;
  contents: unknown;
  /** Empty if it is valid YAML. */
  causes: Cause[];
}

/** A line's indentation and dashes, with its key. */
const LINE_START = /^[ \u00a0]*(?:-[ \u00a0]+)*(?:[\w/.-]+:[ \u00a0]+)?/gm;

/** Text that was copied from a web page has no-break spaces, which YAML takes for letters. They count as spaces. */
export function readSyntax(text: string): Syntax {
  const first = parse(text);
  if (!text.includes('\u00a0')) return first;
  const spaced = text.replace(LINE_START, (start: string, offset: number) =>
    isInside(first.literals, offset) ? start : start.replaceAll('\u00a0', ' '),
  );
  return spaced === text ? first : parse(spaced);
}

function parse(text: string): Syntax & { literals: Span[] } {
  const lines = new LineCounter();
  const parser = new Parser(lines.addNewLine);
  const literals: Span[] = [];
  const refuse = (message: string, offset = parser.offset) => ({
    ...{ text, lines, literals, contents: null },
    causes: [{ offset, message }],
  });
  lines.addNewLine(0);

  // The library has no limits, and takes a kilobyte and more for each token. So it is fed one at a time.
  const tree: CST.Token[] = [];
  let tokens = 0;
  for (const lexeme of new Lexer().lex(text)) {
    const start = parser.offset;
    const inBlock = parser.stack.at(-1)?.type === 'block-scalar';
    tree.push(...parser.next(lexeme));
    if (inBlock || /^["']/.test(lexeme)) literals.push([inBlock ? start - 1 : start, parser.offset]);
    if (lexeme !== CST.SCALAR && !/^\s/.test(lexeme) && ++tokens > MAX_TOKENS)
      return refuse(`The file has over ${MAX_TOKENS} keys, values and signs. Split it.`);
    if (parser.stack.length > 2 * MAX_DEPTH)
      return refuse(`The file is nested over ${MAX_DEPTH} deep. Make it simpler.`);
  }
  tree.push(...parser.end());

  const [{ contents, errors, warnings }, second] = compose(tree, text.length);
  const causes = causesOf(text, [...errors, ...warnings], literals);
  if (causes.length === 0 && second)
    return refuse('The file holds more than one YAML document. Remove the second "---".', second.range[0]);
  return { text, lines, literals, contents, causes };
}

function compose(tree: CST.Token[], length: number): [Document.Parsed, Document.Parsed?] {
  // A file can have an error for each token, and their stack traces would take most of the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const [first, second] = new Composer({ uniqueKeys: false }).compose(tree, true, length);
    return [first as Document.Parsed, second];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
