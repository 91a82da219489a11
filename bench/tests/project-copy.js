import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** A copy of the project whose source may be tampered with. It goes when the process ends. */
export const copy = mkdtempSync(join(tmpdir(), 'triage-copy-'));
process.on('exit', () => rmSync(copy, { recursive: true, force: true }));
cpSync(project, copy, {
  recursive: true,
  filter: (path) => !['node_modules', '.git'].includes(basename(path)),
});
symlinkSync(join(project, 'node_modules'), join(copy, 'node_modules'));

/** Gives jest's results as data. */
export function runJest(...args) {
  const { stdout, stderr } = spawnSync('npm', ['run', '--silent', 'jest', '--', ...args, '--json'], {
    cwd: copy,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (!stdout) throw new Error(`jest did not run:\n${stderr}`);
  return JSON.parse(stdout);
}
