import { inertAfter, oneLine, shorten } from '../text/inert.ts';
import { includesName } from '../text/names.ts';
import { asText, compile, type Expression } from './expression.ts';
import { FACTS, findField, FUNCTIONS, type Facts, type Value } from './facts.ts';
import type { Scope } from './scope.ts';
import type { Node } from './syntax.ts';
import { joinUnknowns, Unknown } from './verdict.ts';

/** Who chose a value's words: the config or a form, GitHub (the author's login), or a reporter or model. */
export type Provenance = 'config' | 'author' | 'free';

export interface Name {
  text: string;
  from: Provenance;
}

/** Text of the config with `{{ expression }}` in it. */
export interface Wording {
  source: string;
  questions: string[];
  /** The text with `*` for each placeholder. */
  wildcard: string;
  /** For a comment: what a reporter or a model wrote is made inert. */
  markdown(facts: Facts): string | Unknown;
  /** For a title. */
  plain(facts: Facts): string | Unknown;
  /** For labels and logins: one for each entry of a list, and none if a placeholder is empty. */
  names(facts: Facts): Name[] | Unknown;
}

const MAX_VALUE_LENGTH = 4000;
const MAX_NAMES = 100;
const MAX_PLACEHOLDERS = 200;

export function compileWording(source: string, scope: Scope): Wording {
  const pieces = split(source, scope);
  const expressions = pieces.filter((piece) => typeof piece !== 'string');

  function fill<Result>(
    facts: Facts,
    start: Result,
    append: (sofar: Result, value: Value, from: Provenance, literal: boolean) => Result,
  ): Result | Unknown {
    const values = pieces.map((piece) => (typeof piece === 'string' ? piece : piece.evaluate(facts)));
    const step = (sofar: Result, piece: string | Expression, index: number) => {
      const value = values[index] as Value;
      return typeof piece === 'string'
        ? append(sofar, value, 'config', true)
        : append(sofar, value, provenance(piece.tree, value, facts, scope), false);
    };
    return joinUnknowns(values) ?? pieces.reduce(step, start);
  }

  return {
    source,
    questions: [...new Set(expressions.flatMap((expression) => expression.questions))],
    wildcard: pieces
      .map((piece) => (typeof piece === 'string' ? piece : '*'))
      .join('')
      .trim(),
    markdown: (facts) =>
      fill(
        facts,
        '',
        (text, value, from) =>
          text +
          (from === 'free' ? inertAfter(text, shorten(asText(value), MAX_VALUE_LENGTH)) : asText(value)),
      ),
    plain: (facts) => fill(facts, '', (text, value) => text + asText(value)),
    names(facts) {
      const names = fill<Name[]>(facts, [{ text: '', from: 'config' }], (sofar, value, from, literal) => {
        const texts = literal
          ? [String(value)]
          : [value]
              .flat()
              .map((entry) => oneLine(asText(entry)))
              .filter(Boolean);
        return sofar
          .flatMap((name) =>
            texts.map((text) => ({
              text: name.text + text,
              from: name.from === 'free' || from === 'config' ? name.from : from,
            })),
          )
          .slice(0, MAX_NAMES);
      });
      return names instanceof Unknown
        ? names
        : names.map((name) => ({ ...name, text: name.text.trim() })).filter((name) => name.text);
    },
  };
}

function split(source: string, scope: Scope): (string | Expression)[] {
  const pieces: (string | Expression)[] = [];
  let position = 0;
  for (let open = source.indexOf('{{'); open >= 0; open = source.indexOf('{{', position)) {
    if (pieces.length === 2 * MAX_PLACEHOLDERS) {
      scope.fault(`The text has over ${MAX_PLACEHOLDERS} placeholders. Use fewer.`);
      return pieces;
    }
    const close = closingBraces(source, open + 2);
    if (close < 0) {
      scope.fault(
        `The {{ in "${shorten(source.slice(open), 30)}" has no closing }}. For the braces themselves write {{ "{{" }}.`,
      );
      return pieces;
    }
    pieces.push(source.slice(position, open), compile(source.slice(open + 2, close), scope) ?? '');
    position = close + 2;
  }
  return [...pieces, source.slice(position)];
}

function closingBraces(source: string, start: number): number {
  let inText = false;
  for (let at = start; at < source.length; at++) {
    if (inText && source[at] === '\\') at++;
    else if (source[at] === '"') inText = !inText;
    else if (!inText && source.startsWith('}}', at)) return at;
  }
  return -1;
}

function provenance(tree: Node, value: Value, facts: Facts, scope: Scope): Provenance {
  if (typeof value === 'number' || typeof value === 'boolean' || isFromConfig(tree, scope)) return 'config';
  if (tree.kind === 'name' && tree.name === 'author') return 'author';
  const id = tree.kind === 'call' && tree.name === 'field' ? tree.operands[0] : undefined;
  const options = (id?.kind === 'literal' && findField(facts.form, String(id.value))?.options) || [];
  // An option such as "@scope/package" is the form's, but the reporter would be the one to send the mention.
  return [value].flat().every((entry) => includesName(options, entry) && !entry.includes('@'))
    ? 'config'
    : 'free';
}

function isFromConfig(node: Node, scope: Scope): boolean {
  if (node.kind === 'literal') return true;
  if (node.kind === 'name') {
    const fact = FACTS.get(node.name);
    return (
      scope.questions.has(node.name) ||
      Object.hasOwn(scope.variables ?? {}, node.name) ||
      fact?.type !== 'text' ||
      Boolean(fact.values) ||
      node.name === 'form'
    );
  }
  if (node.kind === 'call' && node.name !== 'lower')
    return !['text', 'answer'].includes(FUNCTIONS.get(node.name)?.type ?? 'number');
  const operands =
    node.kind === 'operator' && node.operator === 'if' ? node.operands.slice(1) : node.operands;
  return operands.every((operand) => isFromConfig(operand, scope));
}
