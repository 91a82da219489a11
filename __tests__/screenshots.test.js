import * as fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { attachmentHosts, attachmentLinks, fetchScreenshots } from '../src/model/screenshots.ts';
import { download } from '../src/network/download.ts';
import { PNG, redirectTo, startFileServer } from './support/file-server.js';
import { fuzzOptions } from './support/fuzz.js';

describe('finding links, which fetches nothing', () => {
  const hosts = attachmentHosts('https://github.com');

  test.each([
    ['https://github.com/user-attachments/assets/0a1b-2c', true],
    ['https://github.com/acme/shop/assets/123/0a1b-2c', true],
    ['https://user-images.githubusercontent.com/1/2-a.png', true],
    ['https://private-user-images.githubusercontent.com/1/2-a.png?jwt=x', true],
    ['https://user-images.githubusercontent.com/1/2-a.mp4', false],
    ['http://github.com/user-attachments/assets/a', false],
    ['https://github.com/acme/shop/settings', false],
    ['https://github.com/user-attachments/assets/../../settings', false],
    ['https://github.com.example.test/user-attachments/assets/a', false],
    ['https://github.com@example.test/user-attachments/assets/a', false],
    ['https://github.com:8443/user-attachments/assets/a', false],
    ['https://example.test/a.png', false],
  ])('%s', (link, found) => {
    expect(attachmentLinks(`![a](${link}) <img src="${link}">`, hosts)).toEqual(found ? [link] : []);
  });

  test("only GitHub's hosts are ever found", () => {
    const pieces = [
      'https://',
      'github.com',
      '/user-attachments/assets/a',
      '@',
      '.',
      '\\',
      '#',
      ':',
      ' ',
      'x.test',
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 8 }), (parts) => {
        for (const link of attachmentLinks(`https://${parts.join('')}`, hosts))
          expect(new URL(link).origin).toBe('https://github.com');
      }),
      fuzzOptions(2000),
    );
  });
});

describe('fetching', () => {
  let web, storage, other, warnings;
  const asset = (id) => `/user-attachments/assets/${id}`;
  const fetchAssets = (ids, html = null) =>
    fetchScreenshots(ids.map((id) => `![](${web.url}${asset(id)})`).join('\n'), {
      hosts: { server: web.url, storage: new RegExp(`^${storage.url}$`) },
      token: 'secret',
      renderedBody: async () => html,
      warn: (message) => warnings.push(message),
    });
  const image = { mimeType: 'image/png', data: PNG.toString('base64') };

  beforeEach(async () => {
    [web, storage, other] = await Promise.all([1, 2, 3].map(() => startFileServer({ '/a.png': PNG })));
    warnings = [];
  });
  afterEach(() => Promise.all([web, storage, other].map((server) => server.close())));

  test('the token does not follow a redirect to the storage host', async () => {
    web.routes[asset('a')] = redirectTo(`${storage.url}/a.png`);
    expect(await fetchAssets(['a'])).toEqual([image]);
    expect([...web.requests, ...storage.requests].map((seen) => seen.authorization)).toEqual([
      'token secret',
      undefined,
    ]);
  });

  test('a redirect to another host is not followed, at any step', async () => {
    web.routes[asset('a')] = redirectTo(`${storage.url}/next`);
    storage.routes['/next'] = redirectTo(`${other.url}/a.png`);
    expect(await fetchAssets(['a'])).toEqual([]);
    expect(other.requests).toEqual([]);
  });

  test("a private repository's image comes from its signed link", async () => {
    storage.routes['/1-abc.png?jwt=x&y'] = PNG;
    expect(await fetchAssets(['abc'], `<img src="${storage.url}/1-abc.png?jwt=x&amp;y">`)).toEqual([image]);
  });

  test('only four are fetched', async () => {
    for (const id of 'abcdef') web.routes[asset(id)] = PNG;
    expect(await fetchAssets([...'abcdef'])).toHaveLength(4);
    expect(web.requests).toHaveLength(4);
  });

  const large = Buffer.concat([PNG, Buffer.alloc(3 * 2 ** 20)]);
  test.each([
    ['missing', undefined, 'the server answered 404'],
    ['no image', '<html>', 'it is not PNG, JPEG or WebP'],
    ['too large', large, 'it is over 3 MiB'],
    [
      'too large once unpacked',
      (reply) => reply.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(large)),
      'it is over 3 MiB',
    ],
    ['a loop', redirectTo(asset('a')), 'it redirects over 5 times'],
    ['dropped', (reply) => reply.destroy(), 'it could not be reached'],
  ])('one that is %s is left out, and the rest are kept', async (_, route, why) => {
    Object.assign(web.routes, { [asset('a')]: route, [asset('b')]: PNG });
    expect(await fetchAssets(['a', 'b'])).toEqual([image]);
    expect(warnings).toEqual([`Attachment 1 is left out: ${why}.`]);
  });

  test('a body that never ends is given up', async () => {
    web.routes['/slow'] = (reply) => reply.write('x');
    const result = await download(`${web.url}/slow`, { maxBytes: 9, seconds: 0.1, headersFor: () => ({}) });
    expect(result).toEqual({ ok: false, why: 'it took over 0.1 s' });
  });
});
