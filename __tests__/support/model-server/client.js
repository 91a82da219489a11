import { connectModel } from '../../../src/model/connect.ts';

/** The real model layer, aimed at a test server, with what it logs and writes kept for the test to read. */
export function connectTo(server, { signal, timing, ...settings } = {}) {
  const [warnings, infos, artifacts] = [[], [], new Map()];
  const log = {
    info: (line) => infos.push(line),
    notice() {},
    warning: (line) => warnings.push(line),
    secret() {},
  };
  const model = connectModel(
    {
      geminiKey: server.geminiKey,
      geminiBaseUrl: server.url,
      fast: ['fast-1', 'fast-2'],
      pro: ['gemini-pro-latest'],
      openai: { model: 'local/model:8b', baseUrl: server.openaiUrl },
      concurrency: 8,
      timing: { backoff: 1, ...timing },
      ...settings,
    },
    { log, signal, artifact: (name, content) => artifacts.set(name, content) },
  );
  return { model, warnings, infos, artifacts };
}
