import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { deferUndici } from '../scripts/defer-undici.ts';
import { startGitHub } from './support/github-server.js';

const outdir = '.build/proxy-test';

beforeAll(async () => {
  rmSync(outdir, { recursive: true, force: true });
  const contents = `import { connectGitHub } from './src/github/connect.ts';
    const { repository } = connectGitHub({ ...JSON.parse(process.argv[2]), log: console });
    process.stdout.write(await repository.viewer());`;
  await build({
    stdin: { contents, resolveDir: '.' },
    ...{ outdir, bundle: true, splitting: true, format: 'esm', platform: 'node' },
    banner: { js: "import{createRequire}from'node:module';const require=createRequire(import.meta.url);" },
    plugins: [deferUndici],
  });
});

test.each([
  ['goes through https_proxy', true],
  ['goes straight to GitHub without one', false],
])('the bundled client %s', async (_, isProxied) => {
  const github = await startGitHub();
  const tunnels = [];
  const proxy = createServer().on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(new URL(github.apiUrl).port, '127.0.0.1');
    for (const end of [socket, onward]) end.on('error', () => {});
    socket.pipe(onward).pipe(socket);
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  // The toolkit picks the proxy for its default address, github.com. The requests name only the test server.
  const env = isProxied ? { https_proxy: `http://127.0.0.1:${proxy.address().port}` } : {};
  const command = [`${outdir}/stdin.js`, JSON.stringify(github.settings)];
  const { stdout } = await promisify(execFile)(process.execPath, command, { env });
  proxy.close();
  await github.close();
  expect([stdout, tunnels]).toEqual(['github-actions[bot]', isProxied ? [new URL(github.apiUrl).host] : []]);
});
