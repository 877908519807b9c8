// What decides who avoids whom, read from the columns of four agents or discs. `agents` holds the lanes that are agents.

import { NavAgent, Obstacle, Position, Velocity } from '../data/columns.ts';
import { frame, VARIETY_PLACES } from '../data/frame.ts';
import { Traits } from '../data/records.ts';
import { add, and, andNot, choose, less, narrow, or, Quartet, splat, where } from '../data/simd.ts';
import { areInSpace } from './census.ts';

/** A disc has precedence over every agent. */
const DISC_PRIORITY: f32 = 2;

/** The heights of the bodies' feet. */
export function bottomsOf(first: i32, agents: v128): v128 {
  const offsets = where(agents, NavAgent.pathHeightOffset.vector(first));
  const front = f64x2.sub(Position.height.vector(first), f64x2.promote_low_f32x4(offsets));
  const back = f64x2.sub(Position.height.vector(first + 2), f64x2.promote_low_f32x4(v128.shuffle<f64>(offsets, offsets, 1, 1)));
  return narrow(front, back);
}

/** Infinite for a body that reaches through all floors. */
export function tallnessesOf(first: i32, agents: v128): v128 {
  const heights = choose(agents, NavAgent.height.vector(first), Obstacle.height.vector(first));
  return choose(or(areInSpace(first, agents), andNot(f32x4.eq(heights, splat(0)), agents)), splat(Infinity), heights);
}

/** Heights are left out while all bodies are in one place. */
export function packTraits(first: i32, agents: v128, traits: Quartet): void {
  const inSpace = areInSpace(first, agents);
  const maps = choose(agents, NavAgent.map.vector(first), Obstacle.map.vector(first));
  traits.scatter(
    offsetof<Traits>('layers'),
    choose(agents, NavAgent.avoidanceLayers.vector(first), Obstacle.avoidanceLayers.vector(first)),
    where(and(agents, NavAgent.maxNeighbors.flags(first)), NavAgent.avoidanceMask.vector(first)),
    choose(agents, NavAgent.avoidancePriority.vector(first), splat(DISC_PRIORITY)),
    choose(inSpace, i32x4.neg(maps), maps),
  );
  if ((frame().variety & VARIETY_PLACES) === 0) return;
  const bottoms = bottomsOf(first, agents);
  const tallnesses = tallnessesOf(first, agents);
  traits.scatter(
    offsetof<Traits>('bottom'),
    choose(less(tallnesses, splat(Infinity)), bottoms, splat(-Infinity)),
    add(bottoms, tallnesses),
    where(inSpace, narrow(Position.height.vector(first), Position.height.vector(first + 2))),
    where(inSpace, choose(agents, Velocity.height.vector(first), Obstacle.seenUp.vector(first))),
  );
}
