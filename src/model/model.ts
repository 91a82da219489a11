export type Tier = 'fast' | 'pro';

export interface Image {
  mimeType: string;
  /** Base64. */
  data: string;
}

export interface ModelSettings {
  geminiKey: string | undefined;
  geminiBaseUrl: string | undefined;
  openaiKey: string | undefined;
  /** Later entries are fallbacks. */
  fast: string[];
  pro: string[];
  openai: { model: string; baseUrl: string };
  temperature: number | undefined;
  concurrency: number;
  timing?: Partial<Timing>;
}

/** All in milliseconds. */
export interface Timing {
  /** For one call to a fast Gemini model, or for embeddings. */
  timeout: number;
  /** For one call to a pro model or an OpenAI-compatible one, which may be a slow local model. */
  longTimeout: number;
  /** The first pause before trying again. Each later one is twice as long. */
  backoff: number;
  /** The most that one request pauses in all. Past it, deferring the item is cheaper. */
  longestWait: number;
}

export interface ModelRequest<Value> {
  tier: Tier;
  /** The item that this is about, and what for (`questions`, `policy`…): they name the artifacts. */
  item: number;
  purpose: string;
  system: string;
  user: string;
  images?: Image[];
  /** JSON Schema of the reply. Every property required, so that strict providers take it. */
  schema: Record<string, unknown>;
  /** Checks the reply locally, as no provider's schema is binding. Undefined means malformed. */
  read(reply: unknown): Value | undefined;
  /** The same request as the Decisions API takes it. Without it, `gemini-decision-*` models are passed over. */
  decision?: Decision<Value>;
}

export interface Decision<Value> {
  input: string;
  /** The instructions of each yes/no question, by name. */
  questions: Record<string, string>;
  /** `reply` holds the probability of "yes" for each name. Undefined means malformed. */
  read(reply: unknown): Value | undefined;
}

export interface ModelFailure {
  ok: false;
  why: string;
  /** True if trying later can help: an outage, a quota, a cap. */
  retry: boolean;
}

export type ModelOutcome<Value> = { ok: true; value: Value; model: string } | ModelFailure;

export interface ModelUsage {
  calls: number;
  inputTokens: number;
  outputTokens: number;
}

/** Never throws for what a service does: a failure is an outcome. */
export interface Model {
  ask<Value>(request: ModelRequest<Value>): Promise<ModelOutcome<Value>>;
  /** One vector of 768 numbers for each text, in order. */
  embed(model: string, texts: string[]): Promise<ModelOutcome<number[][]>>;
  /** True if the tier's first model answers only yes/no questions. */
  decides(tier: Tier): boolean;
  readonly usage: ModelUsage;
}
