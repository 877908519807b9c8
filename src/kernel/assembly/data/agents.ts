// Questions about the four entities from `first` on, with an answer in each lane. The phases that go through entities ask these,
// and turn to single agents only for what is rare.

import { STATUS_FINISHED, STATUS_IDLE, STATUS_ON_LINK } from '../protocol.ts';
import { HUGE } from './agent.ts';
import { Column, NavAgent, Velocity, Wanted } from './columns.ts';
import { add, and, andNot, anyLane, atMost, equals, less, magnitude, mul, narrow, or, scale, splat, where } from './simd.ts';

/** The agents that the kernel walks in this step. On a link the planner moves them. @inline */
export function areWalking(first: i32): v128 {
  return andNot(NavAgent.active.flags(first), equals(NavAgent.status.bytes(first), STATUS_ON_LINK));
}

/** @inline */
export function areAgentBodies(first: i32): v128 {
  return and(areWalking(first), NavAgent.avoidanceEnabled.flags(first));
}

/** @inline */
export function areResting(first: i32): v128 {
  const status = NavAgent.status.bytes(first);
  return or(equals(status, STATUS_IDLE), equals(status, STATUS_FINISHED));
}

/** Radii out of its range beyond which an agent that has finished alone has been driven off. */
const DRIVEN_OFF: f32 = 1;

/**
 * The resting agents that insist on nothing. One that has been driven off its goal insists on getting back, and so does one that
 * its followers stand round.
 * @inline
 */
export function areAtEase(first: i32): v128 {
  const range = add(NavAgent.targetDesiredDistance.vector(first), scale(NavAgent.radius.vector(first), DRIVEN_OFF));
  const areAlone = and(atMost(NavAgent.groupReach.vector(first), splat(0)), NavAgent.legKind.flags(first));
  const areDrivenOff = and(less(range, NavAgent.remaining.vector(first)), areAlone);
  return andNot(areResting(first), or(areDrivenOff, NavAgent.isFollowed.flags(first)));
}

/**
 * The resting agents that followers close in on. They do not give way, or they would be driven off, unless it is to take turns.
 * @inline
 */
export function areStandingGround(first: i32): v128 {
  const areFollowed = NavAgent.isFollowed.flags(first);
  if (!anyLane(areFollowed)) return areFollowed;
  const areInPlace = and(areResting(first), areZero(Wanted.x, Wanted.y, Wanted.height, first));
  return andNot(and(areFollowed, areInPlace), NavAgent.turn.flags(first));
}

/** The agents that are off their mesh and on their way there, which nothing may hold up. @inline */
export function areEntering(first: i32): v128 {
  return and(less(splat(0), NavAgent.footGap.vector(first)), NavAgent.autoMove.flags(first));
}

/** The lanes where all three columns hold 0. @inline */
export function areZero(x: Column<f32>, y: Column<f32>, z: Column<f32>, first: i32): v128 {
  return f32x4.eq(or(or(x.vector(first), y.vector(first)), z.vector(first)), splat(0));
}

/** @inline */
export function areStill(first: i32): v128 {
  return areZero(Velocity.x, Velocity.y, Velocity.height, first);
}

/** @inline */
export function topSpeeds(first: i32): v128 {
  return mul(NavAgent.maxSpeed.vector(first), NavAgent.speedScale.vector(first));
}

/** One column of doubles less another, which is small enough for singles. @inline */
export function differences(to: Column<f64>, from: Column<f64>, first: i32): v128 {
  return narrow(f64x2.sub(to.vector(first), from.vector(first)), f64x2.sub(to.vector(first + 2), from.vector(first + 2)));
}

/** A column's values, with 0 for NaN or a huge one: a system that runs after the inspection may still write anything. @inline */
export function tamedValues(column: Column<f32>, first: i32): v128 {
  const values = column.vector(first);
  return where(atMost(magnitude(values), splat(HUGE)), values);
}
