import { sameName } from '../text/names.ts';

/**
 * filtrex evaluates, but shows no tree. This reads its grammar into one, so that faults are found before a run,
 * logic can be three-valued, and `explain` can show each part.
 */
export type Node = { source: string } & (
  | { kind: 'literal'; value: string | number | boolean }
  | { kind: 'name'; name: string }
  | { kind: 'call'; name: string; operands: Node[] }
  /** Also `not`, `negate`, `if` and `list`. */
  | { kind: 'operator'; operator: string; operands: Node[] }
);

export class ExpressionError extends Error {}

const MAX_LENGTH = 4000;
const MAX_DEPTH = 50;
const MAX_PARTS = 1000;

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', '~='];
const LEVELS = [['or'], ['and'], ['in', 'not in'], COMPARISONS, ['+', '-'], ['*', '/', 'mod']];
const KEYWORDS = ['and', 'or', 'not', 'in', 'if', 'then', 'else', 'mod'];
const INSTEAD: Record<string, string> = {
  '&&': 'and',
  '&': 'and',
  '||': 'or',
  '|': 'or',
  '!': 'not',
  '=': '==',
  '===': '==',
  '!==': '!=',
  '=~': '~=',
  '%': 'mod',
  '?': 'if … then … else',
  '[': '( , ) for a list',
  '“': '"',
  '”': '"',
};

interface Token {
  kind: 'number' | 'text' | 'name' | 'sign' | 'end';
  text: string;
  start: number;
  end: number;
}

/** `names` may hold hyphens and other signs, which would otherwise be read as operators. */
export function parseExpression(source: string, names: readonly string[]): Node {
  if (source.length > MAX_LENGTH)
    throw new ExpressionError(`The expression is over ${MAX_LENGTH} characters. Split it with all: or any:.`);
  const end: Token = { kind: 'end', text: '', start: source.length, end: source.length };
  const tokens = tokenize(source, names);
  let position = 0;
  let depth = 0;

  const peek = () => tokens[position] ?? end;
  const from = (start: number) => source.slice(start, tokens[position - 1]?.end);
  const take = (...signs: string[]) =>
    peek().kind === 'sign' && signs.includes(peek().text) ? tokens[position++]?.text : undefined;
  const operator = (start: number, name: string, ...operands: Node[]): Node => ({
    kind: 'operator',
    operator: name,
    operands,
    source: from(start),
  });

  function fail(expected: string): never {
    const found =
      peek().kind === 'end'
        ? 'the expression ends'
        : `found "${source.slice(peek().start, peek().start + 20)}"`;
    const hint = /^(contains|includes|matches)$/.test(peek().text)
      ? ' To search text, write title ~= "crash", or the map { title: crash }.'
      : '';
    throw new ExpressionError(`Expected ${expected}, but ${found}.${hint}`);
  }

  function binary(level: number): Node {
    const signs = LEVELS[level];
    if (!signs) return unary();
    const { start } = peek();
    let left = binary(level + 1);
    let middle: Node | undefined;
    for (let sign = take(...signs); sign; sign = take(...signs)) {
      const right = binary(level + 1);
      // a < b < c is a < b and b < c.
      left = middle
        ? operator(start, 'and', left, operator(start, sign, middle, right))
        : operator(start, sign, left, right);
      if (signs === COMPARISONS) middle = right;
    }
    return left;
  }

  function unary(): Node {
    if (++depth > MAX_DEPTH)
      throw new ExpressionError(`The expression is nested over ${MAX_DEPTH} deep. Make it simpler.`);
    const { start } = peek();
    const sign = take('not', '-');
    let node = sign ? operator(start, sign === '-' ? 'negate' : sign, unary()) : primary();
    if (take('^')) node = operator(start, '^', node, unary());
    depth--;
    return node;
  }

  function list(): Node[] {
    const operands = [binary(0)];
    while (take(',')) operands.push(binary(0));
    return take(')') ? operands : fail('")"');
  }

  function primary(): Node {
    const { kind, text, start } = peek();
    if (take('if')) {
      const condition = binary(0);
      const whenTrue = take('then') ? binary(0) : fail('"then"');
      return operator(start, 'if', condition, whenTrue, take('else') ? binary(0) : fail('"else"'));
    }
    if (take('(')) {
      const operands = list();
      return operands.length === 1 && operands[0] ? operands[0] : operator(start, 'list', ...operands);
    }
    if (kind === 'sign' || kind === 'end') return fail('a value');
    position++;
    if (kind !== 'name')
      return { kind: 'literal', value: kind === 'number' ? Number(text) : text, source: from(start) };
    if (take('('))
      return {
        kind: 'call',
        name: text.toLowerCase(),
        operands: take(')') ? [] : list(),
        source: from(start),
      };
    if (/^(true|false)$/i.test(from(start)))
      return { kind: 'literal', value: sameName(text, 'true'), source: from(start) };
    return { kind: 'name', name: text, source: from(start) };
  }

  const tree = binary(0);
  if (peek().kind !== 'end') fail('an operator such as "and"');
  checkSize(tree);
  return tree;
}

