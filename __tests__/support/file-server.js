import { once } from 'node:events';
import { createServer } from 'node:http';

/** A loopback server for calendars and attachments. A route is a body, or a function of the response. */
export async function startFileServer(routes = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, authorization: request.headers.authorization });
    const route = routes[request.url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    routes,
    requests,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export const redirectTo = (location) => (response) => response.writeHead(302, { location }).end();

export const PNG = Buffer.from('\x89PNG\r\n\x1a\npixels', 'latin1');
