import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Tests run a bundle of today's source. `npm run fresh` shows that the committed one is the same. */
export default function buildBundle() {
  const folder = mkdtempSync(join(tmpdir(), 'triage-test-'));
  process.env.TRIAGE_TEST_FOLDER = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts', join(folder, 'dist')], {
    stdio: 'inherit',
  });
}
