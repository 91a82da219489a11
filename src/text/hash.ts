import { createHash } from 'node:crypto';

/** A short, stable digest of any JSON data. Stored formats hold these, so the recipe must not change. */
export function hashOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}
