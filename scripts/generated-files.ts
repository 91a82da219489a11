import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jsonSchema } from '../src/config/schema.ts';
import { planSchema } from '../src/plan-file/schema.ts';
import { actionReference } from './reference/action.ts';
import { cliReference } from './reference/cli.ts';
import { configReference } from './reference/config.ts';
import { demoPicture } from './reference/picture.ts';

/** The schemas, the reference pages and the README's picture, by path. */
export function generatedFiles(bundle: string): Map<string, string> {
  const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;
  return new Map([
    ['schemas/triage.schema.json', json(jsonSchema)],
    ['schemas/plan.schema.json', json(planSchema)],
    ['docs/reference/config.md', configReference()],
    ['docs/reference/action.md', actionReference()],
    ['docs/reference/cli.md', cliReference(bundle)],
    ['docs/demo.svg', demoPicture(bundle)],
  ]);
}

/** Bundles today's source into a folder that lasts as long as `use`. */
export function withFreshBundle<Result>(use: (bundle: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'triage-bundle-'));
  try {
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts', folder], { stdio: 'inherit' });
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
