import { asList, asText, dig, parseReply } from './reply.ts';

interface Handling {
  says: string;
  /** Whether a later run can do better. */
  later: boolean;
  /** What is not asked again: this model for this request, this model for the run, or its whole provider. */
  drops: 'nothing' | 'attempt' | 'model' | 'provider';
  /** A limit on use, which is what the other provider is there for. */
  limit?: true;
}

export const HANDLING = {
  outage: { says: 'is unavailable', later: true, drops: 'nothing' },
  timeout: { says: 'did not answer in time', later: true, drops: 'attempt' },
  'rate-limit': { says: 'is rate-limited', later: true, drops: 'nothing', limit: true },
  'daily-quota': { says: 'has spent its quota for the day', later: true, drops: 'model', limit: true },
  'no-quota': { says: 'has no quota on this key', later: false, drops: 'model', limit: true },
  'no-credit': { says: 'has no credit left', later: true, drops: 'provider', limit: true },
  'bad-key': { says: 'refused the API key', later: false, drops: 'provider' },
  'no-model': { says: 'does not exist, or this key may not use it', later: false, drops: 'model' },
  refused: { says: 'refused the request', later: false, drops: 'attempt' },
  blocked: { says: 'blocked the text', later: false, drops: 'attempt' },
  cut: { says: 'cut its reply short', later: false, drops: 'attempt' },
  malformed: { says: 'gave a reply that does not fit the schema', later: false, drops: 'nothing' },
} satisfies Record<string, Handling>;

export type FaultKind = keyof typeof HANDLING;

/** Something that a model's service did, in terms that are the same for every provider. */
export class ServiceFault extends Error {
  override name = 'ServiceFault';
  readonly kind: FaultKind;
  readonly handling: Handling;
  /** How long the service asked to be left alone, in milliseconds. */
  readonly wait: number | undefined;

  constructor(kind: FaultKind, detail = '', wait?: number) {
    super(detail);
    this.kind = kind;
    this.handling = HANDLING[kind];
    this.wait = wait;
  }
}

/** Reads a refusal by Gemini or by an OpenAI-compatible service: both send `{ error: { message, … } }`. */
export function faultOfResponse(status: number, body: string, retryAfter?: string | null): ServiceFault {
  const parsed = parseReply(body);
  const error = dig(parsed, 'error') ?? dig(parsed, 0, 'error');
  const message = asText(dig(error, 'message')) || asText(error);
  const kind = kindOf(status, error, message);
  const wait = kind === 'rate-limit' ? waitOf(error, message, retryAfter) : undefined;
  return new ServiceFault(kind, `HTTP ${status}${message && `: ${message}`}`, wait);
}

function kindOf(status: number, error: unknown, message: string): FaultKind {
  const details = asList(dig(error, 'details'));
  const codes = [dig(error, 'code'), dig(error, 'type'), dig(error, 'status')];
  if (status === 402 || codes.includes('insufficient_quota')) return 'no-credit';
  if (status === 429) {
    if (/\blimit: 0(?![.\d])/.test(message)) return 'no-quota';
    // A daily quota can come with a per-minute one and a short delay, which would not help.
    const quotas = details.flatMap((detail) => asList(dig(detail, 'violations')));
    const daily = quotas.some((quota) => /PerDay|Daily/i.test(asText(dig(quota, 'quotaId'))));
    return daily || (quotas.length === 0 && /\bper day\b/i.test(message)) ? 'daily-quota' : 'rate-limit';
  }
  if (status >= 500 || status === 408 || status === 499) return 'outage';
  // A key that is leaked, restricted or of a project without the API gets a 403, as a forbidden model does.
  const invalidKey =
    details.some((detail) => /^(API_KEY_|SERVICE_DISABLED)/.test(asText(dig(detail, 'reason')))) ||
    /API key was reported as leaked/i.test(message);
  const unmet = codes.some((code) => asText(code).toUpperCase() === 'FAILED_PRECONDITION');
  if (status === 401 || invalidKey || unmet) return 'bad-key';
  if (status === 403 || status === 404) return 'no-model';
  return codes.includes('content_filter') ? 'blocked' : 'refused';
}

function waitOf(error: unknown, message: string, retryAfter?: string | null): number | undefined {
  const delays = asList(dig(error, 'details')).map((detail) => asText(dig(detail, 'retryDelay')));
  const seconds = Number.parseFloat(delays.find(Boolean) ?? retryAfter ?? '');
  if (seconds >= 0) return seconds * 1000;
  const [, amount, unit] = /(?:retry|try again) in (\d+(?:\.\d+)?)(ms|s)\b/i.exec(message) ?? [];
  return amount === undefined ? undefined : Number(amount) * (unit === 'ms' ? 1 : 1000);
}
