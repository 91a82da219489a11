import type { Log } from '../report/log.ts';
import { Dispatcher, type Route } from './dispatcher.ts';
import { EMBEDDING_BATCH, Gemini, loadSdk } from './gemini.ts';
import type { Model, ModelOutcome, ModelRequest, ModelSettings, ModelUsage, Tier, Timing } from './model.ts';
import { OpenAi } from './openai.ts';
import type { Reply } from './provider.ts';
import { parseReply } from './reply.ts';
import { ServiceFault } from './service-fault.ts';
import { type Transcript, Transcripts, type WriteArtifact } from './transcript.ts';

const TIMING: Timing = { timeout: 30_000, longTimeout: 120_000, backoff: 250, longestWait: 15_000 };
/** For what a list of nothing but decision models cannot answer. */
const GENERAL_MODELS = { fast: 'gemini-3.5-flash-lite', pro: 'gemini-pro-latest' };
/** Local servers take any word as a key, and hiding a word would garble replies. */
const SHORTEST_SECRET = 8;

export interface ModelSurroundings {
  log: Log;
  signal?: AbortSignal;
  artifact: WriteArtifact;
}

/** Null with no key. Nothing is loaded or sent until the model is first used. */
export function connectModel(settings: ModelSettings, surroundings: ModelSurroundings): Model | null {
  const geminiKey = settings.geminiKey?.trim();
  const openaiKey = settings.openaiKey?.trim();
  return geminiKey || openaiKey ? new Connection({ ...settings, geminiKey, openaiKey }, surroundings) : null;
}

/** Loads now what the first question would wait for. */
export async function preloadClient({ geminiKey }: { geminiKey?: string }): Promise<void> {
  await Promise.all([geminiKey && loadSdk(), import('./questions.ts')]);
}

const isDecisionModel = (model: string) => /^(models\/)?gemini-decision-/.test(model);

/** One request in the form that one model takes. */
interface Exchange<Value> {
  system: string | null;
  user: string;
  send(signal: AbortSignal): Promise<Reply>;
  read(reply: unknown): Value | undefined;
}

class Connection implements Model {
  readonly usage: ModelUsage = { calls: 0, inputTokens: 0, outputTokens: 0 };
  readonly #settings: ModelSettings;
  readonly #timing: Timing;
  readonly #log: Log;
  readonly #secrets: string[];
  readonly #gemini: Gemini | undefined;
  readonly #openai: OpenAi | undefined;
  readonly #dispatcher: Dispatcher;
  readonly #transcripts: Transcripts;
  readonly #versionsLogged = new Set<string>();

  constructor(settings: ModelSettings, { log, signal, artifact }: ModelSurroundings) {
    const { geminiKey, openaiKey, concurrency } = settings;
    this.#settings = settings;
    this.#timing = { ...TIMING, ...settings.timing };
    this.#log = log;
    this.#secrets = [geminiKey ?? '', openaiKey ?? ''].filter((key) => key.length >= SHORTEST_SECRET);
    for (const secret of this.#secrets) log.secret(secret);
    this.#gemini = geminiKey ? new Gemini(geminiKey, settings, this.usage) : undefined;
    this.#openai = openaiKey ? new OpenAi(openaiKey, settings, this.usage) : undefined;
    const redact = (text: string) => this.#redact(text);
    this.#dispatcher = new Dispatcher({ concurrency, timing: this.#timing, log, signal, redact });
    this.#transcripts = new Transcripts((name, content) => artifact(name, redact(content)));
  }

  decides(tier: Tier): boolean {
    return this.#gemini !== undefined && isDecisionModel(this.#settings[tier][0] ?? '');
  }

  ask<Value>(request: ModelRequest<Value>): Promise<ModelOutcome<Value>> {
    return this.#dispatcher.send(request.tier, [
      ...this.#geminiRoutes(request),
      ...this.#openaiRoutes(request),
    ]);
  }

  async embed(model: string, texts: string[]): Promise<ModelOutcome<number[][]>> {
    const gemini = this.#gemini;
    if (!gemini) return { ok: false, why: 'embeddings need a Gemini key', retry: false };
    const batches: Promise<ModelOutcome<number[][]>>[] = [];
    for (let start = 0; start < texts.length; start += EMBEDDING_BATCH) {
      const call = (signal: AbortSignal) =>
        gemini.embed(model, texts.slice(start, start + EMBEDDING_BATCH), signal);
      const route = { provider: 'gemini' as const, model, timeout: this.#timing.timeout, call };
      batches.push(this.#dispatcher.send('embedding', [route]));
    }
    const vectors: number[][] = [];
    for (const outcome of await Promise.all(batches)) {
      if (!outcome.ok) return outcome;
      vectors.push(...outcome.value);
    }
    return { ok: true, value: vectors, model };
  }

  #geminiRoutes<Value>(request: ModelRequest<Value>): Route<Value>[] {
    const gemini = this.#gemini;
    if (!gemini) return [];
    const { tier, decision, images = [] } = request;
    const usable = this.#settings[tier].filter((model) => decision || !isDecisionModel(model));
    return [...new Set(usable.length > 0 ? usable : [GENERAL_MODELS[tier]])].map((model) => ({
      provider: 'gemini',
      model,
      timeout: tier === 'fast' ? this.#timing.timeout : this.#timing.longTimeout,
      call: this.#recorded(
        request,
        model,
        decision && isDecisionModel(model)
          ? {
              system: null,
              user: [
                ...Object.entries(decision.questions).map((entry) => entry.join(': ')),
                '',
                decision.input,
              ].join('\n'),
              send: (signal) => gemini.decide(model, decision, images, signal),
              read: decision.read,
            }
          : { ...request, send: (signal) => gemini.generate(model, request, signal) },
      ),
    }));
  }

  #openaiRoutes<Value>(request: ModelRequest<Value>): Route<Value>[] {
    const openai = this.#openai;
    if (!openai) return [];
    const { model } = this.#settings.openai;
    const send = (signal: AbortSignal) => openai.generate(model, request, signal);
    const call = this.#recorded(request, model, { ...request, send });
    return [
      { provider: 'openai', model, reserve: Boolean(this.#gemini), timeout: this.#timing.longTimeout, call },
    ];
  }

  /** Makes the call, checks the reply, and leaves both in the artifacts. */
  #recorded<Value>(
    request: ModelRequest<Value>,
    model: string,
    exchange: Exchange<Value>,
  ): Route<Value>['call'] {
    let transcript: Transcript | undefined;
    return async (signal) => {
      transcript ??= this.#transcripts.open(request.item, request.purpose, model);
      transcript.input(exchange.system, exchange.user);
      const { text, version } = await exchange.send(signal);
      this.#logVersion(model, version);
      const reply = this.#redact(text);
      transcript.output(reply);
      const parsed = parseReply(reply);
      const value = parsed === undefined ? undefined : exchange.read(parsed);
      if (value === undefined) throw new ServiceFault('malformed');
      transcript.analysis(value);
      return value;
    };
  }

  /** An alias such as `gemini-pro-latest` moves without notice, which can explain changed answers. */
  #logVersion(model: string, version: string | undefined): void {
    if (!version || version === model || this.#versionsLogged.has(model)) return;
    this.#versionsLogged.add(model);
    this.#log.info(this.#redact(`${model} is answered by ${version}.`));
  }

  #redact(text: string): string {
    return this.#secrets.reduce((safe, secret) => safe.replaceAll(secret, '***'), text);
  }
}
