/** The form in which labels, logins, fields and options are compared: case, spacing and accent encoding aside. */
export function fold(name: string): string {
  return /^[\x21-\x7e]*$/.test(name)
    ? name.toLowerCase()
    : name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
}

export function sameName(left: string | null, right: string | null): boolean {
  return left !== null && right !== null && (left === right || fold(left) === fold(right));
}

export function includesName(names: readonly string[], name: string | null): boolean {
  return names.some((candidate) => sameName(candidate, name));
}

/** Keeps the first spelling of each name. */
export function uniqueNames(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.filter((name) => seen.size < seen.add(fold(name)).size);
}

/** `*` stands for any text, `/` included. */
export function matchesWildcard(pattern: string, name: string): boolean {
  if (!pattern.includes('*')) return sameName(pattern, name);
  const text = fold(name);
  const [first = '', ...rest] = fold(pattern).split('*');
  const last = rest.pop() ?? '';
  if (!text.startsWith(first)) return false;
  let position = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}

export function matchesAnyWildcard(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => matchesWildcard(pattern, name));
}
