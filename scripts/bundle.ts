import { build } from 'esbuild';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deferUndici } from './defer-undici.ts';
import { shareYaml } from './share-yaml.ts';

const outdir = process.argv[2] ?? 'dist';
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
await build({
  entryPoints: ['src/action.ts', 'src/cli.ts'].filter((entry) => existsSync(entry)),
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  plugins: [deferUndici, shareYaml],
});
writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }\n');
