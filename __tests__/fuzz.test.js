// The readers of files and of a config's text. Forms, expressions, numbers, commands and stack traces are fuzzed
// beside their own tests.
import * as fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDocument, stringify } from 'yaml';
import { decodeBytes } from '../src/files/decode.ts';
import { InputError } from '../src/files/fault.ts';
import { parseYaml } from '../src/files/yaml-file.ts';
import { readComment, visibleText } from '../src/item/markers.ts';
import { itemFromRecord, readSnapshot } from '../src/snapshot/read-snapshot.ts';
import { folderWith } from './support/bundle.js';
import { everyFeatureFiles, everyFeatureRecords } from './support/every-feature.js';
import { fuzzOptions, joined } from './support/fuzz.js';
import { setUp, Story, story } from './support/planner.js';

const YAML_SIGNS = [
  ...'ab1 \n\t:-,[]{}"\'#!&*|>?@%\\',
  ': ',
  '- ',
  '\n  ',
  '<<: ',
  '&a ',
  '*a',
  '---\n',
  '~',
  '{{',
  '\u00a0',
];
const anyText = fc.string({ unit: 'grapheme' });

/** The text with a few slips of the hand. */
const mistyped = (text, signs) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(8), fc.constantFrom('', ...signs)), {
      minLength: 1,
      maxLength: 3,
    })
    .map((slips) =>
      slips.reduce((sofar, [at, cut, sign]) => sofar.slice(0, at) + sign + sofar.slice(at + cut), text),
    );

/** Gives what `read` does, or undefined for a refusal that names a file and a line. */
async function unlessRefused(read) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.faults.filter(({ file, line, message }) => !(file && line >= 1 && message))).toEqual([]);
    return undefined;
  }
}

test('text comes back from each encoding, and other bytes are read or refused', () => {
  const check = async (rest, bytes) => {
    const text = `a${rest}`;
    const wide = (start) => Buffer.from(start + text, 'utf16le');
    for (const saved of [
      Buffer.from(`b${text}`).subarray(1),
      Buffer.from(`\uFEFF${text}`),
      wide('\uFEFF'),
      wide('\uFEFF').swap16(),
      wide(''),
    ])
      expect(decodeBytes(saved)).toBe(text);
    await unlessRefused(() => decodeBytes(bytes, 'a'));
  };
  return fc.assert(fc.asyncProperty(anyText, fc.uint8Array(), check), fuzzOptions(100));
});

test('what the YAML library writes is read back', () => {
  const check = (data, collectionStyle) => {
    const text = stringify(data, { collectionStyle });
    expect(JSON.stringify(parseYaml({ path: 'a', text }).value)).toBe(
      JSON.stringify(parseDocument(text).toJS()),
    );
  };
  const word = fc.oneof(fc.string(), joined(YAML_SIGNS.slice(0, -1), 4)).filter((text) => text !== '<<');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      word,
      fc.integer(),
      fc.boolean(),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(word, tie('value'), { maxKeys: 3 }),
    ),
  }));
  fc.assert(fc.property(value, fc.constantFrom('block', 'flow'), check), fuzzOptions(150));
});

test('what is not YAML is refused with a line', () => {
  const check = async (text) => {
    const file = await unlessRefused(() => parseYaml({ path: 'a', text }));
    if (file && !text.includes('\u00a0'))
      expect(parseDocument(text, { uniqueKeys: false }).errors).toEqual([]);
  };
  return fc.assert(fc.asyncProperty(joined(YAML_SIGNS, 12), check), fuzzOptions(400));
});

test.each(['triage.yml', 'labeler.yml', 'ISSUE_TEMPLATE/bug.yml'])(
  'a mistyped %s is refused with a line, or plans',
  (name) => {
    const path = `.github/${name}`;
    const check = async (text) => {
      const { '.github/triage.yml': config, ...files } = { ...everyFeatureFiles, [path]: text };
      const setup = await unlessRefused(() => setUp(config, files));
      for (const record of setup ? everyFeatureRecords : [])
        expect(new Story(setup, itemFromRecord(record)).plan().operations).toBeInstanceOf(Array);
    };
    return fc.assert(fc.asyncProperty(mistyped(everyFeatureFiles[path], YAML_SIGNS), check), fuzzOptions(6));
  },
);

test('a damaged snapshot is refused with a line, or reads as its lines parse', () => {
  const file = join(folderWith(), 'items');
  const check = async (text) => {
    writeFileSync(file, text);
    const items = await unlessRefused(() => readSnapshot(file));
    let records;
    try {
      records = text
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    } catch {
      return;
    }
    if (items) expect(items).toEqual(records.map(itemFromRecord));
  };
  const signs = [...'{}[]",:\\\n1', 'null', '"a":', '\u0301'];
  return fc.assert(
    fc.asyncProperty(mistyped(everyFeatureFiles['issues.jsonl'], signs), check),
    fuzzOptions(100),
  );
});

test('a placeholder that holds quoted text gives that text, whatever braces and quotes it has', () => {
  const pieces = fc.array(fc.tuple(joined([...'a}"\\ '], 3), joined([...'a"\\', '{{', '}}'], 4)), {
    maxLength: 3,
  });
  const check = async (parts) => {
    const comment = `<${parts.map(([plain, quoted]) => `${plain}{{ ${JSON.stringify(quoted)} }}`).join('')}>`;
    const [{ body }] = (await story({ rules: { comment } })).plan().operations;
    expect(visibleText(body)).toBe(`<${parts.flat().join('')}>`);
  };
  return fc.assert(fc.asyncProperty(pieces, check), fuzzOptions(50));
});

test('only a whole line is a marker, and no other line of a comment is lost', () => {
  const MARKER = '<!-- triage:v1 {"key":"a"} -->';
  const body = joined(
    [MARKER, '<!-- triage:v1 ', ' -->', '{', 'null', '[]', '{"key":1}', '> ', 'x', '\n', '\n'],
    10,
  );
  const check = (text) => {
    const lines = text.split('\n');
    const others = lines.filter((line) => line !== MARKER);
    expect(readComment(text)?.notes.length ?? 0).toBe(lines.length - others.length);
    expect(visibleText(text).replace(/\s/g, '')).toBe(others.join('').replace(/\s/g, ''));
  };
  fc.assert(fc.property(body, check), fuzzOptions(300));
});
