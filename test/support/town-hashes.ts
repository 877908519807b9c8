// The run whose hash must be the same everywhere. Browsers get it as a bundle.
import { hashWorld, saveWorld, startThreads, stopThreads } from '../../src/index.ts';
import { createTown, loadTown, runTown } from './town.ts';

/** Enough for every phase to be cut into several chunks. */
const CROWD = 1200;

/** Runs the town on so many threads, through a save and load halfway if asked to. */
export async function hashTown(count: number, reloads: boolean) {
  let world = createTown(CROWD);
  let threads = await startThreads(world, count);
  runTown(world, 35);
  if (reloads) {
    stopThreads(world);
    world = loadTown(saveWorld(world));
    threads = await startThreads(world, count);
  }
  const hash = hashWorld(runTown(world, 35));
  stopThreads(world);
  return { hash, ...threads };
}
