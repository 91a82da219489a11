import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { localTree } from '../src/files/local-tree.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { TEMPLATE_FILES, TEMPLATE_FOLDERS } from '../src/forms/template-paths.ts';

async function load(files) {
  const root = mkdtempSync(join(tmpdir(), 'templates-'));
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, '.github', path)), { recursive: true });
      writeFileSync(join(root, '.github', path), content);
    }
    const warnings = [];
    return { templates: await loadTemplates(localTree(root), (fault) => warnings.push(fault)), warnings };
  } finally {
    rmSync(root, { recursive: true });
  }
}

const FORM = `name: Café
labels: bug, new
body:
  - type: dropdown
    attributes: { label: Python, options: &versions [3.10, No, 010] }
    validations: { required: true }
  - { type: dropdown, id: last, attributes: { label: Dernière, multiple: true, options: *versions } }
`;

test('finds forms, Markdown templates and single files, but not config.yml', async () => {
  const { templates, warnings } = await load({
    'ISSUE_TEMPLATE/bug.yaml': FORM,
    'ISSUE_TEMPLATE/Config.yml': 'blank_issues_enabled: false',
    'ISSUE_TEMPLATE/idea.md':
      '---\nname: Idea\ntitle: "[Idea] "\nlabels: [idea]\n---\n## Why\n## Why\n## Other notes',
    'issue_template.md': '---\nA rule, not front matter\n---\n## What',
    'PULL_REQUEST_TEMPLATE.md': '## Changes',
    'PULL_REQUEST_TEMPLATE/release.md': '## Notes',
  });
  expect(warnings).toEqual([]);
  expect(templates.map(({ file, for: target, labels }) => [file, target, labels])).toEqual([
    ['bug.yaml', 'issues', ['bug', 'new']],
    ['idea.md', 'issues', ['idea']],
    ['issue_template.md', 'issues', []],
    ['PULL_REQUEST_TEMPLATE.md', 'pull-requests', []],
    ['release.md', 'pull-requests', []],
  ]);
  expect(templates[0].fields).toMatchObject([
    { key: 'Python', options: ['3.10', 'No', '010'], required: true, multiple: false },
    { key: 'last', options: ['3.10', 'No', '010'], required: false, multiple: true },
  ]);
  expect(templates[1].fields.map(({ key, required }) => [key, required])).toEqual([
    ['Why', true],
    ['Why 2', true],
    ['Other notes', false],
  ]);
});

test.each([
  ['a byte-order mark and CRLF', `\uFEFF${FORM.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${FORM}`, 'utf16le')],
  ['Windows-1252', Buffer.from(FORM, 'latin1')],
  ['decomposed accents', FORM.normalize('NFD')],
  ['other case and stray spaces', FORM.replace('dropdown', 'Dropdown').replace('Python', '" Python "')],
])('a form reads the same with %s', async (_, content) => {
  expect(await load({ 'ISSUE_TEMPLATE/a.yml': content })).toEqual(
    await load({ 'ISSUE_TEMPLATE/a.yml': FORM }),
  );
});

test.each([
  ['a tab', 'a.yml', 'name: A\nbody:\n\t- type: input', 3, /tab/],
  ['an empty file', 'a.yml', '', 1, /needs "body"/],
  ['an element that is text', 'a.yml', 'body:\n  - input', 2, /needs "type"/],
  ['an unknown type', 'a.yml', 'body:\n  - attributes: { label: A }\n    type: dropdwn', 3, /"dropdown"\?/],
  ['no label', 'a.yml', 'body:\n  - type: input', 2, /needs a "label"/],
  ['no options', 'a.yml', 'body:\n  - type: dropdown\n    attributes: { label: A }', 3, /"options"/],
  [
    'an unquoted colon',
    'a.yml',
    'body:\n- type: dropdown\n  attributes:\n    label: A\n    options:\n    - a: b',
    6,
    /Quote/,
  ],
  ['broken front matter', 'a.md', '---\nname: A\nlabels: @me\n---\n', 3, /quotes/],
  ['too many fields', 'a.md', '## A\n'.repeat(201), 1, /limit is 200/],
])('%s is a warning, and the other templates load', async (_, name, content, line, message) => {
  const { templates, warnings } = await load({
    [`ISSUE_TEMPLATE/${name}`]: content,
    'ISSUE_TEMPLATE/b.yml': FORM,
  });
  expect(templates.map(({ file }) => file)).toEqual(['b.yml']);
  expect(warnings[0]).toEqual({
    file: `.github/ISSUE_TEMPLATE/${name}`,
    line,
    message: expect.stringMatching(message),
  });
});

test('asks at once for just the paths that a run prefetches', () => {
  const asked = [];
  const never = (path) => new Promise(() => asked.push(path));
  loadTemplates({ read: never, readFolder: never }, () => {});
  expect(asked.sort()).toEqual([...TEMPLATE_FILES, ...TEMPLATE_FOLDERS].sort());
});

test('a failure to reach the files is not taken for a broken template', async () => {
  const fail = () => Promise.reject(new Error('offline'));
  await expect(loadTemplates({ read: fail, readFolder: fail }, () => {})).rejects.toThrow('offline');
});
