// What makes a crowd get through, where ORCA alone freezes: keeping to one side, making room for those with the right of way, and
// stepping out of an overlap. It changes what an agent aims for, and avoidance then has the last word.
//
// Whoever has least far to go has the right of way, so in any jam someone is first, and stays first. An agent that makes room
// borrows the urgency of the one that it makes room for, so those behind it give way in turn. This is the priority inheritance of
// Okumura, Machida, Défago and Tamura (2022), in continuous space and passed on by one agent a step.
import { isResting, lesser } from './agent.ts';
import { Batch } from './batch.ts';
import { NavAgent } from './columns.ts';
import { frame } from './frame.ts';
import {
  add,
  atMost,
  both,
  choose,
  cross,
  div,
  dot,
  least,
  length,
  less,
  most,
  mul,
  negate,
  saturate,
  scale,
  shortening,
  splat,
  sub,
  timesSign,
  unless,
  where,
} from './lanes.ts';
import { LEG_NONE, STATUS_MANUAL } from './protocol.ts';

/** The rank of an agent that is going nowhere, in radii still to go. */
const RESTING_RANK: f32 = -1e5;
/** Seconds without headway before an agent starts to press for its right of way, and until it presses fully. */
const PATIENCE: f32 = 0.25;
const PATIENCE_RAMP: f32 = 0.4;
/** Someone is in the way within this many times the distance at which the two touch, sideways and ahead. */
const LANE_WIDTH: f32 = 2;
const LANE_LENGTH: f32 = 6;
/** How much someone counts as in the way who is not coming toward the agent. It keeps exact symmetry from freezing. */
const LEAST_OPPOSITION: f32 = 0.03;
/** The tangent of the sharpest turn to the preferred side. */
const VEER: f32 = 0.8;
/** Room is made for someone within this many times the distance at which the two touch. */
export const ELBOW_ROOM: f32 = 0.5;
/** How much of the room is made sideways. */
const SIDESTEP: f32 = 0.6;
/** How much urgency is lost when it is borrowed, in units of the distance at which the two touch. */
const BORROWING_LOSS: f32 = 0.3;
/** Overlaps shallower than this share of the touching distance are let be, and those this deep are undone at full speed. */
const SLIGHT_OVERLAP: f32 = 0.005;
const GRAVE_OVERLAP: f32 = 0.15;
/** Bodies that overlap by more than this share may pass through each other to get free. */
const TANGLED: f32 = 0.25;

/** @inline */
export function rankOf(agent: i32): f32 {
  const hasPurpose = NavAgent.legKind[agent] !== LEG_NONE && !isResting(agent);
  if (NavAgent.status[agent] === STATUS_MANUAL) return 0;
  return (hasPurpose ? 0 : RESTING_RANK * NavAgent.radius[agent]) - NavAgent.remaining[agent];
}

/** From 0 to 1. @inline */
export function impatienceOf(agent: i32): f32 {
  return lesser<f32>(1, (NavAgent.stallTime[agent] - PATIENCE) * (1 / PATIENCE_RAMP));
}

/** @inline */
export function beginCourtesy(batch: Batch): void {
  const own = batch.own;
  const speed = length(own.wantedX, own.wantedY);
  const inverse = where(less(splat(0), speed), div(splat(1), speed));
  batch.forwardX = mul(own.wantedX, inverse);
  batch.forwardY = mul(own.wantedY, inverse);
  batch.obstruction = splat(0);
  batch.shoveX = splat(0);
  batch.shoveY = splat(0);
  batch.overlap = splat(0);
  batch.urgency = own.rank;
  batch.insistence = most(splat(0), own.impatience);
}

/** Notes how squarely a neighbour at (x, y) is in the way. @inline */
export function noteObstruction(batch: Batch, applies: v128, x: v128, y: v128, reach: v128): void {
  const inverseReach = div(splat(1), reach);
  const ahead = mul(dot(batch.forwardX, batch.forwardY, x, y), inverseReach);
  const aside = mul(f32x4.abs(cross(batch.forwardX, batch.forwardY, x, y)), inverseReach);
  const oncoming = negate(
    div(dot(batch.forwardX, batch.forwardY, batch.others.intentX, batch.others.intentY), batch.own.maxSpeed),
  );
  const one = splat(1);
  const nearness = mul(most(splat(0), sub(one, scale(aside, 1 / LANE_WIDTH))), sub(one, scale(ahead, 1 / LANE_LENGTH)));
  const weight = mul(nearness, least(one, most(splat(LEAST_OPPOSITION), oncoming)));
  batch.obstruction = most(batch.obstruction, where(both(applies, less(splat(0), ahead)), weight));
}

