const BREAK = '\u200b';

/**
 * Text from a reporter or a model, made fit for a comment: it reads the same, but cannot mention anyone, become
 * HTML or a marker, load an image, give a command, or show up as a reference on another item.
 */
export function inertMarkdown(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('@', `@${BREAK}`)
    .replace(/#(?=[\d#[]|$)|\bGH-(?=\d)|!(?=\[|$)|:(?=:)|`(?=``)|~(?=~~)/gi, `$&${BREAK}`)
    .replace(
      /(\/\/)(?:www\.)?(github\.com\/[\w.-]+\/[\w.-]+\/(?:issues|pull|discussions)\/)/gi,
      '$1redirect.$2',
    )
    .replace(/^([^\S\n\u2028\u2029]*)\//gm, `$1${BREAK}/`);
}

/** Keeps `text` from completing a mention, a reference or a command that `before` begins. */
export function inertAfter(before: string, text: string): string {
  const begins = /(?:[@#<&!]|(?:^|\n)[ \t]*\/)$/.test(before.slice(-200));
  const repeats = /^[:`~]/.test(text) && before.endsWith(text.charAt(0));
  return (begins || repeats ? BREAK : '') + inertMarkdown(text);
}

/** One line of GitHub's greatest title length, with no mention that the old title did not have. */
export function inertTitle(text: string, oldTitle: string): string {
  const known = new Set(oldTitle.match(/@[\w/-]+/g));
  const safe = oneLine(text)
    .replace(/@[\w/-]+/g, (mention) => (known.has(mention) ? mention : `@${BREAK}${mention.slice(1)}`))
    .replaceAll('<!--', `<${BREAK}!--`);
  return [...safe].slice(0, 256).join('').trim();
}

/** Without line breaks, terminal escapes and direction overrides. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
