import * as fc from 'fast-check';
import { commandIn } from '../src/owners/command.ts';
import { fuzzOptions } from './support/fuzz.js';

test.each([
  ['alone', '/triage', 'triage'],
  ['among other lines', 'Looks right.\r\n /Triage  ASSIGN \r\nThanks', 'assign'],
  ['both', '/triage assign\n/triage', 'assign'],
  ['after a quote', '> Suggested: ann\n\n/triage assign', 'assign'],
  ['after code', '```\nx\n```\n/triage', 'triage'],
  ['after a closed HTML comment', '<!-- x -->\n/triage', 'triage'],
  ['in a sentence', 'Try /triage assign', null],
  ["another bot's", '/triage accepted', null],
  ['with a name', '/triage assign @bo', null],
  ['quoted', '> /triage assign', null],
  ['continuing a quote', '> They said\n/triage assign', null],
  ['fenced', '```sh\n/triage\n```', null],
  ['in a fence that holds a shorter one', '````\n```\n\n/triage\n````', null],
  ['in a fence left open', '~~~\n\n/triage', null],
  ['fenced in a list', '- ```\n\n  /triage\n  ```', null],
  ['indented', '    /triage', null],
  ['in a code span', '`/triage`', null],
  ['in a code span over lines', 'Use `\n/triage\n`', null],
  ['in an HTML comment', '<!-- a --> <!--\n\n/triage\n-->', null],
  ['in HTML code', '<PRE lang="x">\n\n/triage\n</pre>', null],
  ['in an HTML quote', '<blockquote>\n\n/triage\n</blockquote>', null],
])('a command %s', (_, body, command) => {
  expect(commandIn(body)).toBe(command);
});

test('nothing that is quoted or fenced whole is a command', () => {
  const line = fc.oneof(
    fc.constantFrom('/triage', '/triage assign', '', '```', '-->', '</pre>', '`'),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const fence = '~'.repeat(20);
      expect(commandIn(lines.map((text) => `> ${text}`).join('\n'))).toBeNull();
      expect(commandIn([fence, ...lines, fence].join('\n'))).toBeNull();
      expect(commandIn(['/triage assign', ...lines].join('\n'))).toBe('assign');
    }),
    fuzzOptions(300),
  );
});
