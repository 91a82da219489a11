import type { Plan } from '../plan/plan.ts';

/** The runner obeys `##[` anywhere in a line, also in JSON that a workflow prints. */
export const asJson = (value: unknown) =>
  `${JSON.stringify(value, null, 2).replaceAll('##[', '#\\u0023[')}\n`;

const ITEMS_IN_A_PIECE = 50;

/** The text of `asJson(plan)`, in pieces: a large backlog's plan in one would take several times its size in memory. */
export function* planAsJson(plan: Plan): Generator<string> {
  const [start, end] = ['\n  "items": [', '\n  ]'];
  const [head, tail] = asJson({ ...plan, items: [] }).split(`${start}]`);
  yield head + start;
  for (let at = 0; at < plan.items.length; at += ITEMS_IN_A_PIECE) {
    const text = asJson({ items: plan.items.slice(at, at + ITEMS_IN_A_PIECE) });
    yield (at > 0 ? ',' : '') + text.slice(text.indexOf(start) + start.length, text.lastIndexOf(end));
  }
  yield (plan.items.length > 0 ? end : ']') + tail;
}