/** A long chain makes a deep tree, and the middle of a < b < c counts twice, which doubles with each nesting. */
function checkSize(tree: Node): void {
  const parts = [tree];
  for (const node of parts) {
    if ('operands' in node && parts.push(...node.operands) > MAX_PARTS)
      throw new ExpressionError(`The expression has over ${MAX_PARTS} parts. Split it with all: or any:.`);
  }
}

function tokenize(source: string, names: readonly string[]): Token[] {
  const odd = names.filter((name) => /\W/.test(name)).sort((a, b) => b.length - a.length);
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    const rest = source.slice(start);
    const space = /^\s+/.exec(rest);
    if (space) {
      start += space[0].length;
      continue;
    }
    const name = odd.find(
      (candidate) => rest.startsWith(candidate) && !/\w/.test(rest.charAt(candidate.length)),
    );
    const [kind, text, length] = name ? (['name', name, name.length] as const) : nextToken(rest);
    tokens.push({ kind, text, start, end: (start += length) });
  }
  return tokens;
}

function nextToken(rest: string): [Token['kind'], string, number] {
  const [word] = /^(?:not\s+in\b|[a-z$_][\w.$]*)/i.exec(rest) ?? [];
  if (word) {
    const keyword = word.toLowerCase().replace(/\s+/, ' ');
    return [...KEYWORDS, 'not in'].includes(keyword)
      ? ['sign', keyword, word.length]
      : ['name', word, word.length];
  }
  const [number] = /^\d+(?:\.\d+)?/.exec(rest) ?? [];
  if (number) return ['number', number, number.length];
  if (/^["']/.test(rest)) return quoted(rest);
  const [sign = ''] = /^(?:[=!]==|&&|\|\||=~|[=!~<>]=|.)/su.exec(rest) ?? [];
  if ([...COMPARISONS, '+', '-', '*', '/', '^', '(', ')', ','].includes(sign))
    return ['sign', sign, sign.length];
  throw new ExpressionError(
    `"${sign}" is not part of an expression.${INSTEAD[sign] ? ` Write ${INSTEAD[sign]} instead.` : ''}`,
  );
}

function quoted(rest: string): [Token['kind'], string, number] {
  const quote = rest.charAt(0);
  let text = '';
  for (let at = 1; at < rest.length; at++) {
    if (rest[at] === quote) return [quote === '"' ? 'text' : 'name', text, at + 1];
    if (rest[at] === '\\' && ![quote, '\\'].includes(rest.charAt(++at))) {
      throw new ExpressionError(
        `A backslash in text must be doubled: write \\\\${rest.charAt(at)} for \\${rest.charAt(at)}.`,
      );
    }
    text += rest.charAt(at);
  }
  throw new ExpressionError(`The text that starts with ${rest.slice(0, 20)} has no closing ${quote}.`);
}

export function* nodesOf(node: Node): Generator<Node> {
  yield node;
  if ('operands' in node) for (const operand of node.operands) yield* nodesOf(operand);
}
