// Tries the built command line against the live services. See docs/github.md.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { messageOf } from '../src/files/fault.ts';
import { Scratch } from './smoke/scratch.ts';
import { stepsOn } from './smoke/steps.ts';

const USAGE = `Usage: npm run smoke -- --scratch OWNER/NAME [--cli FILE]

It opens two issues in that repository, changes them and closes them, and leaves a label behind.
Name one that you made for this. Set GITHUB_TOKEN, and GEMINI_API_KEY to try the models too.`;

/** The repository is never taken from the environment or from git, so that it cannot be a real one by accident. */
function scratchOfArguments(): Scratch {
  const { scratch = '', cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url)) } = parseArgs({
    options: { scratch: { type: 'string' }, cli: { type: 'string' } },
  }).values;
  if (!/^[\w-]+\/\w[\w.-]*$/.test(scratch)) throw new Error('No scratch repository is named.');
  const token = process.env.GITHUB_TOKEN;
  if (!token) throw new Error('GITHUB_TOKEN is not set.');
  if (!existsSync(cli)) throw new Error(`There is no ${cli}. Run "npm run bundle".`);
  return new Scratch(scratch, token, resolve(cli));
}

async function main(): Promise<number> {
  let scratch: Scratch;
  try {
    scratch = scratchOfArguments();
  } catch (error) {
    console.error(`${messageOf(error)} Nothing was done.\n\n${USAGE}`);
    return 2;
  }
  const passes = (name: string, step: () => Promise<unknown>) =>
    step().then(
      () => (console.log(`ok       ${name}`), true),
      (error: unknown) => (console.log(`FAILED   ${name}\n${messageOf(error)}`), false),
    );
  let passed = true;
  for (const { name, needsKey, run } of stepsOn(scratch)) {
    if (!passed) console.log(`skipped  ${name}`);
    else if (needsKey && !process.env.GEMINI_API_KEY) console.log(`skipped  ${name} (no GEMINI_API_KEY)`);
    else passed = await passes(name, run);
  }
  return (await passes('close the issues that were opened', () => scratch.cleanUp())) && passed ? 0 : 1;
}

process.exitCode = await main();
