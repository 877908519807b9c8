// Who gives way in a jam. Whoever has least far to go has the right of way, so someone is first, and stays first. An agent that
// makes room inherits the priority of the one that it makes room for, so those behind it give way in turn. This is the priority
// inheritance of Okumura, Machida, Défago and Tamura (2022), in continuous space and passed on by one agent a step.

import { areAtEase, areResting } from '../data/agents.ts';
import { NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { KIND_ON_ROUTE, Motion } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  choose,
  countFrom,
  cross,
  div,
  dot,
  equals,
  hasBit,
  length,
  less,
  magnitude,
  max4,
  min4,
  mul,
  negate,
  or,
  saturate,
  scale,
  splat,
  sub,
  timesSign,
  where,
} from '../data/simd.ts';
import { LEG_LAST, LEG_NONE, STATUS_MANUAL, STATUS_MOVING, TURN_GOES, TURN_NONE, TURN_WAITS, TURN_YIELDS } from '../protocol.ts';
import { Batch, Encounter } from './batch.ts';
import {
  DEPTH_PRIORITY,
  ELBOW_ROOM,
  FAINT,
  FULL_CLOSENESS,
  FULL_SQUARENESS,
  GRIDLOCK_PATIENCE,
  INHERITANCE_LOSS,
  INSISTENCE_LOSS,
  LAST_STRETCH,
  LOWEST_LOT,
  MERGING,
  PATIENCE,
  PATIENCE_RAMP,
  RESTING_PRIORITY,
  RETREAT,
  RETURNING_PRIORITY,
  SHUFFLE_INTERVAL,
  SHUFFLE_PATIENCE,
  SHUFFLE_SPREAD,
  SIDESTEP,
  TURN_PRIORITY,
  WAITING_PRIORITY,
} from './tuning.ts';

/** The golden ratio as a fraction of 2³², whose multiples spread evenly. */
const SHUFFLE_STEP = 0x9e3779b9;

/**
 * Draws lots among those who have long been stuck, anew every few seconds, as some arches hold against one order for good.
 * @inline
 */
function shuffled(first: i32, priority: v128): v128 {
  const stallTime = NavAgent.stallTime.vector(first);
  const areStuck = less(splat(SHUFFLE_PATIENCE), stallTime);
  if (!anyLane(areStuck)) return priority;
  const draw = i32x4.add(countFrom(first), i32x4.shl(i32x4.trunc_sat_f32x4_s(scale(stallTime, 1 / SHUFFLE_INTERVAL)), 8));
  const bits = i32x4.mul(i32x4.mul(draw, i32x4.add(draw, i32x4.splat(SHUFFLE_STEP))), i32x4.splat(SHUFFLE_STEP));
  const lot = scale(magnitude(f32x4.convert_i32x4_s(bits)), 1 / f32(i32.MAX_VALUE));
  const areGridlocked = andNot(less(splat(GRIDLOCK_PATIENCE), stallTime), areAtEase(first));
  const lowered = mul(priority, add(splat(1), where(areStuck, scale(lot, SHUFFLE_SPREAD))));
  return choose(areGridlocked, mul(scale(lot, -LOWEST_LOT), NavAgent.radius.vector(first)), lowered);
}

/**
 * Puts those whose turn it is, if they face an opponent, before all others, and next those who make room for them, the nearest
 * first. @inline
 */
function withTurns(first: i32, priority: v128): v128 {
  const turn = NavAgent.turn.bytes(first);
  if (!v128.any_true(turn)) return priority;
  const radius = NavAgent.radius.vector(first);
  const place = choose(equals(turn, TURN_WAITS), scale(radius, WAITING_PRIORITY), radius);
  const makingRoom = negate(add(place, scale(NavAgent.turnDepth.vector(first), DEPTH_PRIORITY)));
  const isFacing = less(splat(0), NavAgent.claimTime.vector(first));
  return choose(
    equals(turn, TURN_NONE),
    priority,
    choose(equals(turn, TURN_GOES), choose(isFacing, scale(priority, TURN_PRIORITY), priority), makingRoom),
  );
}

/** Agents' own priority, which is at most 0. @inline */
export function basePrioritiesOf(first: i32): v128 {
  const areAimless = or(
    areAtEase(first),
    andNot(equals(NavAgent.legKind.bytes(first), LEG_NONE), NavAgent.isFollowed.flags(first)),
  );
  const areReturning = andNot(areResting(first), NavAgent.isFollowed.flags(first));
  const rank = choose(areAimless, splat(RESTING_PRIORITY), where(areReturning, splat(RETURNING_PRIORITY)));
  const priority = sub(mul(rank, NavAgent.radius.vector(first)), NavAgent.remaining.vector(first));
  return andNot(withTurns(first, shuffled(first, priority)), equals(NavAgent.status.bytes(first), STATUS_MANUAL));
}

