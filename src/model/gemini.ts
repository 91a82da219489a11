import type { GoogleGenAI } from '@google/genai/web';
import { messageOf } from '../files/fault.ts';
import type { Decision, Image, ModelSettings, ModelUsage } from './model.ts';
import type { Prompt, Provider, Reply } from './provider.ts';
import { asCount, asList, asText, dig } from './reply.ts';
import { faultOfResponse, ServiceFault } from './service-fault.ts';

export const EMBEDDING_BATCH = 100;
const EMBEDDING_SIZE = 768;
/** About the 2,048 tokens that the smallest embedding model reads. */
const EMBEDDING_CHARACTERS = 8000;
/** Thinking is paid from this too, so it is far above what a reply needs. */
const MAX_OUTPUT_TOKENS = 16_384;
const BLOCKING_REASONS = /SAFETY|RECITATION|BLOCKLIST|PROHIBITED|SPII|ESCALATION|MODEL_ARMOR/;

/** The web entry is half the size of the default one, and does not look for credentials of its own. */
export const loadSdk = () => import('@google/genai/web');

export class Gemini implements Provider {
  readonly #key: string;
  readonly #settings: ModelSettings;
  readonly #usage: ModelUsage;
  #client: Promise<GoogleGenAI> | undefined;

  constructor(key: string, settings: ModelSettings, usage: ModelUsage) {
    this.#key = key;
    this.#settings = settings;
    this.#usage = usage;
  }

  load(): Promise<GoogleGenAI> {
    const baseUrl = this.#settings.geminiBaseUrl;
    return (this.#client ??= loadSdk().then(
      ({ GoogleGenAI }) =>
        new GoogleGenAI({
          apiKey: this.#key,
          // The `-latest` models exist only here.
          apiVersion: 'v1beta',
          // Given no `fetch`, the SDK reaches into Node's internals to lift time-outs that ours come before.
          httpOptions: { fetch, ...(baseUrl ? { baseUrl } : {}) },
        }),
    ));
  }

  async generate(model: string, prompt: Prompt, signal: AbortSignal): Promise<Reply> {
    const { temperature } = this.#settings;
    const images = (prompt.images ?? []).map((inlineData) => ({ inlineData }));
    const response = await this.#call((client) =>
      client.models.generateContent({
        model,
        contents: [{ role: 'user', parts: [{ text: prompt.user }, ...images] }],
        config: {
          systemInstruction: prompt.system,
          responseMimeType: 'application/json',
          responseJsonSchema: prompt.schema,
          maxOutputTokens: MAX_OUTPUT_TOKENS,
          ...(temperature === undefined ? {} : { temperature }),
          store: false,
          automaticContinuation: false,
          abortSignal: signal,
        },
      }),
    );
    const tokens = response.usageMetadata;
    this.#usage.inputTokens += asCount(tokens?.promptTokenCount);
    this.#usage.outputTokens += asCount(tokens?.candidatesTokenCount) + asCount(tokens?.thoughtsTokenCount);

    const blockReason = response.promptFeedback?.blockReason;
    if (blockReason) throw new ServiceFault('blocked', blockReason);
    const candidate = response.candidates?.[0];
    if (!candidate) throw new ServiceFault('malformed', 'no candidate');
    const finish: string = candidate.finishReason ?? 'no finish reason';
    if (finish !== 'STOP') throw new ServiceFault(BLOCKING_REASONS.test(finish) ? 'blocked' : 'cut', finish);
    // Not `response.text`, which writes its own warnings to the console.
    const parts = (candidate.content?.parts ?? []).filter((part) => !part.thought);
    return { text: parts.map((part) => asText(part.text)).join(''), version: response.modelVersion };
  }

  /** The reply is JSON with the probability of "yes" for each question. */
  async decide(
    model: string,
    decision: Decision<unknown>,
    images: Image[],
    signal: AbortSignal,
  ): Promise<Reply> {
    const pictures = images.map(({ mimeType, data }) => ({
      type: 'image' as const,
      mime_type: mimeType,
      data,
    }));
    const questions = Object.entries(decision.questions);
    const response = await this.#call((client) =>
      client.decisions.create(
        {
          model,
          input: pictures.length > 0 ? [{ type: 'text', text: decision.input }, ...pictures] : decision.input,
          questions: Object.fromEntries(
            questions.map(([name, instructions]) => [name, { type: 'noul' as const, instructions }]),
          ),
        },
        // Unlike the other calls, this one retries unless told not to.
        { maxRetries: 0, signal },
      ),
    );
    this.#usage.inputTokens += asCount(dig(response, 'usage', 'total_input_tokens'));
    this.#usage.outputTokens += asCount(dig(response, 'usage', 'total_output_tokens'));
    const blockReason = asText(dig(response, 'prompt_feedback', 'block_reason'));
    if (blockReason) throw new ServiceFault('blocked', blockReason);
    const probabilities = questions.map(([name]) => [name, dig(response, 'answers', name, 'noul')]);
    return { text: JSON.stringify(Object.fromEntries(probabilities)) };
  }

  async embed(model: string, texts: string[], signal: AbortSignal): Promise<number[][]> {
    const response = await this.#call((client) =>
      client.models.embedContent({
        model,
        // Plain strings would be merged into one vector by some models. An empty text is refused.
        contents: texts.map((text) => ({
          parts: [{ text: text.slice(0, EMBEDDING_CHARACTERS).trim() || '-' }],
        })),
        config: { outputDimensionality: EMBEDDING_SIZE, abortSignal: signal },
      }),
    );
    const vectors = asList(response.embeddings).map((embedding) => asList(dig(embedding, 'values')));
    if (vectors.length !== texts.length)
      throw new ServiceFault('malformed', `${vectors.length} vectors for ${texts.length} texts`);
    const size = vectors[0]?.length;
    if (!size || !vectors.every((vector) => vector.length === size && vector.every(Number.isFinite)))
      throw new ServiceFault('malformed', 'the vectors are empty, uneven or not numbers');
    // A proxy may ignore the size asked for. These vectors are made to be cut, and zeros change no cosine.
    return vectors.map((vector) =>
      Array.from({ length: EMBEDDING_SIZE }, (_, at) => Number(vector[at] ?? 0)),
    );
  }

  async #call<Response>(send: (client: GoogleGenAI) => Promise<Response>): Promise<Response> {
    const client = await this.load();
    this.#usage.calls++;
    try {
      return await send(client);
    } catch (error) {
      const status = dig(error, 'status');
      if (typeof status !== 'number' || status < 400) throw error;
      // The Decisions client keeps the response in `body`; the older one makes it the message.
      throw faultOfResponse(status, asText(dig(error, 'body')) || messageOf(error));
    }
  }
}
