import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const folder = process.env.TRIAGE_DATA;

export const hasData = Boolean(folder);
export const dataPath = (...parts) => join(folder, ...parts);

export function readJsonLines(...parts) {
  const bytes = readFileSync(dataPath(...parts));
  const text = (parts.at(-1).endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** `describe` for tests that read the public evaluation data. Without it they are skipped, and say so. */
export function describeWithData(name, body) {
  if (hasData) return describe(name, body);
  process.stderr.write(`Skipped, as TRIAGE_DATA is not set: ${name}\n`);
  return test.skip(name, () => {});
}