/** From 0 to 1. An agent that is only going back to where it stood stays patient. @inline */
export function impatienceOf(first: i32): v128 {
  const turn = NavAgent.turn.bytes(first);
  const stalled = saturate(scale(sub(NavAgent.stallTime.vector(first), splat(PATIENCE)), 1 / PATIENCE_RAMP));
  const isNearGoal = less(NavAgent.remaining.vector(first), scale(NavAgent.radius.vector(first), LAST_STRETCH));
  const isArriving = and(
    and(isNearGoal, equals(NavAgent.legKind.bytes(first), LEG_LAST)),
    equals(NavAgent.status.bytes(first), STATUS_MOVING),
  );
  const own = choose(isArriving, splat(1), andNot(stalled, areAtEase(first)));
  return choose(equals(turn, TURN_YIELDS), splat(1), andNot(own, equals(turn, TURN_WAITS)));
}

/**
 * What to add to a neighbour's priority if the two are merging, as before a door. There the right of way is with whoever is
 * nearer to the point that both head for, however far each has to go beyond it. Else those at the back of a queue could outrank
 * its head, and press it into an arch that holds for good.
 * @inline
 */
function mergingShift(batch: Batch, encounter: Encounter): v128 {
  const other = batch.others;
  const areOnRoute = hasBit(and(batch.kinds, frame().kinds.gather(other.records.set(encounter.slots))), KIND_ON_ROUTE);
  other.loadCourses(encounter.slots);
  const inverse = div(splat(1), length(other.courseX, other.courseY));
  const x = mul(other.courseX, inverse);
  const y = mul(other.courseY, inverse);
  const cosine = dot(batch.forwardX, batch.forwardY, x, y);
  // For unit vectors toward one point, this is exactly the difference of the two distances to it.
  const lead = div(dot(add(batch.forwardX, x), add(batch.forwardY, y), encounter.x, encounter.y), add(splat(1), cosine));
  const isGoing = less(splat(0), dot(batch.forwardX, batch.forwardY, batch.forwardX, batch.forwardY));
  const isMerging = and(and(areOnRoute, isGoing), less(splat(MERGING), cosine));
  return where(isMerging, add(lead, sub(other.remaining, batch.own.remaining)));
}

/** Backs away from a neighbour in direction (x, y) that insists, if it has the right of way. */
export function makeRoom(batch: Batch, encounter: Encounter, isUrged: v128, x: v128, y: v128, gap: v128): void {
  const own = batch.own;
  const other = batch.others;
  const reach = encounter.combinedRadius;
  other.select(encounter.slots);
  other.loadMotions(offsetof<Motion>('intentX'));
  other.priority = add(other.priority, mergingShift(batch, encounter));
  // Two who mirror each other have the very same priority.
  const winsTie = and(
    and(f32x4.eq(own.basePriority, other.priority), less(splat(0), own.impatience)),
    i32x4.lt_s(encounter.slots, batch.slots),
  );
  const isOutranked = and(isUrged, or(less(max4(own.priority, own.basePriority), other.priority), winsTie));
  if (!anyLane(isOutranked)) return;
  const insistence = encounter.insistence;
  const intent = length(other.intentX, other.intentY);
  const squareness = saturate(div(dot(other.intentX, other.intentY, x, y), scale(intent, -FULL_SQUARENESS)));
  const closeness = saturate(scale(sub(splat(1), div(gap, scale(reach, ELBOW_ROOM))), 1 / FULL_CLOSENESS));
  const isPressed = and(isOutranked, less(scale(own.maxSpeed, FAINT), intent));
  const pressure = where(isPressed, mul(mul(squareness, closeness), insistence));
  const yields = less(splat(0), pressure);

  const speed = mul(pressure, scale(own.maxSpeed, RETREAT));
  const sideways = div(scale(timesSign(speed, cross(other.intentX, other.intentY, x, y)), SIDESTEP), intent);
  batch.shoveX = add(batch.shoveX, where(yields, sub(mul(sideways, other.intentY), mul(speed, x))));
  batch.shoveY = add(batch.shoveY, where(yields, negate(dot(sideways, speed, other.intentX, y))));
  const conflict = saturate(div(dot(batch.forwardX, batch.forwardY, x, y), splat(FULL_SQUARENESS)));
  batch.deference = max4(batch.deference, mul(pressure, conflict));

  const inherited = sub(other.priority, scale(reach, INHERITANCE_LOSS));
  batch.priority = choose(yields, max4(batch.priority, inherited), batch.priority);
  batch.insistence = max4(
    batch.insistence,
    where(yields, min4(sub(insistence, splat(INSISTENCE_LOSS)), add(pressure, pressure))),
  );
}
