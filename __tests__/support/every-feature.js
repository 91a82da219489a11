// The example that uses every feature, for tests and benchmarks.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const EVERY_FEATURE = fileURLToPath(new URL('../../examples/every-feature', import.meta.url));

/** Path → text. */
export const everyFeatureFiles = Object.fromEntries(
  readdirSync(EVERY_FEATURE, { recursive: true })
    .filter((path) => statSync(join(EVERY_FEATURE, path)).isFile())
    .map((path) => [path.replaceAll('\\', '/'), readFileSync(join(EVERY_FEATURE, path), 'utf8')]),
);

export const everyFeatureRecords = everyFeatureFiles['issues.jsonl']
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** For the model server: answers that differ from item to item, so that every rule gets its turn. */
export function variedAnswers({ user = '' }) {
  const turn = user.length;
  return {
    bug: { value: turn % 2 === 0, confidence: turn % 7 === 0 ? 0.5 : 0.95 },
    topic: ['none', 'none', 'none', 'usage', 'billing'][turn % 5],
    frustration: 1 + (turn % 10),
  };
}
