import { readForm } from '../src/forms/read-form.ts';
import { bodyOf, element, form, markdown } from './support/forms.js';

const read = (body, templates, item = {}) =>
  readForm({ title: '', body, pull: null, ...item }, [templates].flat());
const answers = (...args) => Object.fromEntries(read(...args).answers);

const bug = form(
  [
    element('textarea', 'Description', { required: true }),
    element('textarea', 'Current behaviour'),
    element('input', 'Version', { required: true }),
    element('dropdown', 'System', { multiple: true, options: ['Linux', 'macOS, Intel', 'macOS', 'C ### D'] }),
    element('checkboxes', 'Terms', {
      options: [{ label: 'I searched', required: true }, { label: 'I can help' }],
    }),
    element('textarea', 'Log', { render: 'shell' }),
  ],
  { file: 'bug.yml' },
);
const START = [
  ['Description', 'It stops.'],
  ['Current behaviour', 'Nothing.'],
];

describe('the answers of a form', () => {
  test.each([
    [
      'options with commas',
      [['System', 'Linux, macOS, Intel, macOS']],
      { system: ['Linux', 'macOS, Intel', 'macOS'] },
    ],
    ['an option with hashes', [['System', 'C ### D, Linux']], { system: ['C ### D', 'Linux'] }],
    ['an option retyped', [['System', 'linux,MACOS']], { system: ['Linux', 'macOS'] }],
    ['an option of an older version', [['System', 'BeOS, Linux']], { system: ['BeOS', 'Linux'] }],
    ['a note under a choice', [['System', 'Linux\n\nEdit: only at work']], { system: ['Linux'] }],
    ['no choice', [['System', 'None']], { system: null }],
    [
      'boxes ticked by hand',
      [['Terms', '* [ X] I searched\n- [✓] i can help']],
      { terms: ['I searched', 'I can help'] },
    ],
    ['a link is no box', [['Terms', '- [x](https://example.com)\n- [ ] I searched']], { terms: [] }],
    ['a list in a text field', [['Version', '- [x] 1, 2']], { version: '- [x] 1, 2' }],
    ['an empty fence', [['Log', '```shell\n\n```']], { log: null }],
    ['an indented first line of a log', [['Log', '```shell\n  at main\n```']], { log: '  at main' }],
    [
      'a lost field after a log',
      [
        ['Log', '```shell\nboom\n```'],
        ['Shell', 'fish'],
      ],
      { log: 'boom' },
    ],
    [
      'a lost, empty field after a textarea',
      [['Ticket', '_No response_']],
      { 'current-behaviour': 'Nothing.' },
    ],
    ['a heading with other case and punctuation', [['🔢 VERSION:', '2']], { version: '2' }],
    [
      "an input's heading quoted in the answer before it",
      [
        ['Version', 'is what it prints'],
        ['Version', '2'],
      ],
      { 'current-behaviour': 'Nothing.\n\n### Version\n\nis what it prints', version: '2' },
    ],
    [
      'a deleted heading that a fence quotes',
      [['Log', '```shell\n### Version\n\n9\n```']],
      { version: null },
    ],
  ])('%s', (_, sections, expected) => {
    expect(answers(bodyOf(...START, ...sections), bug)).toMatchObject(expected);
  });

  test.each([
    ['fences', '```', '```'],
    ['a comment', '<!-- a', 'b -->'],
  ])('%s left open across answers hide no field', (_, opening, closing) => {
    const body = bodyOf(
      ['Description', opening],
      ['Current behaviour', 'Nothing.'],
      ['Version', '2'],
      ['System', 'Linux'],
      ['Terms', '- [x] I searched'],
      ['Log', closing],
    );
    expect(answers(body, bug)).toMatchObject({ version: '2', system: ['Linux'], terms: ['I searched'] });
  });

  test('a heading that was reworded is found by its place, and an unrelated one is not', () => {
    const older = (label) => bodyOf(['Description', 'a'], [label, 'b'], ['Version', '2']);
    expect(answers(older('Current behavior'), bug)['current-behaviour']).toBe('b');
    expect(answers(older('Expected behaviour'), bug)['current-behaviour']).toBeNull();
  });

  test('boxes without a label are found by their options', () => {
    const early = form([
      element('input', 'Version'),
      { type: 'checkboxes', attributes: { options: [{ label: 'I searched' }] } },
      element('textarea', 'Notes'),
    ]);
    const body = '### Version\n\n2\n\n- [x] I searched\n\n### Notes\n\nHi';
    expect(answers(body, early)).toEqual({ version: '2', checklist: ['I searched'], notes: 'Hi' });
  });

  test('a body that a bot folded away reads the same', () => {
    const body = bodyOf(...START, ['Log', '_No response_']);
    expect(answers(`<details><summary>Open</summary>\n\n ${body}</details>`, bug)).toEqual(
      answers(body, bug),
    );
  });

  test('accents are compared and given composed', () => {
    const french = form([element('dropdown', 'Système', { options: ['Été'] })]);
    expect(answers(bodyOf(['Système', 'Été']).normalize('NFD'), french)).toEqual({ système: ['Été'] });
  });
});

