import * as fc from 'fast-check';
import { frameLocator, possiblePaths } from '../src/owners/frame-paths.ts';
import { stackFrames } from '../src/owners/stack-trace.ts';
import { fuzzOptions } from './support/fuzz.js';

const FILES = [
  'README.md',
  'src/db/pool.ts',
  'dist/db/pool.js',
  'src/ui/App.vue',
  'src/ui/view.js',
  'src/index.js',
  'packages/query/src/parse.js',
  'shop/db/pool.py',
  'shop/cli.py',
  'core/src/main/java/com/acme/db/Pool.java',
  'core/src/main/java/com/acme/web/Server.java',
  'internal/db/pool.go',
  'main.go',
  'lib/shop/pool.rb',
  'crates/a/src/lib.rs',
  'crates/b/src/lib.rs',
  'src/db/pool.rs',
  'src/Acme.Db/Pool.cs',
];
const locate = frameLocator(FILES, 'acme/shop');
const placesIn = (text) =>
  stackFrames(text)
    .flatMap((frame) => locate(frame) ?? [])
    .map(({ path, line }) => `${path}:${line}`);

test.each([
  [
    'Node, past a dependency and the runtime',
    [
      'TypeError: x is undefined',
      '    at run (/app/node_modules/other/src/index.js:1:2)',
      '    at Pool.get (/app/src/db/pool.ts:42:7)',
      '    at async file:///app/src/ui/view.js:9:1',
      '    at Module._compile (node:internal/modules/cjs/loader.js:1:2)',
    ],
    ['src/db/pool.ts:42', 'src/ui/view.js:9'],
  ],
  [
    'a compiled file, whose lines differ',
    ['at get (/x/node_modules/shop/dist/db/pool.js:7:1)'],
    ['src/db/pool.ts:null'],
  ],
  [
    'one package of a monorepo, installed by pnpm',
    ['at p (/x/node_modules/.pnpm/@acme+query@1.0.0/node_modules/@acme/query/src/parse.js:3:1)'],
    ['packages/query/src/parse.js:3'],
  ],
  ['Windows folders', ['at f (C:\\Program Files (x86)\\shop\\src\\ui\\view.js:5:1)'], ['src/ui/view.js:5']],
  ['Firefox', ['setup@http://localhost:5173/src/ui/App.vue?t=17:12:3'], ['src/ui/App.vue:12']],
  ['webpack, in a quote', ['> at f (webpack://shop/./src/ui/view.js:8:2)'], ['src/ui/view.js:8']],
  ["the reporter's own script", ['at main (/home/me/demo/index.js:1:1)'], []],
  [
    'Python, innermost first',
    [
      'Traceback (most recent call last):',
      '  File "/usr/lib/python3.12/runpy.py", line 88, in _run_code',
      '  File "/v/lib/python3.12/site-packages/shop/cli.py", line 3, in main',
      '  File "C:\\v\\Lib\\site-packages\\shop\\db\\pool.py", line 42, in get',
      '  File "/v/lib/python3.12/site-packages/orm/db/pool.py", line 1, in get',
    ],
    ['shop/db/pool.py:42', 'shop/cli.py:3'],
  ],
  [
    'Java, root cause first',
    [
      '\tat com.acme.web.Server$Handler.lambda$run$0(Server.java:10) ~[core.jar:1.0]',
      '\tat java.base/java.lang.Thread.run(Thread.java:833)',
      'Caused by: java.io.IOException',
      '\tat org.other.db.Pool.get(Pool.java:1)',
      '\tat app//com.acme.db.Pool.<init>(Pool.java:42)',
    ],
    ['core/src/main/java/com/acme/db/Pool.java:42', 'core/src/main/java/com/acme/web/Server.java:10'],
  ],
  [
    'Go',
    [
      'goroutine 1 [running]:',
      '\t/usr/local/go/src/internal/db/pool.go:1 +0x1',
      '\t/go/pkg/mod/github.com/x/orm@v1.2.0/internal/db/pool.go:2 +0x1',
      '\t/src/vendor/github.com/x/orm/internal/db/pool.go:3 +0x1',
      '\t/go/pkg/mod/github.com/acme/shop/v2@v2.0.1/internal/db/pool.go:42 +0x1d',
      '\t/build/main.go:7',
    ],
    ['internal/db/pool.go:42', 'main.go:7'],
  ],
  [
    'Ruby',
    [
      "/usr/lib/ruby/gems/3.3.0/gems/orm-7.1.0/lib/shop/pool.rb:1:in 'get': boom (RuntimeError)",
      "\tfrom /app/vendor/bundle/ruby/3.3.0/gems/shop-1.0.0/lib/shop/pool.rb:42:in `get'",
      "\tfrom /app/lib/shop/pool.rb:50:in 'Shop::Pool#each'",
    ],
    ['lib/shop/pool.rb:42', 'lib/shop/pool.rb:50'],
  ],
  [
    'Rust',
    [
      "thread 'main' panicked at src/db/pool.rs:42:9:",
      '      at /rustc/90b35a62/library/core/src/db/pool.rs:1:5',
      '      at /home/me/.cargo/registry/src/index.crates.io-6f17/orm-0.1.0/src/db/pool.rs:2:1',
      '      at ./crates/b/src/lib.rs:8:1',
    ],
    ['src/db/pool.rs:42', 'crates/b/src/lib.rs:8'],
  ],
  ['an older Rust panic', ["thread 'main' panicked at 'no: more', src/db/pool.rs:4:9"], ['src/db/pool.rs:4']],
  ['a file that fits two equally', ['at /elsewhere/src/lib.rs:8:1'], []],
  [
    '.NET, in any language and without symbols',
    [
      '   at System.Linq.Enumerable.First[T](IEnumerable`1 source)',
      '   at Acme.Db.Pool.Get(Int32 id) in D:\\a\\shop\\src\\Acme.Db\\Pool.cs:line 42',
      '   bei Acme.Db.Pool.Put() in C:\\shop\\src\\Acme.Db\\Pool.cs:Zeile 7.',
      '   at Acme.Db.Pool.<GetAsync>d__4.MoveNext()',
    ],
    ['src/Acme.Db/Pool.cs:42', 'src/Acme.Db/Pool.cs:7', 'src/Acme.Db/Pool.cs:null'],
  ],
  ['prose', ['Look at src/db/pool.ts, at line 42.'], []],
])('places the frames of %s', (_, lines, places) => {
  expect(placesIn(lines.join('\r\n'))).toEqual(places);
});