/** Backs away from a neighbour in direction (x, y) that has the right of way and is pressing for it. @inline */
function makeRoom(batch: Batch, applies: v128, x: v128, y: v128, gap: v128, reach: v128): void {
  const own = batch.own;
  const other = batch.others;
  const closeness = saturate(sub(splat(1), div(gap, scale(reach, ELBOW_ROOM))));
  const pressure = mul(negate(dot(other.intentX, other.intentY, x, y)), mul(closeness, other.insistence));
  const needed = add(pressure, mul(dot(own.wantedX, own.wantedY, x, y), mul(closeness, other.insistence)));
  const yields = both(
    both(applies, less(most(own.urgency, own.rank), other.urgency)),
    both(less(splat(0), pressure), less(splat(0), needed)),
  );
  const sideways = scale(timesSign(pressure, cross(other.intentX, other.intentY, x, y)), SIDESTEP);
  const perSpeed = div(sideways, length(other.intentX, other.intentY));
  batch.shoveX = add(batch.shoveX, where(yields, sub(mul(perSpeed, other.intentY), mul(needed, x))));
  batch.shoveY = sub(batch.shoveY, where(yields, add(mul(perSpeed, other.intentX), mul(needed, y))));
  batch.urgency = choose(yields, most(batch.urgency, sub(other.urgency, scale(reach, BORROWING_LOSS))), batch.urgency);
  batch.insistence = most(batch.insistence, where(yields, other.insistence));
}

/** A direction of each slot's own, for leaving a spot that it shares with others: steps of the golden ratio round a square. */
function scatter(batch: Batch, multiplier: i32): v128 {
  return scale(f32x4.convert_i32x4_s(i32x4.mul(batch.slots, i32x4.splat(multiplier))), f32(1.0 / 2147483648));
}

/**
 * Deals with a neighbour at (x, y) that is close. The two split the gap between them, so standing still is always allowed and,
 * unlike ORCA's, these half-planes can always be met. One that does not give way leaves the whole gap, and its own speed, to the agent.
 */
export function meet(batch: Batch, applies: v128, x: v128, y: v128, reach: v128, isOneSided: v128): void {
  const distance = length(x, y);
  const isOnSpot = atMost(distance, scale(reach, 1e-6));
  const towardX = choose(isOnSpot, scatter(batch, 0xc13fa9a9), div(x, distance));
  const towardY = choose(isOnSpot, scatter(batch, 0x91e10da5), div(y, distance));
  const gap = sub(distance, reach);
  const depth = negate(div(gap, reach));
  const room = scale(most(splat(0), gap), frame().inverseDt);
  const otherSpeed = dot(batch.others.velocityX, batch.others.velocityY, towardX, towardY);
  const approach = choose(isOneSided, add(room, least(splat(0), otherSpeed)), scale(room, 0.5));
  batch.contacts.add(both(applies, less(depth, splat(TANGLED))), negate(towardX), negate(towardY), negate(approach));

  const overlap = where(both(applies, less(splat(SLIGHT_OVERLAP), depth)), scale(depth, 1 / GRAVE_OVERLAP));
  const parting = mul(overlap, batch.own.maxSpeed);
  batch.shoveX = sub(batch.shoveX, where(applies, mul(parting, towardX)));
  batch.shoveY = sub(batch.shoveY, where(applies, mul(parting, towardY)));
  batch.overlap = most(batch.overlap, overlap);
  makeRoom(batch, unless(isOnSpot, applies), towardX, towardY, gap, reach);
}

/** Puts together the velocity that each lane aims for. @inline */
export function chooseGoal(batch: Batch): void {
  const own = batch.own;
  const veer = mul(scale(batch.obstruction, VEER), own.side);
  const pace = div(sub(splat(1), saturate(batch.overlap)), length(splat(1), veer));
  const x = add(mul(pace, add(own.wantedX, mul(veer, own.wantedY))), batch.shoveX);
  const y = add(mul(pace, sub(own.wantedY, mul(veer, own.wantedX))), batch.shoveY);
  // Plain ORCA is given the wanted velocity however fast it is.
  const factor = choose(batch.isPlain, splat(1), shortening(x, y, own.maxSpeed));
  batch.goalX = mul(x, factor);
  batch.goalY = mul(y, factor);
}
