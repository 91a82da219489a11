import type { Question } from '../model/question.ts';
import type { CompileContext } from './compile-context.ts';
import type { ConfigSource } from './schema.ts';

const RESERVED = /^(and|or|not|in|if|then|else|mod|true|false|__proto__)$/i;

export function compileQuestions({ questions = {} }: ConfigSource, context: CompileContext): void {
  for (const [name, written] of Object.entries(questions)) {
    const { fault } = context.at(questions, name);
    if (RESERVED.test(name) || !/^[\p{L}_][\p{L}\p{N}_-]{0,63}$/u.test(name)) {
      fault(
        `"${name}" cannot name a question. Use up to 64 letters, digits, _ and -, and no word of the expression language.`,
      );
      continue;
    }
    const { ask = '', choices, range } = typeof written === 'string' ? { ask: written } : written;
    if (!ask) fault(`The question "${name}" needs "ask".`);
    if (choices && range) fault(`The question "${name}" has both "choices" and "range". Keep one.`);
    let question: Question = { name, ask, kind: 'yes-no' };
    if (choices) {
      const described = new Map(
        Array.isArray(choices) ? choices.map((value) => [value, '']) : Object.entries(choices),
      );
      if (described.size < 2) fault(`The question "${name}" needs at least two choices.`);
      question = { name, ask, kind: 'choice', choices: described };
    } else if (range) {
      const [min = 0, max = 0] = range;
      if (min >= max) fault(`The range of "${name}" must rise, as [1, 10] does.`);
      question = { name, ask, kind: 'range', min, max };
    }
    context.questions.set(name, question);
  }
}
