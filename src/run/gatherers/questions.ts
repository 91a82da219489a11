import type { Answer } from '../../model/question.ts';
import type { Operation } from '../../plan/operation.ts';
import type { Run } from '../context.ts';
import type { Subject } from '../subject.ts';
import { answerSource, unknownAnswer, type Ask } from './answer-source.ts';
import type { Gatherer } from './gatherer.ts';

type Answers = Map<string, Answer>;

const WEIGHTY: Operation['kind'][] = ['comment', 'edit-comment', 'title', 'close', 'lock'];

/** The two passes: which questions the fast model gets, and which of its answers the pro model is asked again. */
export function create(run: Run): Gatherer {
  const ask = answerSource(run);
  return {
    async gather(subject) {
      const { signals } = subject;
      // One request as a rule. Another follows only if its answers make a further question matter.
      for (let asked = 0; ; asked = signals.answers.size) {
        const { waitsOn } = subject.decide();
        const names = [...run.config.questions.keys()].filter(
          (name) => waitsOn.has(name) || signals.answers.has(name),
        );
        if (names.length === asked) return;
        signals.answers = await reviewed(await ask(subject, 'fast', names), subject, ask, run);
        subject.entry.answers = Object.fromEntries(signals.answers);
        if (names.length === run.config.questions.size) return;
      }
    },
  };
}

async function reviewed(
  fast: Answers,
  subject: Subject,
  ask: Ask,
  { config: { model } }: Run,
): Promise<Answers> {
  const answers = new Map(fast);
  const confident = (): Answers =>
    new Map(
      [...answers].map(([name, answer]) => {
        const doubt = `too little confidence (${answer.confidence}) in "${answer.value}": ${answer.reason}`;
        return [
          name,
          answer.value === null || answer.confidence >= model.confidence
            ? answer
            : { ...unknownAnswer(doubt, answer.model), confidence: answer.confidence },
        ];
      }),
    );
  // An answer that the fast model gave, however badly, can be reviewed. An outage cannot.
  const unreviewed = new Set([...fast].filter(([, answer]) => answer.model !== null).map(([name]) => name));
  // The pro model's answers can make others decisive, so this goes on until all that decide have been reviewed.
  while (model.review !== 'never' && unreviewed.size > 0) {
    const names =
      model.review === 'always' ? [...unreviewed] : toReview(answers, confident(), unreviewed, subject);
    if (names.length === 0) break;
    for (const [name, answer] of await ask(subject, 'pro', names)) answers.set(name, answer);
    for (const name of names) unreviewed.delete(name);
  }
  return confident();
}

function toReview(given: Answers, confident: Answers, unreviewed: Set<string>, subject: Subject): string[] {
  const decide = (answers: Answers) => subject.decide({ answers });
  const weight = (operations: Operation[]) =>
    JSON.stringify(
      operations
        .filter(({ kind }) => WEIGHTY.includes(kind))
        .map(({ because, ...change }) =>
          'body' in change ? change.body.replace(/<!-- triage:v1 \{"did".*/, '') : change,
        ),
    );
  const decision = decide(confident);
  const doubtful = [...unreviewed].filter((name) =>
    confident.get(name)?.value === null
      ? decision.waitsOn.has(name)
      : subject.setting.config.questions.get(name)?.leadsToComment,
  );

  // Takes away every answer that the comment, title and close can do without. They rest on what is left.
  const needed = new Map([
    ...confident,
    ...doubtful.flatMap((name) => [...given].filter(([known]) => known === name)),
  ]);
  const planned = weight((doubtful.length > 0 ? decide(needed) : decision).operations);
  if (planned === weight([])) return doubtful;
  for (const name of unreviewed) {
    const without = new Map([...needed].filter(([other]) => other !== name));
    if (weight(decide(without).operations) === planned) needed.delete(name);
  }
  return [...unreviewed].filter(
    (name) => doubtful.includes(name) || (needed.get(name)?.value ?? null) !== null,
  );
}
