import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { text } from 'node:stream/consumers';

export { ISOLATION_HEADERS as ISOLATION } from '../../src/cli/viewer/isolation.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Serves files on loopback. A page may post JSON to /report, which settles `report`: so no browser needs a driver. */
export async function serveSite(files: Record<string, string | Uint8Array>, headers: Record<string, string> = {}) {
  let onReport: (value: unknown) => void;
  const report = new Promise((resolve) => {
    onReport = resolve;
  });
  const server = createServer(async (request, response) => {
    const path = (request.url ?? '/').split('?')[0].replace(/\/$/, '/index.html').slice(1);
    if (path === 'report') onReport(JSON.parse(await text(request)));
    const status = Object.hasOwn(files, path) || ['report', 'favicon.ico'].includes(path) ? 200 : 404;
    response.writeHead(status, { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers });
    response.end(Object.hasOwn(files, path) ? files[path] : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    report,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
