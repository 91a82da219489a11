import { hashLine } from './hash.ts';

export type LineKind = 'prose' | 'code' | 'error' | 'frame';

export interface Line {
  text: string;
  hash: number;
  fenced: boolean;
}

/** Of a long log, the head says what was run and the tail how it ended. */
const HEAD_LENGTH = 12_000;
const TAIL_LENGTH = 4_000;

const FENCE = /^\s*(?:```|~~~)/;
const ERROR =
  /\b(?:error|exception|panic|fatal|failed|failure|segfault|abort(?:ed)?)\b.{0,3}[:'"`[]|\w(?:Error|Exception)\b|panicked|assertion/i;
/** Java, JavaScript and .NET; gdb, Rust and PHP; Python; macOS; Go and Ruby. */
const FRAME =
  /^(?:at \S.*[(:]|#?\d+:?\s+0x[\da-f]|#\d+\s|\d+: \S+::|File ".*", line|\d+\s+\S+\s+0x|(?:from )?\S+\.(?:go|rb):\d+(?::in | \+0x))/;
const FRAME_LENGTH = 300;

/** The lines that hold anything, without the fences. */
export function linesOf(text: string): Line[] {
  const kept =
    text.length > HEAD_LENGTH + TAIL_LENGTH
      ? `${text.slice(0, HEAD_LENGTH)}\n${text.slice(-TAIL_LENGTH)}`
      : text;
  const lines: Line[] = [];
  let fenced = false;
  for (const line of kept.split('\n')) {
    // A fence that closes on its own line is inline code.
    if (FENCE.test(line) && !/[^`\s]\s?```/.test(line)) fenced = !fenced;
    else if (line.trim()) lines.push({ text: line, hash: hashLine(line), fenced });
  }
  return lines;
}

export function kindOf({ text, fenced }: Line): LineKind {
  if (FRAME.test(text.trimStart().slice(0, FRAME_LENGTH))) return 'frame';
  if (ERROR.test(text)) return 'error';
  return fenced || /^(?: {4}|\t)/.test(text) ? 'code' : 'prose';
}
