// CPU time to score real issues and the worst bodies against many areas.
import { join } from 'node:path';
import { keywordScorer } from '../src/features/areas/score-areas.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';

function milliseconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

const data = process.env.TRIAGE_DATA;
if (data) {
  const items = readSnapshot(join(data, 'issues', 'quarkus.jsonl.gz'));
  const names = [
    ...new Set(items.flatMap(({ labels }) => labels.filter((label) => label.startsWith('area/')))),
  ];
  const areas = names.map((name) => ({ keywords: [name.slice('area/'.length)], prefixes: [], suffixes: [] }));
  const score = keywordScorer(areas, {
    similarity: 0.125,
    bodyWeight: 0.025,
    ignore: [],
    prefixes: ['quarkus-', 'io.quarkus.'],
    suffixes: ['-deployment'],
  });
  const time = milliseconds(() => items.forEach(({ title, body }) => score(title, body)));
  console.log(`${items.length} Quarkus issues against ${areas.length} areas, six spellings each: ${time} ms`);
  const units = [
    'a ',
    'a-',
    'a',
    '字',
    'quarkus ',
    'kubernetez ',
    'quarkus hibernate ',
    '. ',
    'http://',
    'é',
  ];
  for (const size of [65_536, 655_360]) {
    const times = units.map((unit) => milliseconds(() => score('', unit.repeat(size / unit.length))));
    console.log(`Slowest of ${units.length} shapes at ${size} characters: ${Math.max(...times)} ms`);
  }
} else console.log('Skipped, as TRIAGE_DATA is not set.');
