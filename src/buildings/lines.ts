// The order of those in a line, and the place at which each stands.

import type { World } from '../components/world.ts';
import { distanceBetween } from '../navigation/mesh/ring.ts';
import { feetOf } from '../systems/navigation/routes.ts';
import { type Entrance, passengersOf, QUEUED } from './facility.ts';
import { standoffAt } from './gates.ts';
import { leftOf, offsetsFrom, shifted } from './sight.ts';

/** The gap between bodies in a line, in radii of the one behind. */
export const GAP_RADII = 1.3;
/** Radii that a line stands back and to its right, to let others come out. */
const ASIDE_RADII = 3.5;
/** Seconds for which the first in line must be held up before the line stands aside anyway. */
const HELD_UP_TIME = 2;
/**
 * A crowd that comes at once lines up from the front: for so many seconds, nobody walks back to a place by more than so many
 * radii.
 */
const SETTLING_TIME = 10;
const RETREAT_RADII = 4;
/** Below this share of its speed an agent is held up. */
export const CRAWL = 0.2;

/**
 * One pass of a bubble sort, by which an agent that stands in the way of the one before it, or is less held up, takes its place.
 */
export function untangle(world: World, { front, out }: Entrance, queue: number[]): void {
  const { x, y } = passengersOf(world);
  const { radius } = world.components.NavAgent;
  for (let place = 1; place < queue.length; place++) {
    const [leader, follower] = [queue[place - 1], queue[place]];
    const [ahead, behind] = [feetOf(world, leader), feetOf(world, follower)];
    if (distanceBetween(behind, front) + radius[follower] >= distanceBetween(ahead, front)) continue;
    const isInLine = Math.abs(offsetsFrom(front, out, behind)[1]) < 2 * radius[follower];
    const isAstray = distanceBetween(ahead, { x: x[leader], y: y[leader] }) > 2 * radius[leader];
    if (isInLine || (isAstray && isCrawling(world, leader))) [queue[place - 1], queue[place]] = [follower, leader];
  }
}

function isCrawling(world: World, agent: number): boolean {
  const { x, y } = world.ground.velocity;
  const limit = CRAWL * world.components.NavAgent.maxSpeed[agent];
  return x[agent] * x[agent] + y[agent] * y[agent] < limit * limit;
}

/** Gives each in a line its place. Those for whom the line has no room wait where they are. */
export function layLine(world: World, entrance: Entrance, queue: readonly number[], standsAside: boolean): void {
  if (queue.length === 0) return;
  const { front, out, depth, isBarred } = entrance;
  const passengers = passengersOf(world);
  const { radius } = world.components.NavAgent;
  const isFirstHeldUp = world.stores.NavAgent.hidden.stallTime[queue[0]] > HELD_UP_TIME;
  const aside = standsAside || isFirstHeldUp ? ASIDE_RADII * radius[queue[0]] : 0;
  const origin = shifted(front, leftOf(out), aside);
  let along = aside + standoffAt(entrance, radius[queue[0]]);
  for (const [place, agent] of queue.entries()) {
    passengers.ticket[agent] = place;
    if (place > 0) along += radius[queue[place - 1]] + (1 + GAP_RADII) * radius[agent];
    if (passengers.phase[agent] !== QUEUED) continue;
    const feet = feetOf(world, agent);
    const [before, beside] = offsetsFrom(front, out, feet);
    const isEarly =
      world.time < passengers.dueAt[agent] + SETTLING_TIME &&
      before > Math.abs(beside) &&
      before + RETREAT_RADII * radius[agent] < along;
    const waits = isBarred || isEarly || (along > depth && place > 0 && distanceBetween(feet, front) < along);
    const { x, y } = waits ? feet : shifted(origin, out, Math.min(along, depth));
    passengers.x[agent] = x;
    passengers.y[agent] = y;
  }
}
