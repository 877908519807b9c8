import { ObstacleOutlines, type Sighting, Sightings } from '../../components/obstacle.ts';
import { stopBit, type World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { MAX_MAGNITUDE } from '../../ecs/field.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { hooksOf } from '../hooks.ts';

/** A move more than this many times as fast as the one before is taken for a jump, which says nothing about the next. */
const JUMP = 3;

const Watch: Resource<{ hasChanged: boolean }> = { name: 'obstacleWatch', role: 'cache', create: () => ({ hasChanged: false }) };

/** Whether an obstacle has come, moved or grown in this step, which wakes all agents. */
export function haveObstaclesChanged(world: World): boolean {
  return use(world, Watch).hasChanged;
}

const isTame = (value: number): boolean => Math.abs(value) <= MAX_MAGNITUDE;

/** A new obstacle has been seen nowhere, so its first move counts as a jump. */
function lastSighting(sightings: Map<number, Sighting>, obstacle: number): Sighting {
  const last = sightings.get(obstacle) ?? { x: Number.NaN, y: Number.NaN, height: Number.NaN, speed: 0 };
  sightings.set(obstacle, last);
  return last;
}

/**
 * Works out the velocity that agents expect of an obstacle: its own, or else that of its last move. Gives the distance by which
 * they may be wrong about where it is, since a move that was only observed may have come before this step or be part of it.
 */
function observeVelocity(world: World, obstacle: number, last: Sighting, dt: number): number {
  const { position, velocity } = world.ground;
  const { seenX, seenY, seenUp } = world.stores.Obstacle.hidden;
  const x = (position.x[obstacle] - last.x) / dt;
  const y = (position.y[obstacle] - last.y) / dt;
  const up = (position.height[obstacle] - last.height) / dt;
  const speed = Math.sqrt(x * x + y * y + up * up);
  const isSteady = speed <= JUMP * last.speed && isTame(speed);
  const given = Math.abs(velocity.x[obstacle]) + Math.abs(velocity.y[obstacle]) + Math.abs(velocity.height[obstacle]);
  const isHeld = (world.stores.Transform.hidden.stops[obstacle] & stopBit(world)) !== 0;
  const isGiven = world.stores.Velocity.present[obstacle] === 1 && given > 0 && isTame(given) && !isHeld;
  seenX[obstacle] = isGiven ? velocity.x[obstacle] : isSteady ? x : 0;
  seenY[obstacle] = isGiven ? velocity.y[obstacle] : isSteady ? y : 0;
  seenUp[obstacle] = isGiven ? velocity.height[obstacle] : isSteady ? up : 0;
  last.x = position.x[obstacle];
  last.y = position.y[obstacle];
  last.height = position.height[obstacle];
  last.speed = speed;
  return !isGiven && isSteady ? speed * dt : 0;
}

/** A disc's radius in the world. */
export function scaledRadius(world: World, obstacle: number): number {
  const { sx, sy, sz } = world.components.Transform;
  const across = world.up === 'z' ? sy : sz;
  return world.components.Obstacle.radius[obstacle] * Math.max(Math.abs(sx[obstacle]), Math.abs(across[obstacle]));
}

/** Shows the kernel the obstacles as they are now: discs as bodies among the agents, and polygons as trees of edges. */
export function observeObstacles(world: World, dt: number): void {
  const { Obstacle, NavAgent } = world.stores;
  if (Obstacle.count === 0) {
    use(world, Watch).hasChanged = false;
    world.kernel.exports.setObstacleEdges(0, 0);
    return;
  }
  const { avoidanceEnabled, paused } = Obstacle.columns;
  const { seenRadius } = Obstacle.hidden;
  const outlines = recordsOf(world, ObstacleOutlines);
  const sightings = recordsOf(world, Sightings);
  const polygons: number[] = [];
  let hasChanged = false;
  forEachEntity(world, Obstacle, (obstacle) => {
    const last = lastSighting(sightings, obstacle);
    const doubt = observeVelocity(world, obstacle, last, dt);
    const isAvoided = avoidanceEnabled[obstacle] === 1 && paused[obstacle] === 0 && !NavAgent.present[obstacle];
    const radius = isAvoided ? scaledRadius(world, obstacle) : 0;
    const before = seenRadius[obstacle];
    seenRadius[obstacle] = radius > 0 && isTame(radius) ? radius + doubt : 0;
    hasChanged ||= isAvoided && (seenRadius[obstacle] !== before || last.speed !== 0);
    if (isAvoided && outlines.has(obstacle)) polygons.push(obstacle);
  });
  use(world, Watch).hasChanged = hasChanged;
  hooksOf(world).updateBarriers?.(world, polygons);
}
