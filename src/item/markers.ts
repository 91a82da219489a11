import { isRecord } from '../files/is-record.ts';

/** One feature's or rule's part of a comment. The marker that follows its text is how it is remembered. */
export interface Note {
  key: string;
  text: string;
  /** What the feature needs to know later, such as the issue that it linked. */
  data?: string;
}

export interface MarkedComment {
  notes: Note[];
  /** What follows the last note: the signature. */
  footer: string;
  /** The other writes of the same run. Only kept under a person's token, where the actor does not tell. */
  did: string[];
  /** The same, of each later run that edited the comment. The newest has no time, as GitHub keeps that. */
  edits?: { did: string[]; at?: number }[];
}

const PREFIX = '<!-- triage:v1 ';
const SUFFIX = ' -->';

export function writeComment({ notes, footer, did, edits = [] }: MarkedComment): string {
  const blocks = notes.map(({ key, text, data }) => `${text}\n\n${marker({ key, data })}`);
  const records = edits.map(({ did: edited, at }) => marker({ edited, at }));
  return [...blocks, footer, did.length > 0 ? marker({ did }) : '', ...records].filter(Boolean).join('\n\n');
}

/** Null if the body has no marker. The caller decides whose markers count. */
export function readComment(body: string): MarkedComment | null {
  if (!body.includes(PREFIX)) return null;
  const comment: MarkedComment = { notes: [], footer: '', did: [] };
  let lines: string[] = [];
  for (const line of body.split(/\r?\n/)) {
    const found = readMarker(line.trimEnd());
    if (typeof found?.key === 'string') {
      const data = typeof found.data === 'string' ? { data: found.data } : {};
      comment.notes.push({ key: found.key, text: lines.join('\n').trim(), ...data });
      lines = [];
    } else if (Array.isArray(found?.did)) comment.did.push(...found.did.map(String));
    else if (Array.isArray(found?.edited))
      (comment.edits ??= []).push({ did: found.edited.map(String), at: Number(found.at) || undefined });
    else lines.push(line);
  }
  comment.footer = lines.join('\n').trim();
  return comment.notes.length + comment.did.length > 0 ? comment : null;
}

/** A comment as a reader sees it. */
export function visibleText(body: string): string {
  const comment = readComment(body);
  return comment ? [...comment.notes.map((note) => note.text), comment.footer].join('\n\n').trim() : body;
}

function marker(content: object): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return PREFIX + JSON.stringify(content).replace(/[<>@]|-(?=-)/g, escape) + SUFFIX;
}

function readMarker(line: string): Record<string, unknown> | undefined {
  if (!line.startsWith(PREFIX) || !line.endsWith(SUFFIX)) return undefined;
  try {
    const content: unknown = JSON.parse(line.slice(PREFIX.length, -SUFFIX.length));
    return isRecord(content) ? content : undefined;
  } catch {
    return undefined;
  }
}
