import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { localTree } from '../src/files/local-tree.ts';
import { parseFormTemplate } from '../src/forms/form-template.ts';
import { loadTemplates } from '../src/forms/load-templates.ts';
import { readForm } from '../src/forms/read-form.ts';
import { dataPath, describeWithData, readJsonLines } from './support/data.js';
import { fuzzOptions } from './support/fuzz.js';
import { element, form, markdown, submit } from './support/forms.js';

const read = (body, templates) => readForm({ title: '', body, pull: null }, templates);

const LABELS = ['Version', 'Notes', 'C++', 'C#', '问题', '`a --b`?', '__proto__', 'Size (MB)', '🙂'];
const OPTIONS = ['Yes', 'No, never', '3.10', 'a ### b', '[x] y', 'Low (a, b)', '中', '*'];
const PARAGRAPHS = [
  ...['plain', 'None', '- [x] Yes', '### Mine\n\ntext', '## Version', 'see ### Notes', '> ### Notes'],
  ...['```\n### Version\n\n1\n```', '~~~md\n### Notes\n~~~', '<!-- hidden -->', '**Notes:** x'],
];
const some = (values) => fc.subarray(values, { minLength: 1 });
const orBlank = (arbitrary) => fc.option(arbitrary, { freq: 4 });
const prose = (parts) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((p) => p.join('\n\n'));

const answeredField = some(OPTIONS).chain((options) =>
  fc.oneof(
    fc.tuple(fc.constant(['input']), orBlank(fc.constantFrom('1.0', 'None', 'a, b', '- [x] c'))),
    fc.tuple(fc.constant(['textarea']), orBlank(prose(PARAGRAPHS))),
    fc.tuple(fc.constant(['textarea', { render: 'sh' }]), orBlank(prose(['  at x', '### Version', '# y']))),
    fc.tuple(
      fc.constant(['dropdown', { options }]),
      orBlank(fc.subarray(options, { minLength: 1, maxLength: 1 })),
    ),
    fc.tuple(fc.constant(['dropdown', { options, multiple: true }]), orBlank(some(options))),
    fc.tuple(
      fc.constant(['checkboxes', { options: options.map((label) => ({ label })) }]),
      fc.subarray(options),
    ),
  ),
);

test('what is entered in a form is what is read from its body', () => {
  const fields = fc.array(fc.tuple(fc.constantFrom(...LABELS), answeredField), {
    minLength: 1,
    maxLength: 7,
  });
  fc.assert(
    fc.property(fields, fc.constantFrom('\n', '\r\n'), (chosen, lineEnd) => {
      const template = form(chosen.map(([label, [[type, attributes]]]) => element(type, label, attributes)));
      const entered = chosen.map(([, [, answer]]) => answer);
      const filled = read(submit(template, entered).replaceAll('\n', lineEnd), [template]);
      expect([...filled.answers.values()]).toEqual(entered);
    }),
    fuzzOptions(150),
  );
});

test('any text reads, as a body and as a Markdown template, to values of the right kind', () => {
  const pieces = [
    '### ',
    '# ',
    'A',
    'B',
    'C',
    '\n',
    '\n\n',
    '\r',
    ' ',
    '```',
    '~~~',
    '<!--',
    '-->',
    '- [x] ',
    '- [ ] ',
  ];
  const more = [
    '**',
    ':',
    ',',
    '`',
    '\n---',
    '\0',
    '\u2028',
    '_No response_',
    '\n### A\n',
    '\n### B\n',
    '\n### C\n',
  ];
  const text = fc
    .array(fc.constantFrom(...pieces, ...more), { maxLength: 50, size: 'max' })
    .map((all) => all.join(''));
  const fixed = form([
    element('textarea', 'A', { render: 'sh' }),
    element('dropdown', 'B', { multiple: true, options: ['A', 'A, B'] }),
    element('checkboxes', 'C', { options: [{ label: 'A' }] }),
  ]);
  fc.assert(
    fc.property(text, text, (body, page) => {
      const { template, answers } = read(body, [fixed, markdown(`.\n${page}`)]);
      for (const { key, kind } of template?.fields ?? []) {
        const value = answers.get(key);
        if (value !== null) expect(Array.isArray(value)).toBe(kind === 'dropdown' || kind === 'checkboxes');
        expect([value].flat()).not.toContain('');
      }
      if (!template) expect([...answers.values()].filter(Boolean)).toEqual([]);
    }),
    fuzzOptions(300),
  );
});

describeWithData('real forms and bodies', () => {
  test('every form case gives its expected answers', () => {
    const cases = JSON.parse(readFileSync(dataPath('form-cases.json'), 'utf8'));
    const got = cases.map(({ name, template, body }) => [
      name,
      [...read(body, [parseFormTemplate({ path: 'form.yml', text: template })]).answers],
    ]);
    expect(got).toEqual(cases.map(({ name, expected }) => [name, Object.entries(expected)]));
  });

  test('every real template loads, and its answers are read from among all the others', async () => {
    const tree = localTree(dataPath());
    const readFolder = (path) => tree.readFolder(path.endsWith('ISSUE_TEMPLATE') ? 'forms' : path);
    const warnings = [];
    const templates = await loadTemplates({ ...tree, readFolder }, (fault) => warnings.push(fault));
    expect(warnings).toEqual([]);
    expect(templates).toHaveLength(47);
    for (const template of templates.filter(({ format }) => format === 'form')) {
      const entered = template.fields.map(({ options, multiple, key }) =>
        options.length > 0 ? options.slice(multiple ? 0 : -1) : `About ${key}`,
      );
      expect([...read(submit(template, entered), templates).answers.values()]).toEqual(entered);
    }
    for (const template of templates.filter(({ format }) => format === 'markdown')) {
      const filled = read(template.text, templates);
      expect(filled.template).toBe(template);
      expect([...filled.answers.values()].flat().filter(Boolean)).toEqual([]);
    }
  });

  test("Quarkus bodies match the form that they start as, and other projects' bodies match neither", async () => {
    const templates = await loadTemplates(localTree(dataPath('quarkus')), () => {});
    const fileOf = ({ body }) => read(body, templates).template?.file;
    const bugs = readJsonLines('issues', 'quarkus.jsonl.gz').filter(({ body }) =>
      /^### Describe the bug/.test(body),
    );
    expect(bugs.filter((issue) => fileOf(issue) === 'bug_report.yml').length / bugs.length).toBeGreaterThan(
      0.995,
    );
    for (const set of ['nlbse24-react', 'nlbse24-tensorflow'])
      expect(readJsonLines('issues', `${set}.jsonl.gz`).filter(fileOf)).toEqual([]);
  });
});
