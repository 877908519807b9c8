import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { reasonOf } from '../../formats/input/source.ts';
import type { FormatOptions } from '../../formats/options.ts';
import { ISOLATION_HEADERS } from './isolation.ts';
import { openWithReferences } from './opened-files.ts';

/** What {@link serveViewer} takes. */
export interface ViewerOptions {
  /** The file to show, and how to read it. */
  path: string;
  format: FormatOptions;
  /** The folder of the built playground. */
  playground: string;
  /** 0 takes any that is free. */
  port: number;
}

interface Reply {
  status?: number;
  type?: string;
  body: string | Uint8Array;
}

export const LOOPBACK = '127.0.0.1';

/** Another site can point its own name at this machine, and would then count as the same origin. So no other name is answered. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

const HEADERS = {
  ...ISOLATION_HEADERS,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** The page learns from this tag that there is a file to show. See demos/files/served.ts. */
const OPENED_TAG = '<meta name="wayfolk-opened" content="opened.json">';

/** Every reply is looked up in a table that is made beforehand, so no request can name a path on the disk. */
function readPlayground(folder: string): Map<string, Reply> {
  if (!existsSync(join(folder, 'index.html'))) throw new Error(`the viewer is missing from ${folder}: run "npm run build"`);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const replies = new Map<string, Reply>();
  for (const name of names) {
    replies.set(`/${name.replaceAll('\\', '/')}`, { type: TYPES[extname(name)], body: readFileSync(join(folder, name)) });
  }
  const page = readFileSync(join(folder, 'index.html'), 'utf8').replace('</head>', `${OPENED_TAG}</head>`);
  for (const route of ['/', '/index.html']) replies.set(route, { type: TYPES['.html'], body: page });
  return replies;
}

/** Serves the playground on loopback, opened on one file. Each load of the page reads the file afresh, so edits show. */
export async function serveViewer({ path, format, playground, port }: ViewerOptions): Promise<Server> {
  const replies = readPlayground(playground);
  let opened = new Map<string, Reply>();

  async function reopen(): Promise<Reply> {
    const { files } = await openWithReferences(path, format);
    opened = new Map([...files.values()].map((body, index) => [`/opened/${index}`, { body }]));
    return { type: 'application/json', body: JSON.stringify({ paths: [...files.keys()], options: format }) };
  }

  async function answer({ method, url = '/', headers }: IncomingMessage): Promise<Reply> {
    if (!OWN_HOST.test(headers.host ?? '')) return { status: 403, body: `Open this page as ${LOOPBACK} or localhost.` };
    if (method !== 'GET' && method !== 'HEAD') return { status: 405, body: 'Only GET and HEAD are answered.' };
    const [route] = url.split('?');
    if (route === '/opened.json') return reopen().catch((error) => ({ status: 422, body: reasonOf(error) }));
    return replies.get(route) ?? opened.get(route) ?? { status: 404, body: 'Not found.' };
  }

  const server = createServer(async (request, response) => {
    const { status = 200, type = 'text/plain; charset=utf-8', body } = await answer(request);
    response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new Error(`port ${port} is in use: choose another with --port, or leave it out`) : error;
  });
  return server;
}
