import type { ModelSettings, ModelUsage } from './model.ts';
import type { Prompt, Provider, Reply } from './provider.ts';
import { asCount, asText, dig, parseReply } from './reply.ts';
import { faultOfResponse, ServiceFault } from './service-fault.ts';

/** Chat completions, as OpenAI and the servers that copy it offer them. */
export class OpenAi implements Provider {
  readonly #key: string;
  readonly #settings: ModelSettings;
  readonly #usage: ModelUsage;
  #takesSchema = true;

  constructor(key: string, settings: ModelSettings, usage: ModelUsage) {
    this.#key = key;
    this.#settings = settings;
    this.#usage = usage;
  }

  async generate(model: string, prompt: Prompt, signal: AbortSignal): Promise<Reply> {
    const withSchema = this.#takesSchema;
    const url = new URL(this.#settings.openai.baseUrl);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/chat/completions`;
    this.#usage.calls++;
    const response = await fetch(url, {
      method: 'POST',
      headers: { authorization: `Bearer ${this.#key}`, 'content-type': 'application/json' },
      body: JSON.stringify({
        model,
        temperature: this.#settings.temperature,
        ...conversation(prompt, withSchema),
      }),
      signal,
    });
    const body = await response.text();
    if (response.ok) return this.#read(parseReply(body));

    const fault = faultOfResponse(response.status, body, response.headers.get('retry-after'));
    if (!withSchema || fault.kind !== 'refused' || !/response_format|json_schema/i.test(body)) throw fault;
    this.#takesSchema = false;
    return this.generate(model, prompt, signal);
  }

  #read(completion: unknown): Reply {
    this.#usage.inputTokens += asCount(dig(completion, 'usage', 'prompt_tokens'));
    this.#usage.outputTokens += asCount(dig(completion, 'usage', 'completion_tokens'));
    const choice = dig(completion, 'choices', 0);
    if (!choice) throw new ServiceFault('outage', 'the response is not a chat completion');
    const finish = asText(dig(choice, 'finish_reason'));
    if (dig(choice, 'message', 'refusal')) throw new ServiceFault('blocked', 'refusal');
    if (finish === 'content_filter') throw new ServiceFault('blocked', finish);
    if (finish === 'length') throw new ServiceFault('cut', finish);
    return { text: asText(dig(choice, 'message', 'content')), version: asText(dig(completion, 'model')) };
  }
}

function conversation({ system, user, images = [], schema }: Prompt, withSchema: boolean) {
  const pictures = images.map(({ mimeType, data }) => ({
    type: 'image_url',
    image_url: { url: `data:${mimeType};base64,${data}` },
  }));
  const format = withSchema
    ? ''
    : `\n\nReply with one JSON object of this schema:\n${JSON.stringify(schema)}`;
  return {
    messages: [
      { role: 'system', content: system + format },
      { role: 'user', content: pictures.length > 0 ? [{ type: 'text', text: user }, ...pictures] : user },
    ],
    response_format: withSchema
      ? { type: 'json_schema', json_schema: { name: 'triage', strict: true, schema } }
      : { type: 'json_object' },
  };
}