describe('which template a body is from', () => {
  const idea = form([element('textarea', 'Description', { required: true }), element('textarea', 'Ideas')], {
    file: 'idea.yml',
  });
  const twin = (file, title, options) =>
    form([element('textarea', 'Summary'), element('dropdown', 'Part', { options })], { file, title });
  const all = [
    bug,
    idea,
    twin('app.yml', '[App] ', ['Menu', 'Other']),
    twin('site.yml', '[Site] ', ['Blog', 'Other']),
  ];

  test.each([
    ['shared headings', bodyOf(['Description', 'a'], ['Ideas', 'b']), 'idea.yml'],
    ['shared headings, the longer form', bodyOf(['Description', 'a'], ['Version', '2']), 'bug.yml'],
    ['the optional part deleted', bodyOf(['Description', 'a']), 'idea.yml'],
    ['the same headings, told by an option', bodyOf(['Summary', 'a'], ['Part', 'Blog']), 'site.yml'],
    [
      'the same headings, told by the title',
      bodyOf(['Summary', 'a'], ['Part', 'Other']),
      'site.yml',
      '[site] Typo',
    ],
    ['the same headings and nothing to tell', bodyOf(['Summary', 'a'], ['Part', 'Other']), 'app.yml'],
    ['one common heading after prose', `It broke.\n\n${bodyOf(['Description', 'a'])}`, null],
    ['one common heading among others', bodyOf(['Description', 'a'], ['Analysis', 'b']), null],
    ['one heading of a long form', bodyOf(['Log', 'boom']), null],
    ['another form', bodyOf(['Version', '_No response_'], ['Team', 'a'], ['Repository', 'b']), null],
    ['headings of another level', '## Description\n\na\n\n## Ideas\n\nb', null],
    [
      'a form quoted in a fence',
      `See:\n\n\`\`\`\n${bodyOf(['Description', 'a'], ['Ideas', 'b'])}\n\`\`\``,
      null,
    ],
  ])('%s', (_, body, file, title = '') => {
    expect(read(body, all, { title }).template?.file ?? null).toBe(file);
  });

  test('with no template, the fields of those that apply are all null', () => {
    const templates = [idea, markdown('## Why', 'pull-requests')];
    expect(answers('Hello', templates)).toEqual({ description: null, ideas: null });
    expect(answers(null, templates, { pull: {} })).toEqual({ Why: null });
  });
});

describe('a Markdown template', () => {
  const text = [
    '<!-- Please search the open issues first. -->',
    '**What happened:**',
    'Say what you saw.',
    '',
    '**Release:** e.g. 1.0',
    '',
    'Platform',
    '--------',
    '- [ ] Linux: <!-- which? -->',
    '- [ ] Windows',
    '',
    '## Output',
    '```',
    '# paste here',
    '```',
  ].join('\n');
  const page = markdown(text);

  test('left as it is, has no answers and no words', () => {
    expect(read(text, page).template).toBe(page);
    expect(answers(text, page)).toEqual({ 'What happened': null, Release: null, Platform: [], Output: null });
    expect(read(text, page).ownWords).not.toMatch(/\w/);
  });

  test('filled in, gives text and ticked boxes', () => {
    const body = text
      .replace('Say what you saw.', 'It froze. <!-- hm -->\n\n**Output**\n\nnone')
      .replace('e.g. 1.0', '2.1')
      .replace('[ ] Linux:', '[x] Linux: Debian')
      .replace('# paste here', 'boom');
    expect(answers(body, page)).toEqual({
      'What happened': 'It froze. \n\n**Output**\n\nnone',
      Release: '2.1',
      Platform: ['Linux'],
      Output: '```\nboom\n```',
    });
  });

  test('with no heading is known by its boxes', () => {
    const list = markdown('Thank you!\n\n- [ ] Tests\n- [ ] Docs', 'pull-requests');
    expect(answers('Fixes a leak.\n\n- [x] Tests\n- [ ] Docs', list, { pull: {} })).toEqual({
      checklist: ['Tests'],
    });
    expect(read('- [x] Milk', list, { pull: {} }).template).toBeNull();
  });
});

describe("the author's own words", () => {
  test.each([
    [
      'a form',
      bodyOf(...START, ['Version', '_No response_'], ['Terms', '- [x] I searched\n- [x] I can help']),
      'It stops.\n\nNothing.\n\n- [x] I can help',
    ],
    ['comments and unticked boxes', 'a <!-- b\nc --> d\n- [ ] e\n- [x] f', 'a\n d\n- [x] f'],
    ['a comment that is never closed', 'a\n\n<!-- b\n\nc', 'a'],
    [
      'comments that are code',
      '`<!-- a -->`\n```xml\n<!-- b -->\n```',
      '`<!-- a -->`\n```xml\n<!-- b -->\n```',
    ],
  ])('%s', (_, body, expected) => {
    expect(read(body, bug).ownWords).toBe(expected);
  });
});
