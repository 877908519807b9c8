// A world only gets the code for curves with its first path or follower, so that bundlers can leave it out of other programs.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';

interface FollowerCode {
  move?(world: World, dt: number): void;
  settle?(world: World, follower: number): void;
}

export const Followers: Resource<FollowerCode> = { name: 'followerCode', role: 'cache', create: () => ({}), restored() {} };

/** Moves every follower along its parent's curve. */
export function followPaths(world: World, dt: number): void {
  if (world.stores.PathFollow.count > 0) use(world, Followers).move?.(world, dt);
}

/** Brings one follower's progress and local pose in line with its settings, between steps. */
export function settleFollower(world: World, follower: number): void {
  use(world, Followers).settle?.(world, follower);
}
