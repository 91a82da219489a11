// CPU time to read real bodies, and snapshots of growing size.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { localTree } from '../src/files/local-tree.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { readForm } from '../src/forms/read-form.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { snapshotRecord } from '../src/snapshot/write-snapshot.ts';

function milliseconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

const data = process.env.TRIAGE_DATA;
if (data) {
  const items = readSnapshot(join(data, 'issues', 'quarkus.jsonl.gz'));
  const forms = await loadTemplates(localTree(join(data, 'quarkus')), console.warn);
  let matched = 0;
  const time = milliseconds(() => (matched = items.filter((item) => readForm(item, forms).template).length));
  console.log(`${items.length} Quarkus bodies, ${matched} from a form: ${time} ms`);

  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  for (const copies of [1, 10]) {
    const file = join(folder, `${copies}.jsonl`);
    for (let copy = 0; copy < copies; copy++) {
      const records = items.map((item) => snapshotRecord({ ...item, number: item.number + copy * 1e6 }));
      writeFileSync(file, records.map((record) => `${JSON.stringify(record)}\n`).join(''), { flag: 'a' });
    }
    const size = Math.round(statSync(file).size / 1e6);
    console.log(
      `Snapshot of ${items.length * copies} issues, ${size} MB: ${milliseconds(() => readSnapshot(file))} ms`,
    );
  }
  rmSync(folder, { recursive: true });
} else console.log('Skipped, as TRIAGE_DATA is not set.');
