import { escapeHtml } from '../../text/inert.ts';

/** Text that is HTML already. Only `html` makes it, so nothing else can reach the page unescaped. */
export interface Markup {
  readonly source: string;
}

type Part = Markup | string | number | readonly Part[];

export function html(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  // Indentation would be most of a long table's bytes.
  const pieces = fixed.map((piece, at) => piece.replace(/\n\s*/g, ' ') + sourceOf(parts[at] ?? ''));
  return { source: pieces.join('') };
}

function sourceOf(part: Part): string {
  if (typeof part !== 'object') return escapeHtml(String(part));
  return 'source' in part ? part.source : part.map(sourceOf).join('');
}
