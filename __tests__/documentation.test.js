// Every config, workflow and link in the examples, the docs, the README and .github/.
import { Ajv } from 'ajv';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import YAML, { stringify } from 'yaml';
import { projectRoot, runCli } from './support/bundle.js';
import { setUp } from './support/planner.js';
import { actionFaults, workflowFaults } from './support/workflow-parser.js';

const parse = (text) => YAML.parse(text, { merge: true });
const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const filesIn = (folder, pattern) =>
  readdirSync(join(projectRoot, folder), { recursive: true })
    .map((path) => `${folder}/${path}`)
    .filter((path) => pattern.test(path));

const pages = ['README.md', ...filesIn('docs', /\.md$/)];
const manifest = parse(read('action.yml'));
const fitsSchema = new Ajv({ strict: false }).compile(JSON.parse(read('schemas/triage.schema.json')));

const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^( *)```ya?ml\n([^]*?)^\1```/gm)].map(({ index, 2: text }) => [
    `${page}:${read(page).slice(0, index).split('\n').length}`,
    text,
  ]),
);
const files = [...filesIn('examples', /\.yml$/), ...filesIn('.github', /\.yml$/)]
  .filter((path) => !/ISSUE_TEMPLATE|labeler\.yml/.test(path))
  .map((path) => [path, read(path)]);
const isSteps = (text) => Array.isArray(parse(text));
const isWorkflow = ([, text]) => isSteps(text) || 'jobs' in parse(text);

async function faultsOfWorkflow(text) {
  const whole = isSteps(text)
    ? stringify({ on: 'issues', jobs: { triage: { 'runs-on': 'ubuntu-latest', steps: parse(text) } } })
    : text;
  const ours = Object.values(parse(whole).jobs)
    .flatMap(({ steps }) => steps)
    .filter(({ uses }) => /^(OWNER\/triage@v1|\.\/)$/.test(uses));
  const inputs = ours.flatMap((step) => Object.keys(step.with ?? {}));
  const outputs = ours.flatMap(({ id }) =>
    [...whole.matchAll(new RegExp(`steps\\.${id}\\.outputs\\.([\\w-]+)`, 'g'))].map(([, name]) => name),
  );
  return [
    ...(await workflowFaults(whole)),
    ...inputs.filter((name) => !manifest.inputs[name]).map((name) => `no input ${name}`),
    ...outputs.filter((name) => !manifest.outputs[name]).map((name) => `no output ${name}`),
  ];
}

test("action.yml fits GitHub's schema", () => expect(actionFaults(read('action.yml'))).toEqual([]));

test.each([...files, ...blocks].filter(isWorkflow))('the workflow %s is valid', async (_, text) =>
  expect(await faultsOfWorkflow(text)).toEqual([]),
);

test.each([
  ['runs-on', 'runs-in', /runs-in/],
  ['gemini-api-key', 'gemini-key', /no input gemini-key/],
  ['secrets.GEMINI', 'secret.GEMINI', /secret/],
])('a workflow with %s misspelt is not', async (right, wrong, fault) => {
  const faults = await faultsOfWorkflow(read('examples/workflows/issues.yml').replace(right, wrong));
  expect(faults.join('\n')).toMatch(fault);
});

const named = {
  '.github/labeler.yml': 'docs: [docs/**]',
  '.github/AutoTriage.prompt': 'Label bugs.',
};
const isRoot = ([path]) => path.endsWith('.github/triage.yml');

test.each([...files, ...blocks].filter((entry) => !isWorkflow(entry) && !isRoot(entry)))(
  'the config %s loads, and fits the published schema',
  async (_, text) => {
    const source = parse(text);
    expect(fitsSchema(source) || fitsSchema.errors).toBe(true);
    // Another repository's file cannot be had here.
    const bases = [source.extends ?? []].flat().filter((base) => !/^[\w.-]+\/[\w.-]+:/.test(base));
    const prompt = source.policy?.prompt ? { [source.policy.prompt]: 'Label bugs.' } : {};
    const { warnings } = await setUp({ ...source, extends: bases }, { ...named, ...prompt });
    expect(warnings).toEqual([]);
  },
);

test.each(files.filter(isRoot))('%s passes validate --strict', async (path, text) => {
  expect(fitsSchema(parse(text)) || fitsSchema.errors).toBe(true);
  const root = join(projectRoot, dirname(dirname(path)));
  expect(await runCli(['validate', '--strict', '--root', root])).toMatchObject({ status: 0, stderr: '' });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(projectRoot, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
