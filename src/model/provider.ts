import type { ModelRequest } from './model.ts';

export type Prompt = Pick<ModelRequest<unknown>, 'system' | 'user' | 'images' | 'schema'>;

export interface Reply {
  text: string;
  /** The model that really answered, where the service says. */
  version?: string;
}

/** One service. It counts its own calls and tokens, does not retry, and throws a `ServiceFault` for a refusal. */
export interface Provider {
  generate(model: string, prompt: Prompt, signal: AbortSignal): Promise<Reply>;
}
