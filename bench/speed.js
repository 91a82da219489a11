// The bundle as a whole process against the test servers, beside a bare script. Run: npm run bench [-- BUNDLE]
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { dataPath, hasData, readJsonLines } from '../__tests__/support/data.js';
import { startGitHub } from '../__tests__/support/github-server.js';
import { startModelServer } from '../__tests__/support/model-server.js';
import { medians, scratch, timeAction, timeCli, timeFloor } from './speed/process.js';

const ROUNDS = Number(process.env.ROUNDS ?? 9);
const LABELS = 138;
const CONFIG = `
questions:
  bug: Does this report something that is broken?
  regression: Does the reporter say that this worked in an earlier version?
  question: Is this a question about how to use the product?
rules:
  - { if: bug, add: kind/bug }
  - { if: regression, add: kind/regression }
  - { if: question, add: kind/question }
model: { review: never }
`;

if (!hasData) {
  console.log('Skipped, as TRIAGE_DATA is not set. See docs/benchmarks.md.');
  process.exit(0);
}

const quarkus = readJsonLines('issues', 'quarkus.jsonl.gz');
const labels = [...new Set(quarkus.flatMap((issue) => issue.labels))];
while (labels.length < LABELS) labels.push(`spare/${labels.length}`);
labels.sort((left, right) => right.startsWith('kind/') - left.startsWith('kind/')).splice(LABELS);
const forms = readdirSync(dataPath('quarkus/.github/ISSUE_TEMPLATE')).map((name) => {
  const path = `.github/ISSUE_TEMPLATE/${name}`;
  return [path, readFileSync(dataPath('quarkus', path), 'utf8')];
});
const files = { '.github/triage.yml': CONFIG, ...Object.fromEntries(forms) };
const [largestLabeler] = readdirSync(dataPath('labeler'))
  .map((name) => dataPath('labeler', name))
  .sort((left, right) => statSync(right).size - statSync(left).size);

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const newIssues = (count) =>
  range(count).map((number) => {
    const { title, body, created_at } = quarkus.at(-1 - ((number - 1) % quarkus.length));
    return { number, title, body, created_at, user: 'reporter' };
  });
const changedFiles = (count) =>
  range(count).map((index) => `modules/programs/${index < count ? `tool-${index}` : 'neovim'}.nix`);

async function withServers(setting, latency, work) {
  const github = await startGitHub({ files, labels, latency: latency ? 100 : 0, ...setting });
  const model = await startModelServer({
    answers: { bug: true },
    latency: latency ? 300 : 0,
    keepRequests: false,
  });
  await work({ github, model });
  await Promise.all([github.close(), model.close()]);
}

function report(work, run, floor) {
  const cells = [
    `${Math.round(run.ms)} ms`,
    floor && `floor ${Math.round(floor.ms)} ms, ${(run.ms / floor.ms).toFixed(2)}×`,
    `${run.requests} GitHub requests`,
    `${run.calls} model calls (${Math.round(run.bytes / 1000)} kB)`,
    run.megabytes && `${Math.round(run.megabytes)} MB`,
  ];
  console.log(`${work.padEnd(38)}${cells.filter(Boolean).join('; ')}`);
}

/** A run that planned nothing would be quick for the wrong reason. */
async function changing(count, running) {
  const run = await running;
  if (!run.text.replaceAll(',', '').includes(`: ${count} `))
    throw new Error(`Expected ${count} changed:\n${run.text.slice(-500)}`);
  return run;
}

const WORK = {
  issue: () =>
    withServers({ issues: newIssues(2 * ROUNDS + 2) }, true, async (servers) => {
      const opened = (number) => ({ event: 'issues', payload: { action: 'opened', issue: { number } } });
      const runs = await medians(
        ROUNDS,
        (round) => changing(1, timeAction({ ...servers, ...opened(2 * round + 1) })),
        (round) => timeFloor([2 * round + 2], { ...servers, write: true }),
      );
      report('one opened issue', ...runs);
    }),

  named: () =>
    withServers({ issues: newIssues(40) }, true, async (servers) => {
      const inputs = { 'issue-numbers': '1-40', enabled: 'false' };
      const sweep = (more) => changing(40, timeAction({ ...servers, inputs: { ...inputs, ...more } }));
      const [run, floor, again] = await medians(
        ROUNDS,
        () => sweep(),
        () => timeFloor(range(40), servers),
        () => sweep({ 'db-path': join(scratch, 'db.json') }),
      );
      report('dry sweep of 40 named issues', run, floor);
      report('the same again, with db-path', again);
    }),

  async backlog() {
    for (const count of [1000, 10_000])
      await withServers({ issues: newIssues(count) }, false, async (servers) =>
        report(
          `dry sweep of ${count.toLocaleString('en')}, no latency`,
          await changing(count, timeAction({ ...servers, inputs: { enabled: 'false' }, weigh: true })),
        ),
      );
  },

  pull: () =>
    withServers({ files: { '.github/labeler.yml': LABELER } }, true, async ({ github }) => {
      const open = () => github.as('reporter').openPull({ title: 'Update', files: changedFiles(100) });
      const payload = () => ({ action: 'opened', pull_request: { number: open(), base: { ref: 'main' } } });
      const runs = await medians(
        ROUNDS,
        () => changing(1, timeAction({ github, event: 'pull_request_target', payload: payload() })),
        () => timeFloor([open()], { github, write: true }),
      );
      report('one pull request of 100 files', ...runs);
    }),

  async large() {
    const pull = { number: 1, title: 'Update', pull_request: {}, files: changedFiles(3000) };
    writeFileSync(join(scratch, 'pull.json'), JSON.stringify([pull]));
    const [run] = await medians(ROUNDS, () =>
      changing(1, timeCli('run', '--snapshot', 'pull.json', '--config', largestLabeler)),
    );
    report('3,000 files, largest labeler config', run);
  },
};

const LABELER = ['modules/**', 'docs/**', 'tests/**', '**/*.md', '.github/**']
  .map((glob, index) => `area/${index}:\n  - changed-files:\n      - any-glob-to-any-file: "${glob}"\n`)
  .join('');

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}. The median of ${ROUNDS} runs; backlogs once.`,
);
for (const name of process.env.ONLY?.split(',') ?? Object.keys(WORK)) await WORK[name]();
