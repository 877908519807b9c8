// Each test has a Node of its own, where garbage can be collected on demand and nothing else fills the heap.
import { expect, it } from 'vitest';
import { BUILT_LIBRARY as library } from '../../support/built-library.ts';
import { runInNode } from '../../support/node-script.ts';

const PRELUDE = `
  import * as wayfolk from 'wayfolk';
  const { addAgent, addObstacle, addRegion, createWorld, free, step } = wayfolk;
  const box = (low, high) => [[low, low], [high, low], [high, high], [low, high]];
  function room(options) {
    const world = createWorld({ capacity: 64, ...options });
    addRegion(world, { walkable: [box(0, 20)], blocked: [box(8, 12)] });
    return world;
  }
  async function heap() {
    for (let pass = 0; pass < 3; pass++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      gc();
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }`;

/** Compiled code and its feedback come and go by about this much. */
const HEAP_NOISE = 600_000;

it('leaks nothing in 100,000 steps of spawning and freeing', async () => {
  const { heapGrowth, memoryGrowth, highestId } = await runInNode(
    library,
    `${PRELUDE}
    const world = room();
    const living = [];
    let highestId = 0;
    function churn(from, to) {
      for (let i = from; i < to; i++) {
        const position = [1 + (i % 17), 1 + (i % 5)];
        living.push(i % 10 ? addAgent(world, { position, target: [1 + (i * 0.618) % 18, 19] }) : addObstacle(world, { position, radius: 0.3 }));
        highestId = Math.max(highestId, living.at(-1));
        if (living.length > 12) free(world, living.splice(i % 12, 1)[0]);
        step(world, 0.1);
      }
    }
    churn(0, 20_000);
    const [heapBefore, memoryBefore] = [await heap(), world.memory.buffer.byteLength];
    churn(20_000, 120_000);
    const heapGrowth = (await heap()) - heapBefore;
    console.log(JSON.stringify({ heapGrowth, memoryGrowth: world.memory.buffer.byteLength - memoryBefore, highestId }));`,
  );
  expect(heapGrowth).toBeLessThan(HEAP_NOISE);
  expect(memoryGrowth).toBe(0);
  expect(highestId).toBeLessThan(20);
});

it('collects 1,000 worlds that are made and dropped in turn, with their threads', async () => {
  const { survivors, runningPools, heapGrowth } = await runInNode(
    library,
    `${PRELUDE}
    const memories = [];
    const pools = [];
    async function live(count, threads) {
      for (let i = 0; i < count; i++) {
        const world = room({ capacity: 1000 });
        addAgent(world, { position: [1, 1], target: [19, 19] });
        if (threads) {
          await wayfolk.startThreads(world, threads);
          pools.push(world.kernel.runner);
        }
        step(world, 0.1);
        if (!threads && i % 10 === 0) memories.push(new WeakRef(world.memory));
      }
    }
    await live(300);
    const before = await heap();
    await live(1000);
    const heapGrowth = (await heap()) - before;
    await live(3, 2);
    await heap();
    const survivors = memories.filter((memory) => memory.deref()).length;
    console.log(JSON.stringify({ survivors, runningPools: pools.filter((pool) => !pool.isStopped).length, heapGrowth }));`,
  );
  // The engine may hold on to the last that a function saw.
  expect(survivors).toBeLessThanOrEqual(1);
  expect(runningPools).toBeLessThanOrEqual(1);
  expect(heapGrowth).toBeLessThan(2 * HEAP_NOISE);
});