test.each([
  ['at f (/app/src/a.js:1:1)', ['app/src/a.js', 'src/a.js', 'a.js']],
  ['at f (/app/node_modules/other/a.js:1:1)', []],
  ['at a.b.C.d(C.java:1)', ['src/main/java/a/b/C.java', 'src/a/b/C.java', 'a/b/C.java']],
])('without a list of files, guesses the paths of %s', (line, paths) => {
  expect(possiblePaths(stackFrames(line)[0], 'acme/shop')).toEqual(paths);
});

test('any text gives few frames, which map only to files that exist', () => {
  const pieces = [
    'at ',
    'File "',
    '", line ',
    ' (',
    ')',
    '/',
    '\\',
    ':',
    '42',
    '\n',
    '@',
    ' ',
    '.',
    '..',
    ':in ',
  ];
  const piece = fc.oneof(
    fc.constantFrom(...pieces, 'node_modules/', ...FILES),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (parts) => {
      for (const frame of stackFrames(parts.join('')))
        expect([undefined, ...FILES]).toContain(locate(frame)?.path);
    }),
    fuzzOptions(300),
  );
  const many = Array.from({ length: 2500 }, (_, line) => `at f (/a/b.js:${line}:1)`);
  expect(stackFrames(many.join('\n'))).toHaveLength(200);
});
