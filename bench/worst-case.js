// CPU time of each parser on the worst text that GitHub takes, and of each kind of input at ten times its usual size.
// Run: npx tsx --max-old-space-size=512 bench/worst-case.js [REGEX], which picks rows by name.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { calendar, event } from '../__tests__/support/calendar.js';
import { everyFeatureFiles, everyFeatureRecords } from '../__tests__/support/every-feature.js';
import { issue, OPENED, pullRequest, setUp, Story } from '../__tests__/support/planner.js';
import { parsePattern } from '../src/conditions/pattern.ts';
import { decodeText, normalizeText } from '../src/files/decode.ts';
import { InputError } from '../src/files/fault.ts';
import { parseYaml } from '../src/files/yaml-file.ts';
import { parseMarkdownTemplate } from '../src/forms/markdown-template.ts';
import { readForm } from '../src/forms/read-form.ts';
import { ClueReader } from '../src/history/learning/clues.ts';
import { createProfiler } from '../src/history/similarity/profile.ts';
import { parseLooseYaml } from '../src/import/labeler/loose-yaml.ts';
import { readComment } from '../src/item/markers.ts';
import { attachmentHosts, attachmentLinks } from '../src/model/screenshots.ts';
import { condense, delimit } from '../src/model/untrusted.ts';
import { availabilityIn } from '../src/owners/calendar.ts';
import { codeOwnersMatcher, parseCodeOwners } from '../src/owners/codeowners.ts';
import { commandIn } from '../src/owners/command.ts';
import { stackFrames } from '../src/owners/stack-trace.ts';
import { readPlan } from '../src/plan-file/read-plan.ts';
import { parseNumbers } from '../src/run/parse-options.ts';
import { readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { inertMarkdown, inertTitle } from '../src/text/inert.ts';

const LONGEST_BODY = 65_536;
const wanted = ([name]) => new RegExp(process.argv[2] ?? '', 'i').test(name);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A refusal counts as an answer. Any other error ends the benchmark. */
async function milliseconds(work) {
  const before = process.cpuUsage();
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const bestOfTwo = async (work) => Math.min(await milliseconds(work), await milliseconds(work));

// Presets are text imports, which only the bundler resolves.
const { '.github/triage.yml': config, ...files } = everyFeatureFiles;
const setup = await setUp(config.replace('- preset:size', ''), files);
const form = everyFeatureRecords[0].body;
const into = (answer, text) => form.replace(answer, () => text);

const UNITS = [
  ...[' ', '\t', '\n', '\r', '\n ', '\u00a0', '\u2028', '\u200b', '\u0301\u0316', 'é', '崩', '😀'],
  ...[
    'a',
    'A',
    'aA',
    '1',
    'a ',
    'a.',
    'a/',
    'a-',
    'a:',
    'a: ',
    '1.',
    '1 ',
    '1-',
    '0x',
    'c++',
    'crashy ',
    'Linux, ',
  ],
  ...'#`~*_-=<>[](){}"\'\\/@&!|:,.',
  ...[
    '### Platform\n',
    '### Z\n\n',
    '**a:**\n',
    'a\n---\n\n',
    '- ',
    '- [x] a\n',
    '> ',
    '```\n',
    '```a\n',
    '` ``',
  ],
  ...['<!--', '<!--\n', '`<!---->`', '<pre>', '< ', '<!-- triage:v1 {"key":"a"} -->\n', '{{', '{{1}}', '{{"'],
  ...['http://', '//github.com/a', 'https://a ', '/triage\n', 'Caused by:\n', 'at a.b(A.java:1)\n', 'Error'],
  ...['a/', ' (', '/gems/a-', 'a@v1/', '.js:1', 'a.b.'].map(
    (unit) => `at ${unit.repeat(480 / unit.length)}.js:1\n`,
  ),
];
const shaped = (unit, length) => `${unit.repeat(length / unit.length)}x`;

const DECODING = 'Decoding a file';
const PARSERS = {
  [DECODING]: (text) => decodeText(Buffer.concat([Buffer.from(text), Buffer.of(0xe9)])),
  YAML: (text) => parseYaml({ path: 'a.yml', text: `a: ${text}` }),
  'A labeler file': (text) => parseLooseYaml({ path: 'a.yml', text }),
  'A Markdown template': (text) => parseMarkdownTemplate({ path: 'a.md', text: `## ${text}` }, 'issues'),
  CODEOWNERS: (text) => parseCodeOwners(`a ${text}`),
  'Placeholders and expressions': (text) => setUp({ rules: { comment: text, add: text, if: text } }),
  'Item numbers': (text) => parseNumbers('input', text, 'o/r'),
  'A body against forms': (text) =>
    ['Notes that', 'Windows', '- [x] It'].map((at) =>
      readForm({ title: '', body: into(at, text) }, setup.templates),
    ),
  'Plain-text patterns': (text) =>
    ['a', 'a a b', 'crash', '崩溃'].map((words) => parsePattern(words).test(text)),
  Markers: (text) => readComment(`<!-- triage:v1 ${text} -->`),
  Commands: commandIn,
  'Stack traces': stackFrames,
  'Text for a model': (text) => delimit(condense(text, ['#'], Infinity)),
  'Text for a comment': (text) => [inertMarkdown(text), inertTitle(text, text)],
  'Screenshot links': (text) => attachmentLinks(text, attachmentHosts('https://github.com')),
  'Terms for duplicates': (text) => createProfiler()({ number: 1, title: '', text }, () => 0),
  'Clues for learning': (text) => new ClueReader().cluesOf({ title: '', text }),
  'A plan with every feature': (text) => new Story(setup, issue({ body: into('Notes that', text) })).plan(),
};

let calls = 0;
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
console.log(`| Slowest of ${UNITS.length} shapes | ${LONGEST_BODY} characters | Ten times that | Shape |`);
for (const [name, parse] of Object.entries(PARSERS).filter(wanted)) {
  const work = (unit, length) => {
    // All text is decoded or normalised on its way in, so no other parser sees it raw.
    const text = name === DECODING ? shaped(unit, length) : normalizeText(shaped(unit, length));
    // Some results are remembered by their text.
    return () => parse(text + ++calls);
  };
  const tried = [];
  for (const unit of UNITS) tried.push({ unit, time: await milliseconds(work(unit, LONGEST_BODY)) });
  const rows = [];
  for (const { unit } of tried.sort((left, right) => right.time - left.time).slice(0, 3)) {
    const time = await bestOfTwo(work(unit, LONGEST_BODY));
    // What already takes a second is plainly not linear, and would take minutes.
    rows.push({
      unit,
      time,
      tenfold: time > 1000 ? Infinity : await milliseconds(work(unit, 10 * LONGEST_BODY)),
    });
  }
  const [{ unit, time, tenfold }] = rows.sort((left, right) => right.tenfold - left.tenfold);
  console.log(
    `| ${name} | ${Math.ceil(time)} ms | ${Math.ceil(tenfold)} ms | ${JSON.stringify(unit.slice(0, 20))} |`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'triage-worst-'));
function saved(text) {
  writeFileSync(join(folder, 'file'), text);
  return join(folder, 'file');
}
const named = (count, value) => Object.fromEntries(times(count, (n) => [`name ${n}`, value(n)]));
const rules = (count) =>
  times(count, (n) => ({ name: `r${n}`, if: { title: [`word${n}`], files: `d${n}/**` }, add: `l${n}` }));
const planned = (source, item, more) => async () => new Story(await setUp(source, more), item).plan();
const happening = (n) =>
  [
    { kind: 'labeled', label: `l${n % 50}` },
    { kind: 'commented', id: n, body: 'Me too.' },
    { kind: 'unlabeled', label: `l${n % 50}` },
  ][n % 3];

/** Each has a large usual count, and makes the work for a count. */
const JOBS = {
  'Rules, loaded and planned': [300, (count) => planned({ rules: rules(count) }, pullRequest())],
  'Rules that override an extended file': [
    300,
    (count) =>
      planned({ extends: 'a.yml', rules: rules(count) }, issue(), {
        'a.yml': JSON.stringify({ version: 1, rules: rules(count) }),
      }),
  ],
  'Labels, each implying another': [
    300,
    (count) => {
      const labels = named(count, (n) => ({ color: 'ffffff', implies: `name ${n >> 1}` }));
      return planned({ extends: 'a.yml', labels }, issue(), {
        'a.yml': JSON.stringify({ version: 1, labels }),
      });
    },
  ],
  'Faults in a config': [
    300,
    (count) => planned({ rules: times(count, (n) => ({ [`key${n}`]: 1, if: `no${n}` })) }),
  ],
  'Options of a form field': [
    300,
    (count) => {
      const options = Object.keys(named(count, String));
      const text = JSON.stringify({
        body: [{ type: 'dropdown', id: 'a', attributes: { label: 'A', multiple: true, options } }],
      });
      const item = issue({ body: `### A\n\n${options.slice(0, 5).join(', ')}` });
      return planned({ fields: { a: 'a/{{ value }}' } }, item, { '.github/ISSUE_TEMPLATE/a.yml': text });
    },
  ],
  'Events in a timeline': [
    1000,
    (count) => {
      const timeline = times(count, (n) => ({ ...happening(n), actor: 'reporter', at: OPENED + n }));
      return () => new Story(setup, issue({ body: form, timeline })).plan();
    },
  ],
  'Changed files, against 300 rules': [
    300,
    (count) =>
      planned(
        { rules: rules(300).map((rule) => ({ ...rule, if: { files: rule.if.files } })) },
        pullRequest({ files: times(count, (n) => `src/d${n % 9}/${n}.ts`) }),
      ),
  ],
  'Lines of CODEOWNERS': [
    1000,
    (count) => () =>
      codeOwnersMatcher(parseCodeOwners(times(count, (n) => `/d${n}/*.ts @o/t`).join('\n')))('a/b.ts'),
  ],
  'Events in a calendar': [
    2000,
    (count) => {
      const feed = Buffer.from(
        calendar(...times(count, (n) => event(`UID:${n}`, 'DTSTART;VALUE=DATE:20200101'))),
      );
      return () => availabilityIn(feed, { now: OPENED, minAbsence: 1 });
    },
  ],
  'Records of a snapshot': [
    5000,
    (count) => {
      const file = saved(
        times(count, (n) => JSON.stringify({ ...everyFeatureRecords[n % 7], number: n + 1 })).join('\n'),
      );
      return () => readSnapshot(file);
    },
  ],
  'Items of a plan': [
    1000,
    (count) => {
      const operations = times(5, (n) => ({ kind: 'add-label', label: `l${n}`, because: 'A rule.' }));
      const items = times(count, (n) => ({ number: n + 1, status: 'planned', fingerprint: '', operations }));
      const file = saved(JSON.stringify({ version: 1, repository: 'o/r', items }));
      return () => readPlan(file);
    },
  ],
};

console.log('\n| Input | Count | Time | At ten times the count |');
for (const [name, [count, workFor]] of Object.entries(JOBS).filter(wanted)) {
  const [time, tenfold] = [await bestOfTwo(workFor(count)), await bestOfTwo(workFor(10 * count))];
  console.log(`| ${name} | ${count} | ${Math.ceil(time)} ms | ${Math.ceil(tenfold)} ms |`);
}
rmSync(folder, { recursive: true });
