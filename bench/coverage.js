// Coverage of src/ by all tests, those that start the bundle too. Run: npm run bench:coverage
import coverage from 'istanbul-lib-coverage';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copy, runJest } from './tests/project-copy.js';

const counts = join(copy, 'counts');
mkdirSync(counts);

const map = coverage.createCoverageMap();
const instrumenter = createInstrumenter({ esModules: true, compact: false, parserPlugins: ['typescript'] });
for (const file of readdirSync(join(copy, 'src'), { recursive: true })) {
  // Schemas are data that only the build loads.
  if (!file.endsWith('.ts') || /(\.d|schema(-parts)?)\.ts$/.test(file)) continue;
  const path = join(copy, 'src', file);
  writeFileSync(path, instrumenter.instrumentSync(readFileSync(path, 'utf8'), file));
  map.addFileCoverage(instrumenter.lastFileCoverage());
}

const saving = (hook) => `
import { writeFileSync as saveCounts } from 'node:fs';
${hook}() => saveCounts(${JSON.stringify(counts)} + '/' + Math.random(), JSON.stringify(
  Object.values(globalThis.__coverage__ ?? {}).map(({ path, s, f, b }) => ({ path, s, f, b })))));`;
for (const entry of ['action.ts', 'cli.ts'])
  appendFileSync(join(copy, 'src', entry), saving("process.on('exit', "));
writeFileSync(join(copy, 'save-counts.js'), saving('afterAll('));

const results = runJest('--setupFilesAfterEnv', './save-counts.js', '--testTimeout', '300000');
for (const file of readdirSync(counts))
  for (const seen of JSON.parse(readFileSync(join(counts, file), 'utf8') || '[]')) {
    const { s, f, b } = map.fileCoverageFor(seen.path);
    for (const id in s) s[id] += seen.s[id];
    for (const id in f) f[id] += seen.f[id];
    for (const id in b) b[id] = b[id].map((count, arm) => count + seen.b[id][arm]);
  }

const missed = (file) => map.fileCoverageFor(file).toSummary().branches;
const gap = (file) => missed(file).total - missed(file).covered;
for (const file of map
  .files()
  .sort((left, right) => gap(right) - gap(left))
  .slice(0, Number(process.env.FILES ?? 10))) {
  const { b, branchMap } = map.fileCoverageFor(file);
  const lines = Object.keys(b).flatMap((id) => (b[id].includes(0) ? [branchMap[id].line] : []));
  console.log(`${file}: ${gap(file)} branches missed, at ${[...new Set(lines)].join(' ')}`);
}
const summary = map.getCoverageSummary();
for (const kind of ['branches', 'functions', 'lines'])
  console.log(`${kind}: ${summary[kind].pct}% (${summary[kind].covered} of ${summary[kind].total})`);
console.log(`${results.numPassedTests} tests passed, and ${results.numFailedTests} failed.`);
