/** A text line by line, with what Markdown makes of each. All three lists have one entry a line. */
export interface Lines {
  raw: string[];
  /** Without HTML comments. */
  visible: string[];
  /** Inside a code fence, or the fence itself. */
  fenced: boolean[];
  /** False if a fence was left open, so that `fenced` is a guess. */
  balanced: boolean;
}

const FENCE = /^[ \t]*(`{3,}|~{3,})/;

export interface Fence {
  marks: string;
  info: string;
}

export function fenceOf(line: string): Fence | undefined {
  const found = FENCE.exec(line);
  if (!found?.[1]) return undefined;
  const info = line.slice(found[0].length).trim();
  return found[1].startsWith('`') && info.includes('`') ? undefined : { marks: found[1], info };
}

export function scanLines(text: string): Lines {
  const raw = text.split('\n');
  const visible = [...raw];
  const fenced = raw.map(() => false);
  const lastCommentEnd = text.includes('<!--') ? raw.findLastIndex((line) => line.includes('-->')) : -1;
  let balanced = true;
  let open: { marks: string; line: number } | undefined;
  let inComment = false;

  raw.forEach((line, index) => {
    const fence = inComment ? undefined : fenceOf(line);
    if (fence && (!open || fence.marks.startsWith(open.marks))) {
      if (open && fence.info === '') {
        fenced.fill(true, open.line, index + 1);
        open = undefined;
        return;
      }
      // A second opening fence means that the first was never closed.
      if (open) balanced = false;
      open = { marks: fence.marks, line: index };
    } else if (!open && (inComment || line.includes('<!--'))) {
      [visible[index], inComment] = dropComments(line, inComment, index < lastCommentEnd);
    }
  });
  return { raw, visible, fenced, balanced: balanced && !open };
}

/** What shows of a line, and whether a comment is still open after it. */
function dropComments(line: string, inComment: boolean, closesLater: boolean): [string, boolean] {
  let shown = '';
  let position = 0;
  if (inComment) {
    position = line.indexOf('-->') + 3;
    if (position < 3) return ['', true];
  }
  for (let start; (start = line.indexOf('<!--', position)) >= 0;) {
    shown += line.slice(position, start);
    const end = line.indexOf('-->', start + 2);
    if (end < 0) {
      const opens = closesLater && line[start - 1] !== '`';
      return opens ? [shown, true] : [shown + line.slice(start), false];
    }
    const isCode = line[start - 1] === '`' && line[end + 3] === '`';
    if (isCode) shown += line.slice(start, end + 3);
    position = end + 3;
  }
  return [shown + line.slice(position), false];
}

export interface Box {
  ticked: boolean;
  text: string;
}

// People who tick by hand write [ x], [v] and [✓] too.
const BOX =
  /^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t\u00a0]*\[[ \u00a0]{0,2}(?:([xXvV✓✔✅√☑*])\uFE0F? {0,2})?\](?![(:])/u;

export function boxOf(line: string): Box | undefined {
  const found = BOX.exec(line);
  return found ? { ticked: found[1] !== undefined, text: line.slice(found[0].length).trim() } : undefined;
}
