// Small questions about one agent that several phases ask.

import { STATUS_MOVING, STATUS_ON_LINK, STATUS_STUCK } from '../protocol.ts';
import { NavAgent, Velocity } from './columns.ts';
import { frame } from './frame.ts';

/** @inline */
export function norm<T>(x: T, y: T): T {
  return sqrt<T>(x * x + y * y);
}

/** WebAssembly's own `min` and `max` take several instructions, for the sake of NaN and -0. @inline */
export function lesser<T>(a: T, b: T): T {
  return b < a ? b : a;
}

/** @inline */
export function greater<T>(a: T, b: T): T {
  return b > a ? b : a;
}

/** Above what options accept, and small enough to square. */
export const HUGE: f32 = 2e10;

/** The value, or 0 for NaN or a huge one: a system that runs after the inspection may still write anything. @inline */
export function tamed(value: f32): f32 {
  return abs(value) <= HUGE ? value : 0;
}

export function signal(agent: i32, bit: i32): void {
  NavAgent.signals[agent] |= u16(bit);
}

/** @inline */
export function topSpeed(agent: i32): f32 {
  return NavAgent.maxSpeed[agent] * NavAgent.speedScale[agent];
}

export function isStill(agent: i32): bool {
  return Velocity.x[agent] === 0 && Velocity.y[agent] === 0 && Velocity.height[agent] === 0;
}

/** @inline */
export function isOnMesh(agent: i32): bool {
  return changetype<usize>(NavAgent.polygon[agent]) !== 0;
}

/** Whether the kernel walks it in this step. On a link the planner moves it. @inline */
export function isWalking(agent: i32): bool {
  return NavAgent.active[agent] !== 0 && NavAgent.status[agent] !== STATUS_ON_LINK;
}

/** It may be asked of any entity, whose columns may be those of an agent that is gone. @inline */
export function isUnderWay(entity: i32): bool {
  const status = NavAgent.status[entity];
  return (status === STATUS_MOVING || status === STATUS_STUCK) && NavAgent.present[entity] !== 0;
}

/** Whether it takes part in avoidance in this step. @inline */
export function isAgentBody(entity: i32): bool {
  return isWalking(entity) && NavAgent.avoidanceEnabled[entity] !== 0;
}

/** An agent brakes for a border of the mesh over this share of its radius. The border is already set in from the wall. */
export const WALL_BRAKING: f32 = 0.4;

/** How near a border must be to restrict the agent. @inline */
export function wallReach(agent: i32): f32 {
  return greater(WALL_BRAKING * NavAgent.radius[agent], topSpeed(agent) * frame().dt);
}
