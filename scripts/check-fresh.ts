import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generatedFiles, withFreshBundle } from './generated-files.ts';

const textOf = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

const filesIn = (folder: string) =>
  (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : []).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );

const stale = withFreshBundle((bundle) => [
  ...[...generatedFiles(bundle)].filter(([path, text]) => textOf(path) !== text).map(([path]) => path),
  ...[...new Set([...filesIn(bundle), ...filesIn('dist')])]
    .filter((path) => textOf(join(bundle, path)) !== textOf(join('dist', path)))
    .map((path) => join('dist', path)),
]);

if (stale.length > 0) {
  const more = stale.length > 8 ? ` and ${stale.length - 8} more` : '';
  console.error(
    `Out of date: ${stale.slice(0, 8).join(', ')}${more}. Run "npm run generate && npm run bundle".`,
  );
  process.exitCode = 1;
}
