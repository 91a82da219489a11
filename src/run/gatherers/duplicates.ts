import { Unknown } from '../../conditions/verdict.ts';
import { isFor } from '../../config/config.ts';
import { fuse, lexicalCandidates, type Candidate } from '../../features/duplicates/candidates.ts';
import { clustersOf } from '../../features/duplicates/clusters.ts';
import { DEFAULT_THRESHOLD } from '../../features/duplicates/defaults.ts';
import { linksByText, linksByVerdict, linkTo } from '../../features/duplicates/links.ts';
import { postedFinding } from '../../features/duplicates/note.ts';
import { openSemanticSearch, type SemanticSearch } from './duplicate-embeddings.ts';
import type { DuplicateSignal } from '../../features/duplicates/signal.ts';
import type { History } from '../../history/history.ts';
import { isEventRun } from '../../history/load-history.ts';
import type { SimilarityDocument } from '../../history/similarity/document.ts';
import { whyNeverClose } from '../../plan/item-promises.ts';
import { TryLaterError } from '../../source/repository.ts';
import type { Run } from '../context.ts';
import { historyFor } from '../history.ts';
import type { Subject } from '../subject.ts';
import { createJudge, VERDICT } from './duplicate-verdicts.ts';
import type { Gatherer } from './gatherer.ts';

const PAIRS_TO_JUDGE = 5;
/** How many past issues a run may embed. */
const EMBEDDING_BUDGET = { event: 300, sweep: 5000 };

export function create(run: Run): Gatherer {
  const { config, options } = run;
  const {
    embeddings,
    threshold = DEFAULT_THRESHOLD,
    for: audience = 'issues',
  } = config.source.duplicates ?? {};
  const judge = createJudge(run);
  const pairs: [SimilarityDocument, SimilarityDocument][] = [];
  let semantic: Promise<SemanticSearch> | undefined;

  async function candidatesFor(query: SimilarityDocument, history: History): Promise<Candidate[]> {
    let candidates = lexicalCandidates(query, history);
    if (embeddings && run.model) {
      const budget = EMBEDDING_BUDGET[isEventRun(options.numbers) ? 'event' : 'sweep'];
      const settings = {
        ...run,
        model: run.model,
        name: embeddings,
        threshold,
        filter: config.model.filter,
        budget,
      };
      candidates = fuse(
        candidates,
        await (
          await (semantic ??= openSemanticSearch(history, settings))
        )(query),
      );
    } else if (embeddings) run.skippedForKey.add('embeddings');
    const gone = await history.gone(candidates.map(({ issue }) => issue.number));
    return candidates.filter(({ issue }) => !gone.includes(issue.number));
  }

  /** Where a model is to be had it has the last word, and is asked only if that can change the plan. */
  async function linksFor(
    subject: Subject,
    query: SimilarityDocument,
    candidates: Candidate[],
    signal: DuplicateSignal,
  ): Promise<Partial<DuplicateSignal>> {
    const { body } = subject.item;
    const byText = linksByText(candidates, body);
    const best = candidates.filter(({ strength }) => strength !== 'weak').slice(0, PAIRS_TO_JUDGE);
    if (best.length === 0) return { links: byText };
    if (!run.model) {
      run.skippedForKey.add(VERDICT);
      return { links: byText };
    }
    const supposed = best.map((candidate) =>
      linkTo(candidate, { isSame: true, fromModel: true, why: 'may be the same problem' }),
    );
    const pending = (cause: string) => ({ links: supposed, hangsOn: new Unknown([cause]) });
    if (!subject.decide({ duplicates: { ...signal, ...pending(VERDICT) } }).waitsOn.has(VERDICT))
      return { links: [] };

    const judgement = await judge(subject, query, best);
    if (judgement.ok) return { links: linksByVerdict(best, judgement.verdicts, body) };
    if (!judgement.retry) return { links: byText };
    // The comment is written once, so a better one is worth the wait.
    subject.defer(judgement.why);
    return pending(`${VERDICT} (${judgement.why})`);
  }

  async function isOpen(number: number, history: History): Promise<boolean> {
    // A close cannot rest on a sample, or on a store that may be behind.
    const [read] = run.repository.live
      ? await run.repository.readItems([number])
      : [history.find(number)?.item];
    return read !== undefined && !('unread' in read) && read.state === 'open';
  }

  async function gather(subject: Subject): Promise<void> {
    const { item, ledger, setting, signals, entry } = subject;
    if (!isFor(audience, item)) return;
    const history = await historyFor(run);
    const query = {
      number: item.number,
      title: item.title,
      text: setting.form.ownWords,
      createdAt: item.createdAt,
    };
    const candidates = await candidatesFor(query, history);
    entry.similar = candidates.map(({ issue, score }) => ({
      number: issue.number,
      score: Number(score.toFixed(4)),
    }));
    if (item.state === 'closed') return;

    const finding = postedFinding(ledger);
    const signal: DuplicateSignal = {
      links: [],
      mayClose: !ledger.personDid('reopened') && !whyNeverClose(item.labels, config),
      originalIsOpen:
        finding?.original !== undefined && finding.warned && (await isOpen(finding.original, history)),
    };
    signals.duplicates = finding
      ? signal
      : { ...signal, ...(await linksFor(subject, query, candidates, signal)) };

    const { links, hangsOn } = signals.duplicates;
    const [best] = finding || hangsOn ? linksByText(candidates, item.body) : links;
    const match = history.find(finding?.original ?? best?.number ?? 0);
    if (match?.item.state === 'open' && item.pull === null) pairs.push([query, match]);
  }

  return {
    gather: (subject) =>
      gather(subject).catch((error: unknown) => {
        // The rest of the config needs no history, and still runs.
        if (!(error instanceof TryLaterError)) throw error;
        subject.defer(`duplicates cannot be looked for: ${error.message}`);
      }),

    finish(plan) {
      plan.clusters = clustersOf(pairs);
    },
  };
}
