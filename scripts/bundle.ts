import { build, transform } from 'esbuild';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deferUndici } from './defer-undici.ts';
import { licenceNotices } from './licence-notices.ts';
import { shareYaml } from './share-yaml.ts';
import { trimToolkit } from './trim-toolkit.ts';
import { writeValidators } from './validators.ts';

const outdir = process.argv[2] ?? 'dist';
const runtime = { platform: 'node', target: 'node20' } as const;

writeValidators();
const { metafile, outputFiles } = await build({
  ...runtime,
  entryPoints: ['src/action.ts', 'src/cli.ts'],
  outdir,
  write: false,
  bundle: true,
  // Code that a run does not need stays in chunks that it never reads.
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  format: 'esm',
  mainFields: ['module', 'main'],
  // Paths go into the chunks' hashes, which must not depend on where node_modules really is.
  preserveSymlinks: true,
  minify: true,
  metafile: true,
  loader: { '.yml': 'text' },
  plugins: [deferUndici, shareYaml, trimToolkit],
});

rmSync(outdir, { recursive: true, force: true });
mkdirSync(join(outdir, 'chunks'), { recursive: true });
// esbuild splits only ES modules, but Node loads the same chunks much faster as CommonJS.
for (const { path, text } of outputFiles) {
  const { code } = await transform(text, {
    ...runtime,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    banner: '"use strict";',
    minify: true,
    lineLimit: 500,
  });
  writeFileSync(path, code);
}
chmodSync(join(outdir, 'cli.js'), 0o755);
writeFileSync(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(outdir, 'licenses.txt'), licenceNotices(metafile));
