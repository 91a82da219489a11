import type { Config } from '../config/config.ts';
import { MODEL_DEFAULTS } from '../config/defaults.ts';
import { InputError } from '../files/fault.ts';

const THIS_MACHINE = ['localhost', '127.0.0.1', '[::1]'];

/** Naming a repository to triage is no reason to trust its config with where a key goes. */
export function refuseForeignAddress({ model, source, origins }: Config): void {
  const { baseUrl } = model.openai;
  const host = URL.canParse(baseUrl) ? new URL(baseUrl).hostname : baseUrl;
  if ([...THIS_MACHINE, new URL(MODEL_DEFAULTS.openai.baseUrl).hostname].includes(host)) return;
  throw new InputError({
    ...origins.of(source.model?.openai ?? {}, 'base-url'),
    message: `This config comes from the repository that is triaged, and would send your OpenAI key to ${host}. If you trust it, run in a checkout of it. Otherwise run without that key.`,
  });
}
