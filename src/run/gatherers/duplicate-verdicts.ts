import { ItemTable } from '../../db/item-table.ts';
import type { Candidate } from '../../features/duplicates/candidates.ts';
import { linksByVerdict } from '../../features/duplicates/links.ts';
import { readVerdict, verdictRequest, type PairVerdict } from '../../features/duplicates/verdicts.ts';
import { isRecord } from '../../files/is-record.ts';
import type { SimilarityDocument } from '../../history/similarity/document.ts';
import type { Model, ModelFailure, Tier } from '../../model/model.ts';
import { hashOf } from '../../text/hash.ts';
import type { Run } from '../context.ts';
import type { Subject } from '../subject.ts';

export const VERDICT = "the model's verdict on duplicates";

/** By the older issue's number. */
type Judgement = { ok: true; verdicts: Map<number, PairVerdict> } | ModelFailure;

/** Gives only the verdicts that are sure enough to act on. */
export type Judge = (
  subject: Subject,
  query: SimilarityDocument,
  candidates: Candidate[],
) => Promise<Judgement>;

/** By "tier number". `hash` is of the two texts and the models. */
type StoredVerdicts = Record<string, PairVerdict & { hash: string }>;

const isStored = (stored: unknown) =>
  isRecord(stored) && typeof stored.model === 'string' && readVerdict(stored) !== undefined;

/** The two passes over an item's best pairs. */
export function createJudge(run: Run): Judge {
  const settings = run.config.model;
  const table = new ItemTable<StoredVerdicts>(
    run.db,
    'duplicate-verdicts',
    (row) => isRecord(row) && Object.values(row).every(isStored),
  );

  async function ask(
    tier: Tier,
    subject: Subject,
    query: SimilarityDocument,
    candidates: Candidate[],
  ): Promise<Judgement> {
    const basis = [
      query.title,
      query.text,
      settings[tier],
      settings.openai,
      settings.context,
      settings.filter,
    ];
    const hashFor = ({ title, text }: SimilarityDocument) => hashOf(basis, title, text);
    const verdicts = new Map<number, PairVerdict>();
    for (const { issue } of candidates) {
      const stored = table.get(query.number)?.[`${tier} ${issue.number}`];
      if (stored?.hash === hashFor(issue)) verdicts.set(issue.number, stored);
    }
    const unjudged = candidates.map(({ issue }) => issue).filter(({ number }) => !verdicts.has(number));
    if (unjudged.length === 0) return { ok: true, verdicts };

    const outcome =
      subject.whyNotAsk(tier, VERDICT) ??
      (await (run.model as Model).ask(verdictRequest(tier, query, unjudged, settings)));
    if (!outcome.ok) return outcome;
    unjudged.forEach((issue, at) => {
      const reading = outcome.value[at];
      if (!reading) return;
      const verdict = { ...reading, model: outcome.model, hash: hashFor(issue) };
      verdicts.set(issue.number, verdict);
      if (run.db.persists)
        table.set(query.number, { ...table.get(query.number), [`${tier} ${issue.number}`]: verdict });
    });
    return { ok: true, verdicts };
  }

  function toReview(candidates: Candidate[], fast: Map<number, PairVerdict>, body: string): Candidate[] {
    if (settings.review !== 'auto') return settings.review === 'always' ? candidates : [];
    const linked = new Set(linksByVerdict(candidates, fast, body).map(({ number }) => number));
    return candidates.filter(
      ({ issue: { number } }) =>
        linked.has(number) || (fast.get(number)?.confidence ?? 0) < settings.confidence,
    );
  }

  return async (subject, query, candidates) => {
    const fast = await ask('fast', subject, query, candidates);
    if (!fast.ok) return fast;
    const verdicts = new Map(fast.verdicts);
    const reviewed = new Set<Candidate>();
    // A review can call for a comment, which then links pairs that were not worth a review before.
    for (;;) {
      const next = toReview(candidates, verdicts, subject.item.body).filter(
        (candidate) => !reviewed.has(candidate),
      );
      if (next.length === 0) break;
      const pro = await ask('pro', subject, query, next);
      if (!pro.ok) return { ...pro, why: `no review: ${pro.why}` };
      for (const [number, verdict] of pro.verdicts) verdicts.set(number, verdict);
      for (const candidate of next) reviewed.add(candidate);
    }
    return {
      ok: true,
      verdicts: new Map([...verdicts].filter(([, { confidence }]) => confidence >= settings.confidence)),
    };
  };
}
