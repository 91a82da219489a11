import { ItemTable } from '../../db/item-table.ts';
import { NOT_ASKED, NOTE_KEY, readAdvice, type Advice } from '../../features/policy/advice.ts';
import { adviceSchema, systemPrompt, userPrompt, type Brief } from '../../features/policy/prompt.ts';
import { isRecord } from '../../files/is-record.ts';
import { rewind } from '../../item/rewind.ts';
import type { Model, ModelFailure, Tier } from '../../model/model.ts';
import { parseReply } from '../../model/reply.ts';
import { hashOf } from '../../text/hash.ts';
import { matchesAnyWildcard, sameName } from '../../text/names.ts';
import type { Run } from '../context.ts';
import { screenshotsFor } from '../screenshots.ts';
import type { Subject } from '../subject.ts';
import { answerSource, type Ask } from './answer-source.ts';
import type { Gatherer } from './gatherer.ts';
import { whereItActed } from './policy-traces.ts';

/** `hash` is of the policy, the models, and the item as a person last left it. */
type StoredAdvice = { hash: string } & Partial<Record<Tier, unknown>>;

export async function create(run: Run): Promise<Gatherer> {
  const { config, repository, options } = run;
  const allow = config.source.policy?.allow ?? {};
  const existing = allow.labels?.length ? await repository.labels() : [];
  const defined = config.labels.definitions.filter(
    ({ name }) => !existing.some((label) => sameName(label.name, name)),
  );
  return new PolicyGatherer(run, {
    prose: config.prose ?? '',
    allow,
    labels: [...existing, ...defined].filter(({ name }) => matchesAnyWildcard(allow.labels ?? [], name)),
    groups: config.labels.groups,
    context: config.model.context,
    filter: config.model.filter,
    maxEvents: options.maxTimelineEvents,
  });
}

/** Gets the model's advice, unless the policy has acted already, and has the pro model review any that would act. */
class PolicyGatherer implements Gatherer {
  private readonly table: ItemTable<StoredAdvice>;
  private readonly askQuestions: Ask;
  private readonly labels: string[];
  private readonly system: string;
  private readonly schema: Record<string, unknown>;
  private readonly basis: string;

  constructor(
    private readonly run: Run,
    private readonly brief: Brief,
  ) {
    const { fast, pro, openai, images } = run.config.model;
    this.table = new ItemTable(run.db, 'policy', (row) => isRecord(row) && typeof row.hash === 'string');
    this.askQuestions = answerSource(run);
    this.labels = brief.labels.map(({ name }) => name);
    this.system = systemPrompt(brief);
    this.schema = adviceSchema(brief);
    this.basis = hashOf(
      this.system,
      brief.filter,
      brief.maxEvents,
      fast,
      pro,
      openai,
      images,
      run.options.model.temperature,
    );
  }

  async gather(subject: Subject): Promise<void> {
    const { signals, entry } = subject;
    const { waitsOn } = subject.decide();
    if (!waitsOn.has(NOT_ASKED)) return;

    const at = await whereItActed(subject, this.brief.allow, this.askQuestions);
    if (at >= 0) {
      const advice = this.recall(subject, at);
      signals.policy = { kind: 'acted', at, advice };
      entry.summary = advice?.summary || undefined;
      return;
    }
    // Rules come first. If the policy acted now, it could fill a group that one of them is about to.
    const rulesWait =
      entry.status === 'deferred' && [...signals.answers.keys()].some((name) => waitsOn.has(name));
    const result = rulesWait ? { why: entry.note ?? '', retry: true } : await this.reviewedAdvice(subject);
    if ('why' in result) {
      signals.policy = { kind: 'unknown', why: result.why };
      if (!result.retry) return;
      subject.defer(result.why);
      signals.awaitedLabels = this.labels;
    } else signals.policy = { kind: 'advice', advice: result };
  }

  private async reviewedAdvice(subject: Subject): Promise<Advice | ModelFailure> {
    const { review } = this.run.config.model;
    const draft = await this.advise(subject, 'fast');
    if ('why' in draft || review === 'never') return draft;
    if (review === 'auto' && !wouldAct(draft, subject)) return draft;
    // The reviewer does not see the draft, so that it cannot simply agree.
    const final = await this.advise(subject, 'pro');
    return 'why' in final ? { ...final, why: `no review: ${final.why}` } : final;
  }

  private async advise(subject: Subject, tier: Tier): Promise<Advice | ModelFailure> {
    const { item, ledger, setting, entry } = subject;
    let advice = this.read(this.stored(subject)[tier]);
    if (!advice) {
      const outcome =
        subject.whyNotAsk(tier, 'the policy') ??
        (await (this.run.model as Model).ask({
          tier,
          item: item.number,
          purpose: 'policy',
          system: this.system,
          user: userPrompt(ledger, setting.form.ownWords, setting.now, this.brief),
          images: await screenshotsFor(subject, this.run),
          schema: this.schema,
          read: (reply) => this.read(reply),
        }));
      if (!outcome.ok) return outcome;
      advice = outcome.value;
      if (this.run.db.persists) this.table.set(item.number, { ...this.stored(subject), [tier]: advice });
    }
    entry.summary = advice.summary;
    return advice;
  }

  /** The advice that the policy acted on: from the marker of its comment, else from the db. */
  private recall(subject: Subject, at: number): Advice | undefined {
    const stored = this.read(this.stored(subject)[this.run.config.model.review === 'never' ? 'fast' : 'pro']);
    const note = subject.ledger.note(NOTE_KEY);
    const marked = note?.index === at ? parseReply(note.data ?? '') : undefined;
    return isRecord(marked) ? this.read({ summary: '', ...stored, ...marked, comment: note?.text }) : stored;
  }

  /** Our own writes do not count as a change, and neither does the date. */
  private stored({ item, ledger }: Subject): StoredAdvice {
    const { title, body, state, labels, timeline, pull } = rewind(
      item,
      ledger.last((_, by) => by === 'person'),
    );
    const hash = hashOf(this.basis, title, body, state, labels.toSorted(), timeline, pull?.headCommit);
    const row = this.table.get(item.number);
    return row?.hash === hash ? row : { hash };
  }

  private read(given: unknown): Advice | undefined {
    return readAdvice(given, this.brief.allow, this.labels);
  }
}

/** Advice that is already so, or that a promise forbids, is not worth a review. */
function wouldAct(advice: Advice, subject: Subject): boolean {
  const planned = (given?: Advice) =>
    JSON.stringify(
      subject.decide({ policy: given ? { kind: 'advice', advice: given } : { kind: 'acted', at: -1 } })
        .operations,
    );
  return planned(advice) !== planned();
}
