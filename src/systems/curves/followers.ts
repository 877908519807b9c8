import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { Followers } from './follow-paths.ts';
import { placeFollowers } from './poses.ts';
import { advanceFollowers } from './progress.ts';
import { batchOfOne, listTracks, nextBatch } from './tracks.ts';

/** A follower that is paused makes no progress, but still keeps to a curve that is edited. */
function move(world: World, dt: number): void {
  const tracks = listTracks(world);
  while (nextBatch(world, tracks)) {
    advanceFollowers(world, tracks, dt);
    placeFollowers(world, tracks);
  }
}

function settle(world: World, follower: number): void {
  const tracks = batchOfOne(world, follower);
  advanceFollowers(world, tracks, 0);
  placeFollowers(world, tracks);
}

/** To be called by whatever can bring a path or a follower into a world. */
export function enableFollowers(world: World): void {
  Object.assign(use(world, Followers), { move, settle });
}
