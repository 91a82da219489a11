import { decodeText } from '../src/files/decode.ts';
import { parseYaml } from '../src/files/yaml-file.ts';

const parse = (text, options) => parseYaml({ path: 'a.yml', text }, options);

test('keys stay as they were written, in order', () => {
  const file = parse('3.10: a\nNo: b\n18: c\n__proto__: d\n');
  expect(file.keysOf([])).toEqual(['3.10', 'No', '18', '__proto__']);
  expect(Object.hasOwn(file.value, '__proto__')).toBe(true);
});

test('anchors and merge keys expand, and keep their lines', () => {
  const file = parse('a: &x\n  k: 1\n  j: 2\nb:\n  <<: *x\n  j: 3\n');
  expect(file.value.b).toEqual({ k: 1, j: 3 });
  expect([file.lineOf(['b', 'k']), file.lineOf(['b', 'j'])]).toEqual([2, 6]);
});

const bomb = [
  'a0: &a0 [x, x]',
  ...Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`),
];

test.each([
  [
    'a: 1\nb: !docs/**\n',
    'a.yml:2: YAML gives a leading ! a meaning of its own. Put the value in quotes: "!docs/**".',
  ],
  ['a: *.md\n', 'Put the value in quotes: "*.md"'],
  ['a: @me\n', 'Put the value in quotes: "@me"'],
  ['a:\n\tb: 1\n', 'a.yml:2: A tab is used'],
  ['a: 1\na: 2\n', 'a.yml:2: "a" is given twice'],
  ['a: {{ value }}\n', 'Put the text in quotes'],
  ['a: &a [*a]\n', 'nested over 64 deep'],
  [bomb.join('\n'), 'expands to over 200000 values'],
])('names the cause in case %#', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.each([
  ['a byte-order mark', Buffer.from('\uFEFFé’\r\n')],
  ['UTF-16', Buffer.from('\uFEFFé’\r\n', 'utf16le')],
  ['big-endian UTF-16', Buffer.from('\uFEFFé’\n', 'utf16le').swap16()],
  ['Windows-1252', Buffer.from([0xe9, 0x92, 0x0d])],
  ['decomposed accents', Buffer.from('e\u0301’\n')],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe('é’\n');
});
