import type { World } from '../../components/world.ts';
import { checkInteger, checkOptions, invalidArgument } from '../../errors.ts';
import { SOURCE } from '../../kernel/threads/phases.worker.generated.ts';
import { Pool } from '../../kernel/threads/pool.ts';
import { nodeThreads } from '../../kernel/threads/spawn.ts';

/** What {@link startThreads} takes. */
export interface ThreadOptions {
  /** Where the file `wayfolk/worker.js` is served, for a page whose Content Security Policy forbids workers from Blobs. */
  workerUrl?: string | URL;
}

/** What {@link startThreads} achieved. */
export interface Threads {
  /** How many threads share the steps, the caller included. */
  count: number;
  /** Why that is fewer than were asked for, if it is. */
  reason?: string;
}

export const MAX_THREADS = 256;

/** Workers hold on to the memory, so those of a world that is dropped have to be stopped for it. */
const orphans = /* @__PURE__ */ new FinalizationRegistry<Pool>((pool) => pool.stop());

function obstacleToThreads(): string | undefined {
  if (nodeThreads()) return undefined;
  if (typeof Worker !== 'function') return 'this environment has no workers';
  if (globalThis.crossOriginIsolated && typeof SharedArrayBuffer === 'function') return undefined;
  return (
    'the page is not cross-origin isolated, so workers cannot share its memory: serve it with the headers ' +
    '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp"'
  );
}

/**
 * Shares the world's steps among `count` threads, the caller included, in place of any that it had. `step` stays synchronous and
 * gives the same bits. Where workers cannot run, the world goes on with fewer, and the result says why.
 */
export async function startThreads(world: World, count: number, options: ThreadOptions = {}): Promise<Threads> {
  checkInteger('count', count, 1, MAX_THREADS);
  checkOptions('startThreads', options, ['workerUrl']);
  const { workerUrl: url } = options;
  if (url !== undefined && typeof url !== 'string' && !(url instanceof URL)) throw invalidArgument('workerUrl', 'a URL', url);
  stopThreads(world);
  if (count === 1) return { count };
  const obstacle = obstacleToThreads();
  if (obstacle) return { count: 1, reason: obstacle };

  const { kernel } = world;
  const pool = new Pool(kernel, count);
  kernel.runner = pool;
  orphans.register(kernel, pool, pool);
  const failures = await pool.start(url === undefined ? { source: SOURCE } : { url });
  if (kernel.runner !== pool) return { count: 1, reason: 'the threads were stopped or replaced while they started' };
  if (failures.length === count - 1) stopThreads(world);
  return failures.length === 0 ? { count } : { count: count - failures.length, reason: `a worker did not start: ${failures[0]}` };
}

/** Ends the world's workers, if it has any. It goes on with one thread. */
export function stopThreads(world: World): void {
  const { kernel } = world;
  const pool = kernel.runner;
  if (!(pool instanceof Pool)) return;
  kernel.runner = undefined;
  orphans.unregister(pool);
  pool.stop();
}
