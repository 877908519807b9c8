import type { World } from '../../components/world.ts';
import { placeFollowers } from './poses.ts';
import { advanceFollowers } from './progress.ts';
import { batchOfOne, listTracks, nextBatch } from './tracks.ts';

/**
 * Moves every follower along its parent's curve. One that is paused makes no progress, but still keeps to a curve that is
 * edited.
 */
export function followPaths(world: World, dt: number): void {
  if (world.stores.PathFollow.count === 0) return;
  const tracks = listTracks(world);
  while (nextBatch(world, tracks)) {
    advanceFollowers(world, tracks, dt);
    placeFollowers(world, tracks);
  }
}

/** Brings one follower's progress and local pose in line with its settings, between steps. */
export function settleFollower(world: World, follower: number): void {
  const tracks = batchOfOne(world, follower);
  advanceFollowers(world, tracks, 0);
  placeFollowers(world, tracks);
}
