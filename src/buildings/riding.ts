// A rider is paused, so that the crowd's systems pass it by, and the escalator or the lift writes its position.

import { raise } from '../components/events.ts';
import { writeGround } from '../components/ground.ts';
import type { World } from '../components/world.ts';
import type { GroundPoint } from '../math/point.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { adoptGlobalTransform } from '../world/tree/placement.ts';
import { type Facility, FLOOR_RADII, passengersOf, RIDING, release } from './facility.ts';

/** Seconds for which a rider waits for the place where it gets off to clear. Then the crowd must make room. */
const PATIENCE = 2;
/** The first in line gets on from within this many radii of the front. */
const BOARDING_RADII = 2;

export function isAtFront(world: World, facility: Facility, entrance: number, agent: number | undefined): agent is number {
  if (agent === undefined) return false;
  const radius = Math.max(facility.agentRadius, world.components.NavAgent.radius[agent]);
  return distanceBetween(feetOf(world, agent), facility.entrances[entrance].front) <= BOARDING_RADII * radius;
}

export function board(world: World, facility: number, agent: number): void {
  const passengers = passengersOf(world);
  const { x, y } = feetOf(world, agent);
  passengers.phase[agent] = RIDING;
  passengers.x[agent] = passengers.fromX[agent] = x;
  passengers.y[agent] = passengers.fromY[agent] = y;
  world.components.NavAgent.paused[agent] = 1;
  raise(world, 'admitted', agent, { facility, waited: Math.max(0, world.time - passengers.dueAt[agent]) });
}

export function carry(world: World, agent: number, to: GroundPoint, dt: number): void {
  const passengers = passengersOf(world);
  const from = feetOf(world, agent);
  writeGround(world.ground.position, agent, { ...to, height: to.height + world.components.NavAgent.pathHeightOffset[agent] });
  writeGround(world.ground.velocity, agent, {
    x: (to.x - from.x) / dt,
    y: (to.y - from.y) / dt,
    height: (to.height - from.height) / dt,
  });
  adoptGlobalTransform(world, agent);
  passengers.x[agent] = to.x;
  passengers.y[agent] = to.y;
}

/** Whether a rider must wait, because somebody stands at the place to which it is about to move. */
export function isHeldUp(world: World, agent: number, place: GroundPoint, dt: number): boolean {
  const { heldFor } = passengersOf(world);
  if (heldFor[agent] > PATIENCE) return false;
  const { radius, paused, map, pathHeightOffset } = world.components.NavAgent;
  const { x, y, height } = world.ground.position;
  const { present } = world.stores.NavAgent;
  for (let other = world.ecs.entityIndex.maxId; other > 0; other--) {
    const reach = radius[agent] + radius[other];
    const dx = x[other] - place.x;
    const dy = y[other] - place.y;
    if (dx * dx + dy * dy >= reach * reach || !present[other] || paused[other] || map[other] !== map[agent]) continue;
    if (Math.abs(height[other] - pathHeightOffset[other] - place.height) > FLOOR_RADII * radius[agent]) continue;
    heldFor[agent] += dt;
    return true;
  }
  return false;
}

export function alight(world: World, facility: number, agent: number, place: GroundPoint): void {
  release(world, agent, place);
  raise(world, 'alighted', agent, { facility });
}

export function slopeLength(from: GroundPoint, to: GroundPoint): number {
  const [run, rise] = [distanceBetween(from, to), to.height - from.height];
  return Math.sqrt(run * run + rise * rise);
}
