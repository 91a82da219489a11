// What earlier versions stored must open whole. Never edit a folder of fixtures/stored: when a format changes, add one
// with STORE_AS=NAME npm run jest -- stored-formats
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, projectRoot, runCli } from './support/bundle.js';
import { startGitHub } from './support/github-server.js';
import { madeUpRecords } from './support/made-up-history.js';
import { startModelServer } from './support/model-server.js';

const STORED = join(projectRoot, '__tests__/fixtures/stored');
const NOW = '2026-12-21T12:00:00Z';

const FILES = {
  '.github/ISSUE_TEMPLATE/bug.md': '---\nname: Bug\nabout: A bug\n---\n### Steps\n\n### Version\n',
  '.github/AutoTriage.prompt': 'Thank the reporter.',
  '.github/triage.yml': `
    labels: { bug: { color: d73a4a } }
    questions: { bug: Is something broken? }
    learn: { labels: "area/*" }
    duplicates: { label: duplicate, embeddings: gemini-embedding-001, close-after: 3d }
    checks: { template: required, label: needs-info, close-after: 7d, if: number == 62 }
    policy: { allow: { comment: true }, if: number == 62 }
    owners: { teams: { db: { labels: area/db, members: ann } } }
    rules:
      - { name: bug, if: bug, add: bug, comment: A bug. }
      - { if: number == 62, comment: Known by its wording. }
      - { if: number == 64, title: "[spam] {{ title }}", type: Bug, assign: ann, close: true, lock: true }
  `,
};
const REPORT = {
  title: 'Postgres migration drops the schema',
  body: 'Every index is gone after the upgrade.',
};
const ISSUES = [
  ...madeUpRecords(60),
  ...[REPORT, { title: 'Zebra quilt' }, REPORT, { title: 'Buy pills' }].map((record, index) => ({
    number: 61 + index,
    user: 'reporter',
    created_at: `2026-12-0${index + 1}T00:00:00Z`,
    ...record,
  })),
];

/** Under a person's token, so that markers and the db also record the writes. */
async function inWorld(folder, work) {
  const github = await startGitHub({
    issues: ISSUES,
    files: FILES,
    types: ['Bug'],
    viewer: 'keeper',
    now: NOW,
  });
  const model = await startModelServer({
    answers: { bug: true, issue_61: 'same' },
    reply: ({ schema }) =>
      schema?.properties.summary
        ? { summary: 'A report.', reason: 'Polite.', comment: 'Thanks.' }
        : undefined,
  });
  const cwd = folderWith();
  if (folder) cpSync(folder, cwd, { recursive: true });
  const triage = async (...args) => {
    const result = await runCli([...args, '--json'], { cwd, servers: [github, model] });
    expect([result.status, result.stderr]).toEqual([0, expect.not.stringMatching(/warning|error/)]);
    return result;
  };
  const sweep = (...args) => triage('run', '--repo', 'o/r', '--now', NOW, ...args);
  await work({ github, model, cwd, triage, sweep }).finally(() =>
    Promise.all([github.close(), model.close()]),
  );
}

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const operationsOf = ({ items }) => items.flatMap(({ operations }) => operations);

if (process.env.STORE_AS)
  test("today's formats are stored", () =>
    inWorld(undefined, async ({ github, cwd, triage, sweep }) => {
      const folder = join(STORED, process.env.STORE_AS);
      mkdirSync(folder);
      writeFileSync(join(cwd, 'plan.json'), (await sweep('--db-path', 'db.json')).stdout);
      cpSync(join(cwd, 'plan.json'), join(folder, 'plan.json'));
      await triage('apply', 'plan.json', '--apply', '--db-path', 'db.json');
      await sweep('--db-path', 'db.json', '--apply');
      cpSync(join(cwd, 'plan.json'), join(folder, 'applied-plan.json'));
      cpSync(join(cwd, 'db.json'), join(folder, 'db.json'));
      await runCli(['snapshot', '--repo', 'o/r', '--output', join(folder, 'snapshot.jsonl')], {
        servers: [github],
      });
    }));

describe.each(readdirSync(STORED))('what %s stored', (name) => {
  const folder = join(STORED, name);

  test('the db spares every model call and the training', () =>
    inWorld(folder, async ({ model, sweep }) => {
      const { json, stderr } = await sweep(61, 62, 63, '--db-path', 'db.json');
      expect([model.requests, stderr]).toEqual([[], expect.not.stringMatching(/train|sample/)]);
      expect(json.items[2]).toMatchObject({
        answers: { bug: { value: true } },
        similar: expect.arrayContaining([{ number: 61, score: expect.any(Number) }]),
      });
      expect(operationsOf(json)).toContainEqual(expect.objectContaining({ label: 'area/db' }));
    }));

  test('the plan is applied whole, its markers keep every comment from coming again, and undo takes it back', () =>
    inWorld(folder, async ({ github, triage, sweep }) => {
      const states = () =>
        github
          .issues()
          .map(({ title, labels, state, comments, assignees, locked, type }) => [
            title,
            labels,
            state,
            comments,
            assignees,
            locked,
            type,
          ]);
      const before = states();
      const planned = operationsOf(readJson(folder, 'plan.json'));
      const keys = planned.flatMap(({ body }) => body?.match(/(?<="key":")[a-z]+/g) ?? []);
      expect(new Set(keys)).toEqual(new Set(['rule', 'wording', 'checks', 'duplicates', 'policy', 'owners']));

      const { json } = await triage('apply', 'plan.json', '--apply');
      expect(operationsOf(json).filter(({ applied }) => applied)).toHaveLength(planned.length);
      expect(operationsOf((await sweep()).json)).toEqual([]);

      // Items are written side by side, so comments' ids differ from run to run.
      const applied = readJson(folder, 'applied-plan.json');
      operationsOf(applied).forEach((operation, index) => (operation.id &&= operationsOf(json)[index].id));
      await triage(
        'undo',
        join(folderWith({ 'plan.json': JSON.stringify(applied) }), 'plan.json'),
        '--apply',
      );
      expect(states()).toEqual(before);
    }));

  test('the snapshot keeps its timelines and markers', async () => {
    const cwd = folderWith({
      ...FILES,
      '.github/triage.yml': `${FILES['.github/triage.yml']}  identity: keeper`,
    });
    const { json } = await runCli(
      ['run', '--snapshot', join(folder, 'snapshot.jsonl'), '--now', '2027-01-21', '--json'],
      { cwd },
    );
    expect(operationsOf(json).filter(({ kind }) => kind === 'close')).toMatchObject([
      { reason: 'not-planned' },
      { reason: 'duplicate', original: 61 },
    ]);
  });
});
