import { InputError } from '../files/fault.ts';
import { sameName } from '../text/names.ts';
import { parseTime } from '../text/time.ts';
import type { GitHubAccess, ModelOptions, Shard } from './options.ts';

// What users type into inputs and flags. `name` is how they spelled the setting. A bad value is never a default.

const MAX_NAMED = 100_000;
const MAX_NUMBER = 2 ** 31 - 1;

function refuse(name: string, found: string, expected: string): never {
  throw new InputError(`${name} cannot be "${found}". Write ${expected}.`);
}

/** `12`, `#12`, `10-20` and addresses, with spaces, commas or new lines between. */
export function parseNumbers(name: string, text: string, repository: string | null): number[] {
  const numbers = new Set<number>();
  for (const word of text
    .replace(/(\d)[ \t]+[-–][ \t]+(?=#?\d)/g, '$1-')
    .split(/[\s,]+/)
    .filter(Boolean)) {
    const [, home, linked] =
      /^https?:\/\/[^/]+\/([^/]+\/[^/]+)\/(?:issues|pull)\/(\d+)(?:[/?#].*)?$/i.exec(word) ?? [];
    if (home && repository && !sameName(home, repository))
      throw new InputError(`${name} has ${word}, which is not in ${repository}. Run it for ${home} instead.`);
    const [, first = linked, last = first] = /^#?(\d+)(?:[-–]#?(\d+))?$/.exec(word) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from >= 1 && from <= to && to <= MAX_NUMBER))
      refuse(name, word, 'numbers such as 12, #12 or 10-20, or the addresses of items');
    if (numbers.size + to - from >= MAX_NAMED)
      throw new InputError(`${name} names over ${MAX_NAMED} items. Name none to sweep the backlog.`);
    for (let number = from; number <= to; number++) numbers.add(number);
  }
  if (numbers.size === 0) refuse(name, text, 'at least one number');
  return [...numbers];
}

export function parseFlag(name: string, text: string): boolean {
  return /^(true|false)$/i.test(text) ? sameName(text, 'true') : refuse(name, text, 'true or false');
}

/** Blank is no cap. */
export function parseCap(name: string, text: string): number {
  return text === ''
    ? Infinity
    : /^\d+$/.test(text)
      ? Number(text)
      : refuse(name, text, 'a whole number, or nothing for no cap');
}

export function parseShard(name: string, text: string): Shard {
  const [, index, of] = (/^(\d+) ?\/ ?(\d+)$/.exec(text) ?? []).map(Number);
  return index && of && index <= of
    ? { index, of }
    : refuse(name, text, 'a part and the number of parts, from 1/4 to 4/4');
}

export function parseRepository(name: string, text: string): string {
  const [, repository] = /^(?:https?:\/\/[^/]+\/)?([\w-][\w.-]*\/[\w.-]+?)(?:\.git)?\/?$/.exec(text) ?? [];
  return repository ?? refuse(name, text, 'owner/name');
}

export function parseTemperature(name: string, text: string): number {
  return /^\d*\.?\d+$/.test(text) && Number(text) <= 2
    ? Number(text)
    : refuse(name, text, 'a number from 0 to 2');
}

export function parseMoment(name: string, text: string): number {
  return parseTime(text) ?? refuse(name, text, 'a time such as 2026-12-21 or 2026-12-21T09:00:00Z');
}

export const parseModels = (_name: string, text: string) => text.split(/[\s,]+/).filter(Boolean);

type Environment = Readonly<Record<string, string | undefined>>;

export function gitHubAccess(token: string, environment: Environment): GitHubAccess {
  const apiUrl = (environment.GITHUB_API_URL || 'https://api.github.com').replace(/\/+$/, '');
  // Enterprise Server has REST under /api/v3 and GraphQL beside it.
  return {
    token,
    apiUrl,
    graphqlUrl: environment.GITHUB_GRAPHQL_URL || `${apiUrl.replace(/\/api\/v3$/, '/api')}/graphql`,
  };
}

export function modelKeys(environment: Environment): ModelOptions {
  return {
    geminiKey: environment.GEMINI_API_KEY || undefined,
    geminiBaseUrl: environment.GOOGLE_GEMINI_BASE_URL || undefined,
    openaiKey: environment.OPENAI_API_KEY || undefined,
  };
}
