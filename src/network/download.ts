export interface DownloadRules {
  maxBytes: number;
  seconds: number;
  /** Asked before the first request and again at every redirect. Null refuses the address. */
  headersFor(address: URL): Record<string, string> | null;
}

/** `why` never holds an address, which may be a secret. */
export type Download = { ok: true; bytes: Buffer } | { ok: false; why: string };

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Fetches a file from outside GitHub's API. It never throws. */
export async function download(start: string, rules: DownloadRules): Promise<Download> {
  const signal = AbortSignal.timeout(rules.seconds * 1000);
  try {
    let address = new URL(start);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const headers = rules.headersFor(address);
      if (!headers) return { ok: false, why: 'it leads to an address that is not allowed' };
      const response = await fetch(address, { headers, signal, redirect: 'manual' });
      if (response.ok) return await readBody(response, rules.maxBytes);
      await response.body?.cancel();
      const location = response.headers.get('location');
      if (location === null || !REDIRECTS.includes(response.status))
        return { ok: false, why: `the server answered ${response.status}` };
      address = new URL(location, address);
    }
    return { ok: false, why: `it redirects over ${MAX_REDIRECTS} times` };
  } catch {
    return { ok: false, why: signal.aborted ? `it took over ${rules.seconds} s` : 'it could not be reached' };
  }
}

/** Counts as it reads: the stated length may be missing, false, or that of the compressed body. */
async function readBody(response: Response, maxBytes: number): Promise<Download> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes) return { ok: false, why: `it is over ${maxBytes / 2 ** 20} MiB` };
    chunks.push(chunk);
  }
  return { ok: true, bytes: Buffer.concat(chunks) };
}
