// Watches agents' progress: who is stuck, who has arrived, and who may rest.
import { greater, lesser, norm, signal, topSpeed } from './agent.ts';
import { Areas } from './areas.ts';
import { NavAgent, Position, Velocity } from './columns.ts';
import { frame, NONE } from './frame.ts';
import {
  LEG_LAST,
  LEG_VIA,
  SIGNAL_EXIT,
  SIGNAL_FINISHED,
  SIGNAL_STUCK,
  SIGNAL_VIA,
  STATUS_FINISHED,
  STATUS_MOVING,
  STATUS_STUCK,
} from './protocol.ts';

/** Seconds without headway after which an agent gives up going back to where it stood. */
export const RETURN_PATIENCE: f32 = 3;
/** Seconds without headway after which an agent at the rim of a huddle stays there, and how many radii outside that may be. */
const RIM_PATIENCE: f32 = 2;
const RIM_WIDTH: f32 = 2.5;
/** A slow agent has made headway when it has gone as far as it would in this many seconds. */
const SLOW_HEADWAY: f32 = 0.5;
/** Seconds over which an agent forgets how far it was pushed sideways. */
const DRIFT_MEMORY: f32 = 8;
/** Radii by which a finished agent may be nudged out of its range before it walks back. */
const REST_SLACK: f32 = 0.25;
/** Radii that count as no distance, so that a `targetDesiredDistance` of 0 can be met. */
const EXACT: f32 = 1e-4;

/** Adds the last step to the agent's headway and drift, given the unit vector toward its aim. @inline */
export function trackHeadway(agent: i32, x: f32, y: f32, height: f32): void {
  const dt = frame().dt;
  const velocityX = Velocity.x[agent];
  const velocityY = Velocity.y[agent];
  const enough = lesser(NavAgent.radius[agent], SLOW_HEADWAY * topSpeed(agent));
  const headway = NavAgent.headway[agent] + dt * (velocityX * x + velocityY * y + Velocity.height[agent] * height);
  const hasAdvanced = headway >= enough;
  NavAgent.headway[agent] = hasAdvanced ? 0 : greater(headway, -enough);
  NavAgent.stallTime[agent] = hasAdvanced ? 0 : NavAgent.stallTime[agent] + dt;
  const drift = NavAgent.drift[agent];
  NavAgent.drift[agent] = drift + dt * (x * velocityY - y * velocityX) - drift * lesser<f32>(1, dt * (1 / DRIFT_MEMORY));
}

/** Whether a finished agent may stay where it is. One that cannot get back settles for less. */
export function isAtRest(agent: i32, remaining: f32): bool {
  if (NavAgent.stallTime[agent] > RETURN_PATIENCE) NavAgent.restRange[agent] = remaining;
  const range = greater(NavAgent.restRange[agent], NavAgent.huddle[agent]);
  if (remaining > range + REST_SLACK * NavAgent.radius[agent]) return false;
  NavAgent.stallTime[agent] = 0;
  return true;
}

function checkExits(agent: i32): void {
  const exits = changetype<Areas>(usize(NavAgent.exits[agent]));
  const index = exits.find(Position.x[agent], Position.y[agent], Position.height[agent] - NavAgent.pathHeightOffset[agent]);
  if (index === NONE) return;
  NavAgent.exitIndex[agent] = index;
  signal(agent, SIGNAL_EXIT);
}

/** How far the end of the leg is now: in a straight line if it is in sight, and otherwise as it was before the move. */
function distanceLeft(agent: i32): f32 {
  const flat = f32(norm(NavAgent.legX[agent] - Position.x[agent], NavAgent.legY[agent] - Position.y[agent]));
  if (NavAgent.use3DAvoidance[agent]) return norm(flat, f32(NavAgent.legHeight[agent] - Position.height[agent]));
  return NavAgent.beyondAim[agent] > 0 ? greater(flat, NavAgent.remaining[agent]) : flat;
}

function checkLegEnd(agent: i32): void {
  const radius = NavAgent.radius[agent];
  const distance = distanceLeft(agent);
  if (NavAgent.legKind[agent] === LEG_VIA) {
    if (distance <= greater(NavAgent.pathDesiredDistance[agent], EXACT * radius)) signal(agent, SIGNAL_VIA);
    return;
  }
  const tolerance = greater(NavAgent.targetDesiredDistance[agent], EXACT * radius);
  const rim = NavAgent.huddleRim[agent];
  const isHeldAtRim = rim > 0 && distance <= rim + RIM_WIDTH * radius && NavAgent.stallTime[agent] > RIM_PATIENCE;
  if (distance > greater(tolerance, NavAgent.huddle[agent]) && !isHeldAtRim) return;
  NavAgent.status[agent] = u8(STATUS_FINISHED);
  NavAgent.restRange[agent] = greater(tolerance, distance);
  NavAgent.remaining[agent] = distance;
  NavAgent.stallTime[agent] = 0;
  signal(agent, SIGNAL_FINISHED);
}

/** Whether the last move can have brought the agent near enough for its leg to end. @inline */
function isNearLegEnd(agent: i32, moved: f32): bool {
  const tolerance = greater(NavAgent.targetDesiredDistance[agent], NavAgent.pathDesiredDistance[agent]);
  const crowd = NavAgent.huddleRim[agent] + RIM_WIDTH * NavAgent.radius[agent];
  return NavAgent.remaining[agent] - moved <= tolerance + crowd;
}

/** Signals what has become of an agent in this step. @inline */
export function checkProgress(agent: i32, moved: f32): void {
  if (NavAgent.exits[agent] !== 0) checkExits(agent);
  const status = NavAgent.status[agent];
  if (status !== STATUS_MOVING && status !== STATUS_STUCK) return;
  const isStuck = NavAgent.stallTime[agent] > NavAgent.stuckTime[agent];
  if (isStuck !== (status === STATUS_STUCK)) {
    NavAgent.status[agent] = u8(isStuck ? STATUS_STUCK : STATUS_MOVING);
    if (isStuck) signal(agent, SIGNAL_STUCK);
  }
  const kind = NavAgent.legKind[agent];
  if (
    isNearLegEnd(agent, moved) &&
    (kind === LEG_LAST || kind === LEG_VIA) &&
    !(NavAgent.footGap[agent] > NavAgent.radius[agent])
  ) {
    checkLegEnd(agent);
  }
}
