// What each service sends when all goes well.

const CONFIDENCE = 0.95;
const tokens = (text) => Math.ceil(text.length / 4);
const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** The dullest value that fits a schema. */
function blank(schema) {
  if (schema.enum) return schema.enum[0];
  if (schema.type === 'object')
    return Object.fromEntries(Object.entries(schema.properties).map(([name, child]) => [name, blank(child)]));
  return { boolean: false, string: '', array: [], null: null }[schema.type] ?? schema.minimum ?? 0;
}

function scriptedAnswers(request, { answers }) {
  return new Map(Object.entries((typeof answers === 'function' ? answers(request) : answers) ?? {}));
}

/** A property with a `value` is a question. Any other, such as a policy's `comment`, takes what is given as it is. */
function answerByName(request, script) {
  const given = scriptedAnswers(request, script);
  const entries = Object.entries(request.schema.properties).map(([name, schema]) => {
    const answer = given.get(name);
    if (!schema.properties?.value)
      return [name, answer ?? (name === 'confidence' ? CONFIDENCE : blank(schema))];
    const parts = isRecord(answer) ? answer : given.has(name) && { value: answer };
    return [name, { ...blank(schema), reason: 'It reads that way.', confidence: CONFIDENCE, ...parts }];
  });
  return Object.fromEntries(entries);
}

function decide(request, script) {
  const given = scriptedAnswers(request, script);
  const answers = request.questions.map((name) => {
    const answer = given.get(name);
    const { value, confidence = CONFIDENCE } = isRecord(answer) ? answer : { value: answer };
    const noul = value ? confidence : 1 - confidence;
    return [name, { type: 'noul', noul, confidence: Math.abs(2 * noul - 1) }];
  });
  return { answers: Object.fromEntries(answers), usage: { total_input_tokens: tokens(request.user) } };
}

function hashedWords(text, size) {
  const vector = new Array(size).fill(0);
  for (const word of text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['']) {
    let hash = 2166136261;
    for (const letter of word) hash = Math.imul(hash ^ letter.codePointAt(0), 16777619);
    vector[(hash >>> 0) % size]++;
  }
  return vector;
}

/** A reply of generateContent or chat completions that holds `text`. */
export function completion({ api, model, system, user }, text, finish) {
  const [input, output] = [tokens(system + user), tokens(text)];
  if (api === 'openai')
    return {
      object: 'chat.completion',
      model,
      choices: [
        {
          index: 0,
          message: { role: 'assistant', content: text, refusal: null },
          finish_reason: finish ?? 'stop',
        },
      ],
      usage: { prompt_tokens: input, completion_tokens: output, total_tokens: input + output },
    };
  return {
    candidates: [{ content: { role: 'model', parts: [{ text }] }, finishReason: finish ?? 'STOP' }],
    modelVersion: model.replace(/-latest$/, '-001'),
    usageMetadata: { promptTokenCount: input, candidatesTokenCount: output, totalTokenCount: input + output },
  };
}

export async function successBody(request, script) {
  if (request.api === 'decisions') return decide(request, script);
  if (request.api === 'embed')
    return {
      embeddings: request.texts.map((text) => ({
        values: (script.embed ?? hashedWords)(text, request.size),
      })),
    };
  const reply = (await script.reply?.(request)) ?? answerByName(request, script);
  return completion(request, typeof reply === 'string' ? reply : JSON.stringify(reply));
}
