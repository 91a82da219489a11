import { fold, sameName } from '../text/names.ts';
import type { Decision, Image, Model, ModelOutcome, Tier } from './model.ts';
import type { Answer, Question } from './question.ts';
import { asText, choiceSchema, dig, objectSchema } from './reply.ts';
import { delimit, describeItem, plainLine, UNTRUSTED_NOTICE } from './untrusted.ts';

const LONGEST_REASON = 240;

export interface QuestionsRequest {
  tier: Tier;
  item: number;
  title: string;
  /** The body, without the template's own words. */
  text: string;
  questions: Question[];
  /** What the maintainers say about their project. */
  context?: string;
  /** Lines that start so are not sent. */
  filter: string[];
  images?: Image[];
}

type Readings = Map<string, Omit<Answer, 'model'>>;

/** Has an answer for every question, if it succeeds: one that the model got wrong or left out is unknown. */
export async function askQuestions(
  model: Model,
  request: QuestionsRequest,
): Promise<ModelOutcome<Map<string, Answer>>> {
  const { questions } = request;
  const batches = model.decides(request.tier)
    ? [questions.filter(isYesNo), questions.filter((question) => !isYesNo(question))]
    : [questions];
  const outcomes = await Promise.all(
    batches.filter((batch) => batch.length > 0).map((batch) => askBatch(model, request, batch)),
  );
  const answers = new Map<string, Answer>();
  let answeredBy = '';
  for (const outcome of outcomes) {
    if (!outcome.ok) return outcomes.find((other) => !other.ok && other.retry) ?? outcome;
    answeredBy ||= outcome.model;
    for (const [name, answer] of outcome.value) answers.set(name, answer);
  }
  return { ok: true, value: answers, model: answeredBy };
}

const isYesNo = (question: Question) => question.kind === 'yes-no';

async function askBatch(
  model: Model,
  { tier, item, title, text, context, filter, images }: QuestionsRequest,
  questions: Question[],
): Promise<ModelOutcome<Map<string, Answer>>> {
  const shown = describeItem(title, text, filter);
  const about = context ? `About the project: ${context.trim()}\n\n` : '';
  const outcome = await model.ask({
    tier,
    item,
    purpose: 'questions',
    system: `${INSTRUCTIONS}\n\n${about}`.trimEnd(),
    user: `Questions:\n${questions.map(describeQuestion).join('\n')}\n\nThe item:\n${delimit(shown)}`,
    images,
    schema: objectSchema(
      Object.fromEntries(questions.map((question) => [question.name, answerSchema(question)])),
    ),
    read: (reply) => readEach(reply, questions, (question, given) => readAnswer(question, given, shown)),
    decision: questions.every(isYesNo) ? asDecision(questions, about, shown) : undefined,
  });
  if (!outcome.ok) return outcome;
  const answers = [...outcome.value].map(
    ([name, answer]) => [name, { ...answer, model: outcome.model }] as const,
  );
  return { ...outcome, value: new Map(answers) };
}

const INSTRUCTIONS = `You answer a maintainer's questions about one GitHub issue or pull request.
${UNTRUSTED_NOTICE}

Reply in JSON. Answer each question on its own, under its name:
- quote: a few words copied exactly from the item that bear the answer out, or "" if there are none
- reason: one short sentence
- value: one of the values that the question allows
- confidence: the probability, from 0 to 1, that a maintainer would give the same value. Keep it low if the item does not say.`;

function describeQuestion(question: Question): string {
  const line = `- ${question.name}: ${question.ask.trim()}`;
  switch (question.kind) {
    case 'yes-no':
      return `${line} (true or false)`;
    case 'range':
      return `${line} (a number from ${question.min} to ${question.max})`;
    case 'choice': {
      const choices = [...question.choices].map(
        ([choice, meaning]) => `\n  - ${JSON.stringify(choice)}${meaning && `: ${meaning}`}`,
      );
      return `${line} (one of these)${choices.join('')}`;
    }
  }
}

/** Evidence comes first, as a model writes its reply in this order. */
function answerSchema(question: Question): Record<string, unknown> {
  return objectSchema({
    quote: { type: 'string' },
    reason: { type: 'string' },
    value: valueSchema(question),
    confidence: { type: 'number', minimum: 0, maximum: 1 },
  });
}

function valueSchema(question: Question): Record<string, unknown> {
  switch (question.kind) {
    case 'yes-no':
      return { type: 'boolean' };
    case 'choice':
      return choiceSchema([...question.choices.keys()]);
    case 'range':
      return { type: isWhole(question) ? 'integer' : 'number', minimum: question.min, maximum: question.max };
  }
}

/** A range such as 0 to 1 would have no middle in whole numbers. */
const isWhole = ({ min, max }: { min: number; max: number }) =>
  Number.isInteger(min) && Number.isInteger(max) && max - min > 1;
const isBetween = (value: unknown, min: number, max: number): value is number =>
  typeof value === 'number' && value >= min && value <= max;
const unknown = (reason: string) => ({ value: null, confidence: 0, reason });

/** Undefined if the reply is about none of the questions. */
function readEach(
  reply: unknown,
  questions: Question[],
  read: (question: Question, given: unknown) => Omit<Answer, 'model'>,
): Readings | undefined {
  if (questions.every(({ name }) => dig(reply, name) === undefined)) return undefined;
  return new Map(
    questions.map((question) => {
      const given = dig(reply, question.name);
      return [question.name, given === undefined ? unknown('the model left it out') : read(question, given)];
    }),
  );
}

function readAnswer(question: Question, given: unknown, shown: string): Omit<Answer, 'model'> {
  const value = allowedValue(question, dig(given, 'value'));
  const confidence = dig(given, 'confidence');
  if (value === undefined) return unknown('the model gave a value that the question does not allow');
  if (!isBetween(confidence, 0, 1)) return unknown('the model gave no confidence from 0 to 1');
  const reason = plainLine(asText(dig(given, 'reason')), LONGEST_REASON);
  const quote = plainLine(asText(dig(given, 'quote')), Infinity);
  const isQuoted = quote !== '' && fold(shown).includes(fold(quote));
  return { value, confidence, reason, ...(isQuoted && { quote: plainLine(quote, LONGEST_REASON) }) };
}

function allowedValue(question: Question, value: unknown): boolean | string | number | undefined {
  switch (question.kind) {
    case 'yes-no':
      return typeof value === 'boolean' ? value : undefined;
    case 'range':
      return isBetween(value, question.min, question.max) ? value : undefined;
    case 'choice': {
      if (typeof value !== 'string' && typeof value !== 'number') return undefined;
      const given = String(value);
      return question.choices.has(given)
        ? given
        : [...question.choices.keys()].find((choice) => sameName(choice, given));
    }
  }
}

function asDecision(questions: Question[], about: string, shown: string): Decision<Readings> {
  return {
    input: `${about}A GitHub issue or pull request follows. ${UNTRUSTED_NOTICE}\n${delimit(shown)}`,
    questions: Object.fromEntries(questions.map(({ name, ask }) => [name, ask])),
    read: (reply) =>
      readEach(reply, questions, (_, yes) => {
        if (!isBetween(yes, 0, 1)) return unknown('the model gave no probability from 0 to 1');
        const confidence = Number(Math.max(yes, 1 - yes).toFixed(4));
        return {
          value: yes > 0.5,
          confidence,
          reason: `the probability of yes is ${Number(yes.toFixed(4))}`,
        };
      }),
  };
}
