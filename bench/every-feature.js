// Plans every issue of every tracker, closed ones too, under examples/every-feature, and fails if any cannot be planned.
// Run: node bench/every-feature.js [no-key] [model]. The model is the test server, so its answers mean nothing.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { EVERY_FEATURE, variedAnswers } from '../__tests__/support/every-feature.js';
import { startModelServer } from '../__tests__/support/model-server.js';
import { benchmark, builtCommandLine, dataFile, readRecords } from './trackers.js';

async function planEverySet(env) {
  for (const file of readdirSync(dirname(dataFile('any')))) {
    const set = file.replace('.jsonl.gz', '');
    const numbers = readRecords(set).map(({ number }) => String(number));
    const flags = [
      '--root',
      EVERY_FEATURE,
      '--snapshot',
      dataFile(set),
      '--now',
      '2026-12-21',
      '--max-triages',
      '',
      '--json',
    ];
    const started = performance.now();
    // A run with a failed item exits with 1, which rejects.
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [builtCommandLine(), 'run', ...numbers, ...flags],
      { env, maxBuffer: 2 ** 29 },
    );
    const { items } = JSON.parse(stdout);
    const count = (status) => items.filter((item) => item.status === status).length;
    const operations = items.reduce((sum, item) => sum + item.operations.length, 0);
    const seconds = ((performance.now() - started) / 1000).toFixed(0);
    console.log(
      `${set}: ${numbers.length} issues, ${count('planned')} planned, ${count('skipped')} skipped, ${count('deferred')} deferred, ${count('failed')} failed; ${operations} operations in ${seconds} s`,
    );
    if (count('planned') + count('skipped') !== numbers.length) process.exitCode = 1;
  }
}

await benchmark({
  'no-key': () => planEverySet({}),
  async model() {
    const server = await startModelServer({ answers: variedAnswers, keepRequests: false });
    await planEverySet(server.env).finally(() => server.close());
    console.log(`${server.requests.length} requests to the test model`);
  },
});
