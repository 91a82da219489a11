/** `triage` runs triage again; `assign` also applies the suggested owner. */
export type Command = 'triage' | 'assign';

/** HTML that hides or quotes the lines inside it. */
const HTML_BLOCKS = /<!--|<(pre|code|blockquote)[\s>]/gi;

/**
 * The command in a comment: a line that holds nothing else, outside quotes, code and HTML comments.
 * Where Markdown is ambiguous it errs towards no command.
 */
export function commandIn(body: string): Command | null {
  let command: Command | null = null;
  let fence: string | undefined;
  let htmlEnd: string | undefined;
  let inQuote = false;
  let openSpan: string | undefined;

  for (const line of body.split(/\r\n?|\n/)) {
    const text = line.trim().toLowerCase();
    if (fence !== undefined) {
      const closes = text.startsWith(fence) && /^(`+|~+)$/.test(text) && !/^( {4}|\t)/.test(line);
      if (closes) fence = undefined;
      continue;
    }
    // A quote and a code span run on to the end of their paragraph.
    if (text === '') [inQuote, openSpan] = [false, undefined];
    if (text.startsWith('>')) inQuote = true;
    const hidden = inQuote || htmlEnd !== undefined || openSpan !== undefined;
    const match = hidden ? null : /^ {0,3}\/triage(?:[ \t]+(assign))?$/i.exec(line.trimEnd());
    if (match) command = match[1] ? 'assign' : (command ?? 'triage');
    if (htmlEnd === undefined)
      fence = /^(?:[-*+] |\d+[.)] )?(`{3,}(?=[^`]*$)|~{3,})/.exec(text.slice(0, 200))?.[1];
    if (fence !== undefined) continue;
    htmlEnd = htmlLeftOpen(text, htmlEnd);
    for (const [ticks] of text.matchAll(/`+/g))
      openSpan = openSpan === ticks ? undefined : (openSpan ?? ticks);
  }
  return command;
}

function htmlLeftOpen(line: string, awaited: string | undefined): string | undefined {
  let end = awaited;
  for (let position = 0; ;) {
    if (end !== undefined) {
      position = line.indexOf(end, position);
      if (position < 0) return end;
    }
    HTML_BLOCKS.lastIndex = position;
    const opening = HTML_BLOCKS.exec(line);
    if (!opening) return undefined;
    end = opening[1] === undefined ? '-->' : `</${opening[1]}>`;
    position = HTML_BLOCKS.lastIndex;
  }
}
