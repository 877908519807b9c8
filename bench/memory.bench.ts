// What an agent takes in memory, and what a steady step allocates.
import { getHeapStatistics } from 'node:v8';
import { city, openField, type Scene, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { median, printTable } from './measure.ts';

/** Objects and typed arrays. WebAssembly's memory is in neither figure. */
function liveHeapBytes(): number {
  for (let pass = 0; pass < 3; pass++) globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The median growth of the heap over one call. The few calls that a collection falls in do not move it. */
function allocationOf(action: () => void): number {
  const growths = Array.from({ length: 41 }, () => {
    const before = getHeapStatistics().used_heap_size;
    action();
    return getHeapStatistics().used_heap_size - before;
  });
  return median(growths);
}

function measure(name: string, scene: Scene) {
  const count = scene.positions.length;
  const before = liveHeapBytes();
  const crowd = warmUp(wayfolkCrowd(scene));
  const heap = (liveHeapBytes() - before) / count;
  const webAssembly = crowd.world.memory.buffer.byteLength / count;
  return {
    scene: name,
    agents: String(count),
    'heap, B an agent': heap,
    'WebAssembly, B an agent': webAssembly,
    together: String(Math.round(heap + webAssembly)),
    'B allocated a step': allocationOf(crowd.run) - allocationOf(() => {}),
  };
}

printTable(
  'Memory',
  [10_000, 100_000].map(scaled).flatMap((count) => [measure('open field', openField(count)), measure('city', city(count))]),
);
