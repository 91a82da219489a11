// Past each limit the command line must refuse, and say why, before a small heap or the time-out ends it.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { folderWith, jsonLines, runCli } from './support/bundle.js';
import { calendar, event } from './support/calendar.js';
import { everyFeatureFiles, everyFeatureRecords } from './support/every-feature.js';
import { PNG, startFileServer } from './support/file-server.js';
import { startGitHub } from './support/github-server.js';
import { startModelServer } from './support/model-server.js';

const MIB = 2 ** 20;
const CAP_SECONDS = 40;
const CAP_MIB = 256;
const CONFIG = '.github/triage.yml';
const RUN = ['run', '--snapshot', 'items', '--json', '--now', '2026-12-21'];
// The heap's cap does not count buffers, so the process also reports its peak.
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** A file given as a number is that many zero bytes, which take no room on disk. */
async function capped(files, args = RUN, options = {}) {
  const all = { [CONFIG]: '', items: jsonLines([{ number: 1, title: 'A' }]), ...files };
  const sizes = Object.entries(all).filter(([, content]) => typeof content === 'number');
  const cwd = folderWith({ ...all, ...Object.fromEntries(sizes.map(([path]) => [path, ''])) });
  for (const [path, size] of sizes) truncateSync(join(cwd, path), size);
  let timer;
  const result = await runCli(args, {
    cwd,
    nodeOptions: [`--max-old-space-size=${CAP_MIB}`, '--import', REPORT_PEAK],
    onStart: (child) => (timer = setTimeout(() => child.kill('SIGKILL'), CAP_SECONDS * 1000)),
    ...options,
  });
  clearTimeout(timer);
  expect(Number(/^peak (\d+)$/m.exec(result.stderr)?.[1]) / 1024).toBeLessThan(2 * CAP_MIB);
  return result;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** Gzip members may follow one another, so this takes no time to make. */
const bomb = (mebibytes, start = '') =>
  Buffer.concat([gzipSync(start), ...Array(mebibytes).fill(gzipSync(Buffer.alloc(MIB, ' ')))]);

test('configs past a limit are all refused', async () => {
  const aliases = (first) =>
    [`a0: &a0 ${first}`, ...times(40, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)].join('\n');
  const cases = {
    size: [2 ** 30, 'over the limit of 1 MiB'],
    brackets: ['['.repeat(MIB), 'nested over 64 deep'],
    dashes: ['- '.repeat(MIB / 2), 'nested over 64 deep'],
    tokens: [`[${'a,'.repeat(MIB / 2 - 1)}]`, 'over 300000 keys, values and signs'],
    values: [aliases('x'), 'expands to over 200000 values'],
    characters: [aliases('x'.repeat(100_000)), 'expands to over 4000000 characters'],
  };
  // In a folder of their own, each is a config of this tool and is parsed once.
  const path = (name) => `${name}/triage.yml`;
  const { status, stderr } = await capped({
    [CONFIG]: JSON.stringify({ extends: [...Object.keys(cases), 'deep0', 'wide'].map(path) }),
    ...Object.fromEntries(Object.entries(cases).map(([name, [content]]) => [path(name), content])),
    ...Object.fromEntries(times(12, (n) => [path(`deep${n}`), `extends: ${path(`deep${n + 1}`)}`])),
    [path('wide')]: JSON.stringify({ extends: times(40, (n) => path(`wide${n}`)) }),
    ...Object.fromEntries(times(40, (n) => [path(`wide${n}`), ''])),
  });
  expect(status).toBe(2);
  for (const [name, [, message]] of Object.entries(cases))
    expect(stderr).toMatch(new RegExp(`${path(name)}.*${message}`));
  for (const name of ['deep9', 'wide'])
    expect(stderr).toContain(`${path(name)}:1: "extends" may go 10 deep and take in 50 files`);
});

test('expressions, patterns and globs past a limit are refused', async () => {
  const cases = [
    [{ if: '1 + '.repeat(50_000) }, 'over 4000 characters'],
    [{ if: '('.repeat(3000) }, 'nested over 50 deep'],
    [{ if: `${'1+'.repeat(1990)}1 > 1` }, 'over 1000 parts'],
    [{ if: `${'true == ('.repeat(40)}true${') == true'.repeat(40)}` }, 'over 1000 parts'],
    [{ if: { body: `/${'a'.repeat(100_000)}/` } }, 'over 10000 characters'],
    [{ if: { files: '?'.repeat(100_000) } }, 'over 4000 characters'],
    [{ comment: '{{1}}'.repeat(50_000) }, 'over 200 placeholders'],
    [{ add: '{'.repeat(200_000) }, 'no closing }}'],
  ];
  const rules = cases.map(([rule]) => `\n  - ${JSON.stringify({ add: 'x', ...rule })}`);
  const { status, stderr } = await capped({ [CONFIG]: `rules:${rules.join('')}` });
  expect(status).toBe(2);
  cases.forEach(([, message], index) => expect(stderr).toMatch(new RegExp(`yml:${index + 2}: .*${message}`)));
});

test.each([
  ['a snapshot', { items: 2 ** 30 + 1 }, RUN, 'over the limit of 1 GiB'],
  ['a gzip bomb', { items: bomb(1100) }, RUN, 'unpacks to over 100 times its size'],
  [
    'a long record',
    { items: bomb(17, '{"body": "') },
    RUN,
    'items:1: The record is over the limit of 16 MiB',
  ],
  [
    'a deep record',
    { items: `\n{"a": ${'['.repeat(4 * MIB)}${']'.repeat(4 * MIB)}}` },
    RUN,
    'items:2: The record is nested over 64 deep',
  ],
  ['a plan', { plan: 2 ** 28 + 1 }, ['apply', 'plan'], 'over the limit of 256 MiB'],
  ['a deep plan', { plan: '['.repeat(100_000) + ']'.repeat(100_000) }, ['apply', 'plan'], 'nested too deep'],
  ['a range of numbers', {}, [...RUN, '1-2000000000'], 'names over 100000 items'],
])('%s past its limit is refused', async (_, files, args, message) => {
  const { status, stderr } = await capped(files, args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('a template, CODEOWNERS, a calendar or an image past its limit is left out, and the run goes on', async () => {
  const packed = (start) => (reply) =>
    reply.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb(1000, start));
  const web = await startFileServer({
    '/large': packed(''),
    '/endless': calendar(event('DTSTART:20200101T000000Z', 'DURATION:PT8H', 'RRULE:FREQ=SECONDLY')),
    '/user-attachments/assets/a': packed(PNG),
  });
  const members = ['LARGE', 'ENDLESS'].map((name) => ({ login: name.toLowerCase(), calendar: name }));
  const config = {
    questions: { bug: 'Broken?' },
    rules: { if: 'bug', add: 'bug' },
    owners: { action: 'assign', teams: { all: { labels: 'a', members } } },
    model: { images: true },
  };
  const body = `![](${web.url}/user-attachments/assets/a)\n    at f (/app/src/a.js:1:1)`;
  const github = await startGitHub({
    issues: [{ number: 1, title: 'A', body, labels: ['a'] }],
    files: { 'src/a.js': '', CODEOWNERS: ' '.repeat(MIB + 1) },
  });
  const model = await startModelServer({ answers: { bug: true } });
  const { status, stderr, json } = await capped(
    { [CONFIG]: JSON.stringify(config), '.github/ISSUE_TEMPLATE/a.md': MIB + 1, CODEOWNERS: MIB + 1 },
    ['run', '1', '--repo', 'o/r', '--json'],
    {
      servers: [github, model],
      env: { LARGE: `${web.url}/large`, ENDLESS: `${web.url}/endless`, GITHUB_SERVER_URL: web.url },
    },
  );
  await Promise.all([web, github, model].map((server) => server.close()));
  expect([status, json.items[0].operations.map(({ kind }) => kind)]).toEqual([0, ['add-label', 'assign']]);
  for (const warning of [
    /a\.md: The file is over the limit of 1 MiB/,
    /CODEOWNERS: The file is over the limit of 1 MiB/,
    /LARGE cannot be read, as it is over 10 MiB/,
    /ENDLESS cannot be read, as (its events recur over 100000 times|it took over 5 s)/,
    /Attachment 1 is left out: it is over 3 MiB/,
  ])
    expect(stderr).toMatch(warning);
});

test('the longest bodies of awkward shapes plan with every feature', async () => {
  const units = [' ', '\u0301\u0316', '<!--', '`', '### Platform\n', 'a.', 'at a.b(A.java:1)\n'];
  const records = units.map((unit, index) => ({
    ...{ number: index + 1, title: unit, created_at: '2026-12-01' },
    body: everyFeatureRecords[0].body.replace('Notes', unit.repeat(65_000 / unit.length)),
  }));
  const { status, json } = await capped({ ...everyFeatureFiles, items: jsonLines(records) });
  expect([status, json.items.map((item) => item.status)]).toEqual([0, units.map(() => 'planned')]);
});
