// The same steps on one thread and on several. Each side starts from one snapshot, so all do exactly the same work.
import { availableParallelism } from 'node:os';
import { hashWorld, loadWorld, saveWorld, startThreads, step, stopThreads } from '../src/index.ts';
import { city, openField, type Scene, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { mean, printTable, timeInTurns } from './measure.ts';

const THREAD_COUNTS = [1, 2, 4, 8, 16].filter((count) => count <= Math.max(2, availableParallelism()));

async function compare(title: string, scene: Scene): Promise<void> {
  const snapshot = saveWorld(warmUp(wayfolkCrowd(scene)).world);
  const worlds = THREAD_COUNTS.map(() => loadWorld(snapshot));
  const started = await Promise.all(worlds.map((world, index) => startThreads(world, THREAD_COUNTS[index])));
  const sides = worlds.map((world, index) => ({ name: String(started[index].count), run: () => step(world, scene.timeStep) }));
  const times = timeInTurns(sides, 100, 10).map(mean);
  printTable(
    `${title}, ${scene.positions.length} agents, once all have routes`,
    sides.map(({ name }, index) => ({
      threads: name,
      'mean ms a step': times[index],
      'speed-up': times[0] / times[index],
      hash: hashWorld(worlds[index]),
    })),
  );
  worlds.forEach(stopThreads);
}

await compare('City', city(scaled(10_000)));
await compare('City', city(scaled(100_000)));
await compare('Open field', openField(scaled(100_000)));
