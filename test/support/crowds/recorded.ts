// The real maps, which are kept outside the repository.
import { readFileSync } from 'node:fs';
import { addLevel, readLevel } from '../../../src/formats/index.ts';
import { sharedPath } from '../shared-path.ts';
import { worldWith } from './cases.ts';

/** How many agents each map is tried with, and the seconds that they have. */
export const REAL_MAPS = [
  { file: 'floorplans/BUW.wkt', count: 500, seconds: 900 },
  { file: 'movingai/Berlin_0_256.map', count: 3000, seconds: 1500 },
  { file: 'movingai/maze-100-1.map', count: 100, seconds: 3000 },
];

export async function worldOf(file: string) {
  const world = worldWith(undefined, 4096);
  await addLevel(world, await readLevel(readFileSync(sharedPath('data', file), 'utf8'), file));
  return world;
}
