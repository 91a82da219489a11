/** Values that are known without a run, by lower-case name: `env.area_params`, `matrix.template`. */
export type Known = ReadonlyMap<string, string>;

/** Fills in a workflow's `${{ }}` expressions. Undefined if one of them needs a run. */
export function resolveExpressions(text: string, known: Known): string | undefined {
  const [first = '', ...pieces] = text.split('${{');
  let resolved = first;
  for (const piece of pieces) {
    const end = piece.indexOf('}}');
    const value = end < 0 ? undefined : valueOf(piece.slice(0, end), known);
    if (value === undefined) return undefined;
    resolved += value + piece.slice(end + 2);
  }
  return resolved;
}

/** Of `a || b`, the first that is known: a last literal is what an ordinary run falls back on. */
function valueOf(expression: string, known: Known): string | undefined {
  for (const alternative of expression.split('||').map((part) => part.trim())) {
    if (/^'(?:[^']|'')*'$/.test(alternative)) return alternative.slice(1, -1).replaceAll("''", "'");
    if (/^(?:true|false|\d+(?:\.\d+)?)$/.test(alternative)) return alternative;
    const name = alternative.replace(/\['([\w-]+)'\]/g, '.$1').replace(/^github\.event\.inputs\./, 'inputs.');
    const value = known.get(name.toLowerCase());
    if (value !== undefined) return value;
  }
  return undefined;
}
