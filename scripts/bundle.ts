import { build, type Plugin } from 'esbuild';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configValidatorSource } from './config-validator.ts';
import { deferUndici } from './defer-undici.ts';
import { shareYaml } from './share-yaml.ts';

const outdir = process.argv[2] ?? 'dist';
const validator = configValidatorSource();

const generatedValidator: Plugin = {
  name: 'config-validator',
  setup(bundler) {
    bundler.onResolve({ filter: /^#config-validator$/ }, () => ({
      path: 'config-validator',
      namespace: 'generated',
    }));
    bundler.onLoad({ filter: /./, namespace: 'generated' }, () => ({ contents: validator, resolveDir: '.' }));
  },
};

// Tests and benchmarks that import the source find the validator here, by package.json's "imports".
mkdirSync('.build', { recursive: true });
writeFileSync('.build/config-validator.cjs', validator);

rmSync(outdir, { recursive: true, force: true });
await build({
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
  loader: { '.yml': 'text' },
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
  plugins: [generatedValidator, deferUndici, shareYaml],
});
writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n');
