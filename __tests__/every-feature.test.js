import { parse } from 'yaml';
import generated from '#config-validator';
import { folderWith, jsonLines, runCli } from './support/bundle.js';
import { describeWithData, readJsonLines } from './support/data.js';
import {
  EVERY_FEATURE,
  everyFeatureFiles,
  everyFeatureRecords,
  variedAnswers,
} from './support/every-feature.js';
import { startModelServer } from './support/model-server.js';

/** Names every item, so that closed ones are planned too. */
async function planAll(records) {
  const model = await startModelServer({ answers: variedAnswers, keepRequests: false });
  const cwd = folderWith({ items: jsonLines(records) });
  const numbers = records.map(({ number }) => number);
  const flags = [
    '--root',
    EVERY_FEATURE,
    '--snapshot',
    'items',
    '--now',
    '2026-12-21',
    '--max-triages',
    '',
    '--json',
  ];
  const { status, json } = await runCli(['run', ...numbers, ...flags], { cwd, servers: [model] });
  await model.close();
  const undone = json.items.filter((item) => !['planned', 'skipped'].includes(item.status));
  expect([status, json.items.length, undone]).toEqual([0, records.length, []]);
  return json.items;
}

test('the example has every key of a config, and passes its own checks', async () => {
  const keys = ['triage.yml', 'triage/labels.yml'].flatMap((name) =>
    Object.keys(parse(everyFeatureFiles[`.github/${name}`])),
  );
  expect(keys.sort()).toEqual(Object.keys(generated.schema.properties).sort());
  expect(await runCli(['validate', '--root', EVERY_FEATURE])).toMatchObject({ status: 0, stderr: '' });
});

test('its features work together on its own items', async () => {
  const done = (await planAll(everyFeatureRecords)).map(({ operations }) =>
    operations.map(({ kind, label }) => label ?? kind),
  );
  const expected = [
    ['area/db/sqlite', 'area/db', 'os/windows', 'release/3.10', 'priority/high', 'team/storage', 'title'],
    ['comment'],
    ['area/plugins', 'arch/arm64', 'priority/low', 'triage/needs-information', 'crash', 'team/editor'],
    ['area/cafe', 'triage/needs-triage'],
    ['crash', 'needs-area'],
    ['area/search', 'comment', 'close'],
    ['size/S', 'area/editor', 'dependencies', 'documentation', 'chart/1.10.0', 'request-review'],
  ];
  expect(done).toEqual(expected.map((some) => expect.arrayContaining(some)));
});

describeWithData('real issues under every feature', () => {
  test('the longest and some others of each small tracker plan, open or closed', async () => {
    const sets = ['bitcoin-gui', 'nlbse24-react', 'nlbse24-tensorflow', 'raku-doc', 'seamonkey'];
    const sample = sets.flatMap((set) => {
      const records = readJsonLines('issues', `${set}.jsonl.gz`).sort(
        (a, b) => b.body.length - a.body.length,
      );
      return records.filter((_, rank) => rank % Math.ceil(records.length / 4) === 0);
    });
    const items = await planAll(sample.map((record, index) => ({ ...record, number: index + 1 })));
    expect(items.filter(({ operations }) => operations.length > 0).length).toBeGreaterThan(5);
  });
});
