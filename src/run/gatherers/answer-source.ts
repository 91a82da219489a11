import { ItemTable } from '../../db/item-table.ts';
import { isRecord } from '../../files/is-record.ts';
import type { Model, Tier } from '../../model/model.ts';
import type { Answer, Question } from '../../model/question.ts';
import { hashOf } from '../../text/hash.ts';
import type { Run } from '../context.ts';
import { screenshotsFor } from '../screenshots.ts';
import type { Subject } from '../subject.ts';

/** Gives an answer for every name. One that cannot be had is unknown, and its `model` is null. */
export type Ask = (subject: Subject, tier: Tier, names: string[]) => Promise<Map<string, Answer>>;

/** By "tier question". `hash` is of the text, the question and the models. */
type StoredAnswers = Record<string, Answer & { hash: string }>;

export const unknownAnswer = (reason: string, model: string | null = null): Answer => ({
  value: null,
  confidence: 0,
  reason,
  model,
});

const isStoredAnswer = (stored: unknown) =>
  isRecord(stored) &&
  typeof stored.hash === 'string' &&
  typeof stored.confidence === 'number' &&
  typeof stored.reason === 'string' &&
  ['boolean', 'string', 'number'].includes(typeof stored.value);

/** One for each run, as two would save over each other's rows. */
const sources = new WeakMap<Run, Ask>();

/** Answers from the db where the item is unchanged, and else from one request to the model. */
export function answerSource(run: Run): Ask {
  const ask = sources.get(run) ?? onceEach(newSource(run));
  sources.set(run, ask);
  return ask;
}

/** Asks about an item once for each question and tier, with or without a db. */
function onceEach(ask: Ask): Ask {
  const asked = new WeakMap<Subject, Record<Tier, Map<string, Answer>>>();
  return async (subject, tier, names) => {
    const known = asked.get(subject) ?? { fast: new Map(), pro: new Map() };
    asked.set(subject, known);
    const fresh = names.filter((name) => !known[tier].has(name));
    for (const [name, answer] of await ask(subject, tier, fresh)) known[tier].set(name, answer);
    return new Map([...known[tier]].filter(([name]) => names.includes(name)));
  };
}

function newSource(run: Run): Ask {
  const { questions, model: settings } = run.config;
  const table = new ItemTable<StoredAnswers>(
    run.db,
    'answers',
    (row) => isRecord(row) && Object.values(row).every(isStoredAnswer),
  );

  return async (subject, tier, names) => {
    const { item, ledger, setting } = subject;
    const request = {
      tier,
      item: item.number,
      title: ledger.ownTitle,
      text: setting.form.ownWords,
      context: settings.context,
      filter: settings.filter,
    };
    const basis = hashOf(
      request,
      settings[tier],
      settings.openai,
      settings.images,
      run.options.model.temperature,
    );
    const hashFor = (question: Question) =>
      hashOf(basis, question, question.kind === 'choice' && [...question.choices]);
    const answers = new Map<string, Answer>();
    const unanswered: Question[] = [];
    for (const question of names.flatMap((name) => questions.get(name) ?? [])) {
      const { hash, ...answer } = table.get(item.number)?.[`${tier} ${question.name}`] ?? {
        ...unknownAnswer(''),
        hash: '',
      };
      if (hash === hashFor(question) && fits(answer, question)) answers.set(question.name, answer);
      else unanswered.push(question);
    }
    if (unanswered.length === 0) return answers;

    const refusal = unanswered.map(({ name }) => subject.whyNotAsk(tier, `the question ${name}`))[0];
    const outcome =
      refusal ??
      (await (
        await import('../../model/questions.ts')
      ).askQuestions(run.model as Model, {
        ...request,
        questions: unanswered,
        images: await screenshotsFor(subject, run),
      }));
    if (!outcome.ok && outcome.retry) subject.defer(outcome.why);
    for (const question of unanswered) {
      const answer = outcome.ok
        ? (outcome.value.get(question.name) ?? unknownAnswer('no answer', outcome.model))
        : unknownAnswer(tier === 'pro' ? `no review: ${outcome.why}` : outcome.why);
      answers.set(question.name, answer);
      if (answer.value !== null && run.db.persists)
        table.set(item.number, {
          ...table.get(item.number),
          [`${tier} ${question.name}`]: { ...answer, hash: hashFor(question) },
        });
    }
    return answers;
  };
}

/** The db is a cache that others may have written, so the closed list binds it too. */
function fits({ value }: Answer, question: Question): boolean {
  if (question.kind === 'choice') return typeof value === 'string' && question.choices.has(value);
  return question.kind === 'range'
    ? typeof value === 'number' && value >= question.min && value <= question.max
    : typeof value === 'boolean';
}
