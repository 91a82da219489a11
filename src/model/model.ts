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
  readonly usage: ModelUsage;
}
