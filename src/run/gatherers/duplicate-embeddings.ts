import type { Database } from '../../db/database.ts';
import type { History } from '../../history/history.ts';
import type { PastIssue } from '../../history/past-issue.ts';
import { byAge, type SimilarityDocument } from '../../history/similarity/document.ts';
import { MATCHES_TO_JUDGE } from '../../history/similarity/strength.ts';
import { contentKey, cosine, VectorStore } from '../../history/vector-store.ts';
import type { Model } from '../../model/model.ts';
import { condense } from '../../model/untrusted.ts';
import type { Log } from '../../report/log.ts';

export interface SemanticSettings {
  model: Model;
  /** The embedding model. */
  name: string;
  threshold: number;
  filter: string[];
  /** How many past issues this run may embed. */
  budget: number;
  db: Database;
  log: Log;
}

/** The older issues at or above the threshold, best first. */
export type SemanticSearch = (query: SimilarityDocument) => Promise<PastIssue[]>;

/** Within the 2,048 tokens that the smallest embedding model reads. */
const LONGEST_TEXT = 4000;
const BATCH = 100;

/** Finds issues by meaning. A failure of the service costs only these candidates, and is said once. */
export async function openSemanticSearch(
  history: History,
  settings: SemanticSettings,
): Promise<SemanticSearch> {
  const { model, name, threshold, filter, budget, db, log } = settings;
  const textOf = ({ title, text }: SimilarityDocument) =>
    condense(`${title}\n\n${text}`, filter, LONGEST_TEXT) || '(empty)';
  const entries = history.issues.map((issue) => ({ issue, key: contentKey(textOf(issue)) }));
  const current = new Set(entries.map(({ key }) => key));
  const store = new VectorStore(db, name, (key) => !history.isWhole || current.has(key));
  let hasFailed = false;

  async function embed(texts: string[]): Promise<void> {
    // One batch at a time, so that a quota that runs out keeps what was paid for.
    for (let start = 0; start < texts.length && !hasFailed; start += BATCH) {
      const batch = texts.slice(start, start + BATCH);
      const outcome = await model.embed(name, batch);
      if (outcome.ok) batch.forEach((text, at) => store.set(contentKey(text), outcome.value[at] ?? []));
      else if (!hasFailed)
        log.warning(
          `Embeddings cannot be had, so some issues are compared by their words only: ${outcome.why}`,
        );
      hasFailed ||= !outcome.ok;
    }
  }

  // Open issues first, and of those the newest: they are the likeliest originals.
  const isOpen = (issue: PastIssue) => Number(issue.item.state === 'open');
  const lacking = entries.flatMap(({ issue, key }) => (store.get(key) ? [] : issue)).reverse();
  lacking.sort((left, right) => isOpen(right) - isOpen(left));
  await embed([...new Set(lacking.slice(0, budget).map(textOf))]);
  if (lacking.length > budget)
    log.notice(
      `${lacking.length - budget} issues have no embedding yet, and are found by their words only. With db-path, each run adds more.`,
    );

  return async (query) => {
    const text = textOf(query);
    if (!store.get(contentKey(text))) await embed([text]);
    const wanted = store.get(contentKey(text));
    if (!wanted) return [];
    const found: { issue: PastIssue; similarity: number }[] = [];
    for (const { issue, key } of entries) {
      if (byAge(issue, query) >= 0) break;
      const embedding = store.get(key);
      const similarity = embedding ? cosine(wanted, embedding) : -1;
      if (similarity >= threshold) found.push({ issue, similarity });
    }
    found.sort((left, right) => right.similarity - left.similarity);
    return found.slice(0, MATCHES_TO_JUDGE).map(({ issue }) => issue);
  };
}
