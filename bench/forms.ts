// CPU time to read real bodies, bodies of the worst shapes, and snapshots of growing size.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { localTree } from '../src/files/local-tree.ts';
import { parseFormTemplate } from '../src/forms/form-template.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { parseMarkdownTemplate } from '../src/forms/markdown-template.ts';
import { readForm } from '../src/forms/read-form.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { snapshotRecord } from '../src/snapshot/write-snapshot.ts';

function milliseconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return Math.round((user + system) / 1000);
}

const options = Array.from({ length: 50 }, (_, index) => `option, ${index}`);
const body = [
  { type: 'textarea', attributes: { label: 'A', render: 'sh' } },
  { type: 'dropdown', attributes: { label: 'B', multiple: true, options } },
  { type: 'checkboxes', attributes: { label: 'C', options } },
];
const templates = [
  parseFormTemplate({ path: 'form.yml', text: JSON.stringify({ body }) }),
  parseMarkdownTemplate({ path: 'page.md', text: '## D\nSample\n## E\n- [ ] one' }, 'issues'),
];
const units = [' ', '\n', '#', '### A\n', '### Z\n\n', '`', '```\n', '```a\n', '<!--', '<!--\n', '`<!---->`'];
units.push(
  '- [x] a\n',
  'option, ',
  ',',
  '**',
  '**a:**\n',
  'a\n---\n\n',
  '\r',
  '\u0301\u0316',
  '_',
  '\u2028',
  '\t',
);
const starts = [
  '',
  '### ',
  '### B\n\nx\n\n### A\n\n',
  '### A\n\n### B\n\nx',
  '### A\n\n### C\n\n',
  '## E\n## D\n',
];
for (const size of [65_536, 655_360]) {
  const times = starts.flatMap((start) =>
    units.map((unit) => {
      const item = (end: string) => ({
        title: '',
        body: start + unit.repeat(size / unit.length) + end,
        pull: null,
      });
      const time = Math.min(...['x', 'y'].map((end) => milliseconds(() => readForm(item(end), templates))));
      return { time, shape: JSON.stringify(start + unit) };
    }),
  );
  const [worst] = times.sort((left, right) => right.time - left.time);
  console.log(`Slowest of ${times.length} shapes at ${size} characters: ${worst?.time} ms, ${worst?.shape}`);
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
} else console.log('Skipped the real bodies, as TRIAGE_DATA is not set.');
