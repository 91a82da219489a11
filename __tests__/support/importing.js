// Repositories as maps of path → text: what `triage import` makes of them, and what the result plans.
import { readFileSync } from 'node:fs';
import { parse, stringify } from 'yaml';
import { loadConfig } from '../../src/config/load.ts';
import { decodeText } from '../../src/files/decode.ts';
import { formatFault } from '../../src/files/fault.ts';
import { loadTemplates } from '../../src/forms/load-templates.ts';
import { importConfig } from '../../src/import/import-config.ts';
import { itemFromRecord } from '../../src/snapshot/item-from-record.ts';
import { dataPath } from './data.js';
import { memoryTree, Story } from './planner.js';

export const CONFIG = '.github/triage.yml';

export const dataText = (...parts) => decodeText(readFileSync(dataPath(...parts)));

export function workflow(uses, inputs = {}, on = 'issues', name = 'old.yml') {
  const text = `on: ${on}\njobs:\n  a:\n    runs-on: x\n    steps:\n      - uses: ${uses}\n        with:\n`;
  return { [`.github/workflows/${name}`]: text + stringify(inputs).replace(/^(?=.)/gm, ' '.repeat(10)) };
}

/** `fields` gives each id the options of a dropdown, or null for a text area. */
export function form(name, fields, header = {}) {
  const body = Object.entries(fields).map(([id, options]) => ({
    type: options ? 'dropdown' : 'textarea',
    id,
    attributes: { label: id, ...(options && { options }) },
  }));
  return { [`.github/ISSUE_TEMPLATE/${name}`]: stringify({ name, description: name, ...header, body }) };
}

/** Snapshot records. */
export const issue = (title, body = '', more = {}) => ({
  number: 1,
  title,
  body,
  user: { login: 'anna' },
  ...more,
});
export const pull = (files, more = {}) =>
  issue('A change', '', { pull_request: {}, files, head: { ref: 'topic' }, base: { ref: 'main' }, ...more });

/** `given` are files as on the command line. Gives { text, config, companions, tools, notes, failures }. */
export async function imported(files, { given = {}, owner } = {}) {
  const tree = memoryTree(files);
  const { text, tools, failures } = await importConfig({
    files: tree,
    given: Object.entries(given).map(([path, content]) => ({ path, text: content })),
    existing: await tree.read(CONFIG),
    owner,
  });
  const lines = (faults) => faults.map(formatFault).join('\n');
  return {
    text,
    config: parse(text),
    companions: Object.fromEntries(
      tools.flatMap(({ companion }) => (companion ? [[companion.path, companion.text]] : [])),
    ),
    tools: tools.map(({ name }) => name),
    notes: lines(tools.flatMap(({ notes }) => notes)),
    failures: lines(failures),
  };
}

export async function planned(files, records, answers = {}) {
  const [tree, warn] = [memoryTree(files), () => {}];
  const setup = { config: await loadConfig({ tree, warn }), templates: await loadTemplates(tree, warn) };
  return records.map((record) => Object.assign(new Story(setup, itemFromRecord(record)), { answers }).plan());
}

/** For each record, the labels that are added, sorted. */
export async function labelsGiven(files, records, answers) {
  return (await planned(files, records, answers)).map(({ operations }) =>
    operations.flatMap(({ kind, label }) => (kind === 'add-label' ? label : [])).toSorted(),
  );
}

export async function labelsAfterImport(files, records, options) {
  return labelsGiven({ ...files, [CONFIG]: (await imported(files, options)).text }, records);
}
