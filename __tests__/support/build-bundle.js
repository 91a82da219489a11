import { execFileSync } from 'node:child_process';

/** Tests run a bundle of today's source. `npm run fresh` shows that the committed one is the same. */
export default function buildBundle() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts', '.build/dist'], {
    stdio: 'inherit',
  });
}
