import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath =
  process.env.CHROMIUM_PATH ||
  NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

/** `describe` for tests that need a browser. Without one they are skipped, and say so. */
export function describeWithChromium(name, body) {
  if (executablePath) return describe(name, body);
  process.stderr.write(`Skipped, as Chromium is neither on PATH nor in CHROMIUM_PATH: ${name}\n`);
  return test.skip(name, () => {});
}

/** A browser for local files: it resolves no host. */
export function launchChromium() {
  const { chromium } = createRequire(import.meta.url)('playwright-core');
  const args = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'];
  return chromium.launch({ executablePath, args });
}
