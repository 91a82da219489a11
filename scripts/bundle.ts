import { build } from 'esbuild';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deferUndici } from './defer-undici.ts';
import { licenceNotices } from './licence-notices.ts';
import { shareYaml } from './share-yaml.ts';
import { writeValidators } from './validators.ts';

const outdir = process.argv[2] ?? 'dist';

writeValidators();
rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['src/action.ts', 'src/cli.ts'],
  outdir,
  bundle: true,
  // Code that a run does not need stays in chunks that it never reads.
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // Paths go into the chunks' hashes, which must not depend on where node_modules really is.
  preserveSymlinks: true,
  minify: true,
  lineLimit: 500,
  metafile: true,
  loader: { '.yml': 'text' },
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
  plugins: [deferUndici, shareYaml],
});
chmodSync(join(outdir, 'cli.js'), 0o755);
writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n');
writeFileSync(join(outdir, 'licenses.txt'), licenceNotices(metafile));
