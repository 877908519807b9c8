// Arrival: who is stuck, who has arrived, and who may rest.
//
// An agent finishes when it is within `targetDesiredDistance` of its goal by the walk, or when no free place is usefully nearer.
// For the second, those who have finished at one goal form a group (group-arrival.ts), which reaches as far as it takes to find
// floor for them all (walkable-area.ts). A newcomer finishes within that reach, and while one is held up outside, the group moves
// on to let it in (group-spreading.ts). Only those who have finished take up room, so a jam finishes nobody.
//
// This file also keeps `stallTime`, the seconds since an agent last gained a radius, by which every kind of patience is measured.
// It changes no status: it signals to the planner, which does. The constants are in tuning.ts.

import { greater, isOnMesh, norm, signal } from '../data/agent.ts';
import { areAtEase, topSpeeds } from '../data/agents.ts';
import { NavAgent, Position, Target, Velocity } from '../data/columns.ts';
import { frame, NONE } from '../data/frame.ts';
import {
  add,
  and,
  andNot,
  atMost,
  choose,
  cross,
  dot,
  equals,
  laneBits,
  less,
  max4,
  min4,
  mul,
  negate,
  or,
  scale,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { Areas } from '../movement/areas.ts';
import {
  LEG_LAST,
  LEG_VIA,
  REST_SLACK,
  SIGNAL_EXIT,
  SIGNAL_FINISHED,
  SIGNAL_STUCK,
  SIGNAL_VIA,
  STATUS_MOVING,
  STATUS_STUCK,
} from '../protocol.ts';
import {
  DRIFT_MEMORY,
  DRIVEN_OFF_PATIENCE,
  EXACT,
  GROUP_PATIENCE,
  RETURN_PATIENCE,
  RIM_PATIENCE,
  RIM_WIDTH,
  SLOW_HEADWAY,
  SOLID_DEPTH,
  WAY_ROUND,
} from './tuning.ts';

/** Adds the last step to some lanes' headway and drift, given the unit vectors toward their aims. Gives their speeds that way. */
export function trackHeadway(first: i32, lanes: v128, x: v128, y: v128, up: v128): v128 {
  const dt = frame().dt;
  const velocityX = Velocity.x.vector(first);
  const velocityY = Velocity.y.vector(first);
  const enough = min4(NavAgent.radius.vector(first), scale(topSpeeds(first), SLOW_HEADWAY));
  const speed = add(dot(velocityX, velocityY, x, y), mul(Velocity.height.vector(first), up));
  const headway = add(NavAgent.headway.vector(first), scale(speed, dt));
  const isShort = less(headway, enough);
  NavAgent.headway.update(first, lanes, where(isShort, max4(negate(enough), headway)));
  NavAgent.stallTime.update(first, lanes, where(isShort, add(NavAgent.stallTime.vector(first), splat(dt))));
  const kept = scale(NavAgent.drift.vector(first), DRIFT_MEMORY / (DRIFT_MEMORY + dt));
  NavAgent.drift.update(first, lanes, add(kept, scale(cross(x, y, velocityX, velocityY), dt)));
  return speed;
}

/** Those of some resting lanes that may stay where they are. One that cannot get back settles for less. */
export function areAtRest(first: i32, lanes: v128, remaining: v128): v128 {
  const easyPatience = choose(less(splat(0), NavAgent.groupReach.vector(first)), splat(GROUP_PATIENCE), splat(RETURN_PATIENCE));
  const patience = choose(areAtEase(first), easyPatience, splat(DRIVEN_OFF_PATIENCE));
  NavAgent.restRange.update(first, and(lanes, less(patience, NavAgent.stallTime.vector(first))), remaining);
  const range = max4(NavAgent.restRange.vector(first), NavAgent.groupReach.vector(first));
  const atRest = and(lanes, atMost(remaining, add(range, scale(NavAgent.radius.vector(first), f32(REST_SLACK)))));
  NavAgent.stallTime.update(first, atRest, splat(0));
  return atRest;
}

function checkExits(agent: i32): void {
  const exits = changetype<Areas>(usize(NavAgent.exits[agent]));
  const x = Position.x[agent];
  const y = Position.y[agent];
  const height = Position.height[agent] - NavAgent.pathHeightOffset[agent];
  let index = exits.find(x, y, height);
  // An exit may be thinner than a step is long.
  if (index === NONE && NavAgent.autoMove[agent]) {
    const dt = frame().preciseDt;
    index = exits.findCrossed(x, y, height, dt * Velocity.x[agent], dt * Velocity.y[agent]);
  }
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

/** Whether an agent's target lies in something solid, so that it is reached from whichever side comes within range. */
function isTargetInSolid(agent: i32): bool {
  const depth = f32(norm(Target.x[agent] - NavAgent.legX[agent], Target.y[agent] - NavAgent.legY[agent]));
  return depth > SOLID_DEPTH * NavAgent.radius[agent] && depth <= NavAgent.targetDesiredDistance[agent] && isOnMesh(agent);
}

function checkLegEnd(agent: i32): void {
  const radius = NavAgent.radius[agent];
  const kind = NavAgent.legKind[agent];
  if ((kind !== LEG_LAST && kind !== LEG_VIA) || NavAgent.footGap[agent] > radius) return;
  const distance = distanceLeft(agent);
  if (kind === LEG_VIA) {
    if (distance <= greater(NavAgent.pathDesiredDistance[agent], EXACT * radius)) signal(agent, SIGNAL_VIA);
    return;
  }
  const tolerance = greater(NavAgent.targetDesiredDistance[agent], EXACT * radius);
  const rim = NavAgent.groupRim[agent];
  const isHeldAtRim = rim > 0 && distance <= rim + RIM_WIDTH * radius && NavAgent.stallTime[agent] > RIM_PATIENCE;
  const isInRange = isTargetInSolid(agent)
    ? norm(Target.x[agent] - Position.x[agent], Target.y[agent] - Position.y[agent]) <= tolerance
    : distance <= tolerance;
  if (!isInRange && distance > NavAgent.groupReach[agent] && !isHeldAtRim) return;
  NavAgent.restRange[agent] = greater(tolerance, distance);
  NavAgent.remaining[agent] = distance;
  NavAgent.stallTime[agent] = 0;
  signal(agent, SIGNAL_FINISHED);
}

/** The agents that their last move can have brought near enough for their legs to end. */
function areNearLegEnd(first: i32, moved: v128): v128 {
  const tolerance = max4(
    scale(NavAgent.targetDesiredDistance.vector(first), WAY_ROUND),
    NavAgent.pathDesiredDistance.vector(first),
  );
  const crowd = add(NavAgent.groupRim.vector(first), scale(NavAgent.radius.vector(first), RIM_WIDTH));
  return atMost(sub(NavAgent.remaining.vector(first), moved), add(tolerance, crowd));
}

/** Signals what has become of some lanes' agents in this step. */
export function checkProgress(first: i32, lanes: v128, moved: v128): void {
  const haveExits = andNot(lanes, equals(NavAgent.exits.vector(first), 0));
  for (let bits = laneBits(haveExits); bits !== 0; bits &= bits - 1) checkExits(first + ctz(bits));
  const status = NavAgent.status.bytes(first);
  const wereStuck = equals(status, STATUS_STUCK);
  const underWay = and(lanes, or(wereStuck, equals(status, STATUS_MOVING)));
  const areStuck = less(NavAgent.stuckTime.vector(first), NavAgent.stallTime.vector(first));
  for (let bits = laneBits(and(underWay, v128.xor(areStuck, wereStuck))); bits !== 0; bits &= bits - 1)
    signal(first + ctz(bits), SIGNAL_STUCK);
  for (let bits = laneBits(and(underWay, areNearLegEnd(first, moved))); bits !== 0; bits &= bits - 1)
    checkLegEnd(first + ctz(bits));
}
