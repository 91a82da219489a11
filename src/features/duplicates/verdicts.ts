import type { SimilarityDocument } from '../../history/similarity/document.ts';
import type { ModelRequest, Tier } from '../../model/model.ts';
import { asText, choiceSchema, dig, objectSchema } from '../../model/reply.ts';
import { condense, delimit, plainLine, UNTRUSTED_NOTICE } from '../../model/untrusted.ts';

const VALUES = ['neither', 'related', 'same'] as const;

export interface PairVerdict {
  value: (typeof VALUES)[number];
  confidence: number;
  reason: string;
  model: string;
}

/** In the order of the candidates. */
export type Readings = Omit<PairVerdict, 'model'>[];

const LONGEST_TITLE = 300;
const LONGEST_NEW = 6000;
const LONGEST_OLDER = 2500;
const LONGEST_REASON = 240;

const INSTRUCTIONS = `You compare a new GitHub issue with older issues of the same repository.
${UNTRUSTED_NOTICE}

Reply in JSON. Judge each older issue on its own, under its name:
- reason: one short sentence
- value: "same" if one fix, or one answer, would settle both issues; "related" if the older one would help whoever works on the new one, but they need different fixes; else "neither". The same component, template or generic error does not make two issues the same.
- confidence: the probability, from 0 to 1, that a maintainer would give the same value. Keep it low if the issues do not say enough.`;

const VERDICT_SCHEMA = objectSchema({
  reason: { type: 'string' },
  value: choiceSchema(VALUES),
  confidence: { type: 'number', minimum: 0, maximum: 1 },
});

export const nameOf = ({ number }: { number: number }) => `issue_${number}`;

export function verdictRequest(
  tier: Tier,
  query: SimilarityDocument,
  older: readonly SimilarityDocument[],
  { context, filter }: { context?: string; filter: string[] },
): ModelRequest<Readings> {
  const show = ({ title, text }: SimilarityDocument, longest: number) =>
    delimit(`Title: ${plainLine(title, LONGEST_TITLE)}\n\n${condense(text, filter, longest)}`.trimEnd());
  return {
    tier,
    item: query.number,
    purpose: 'duplicates',
    system: context ? `${INSTRUCTIONS}\n\nAbout the project: ${context.trim()}` : INSTRUCTIONS,
    user: [
      `The new issue:\n${show(query, LONGEST_NEW)}`,
      ...older.map((issue) => `${nameOf(issue)}:\n${show(issue, LONGEST_OLDER)}`),
    ].join('\n\n'),
    schema: objectSchema(Object.fromEntries(older.map((issue) => [nameOf(issue), VERDICT_SCHEMA]))),
    read(reply) {
      const readings = older.flatMap((issue) => readVerdict(dig(reply, nameOf(issue))) ?? []);
      return readings.length === older.length ? readings : undefined;
    },
  };
}

export function readVerdict(given: unknown): Readings[number] | undefined {
  const value = VALUES.find((allowed) => allowed === dig(given, 'value'));
  const confidence = dig(given, 'confidence');
  if (!value || typeof confidence !== 'number' || confidence < 0 || confidence > 1) return undefined;
  return { value, confidence, reason: plainLine(asText(dig(given, 'reason')), LONGEST_REASON) };
}
