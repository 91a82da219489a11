/*
 * Gemini (generateContent, batchEmbedContents, decisions) and OpenAI chat completions, on loopback.
 * It needs nothing from jest, so benchmarks use it too.
 *
 *   const server = await startModelServer({ answers: { bug: true, category: { value: 'ui', confidence: 0.6 } } });
 *   server.env           GEMINI_API_KEY and GOOGLE_GEMINI_BASE_URL, for a run of the bundle
 *   server.url, server.openaiUrl, server.geminiKey, server.openaiKey
 *   server.requests      each { api, model, system, user, schema, questions, images, texts, body, bytes, fault }
 *   server.bytes, server.mostAtOnce
 *   await server.close() throws if any request broke a service's rules
 *
 * Options, which are also properties that a test may set later:
 *   answers   by question name: a value, or { value, confidence, reason, quote }; or request => such a map.
 *             A question that is left out gets false, its first choice or its minimum. Confidence is 0.95.
 *   reply     request => the whole reply, as an object or as raw text; undefined leaves it to `answers`
 *   embed     text => vector; by default a hash of the words, so that like texts are near
 *   latency   milliseconds, or request => milliseconds
 *   fault     request => the name of a fault (see model-server/faults.js), { name, retryDelay }, or undefined
 *   jsonObjectOnly   act as an OpenAI-compatible server that knows no `json_schema`
 *   keepRequests     false keeps only each request's api, model and size, for long benchmarks
 *
 *   server.failNext('unavailable', 'per-minute')    one fault for each of the next requests
 *   server.fault = seededFaults({ seed: 7, rate: 0.2 })
 *
 * `api` is generate, decisions, embed or openai; `questions` are the names asked.
 */
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { faultResponse } from './model-server/faults.js';
import { successBody } from './model-server/replies.js';
import { readRequest } from './model-server/requests.js';

export { FAULTS, seededFaults } from './model-server/faults.js';

export async function startModelServer(options = {}) {
  const queuedFaults = [];
  let atOnce = 0;

  const http = createServer((incoming, outgoing) => {
    server.mostAtOnce = Math.max(server.mostAtOnce, ++atOnce);
    respond(incoming)
      .catch((error) => {
        // A client that is killed in the middle of a request breaks no rule.
        if (incoming.complete) server.violations.push(`${incoming.method} ${incoming.url}: ${error.message}`);
        return { status: error.status ?? 400, body: { error: { code: 400, message: error.message } } };
      })
      .then(({ status = 200, headers, body, connection }) => {
        atOnce--;
        if (connection === 'drop') outgoing.destroy();
        if (connection) return;
        outgoing.writeHead(status, { 'content-type': 'application/json', ...headers });
        outgoing.end(typeof body === 'string' ? body : JSON.stringify(body));
      });
  });

  async function respond(incoming) {
    const bytes = Buffer.concat(await incoming.toArray());
    const request = readRequest(incoming, bytes);
    const { api, model } = request;
    server.requests.push(server.keepRequests ? request : { api, model, bytes: request.bytes });
    server.bytes += request.bytes;

    const fault = refusal(request) ?? queuedFaults.shift() ?? server.fault?.(request);
    request.fault = fault?.name ?? fault;
    const latency = typeof server.latency === 'function' ? server.latency(request) : server.latency;
    if (latency) await sleep(latency);
    return fault ? faultResponse(fault, request) : { body: await successBody(request, server) };
  }

  function refusal({ api, key, body }) {
    if (key !== (api === 'openai' ? server.openaiKey : server.geminiKey)) return 'bad-key';
    if (server.jsonObjectOnly && body.response_format?.type === 'json_schema') return 'no-json-schema';
  }

  await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${http.address().port}`;
  const server = {
    geminiKey: 'gemini-key-for-tests',
    openaiKey: 'openai-key-for-tests',
    keepRequests: true,
    ...options,
    url,
    openaiUrl: `${url}/openai/v1`,
    requests: [],
    violations: [],
    bytes: 0,
    mostAtOnce: 0,
    get env() {
      return { GEMINI_API_KEY: server.geminiKey, GOOGLE_GEMINI_BASE_URL: url };
    },
    failNext: (...faults) => void queuedFaults.push(...faults),
    async close() {
      const closed = new Promise((resolve) => http.close(resolve));
      http.closeAllConnections();
      await closed;
      if (server.violations.length > 0)
        throw new Error(`The model server got bad requests:\n${server.violations.join('\n')}`);
    },
  };
  return server;
}
