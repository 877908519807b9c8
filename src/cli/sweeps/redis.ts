import { InvalidArgumentError, Option } from 'commander';
import type { Redis } from 'ioredis';
import { WayfolkError } from '../../errors.ts';
import { reasonOf } from '../../formats/input/source.ts';
import { RELEASE } from './job.ts';

/** Milliseconds to wait for a server's first answer, and between tries to get a lost one back. */
const CONNECT_TIMEOUT = 5000;
const RECONNECT_DELAY = 500;

function redisUrl(text: string): string {
  const url = text.includes('://') ? text : `redis://${text}`;
  if (URL.canParse(url) && /^rediss?:$/.test(new URL(url).protocol) && new URL(url).hostname !== '') return url;
  throw new InvalidArgumentError('Expected a URL such as redis://HOST:6379.');
}

function queueName(text: string): string {
  if (/^[\w.-]+$/.test(text)) return text;
  throw new InvalidArgumentError('Expected letters, digits, ".", "_" or "-".');
}

export function redisOption(description: string): Option {
  return new Option('--redis <url>', description).argParser(redisUrl);
}

export function queueOption(): Option {
  return new Option('--queue <name>', 'the queue on that server').argParser(queueName).default('wayfolk');
}

/**
 * Each release has a queue of its own under the user's name, since runs differ between releases: no worker sees another's jobs.
 */
export const queueOfRelease = (name: string): string => `${name}@${RELEASE}`;

/** Whether workers of other releases wait under this name. BullMQ names a worker's connection after its queue, in base 64. */
export async function hasOtherReleases(connection: Redis, name: string): Promise<boolean> {
  // Some hosted servers forbid the command.
  const clients = String(await connection.client('LIST').catch(() => ''));
  const queues = Array.from(clients.matchAll(/ name=bull:([^\s:]+)/g), ([, encoded]) =>
    Buffer.from(encoded, 'base64').toString(),
  );
  return queues.some((queue) => queue.split('@')[0] === name && queue !== queueOfRelease(name));
}

/** A server's address without its password. */
export function addressOf(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}

function unreachable(url: string, cause: string): WayfolkError {
  return new WayfolkError('unreachable', `cannot reach Redis at ${addressOf(url)}: ${cause}`);
}

/** Fails unless the promise settles in time, since a command to a lost server waits for ever. */
export async function withDeadline<Value>(promise: Promise<Value>, milliseconds: number, url: string): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(unreachable(url, `no answer for ${milliseconds / 1000} s`)), milliseconds);
  });
  return Promise.race([promise, deadline]).finally(() => clearTimeout(timer));
}

function explain(error: unknown): string {
  const reason = reasonOf(error);
  if ((error as NodeJS.ErrnoException).code === 'ECONNREFUSED') return 'the connection was refused. Is the server running?';
  return /^(NOAUTH|WRONGPASS)/.test(reason) ? 'the password is missing or wrong. Give it as redis://:PASSWORD@HOST' : reason;
}

async function importPeers(): Promise<[typeof import('bullmq'), typeof import('ioredis')]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    throw new WayfolkError('unsupported', '--redis needs two more packages: npm install bullmq ioredis', { cause });
  }
}

/** BullMQ, and a connection that fails at once if the server is not there, but comes back by itself once it has been up. */
export async function connect(url: string): Promise<{ bullmq: typeof import('bullmq'); connection: Redis }> {
  const [bullmq, ioredis] = await importPeers();
  // Before 5.2.5 the class is only the default export.
  const Redis = ioredis.Redis ?? ioredis.default;
  let hasBeenUp = false;
  let firstError: unknown;
  const retryStrategy = (): number | null => (hasBeenUp ? RECONNECT_DELAY : null);
  const connection = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  connection.on('error', (error) => {
    firstError ??= error;
  });
  try {
    await withDeadline(
      connection.connect().then(() => connection.ping()),
      CONNECT_TIMEOUT,
      url,
    );
  } catch (error) {
    connection.disconnect();
    if (error instanceof WayfolkError) throw error;
    throw unreachable(url, explain(firstError ?? error));
  }
  hasBeenUp = true;
  return { bullmq, connection };
}
