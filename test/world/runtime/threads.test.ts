import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { city, openField } from '../../../bench/crowds/scenes.ts';
import { wayfolkCrowd } from '../../../bench/crowds/wayfolk.ts';
import { addRegion, createWorld, hashWorld, restoreWorld, saveWorld, startThreads, stopThreads } from '../../../src/index.ts';
import { SOURCE } from '../../../src/kernel/threads/phases.worker.generated.ts';
import { BUILT_LIBRARY as library } from '../../support/built-library.ts';
import { runInNode } from '../../support/node-script.ts';

const folder = mkdtempSync(join(tmpdir(), 'wayfolk-threads-'));
afterAll(() => rmSync(folder, { recursive: true }));

type Crowd = ReturnType<typeof wayfolkCrowd>;
const field = () => wayfolkCrowd(openField(3000));

function hashAfter(crowd: Crowd, steps: number) {
  for (let i = 0; i < steps; i++) crowd.run();
  return hashWorld(crowd.world);
}

/** The real worker, after some lines of our own. */
function workerWith(name: string, prelude: string) {
  const path = join(folder, `${name}.cjs`);
  writeFileSync(path, `${prelude}\n${SOURCE}`);
  return { workerUrl: pathToFileURL(path) };
}

/** A worker that does this in place of the first chunk that it takes. */
const workerThat = (name: string, action: string) =>
  workerWith(name, `WebAssembly.Instance = class { exports = new Proxy({}, { get: () => () => { ${action} } }); };`);

describe('threads', () => {
  it.each([
    ['the open field', () => openField(3001)],
    ['the city', () => city(3001)],
  ])('give one hash at 1, 2 and 4 in %s', async (_, scene) => {
    const hashes = [];
    for (const count of [1, 2, 4]) {
      const crowd = wayfolkCrowd(scene());
      expect(await startThreads(crowd.world, count)).toEqual({ count });
      hashes.push(hashAfter(crowd, 60));
      expect(crowd.meanSpeed()).toBeGreaterThan(0.1);
      stopThreads(crowd.world);
    }
    expect(new Set(hashes).size).toBe(1);
  });

  it('can be started, replaced and stopped in mid-run, also while they are starting', async () => {
    const crowd = field();
    const first = startThreads(crowd.world, 3);
    hashAfter(crowd, 5);
    expect(await startThreads(crowd.world, 2)).toEqual({ count: 2 });
    expect(await first).toEqual({ count: 1, reason: expect.stringMatching(/stopped or replaced/) });
    hashAfter(crowd, 5);
    stopThreads(crowd.world);
    stopThreads(crowd.world);
    expect(hashAfter(crowd, 5)).toBe(hashAfter(field(), 15));
  });

  it('follow the memory as it grows, and outlive a rollback', async () => {
    const hashes = [];
    for (const count of [1, 3]) {
      const crowd = field();
      await startThreads(crowd.world, count);
      const snapshot = saveWorld(crowd.world);
      hashAfter(crowd, 3);
      restoreWorld(crowd.world, snapshot);
      crowd.world.ecs.arena.reserve(Uint8Array, 2 ** 24);
      addRegion(crowd.world, city(1).floor ?? {});
      hashes.push(hashAfter(crowd, 20));
      stopThreads(crowd.world);
    }
    expect(hashes[1]).toBe(hashes[0]);
  });

  it('refuse a bad count or option', async () => {
    const world = createWorld({ capacity: 1 });
    for (const count of [0, 1.5, Number.NaN, 1e6]) await expect(startThreads(world, count)).rejects.toThrow(/count must be/);
    await expect(startThreads(world, 2, { workerURL: 'a.js' } as never)).rejects.toThrow(/did you mean "workerUrl"/);
  });

  it('sleep when idle, and do not keep Node alive', async () => {
    const states = await runInNode(
      library,
      `
      import { addAgents, createWorld, startThreads, step } from 'wayfolk';
      const world = createWorld();
      addAgents(world, { positions: Array.from({ length: 3000 }, (_, i) => [i % 50, i / 50]), target: [0, 0] });
      const { count } = await startThreads(world, 4);
      step(world, 0.1);
      // Waking a sleeper tells that it was asleep.
      const { words } = world.kernel.runner.scheduler;
      do await new Promise((resolve) => setTimeout(resolve, 20));
      while (Atomics.notify(words, 0) < count - 1);
      console.log(count);`,
    );
    expect(states).toBe(4);
  });
});

describe('a worker that dies', () => {
  it('before it is ready leaves the world on one thread, and says why', async () => {
    const crowd = field();
    const threads = await startThreads(crowd.world, 3, workerWith('stillborn', 'throw new Error("no luck");'));
    expect(threads).toEqual({ count: 1, reason: expect.stringContaining('no luck') });
    expect(hashAfter(crowd, 5)).toBe(hashAfter(field(), 5));
  });

  it('between chunks leaves its share to the others', async () => {
    const crowd = field();
    await startThreads(crowd.world, 3, workerWith('deserter', 'Atomics.wait = () => process.exit(1);'));
    await sleep(100);
    expect(hashAfter(crowd, 10)).toBe(hashAfter(field(), 10));
    stopThreads(crowd.world);
  });

  it.each([
    ['throws', 'throw new Error("trap");', /failed on one of the threads/],
    ['exits', 'process.exit(1);', /stopped answering/],
  ])('in a chunk, as when it %s, gives an error, after which the world runs on one thread', async (name, action, message) => {
    const crowd = field();
    const snapshot = saveWorld(crowd.world);
    await startThreads(crowd.world, 2, workerThat(name, action));
    const failure = expect.objectContaining({ code: 'thread-failed', message: expect.stringMatching(message) });
    expect(() => hashAfter(crowd, 5000)).toThrow(failure);
    restoreWorld(crowd.world, snapshot);
    expect(hashAfter(crowd, 5)).toBe(hashAfter(field(), 5));
  });
});
