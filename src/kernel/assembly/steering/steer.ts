// Path following: from an agent's route to the velocity that it would take if it were alone, in `Wanted`.
//
// The planner hands over a leg: a corridor of portals and an end point (corridor.ts). The funnel algorithm finds the next corner
// in it (funnel.ts). The agent aims beside that corner, by its corner clearance and its place across the crowd (aim.ts,
// leeway.ts, clearance.ts), and keeps that aim until it has walked `aimRoom`. So most steps only point four agents at their aims,
// and brake for the end of the leg. All of this starts from its foot, which is its nearest point on the navmesh. An agent
// with no leg aims at its post: the place where it last stood still. Taking turns (turns.ts) and making room in a
// group (../arrival) may overrule the result, which avoidance then makes safe. The constants are in tuning.ts.

import { areAtRest, trackHeadway } from '../arrival/arrival.ts';
import { DRIVEN_OFF_PATIENCE, RETURN_PATIENCE } from '../arrival/tuning.ts';
import { isStill, lesser, topSpeed } from '../data/agent.ts';
import { areEntering, areResting, areWalking, differences, topSpeeds } from '../data/agents.ts';
import { NavAgent, Position, Wanted } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { PREFETCH_STRETCH, prefetchPortals } from '../data/prefetch.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  div,
  dot,
  equals,
  LANES,
  laneBits,
  less,
  max4,
  min4,
  mul,
  or,
  scale,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { LEG_LAST, LEG_NONE, STATUS_MANUAL, TURN_GOES } from '../protocol.ts';
import { chooseAim } from './aim.ts';
import { RETURN_TIME } from './tuning.ts';

/** Aims an agent with no leg at where it stood before it stepped aside, unless getting back there takes too long. */
function keepPost(agent: i32): void {
  // An idle agent insists only while it overlaps another deeply, and should not return to that place.
  const isParting = NavAgent.insistence[agent] === 1 && !NavAgent.isFollowed[agent];
  const patience = NavAgent.isFollowed[agent] ? DRIVEN_OFF_PATIENCE : RETURN_PATIENCE;
  if (NavAgent.aimRoom[agent] > 0 && NavAgent.stallTime[agent] <= patience && !isParting) return;
  // A place only becomes a post once the agent stands there, so that one that was braking or knocked away does not turn back.
  NavAgent.aimRoom[agent] = isStill(agent) && !isParting ? Infinity : 0;
  NavAgent.aimX[agent] = NavAgent.footX[agent];
  NavAgent.aimY[agent] = NavAgent.footY[agent];
  NavAgent.legHeight[agent] = Position.height[agent];
  NavAgent.beyondAim[agent] = 0;
  NavAgent.stallTime[agent] = 0;
  NavAgent.restRange[agent] = 0;
  NavAgent.groupReach[agent] = 0;
}

/** The fastest that agents can go and still stop within a distance, in whole steps. It is NaN for no limit. @inline */
function stoppingSpeeds(first: i32, distance: v128): v128 {
  const braking = NavAgent.maxAcceleration.vector(first);
  const halfStep = scale(braking, 0.5 * frame().dt);
  const squaredSpeed = mul(add(braking, braking), distance);
  return div(squaredSpeed, add(f32x4.sqrt(add(mul(halfStep, halfStep), squaredSpeed)), halfStep));
}

/** @inline */
function speedsToward(first: i32, distance: v128, remaining: v128, approach: v128, areReturning: v128): v128 {
  // A corner may be overshot by a radius, as stopping at each vertex of a rounded one would waste time. An agent that has to turn
  // back to it does not overshoot, or it would circle the corner.
  const overshoot = min4(NavAgent.radius.vector(first), scale(approach, 2 * frame().dt));
  const stride = max4(distance, min4(remaining, overshoot));
  let speed = min4(topSpeeds(first), scale(stride, frame().inverseDt));
  if (anyLane(areReturning)) speed = choose(areReturning, min4(speed, scale(remaining, 1 / RETURN_TIME)), speed);
  const mustBrake = less(NavAgent.maxAcceleration.vector(first), splat(Infinity));
  if (!anyLane(mustBrake)) return speed;
  return choose(
    or(areReturning, equals(NavAgent.legKind.bytes(first), LEG_LAST)),
    min4(speed, stoppingSpeeds(first, remaining)),
    speed,
  );
}

