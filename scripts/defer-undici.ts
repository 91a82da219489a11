import type { Plugin } from 'esbuild';

// The toolkit makes a ProxyAgent only to hand it to `fetch`, so it can stay a description until then.
const STAND_IN = `
export class ProxyAgent {
  constructor(options) { this.options = options; }
}
export async function fetch(url, { dispatcher, ...request } = {}) {
  if (!dispatcher) return globalThis.fetch(url, request);
  const { default: undici } = await import('undici');
  dispatcher.real ??= new undici.ProxyAgent(dispatcher.options);
  return undici.fetch(url, { ...request, dispatcher: dispatcher.real });
}`;

/** The Actions toolkit loads its own copy of Node's HTTP client at start. This loads it only behind a proxy. */
export const deferUndici: Plugin = {
  name: 'defer-undici',
  setup(build) {
    build.onResolve({ filter: /^undici$/ }, ({ importer }) =>
      /[\\/]@actions[\\/]/.test(importer) ? { path: 'undici', namespace: 'deferred' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'deferred' }, () => ({ contents: STAND_IN, resolveDir: '.' }));
  },
};
