import * as fc from 'fast-check';
import { codeOwnersMatcher, parseCodeOwners, readCodeOwners } from '../src/owners/codeowners.ts';
import { fuzzOptions } from './support/fuzz.js';

const ownersOf = (text, path) => codeOwnersMatcher(parseCodeOwners(text))(path)?.owners;

test.each([
  ['*', ['a', '.github/a/b.yml'], []],
  ['*.js', ['a.js', 'x/y/a.js'], ['a.jsx', 'a.JS']],
  ['/build/logs/', ['build/logs/a', 'build/logs/a/b'], ['x/build/logs/a', 'build/logs']],
  ['docs/*', ['docs/a.md'], ['docs/a/b.md', 'x/docs/a.md']],
  ['apps/', ['apps/a', 'x/apps/a/b'], ['apps']],
  ['**/logs', ['logs/a', 'x/y/logs/a', 'x/logs'], ['catalogs/a']],
  ['/apps/github', ['apps/github', 'apps/github/a/b'], ['apps/github2']],
  ['src/**/db', ['src/db/a', 'src/a/b/db/c'], ['db/a']],
  ['/app/[id]/(shop)/', ['app/[id]/(shop)/a'], ['app/i/shop/a']],
  ['/my\\ docs/', ['my docs/a'], ['my/a']],
])('%s matches as on GitHub', (pattern, inside, outside) => {
  const owned = [...inside, ...outside].filter((path) => ownersOf(`${pattern} @ann`, path));
  expect(owned).toEqual(inside);
});

test('the last rule wins, even with no owners, and a faulty line is skipped', () => {
  const text = '# who\n* @ann\n/a/ @acme/db bo@example.com @cy # not @di\n/a/free\n/a/b ann\n!/a/c @ed';
  expect(['x', 'a/b', 'a/c', 'a/free/x'].map((path) => ownersOf(text, path))).toEqual([
    ['ann'],
    ['acme/db', 'cy'],
    ['acme/db', 'cy'],
    [],
  ]);
});

test('the file is found where GitHub looks first', async () => {
  const read = async (path) => (path.startsWith('.github') ? null : { path, text: '' });
  expect((await readCodeOwners({ read })).path).toBe('CODEOWNERS');
});

test('a path owns itself, whatever characters it has', () => {
  const name = fc.stringMatching(/^[\w@+![\]{}(),.|^$-]{1,8}$/).filter((part) => !/^\.+$/.test(part));
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 4 }), fc.string(), (parts, noise) => {
      expect(ownersOf(`${noise}\n/${parts.join('/')} @ann`, parts.join('/'))).toEqual(['ann']);
      expect(ownersOf(`* @ann\n${noise}`, 'a/b')).toBeDefined();
    }),
    fuzzOptions(300),
  );
});