/** @inline */
function headForAims(first: i32, lanes: v128, areReturning: v128): void {
  const x = differences(NavAgent.aimX, NavAgent.footX, first);
  const y = differences(NavAgent.aimY, NavAgent.footY, first);
  const areFlying = NavAgent.use3DAvoidance.flags(first);
  const up = anyLane(areFlying) ? where(areFlying, differences(NavAgent.legHeight, Position.height, first)) : splat(0);
  const distance = f32x4.sqrt(add(dot(x, y, x, y), mul(up, up)));
  const remaining = add(distance, NavAgent.beyondAim.vector(first));
  NavAgent.remaining.update(first, lanes, remaining);
  NavAgent.aimRoom.setVector(first, sub(NavAgent.aimRoom.vector(first), where(lanes, scale(topSpeeds(first), frame().dt))));

  let areGoing = and(lanes, less(splat(0), distance));
  if (anyLane(areReturning)) areGoing = andNot(areGoing, areAtRest(first, areReturning, remaining));
  const inverse = div(splat(1), distance);
  const approach = trackHeadway(first, areGoing, mul(x, inverse), mul(y, inverse), mul(up, inverse));
  const factor = where(areGoing, mul(speedsToward(first, distance, remaining, approach, areReturning), inverse));
  Wanted.x.update(first, lanes, where(areGoing, mul(x, factor)));
  Wanted.y.update(first, lanes, where(areGoing, mul(y, factor)));
  Wanted.height.update(first, lanes, where(areGoing, mul(up, factor)));
}

/** Overrules those who are to wait for their turn, or to make room in their group. @inline */
function giveWay(first: i32, lanes: v128): void {
  const areSpreading = and(less(splat(0), NavAgent.groupDepth.vector(first)), areResting(first));
  const areGivingWay = and(lanes, or(areSpreading, i32x4.gt_s(NavAgent.turn.bytes(first), i32x4.splat(TURN_GOES))));
  if (!anyLane(areGivingWay)) return;
  Wanted.x.update(first, areGivingWay, NavAgent.yieldX.vector(first));
  Wanted.y.update(first, areGivingWay, NavAgent.yieldY.vector(first));
}

function walkOntoMesh(agent: i32): void {
  const factor = lesser(topSpeed(agent) / NavAgent.footGap[agent], frame().inverseDt);
  Wanted.x[agent] = factor * f32(NavAgent.footX[agent] - Position.x[agent]);
  Wanted.y[agent] = factor * f32(NavAgent.footY[agent] - Position.y[agent]);
  Wanted.height[agent] = 0;
}

export function steer(start: i32, end: i32, scratch: usize): void {
  for (let first = start; first < end; first += LANES) {
    if (first % PREFETCH_STRETCH === 0) prefetchPortals(first, end, scratch);
    const areLeftAlone = or(NavAgent.isAsleep.flags(first), equals(NavAgent.status.bytes(first), STATUS_MANUAL));
    const areSteered = andNot(areWalking(first), areLeftAlone);
    if (!anyLane(areSteered)) continue;
    const entering = and(areSteered, areEntering(first));
    const aiming = andNot(areSteered, entering);
    const atPosts = and(aiming, equals(NavAgent.legKind.bytes(first), LEG_NONE));
    const needAims = andNot(and(aiming, atMost(NavAgent.aimRoom.vector(first), splat(0))), atPosts);
    const areReturning = or(atPosts, and(aiming, areResting(first)));
    for (let lanes = laneBits(entering); lanes !== 0; lanes &= lanes - 1) walkOntoMesh(first + ctz(lanes));
    for (let lanes = laneBits(atPosts); lanes !== 0; lanes &= lanes - 1) keepPost(first + ctz(lanes));
    for (let lanes = laneBits(needAims); lanes !== 0; lanes &= lanes - 1) chooseAim(first + ctz(lanes), scratch);
    headForAims(first, aiming, areReturning);
    giveWay(first, aiming);
  }
}
