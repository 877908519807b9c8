// What gets a crowd through where ORCA alone freezes. It changes what an agent aims for, and avoidance then has the last word.
// Agents steered by hand have none of it. See also right-of-way.ts and contact.ts.

import { NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { Course } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  cross,
  div,
  dot,
  firsts,
  fourths,
  LANES,
  laneBits,
  length,
  less,
  magnitude,
  max4,
  min4,
  mul,
  negate,
  Quartet,
  saturate,
  scale,
  seconds,
  shortening,
  splat,
  sub,
  thirds,
  timesSign,
  where,
  writeLane,
} from '../data/simd.ts';
import { LEG_EXIT } from '../protocol.ts';
import { Batch, Encounter } from './batch.ts';
import {
  BRISKNESS,
  CROWDED,
  FAINT,
  FOLLOWING,
  FULL_WARNING,
  HESITATION,
  IMPATIENT_VEER,
  INSISTENT_BRISKNESS,
  JAM_INERTIA,
  MARGIN,
  MIN_OPPOSITION,
  SHYNESS_FADE,
  SKIRTING,
  STRIP_LENGTH,
  STRIP_WIDTH,
  VEER,
  VEER_FADE,
  WALL_SHYNESS,
  WARNING,
} from './tuning.ts';

/** @inline */
export function beginYielding(batch: Batch): void {
  const own = batch.own;
  const speed = length(own.wantedX, own.wantedY);
  const inverse = where(less(splat(0), speed), div(splat(1), speed));
  batch.forwardX = mul(own.wantedX, inverse);
  batch.forwardY = mul(own.wantedY, inverse);
  batch.obstruction = where(batch.canYield, own.obstruction);
  batch.isCrowded = splat(0);
  batch.shoveX = splat(0);
  batch.shoveY = splat(0);
  batch.deference = splat(0);
  batch.priority = own.basePriority;
  batch.insistence = own.impatience;
  const briskness = add(splat(BRISKNESS - 1), scale(own.insistence, INSISTENT_BRISKNESS));
  batch.inverseHorizon = div(add(splat(1), where(batch.canYield, briskness)), own.horizon);
  batch.margin = add(splat(1), where(batch.canYield, splat(MARGIN)));
  batch.stride = scale(own.maxSpeed, 2 * frame().dt);
}

/** Leans away from the barriers. @inline */
export function shunWalls(batch: Batch): void {
  const own = batch.own;
  const isFarToGo = saturate(sub(div(own.basePriority, scale(own.radius, -SHYNESS_FADE)), splat(0.5)));
  const speed = dot(batch.forwardX, batch.forwardY, own.wantedX, own.wantedY);
  const strength = where(batch.canYield, mul(scale(isFarToGo, WALL_SHYNESS), speed));
  for (let index = 0; index < batch.barrierCount; index++) {
    const wall = batch.contacts.at(index);
    const lean = mul(strength, saturate(add(splat(1), div(wall.offset, own.maxSpeed))));
    batch.shoveX = add(batch.shoveX, mul(lean, wall.normalX));
    batch.shoveY = add(batch.shoveY, mul(lean, wall.normalY));
  }
}

/**
 * How squarely each lane's neighbour is in the way. Those who follow take on their leader's obstruction, so a whole column moves
 * over before its head has met anyone, and two crowds form two files rather than one jam.
 *
 * Only one who is nearer than the next corner of either route counts. Two who come to a door from its two sides face each
 * other too, and their veering would spread through the queue and turn it to one side.
 * @inline
 */
function obstructionBy(batch: Batch, encounter: Encounter, perWidth: v128, perSpeed: v128): v128 {
  const slots = changetype<Quartet>(changetype<usize>(encounter) + offsetof<Encounter>('slots'));
  const courses = frame().courses;
  const a = v128.load(courses + slots.a * offsetof<Course>());
  const b = v128.load(courses + slots.b * offsetof<Course>());
  const c = v128.load(courses + slots.c * offsetof<Course>());
  const d = v128.load(courses + slots.d * offsetof<Course>());
  const forwardX = batch.forwardX;
  const forwardY = batch.forwardY;
  const x = encounter.x;
  const y = encounter.y;
  const one = splat(1);
  const ahead = dot(forwardX, forwardY, x, y);
  const aside = mul(magnitude(cross(forwardX, forwardY, x, y)), perWidth);
  const nearness = mul(max4(splat(0), sub(one, aside)), sub(one, scale(mul(ahead, perWidth), STRIP_WIDTH / STRIP_LENGTH)));
  const opposition = mul(dot(forwardX, forwardY, firsts(a, b, c, d), seconds(a, b, c, d)), perSpeed);
  const straight = min4(batch.own.straight, thirds(a, b, c, d));
  const wouldMeet = and(less(dot(x, y, x, y), mul(straight, straight)), less(splat(-FAINT), opposition));
  const direct = where(wouldMeet, mul(nearness, min4(one, max4(splat(MIN_OPPOSITION), opposition))));
  const warning = mul(fourths(a, b, c, d), min4(splat(WARNING), scale(nearness, WARNING / FULL_WARNING)));
  return where(less(splat(0), ahead), max4(direct, where(less(opposition, splat(-FOLLOWING)), warning)));
}

/** Notes who has someone close by and, if it is the batch's turn, who is obstructed. @inline */
export function lookAround(batch: Batch): void {
  const own = batch.own;
  const nearest = batch.encounter(min(batch.largeCount, batch.encounterCount - 1));
  const squaredDistance = dot(nearest.x, nearest.y, nearest.x, nearest.y);
  const close = scale(own.radius, CROWDED);
  batch.isCrowded = and(batch.canYield, and(less(splat(0), squaredDistance), less(squaredDistance, mul(close, close))));
  if (u32(batch.firstSlot / LANES + frame().stepCount) % frame().lookPeriod !== 0) return;
  const perWidth = div(splat(0.5 / STRIP_WIDTH), own.radius);
  const perSpeed = div(splat(-1), own.maxSpeed);
  let obstruction = splat(0);
  let at = changetype<usize>(batch.encounter(0));
  const end = changetype<usize>(batch.encounter(batch.encounterCount));
  do {
    obstruction = max4(obstruction, obstructionBy(batch, changetype<Encounter>(at), perWidth, perSpeed));
    at += offsetof<Encounter>();
  } while (at < end);
  batch.obstruction = where(batch.canYield, obstruction);
}

/** The lanes that would walk into a neighbour before they get to their goals. @inline */
export function areInTheWay(batch: Batch, other: Encounter): v128 {
  const ahead = dot(batch.forwardX, batch.forwardY, other.x, other.y);
  const isAhead = and(less(splat(0), ahead), less(ahead, negate(batch.own.basePriority)));
  return and(isAhead, less(magnitude(cross(batch.forwardX, batch.forwardY, other.x, other.y)), other.combinedRadius));
}

/** Heads for the nearer side of a body that does not yield. Sliding round a wide one would take very long. @inline */
export function skirt(batch: Batch, other: Encounter): void {
  const x = other.x;
  const y = other.y;
  const reach = other.combinedRadius;
  const own = batch.own;
  const isInTheWay = and(and(batch.canYield, other.isUnyielding), areInTheWay(batch, other));
  const distance = length(x, y);
  const aside = cross(batch.forwardX, batch.forwardY, x, y);
  const squareness = saturate(sub(splat(1), div(magnitude(aside), reach)));
  const nearness = saturate(sub(splat(1), div(sub(distance, reach), scale(own.radius, SKIRTING))));
  const speed = mul(dot(batch.forwardX, batch.forwardY, own.wantedX, own.wantedY), mul(squareness, nearness));
  const rightward = where(isInTheWay, div(timesSign(speed, aside), distance));
  batch.shoveX = add(batch.shoveX, where(isInTheWay, mul(rightward, y)));
  batch.shoveY = sub(batch.shoveY, where(isInTheWay, mul(rightward, x)));
}

/**
 * Low-pass filter on the intent of an agent among others, so that a queue does not tremble. A faint remainder is cut to zero.
 * @inline
 */
function smoothIntent(batch: Batch, x: v128, y: v128): void {
  const own = batch.own;
  const lag = where(batch.isCrowded, splat(HESITATION / (HESITATION + frame().dt)));
  const intentX = add(x, mul(lag, sub(own.intentX, x)));
  const intentY = add(y, mul(lag, sub(own.intentY, y)));
  const faint = scale(own.maxSpeed, FAINT);
  const hasFaded = and(atMost(dot(x, y, x, y), splat(0)), atMost(dot(intentX, intentY, intentX, intentY), mul(faint, faint)));
  batch.intentX = andNot(intentX, hasFaded);
  batch.intentY = andNot(intentY, hasFaded);
}

/**
 * The share of its veer that each lane keeps. Veering near a target would have all who are bound there circle round it. @inline
 */
function veerShares(batch: Batch): v128 {
  const shares = saturate(sub(div(batch.own.basePriority, scale(batch.own.radius, -VEER_FADE)), splat(1)));
  const areNear = and(batch.canYield, less(shares, splat(1)));
  if (!anyLane(areNear)) return shares;
  // An exit is wide, and nobody stays in it.
  v128.store(batch.spare, shares);
  for (let lanes = laneBits(areNear); lanes !== 0; lanes &= lanes - 1) {
    if (NavAgent.legKind[batch.agentIn(ctz(lanes))] === LEG_EXIT) writeLane<f32>(batch.spare, ctz(lanes), 1);
  }
  return v128.load(batch.spare);
}

/** Puts together the velocity that each lane aims for. @inline */
export function chooseIntent(batch: Batch): void {
  const own = batch.own;
  const sharpest = add(splat(VEER), scale(own.impatience, IMPATIENT_VEER));
  const veer = mul(mul(mul(batch.obstruction, sharpest), own.side), veerShares(batch));
  const pace = div(sub(splat(1), saturate(batch.deference)), length(splat(1), veer));
  const x = add(mul(pace, add(own.wantedX, mul(veer, own.wantedY))), batch.shoveX);
  const y = add(mul(pace, sub(own.wantedY, mul(veer, own.wantedX))), batch.shoveY);
  // Plain ORCA is given the wanted velocity however fast it is.
  const factor = choose(batch.isManual, splat(1), shortening(x, y, own.maxSpeed));
  smoothIntent(batch, mul(x, factor), mul(y, factor));
  if (batch.barrierCount > 0) followWalls(batch);
}

/** Turns the intent of an agent that insists along the barriers, so that it presses on whoever is really in its way. @inline */
function followWalls(batch: Batch): void {
  const insists = and(batch.canYield, less(splat(0), batch.insistence));
  for (let index = 0; index < batch.barrierCount; index++) {
    const wall = batch.contacts.at(index);
    const excess = where(insists, max4(splat(0), wall.violation(batch.intentX, batch.intentY)));
    batch.intentX = add(batch.intentX, mul(excess, wall.normalX));
    batch.intentY = add(batch.intentY, mul(excess, wall.normalY));
  }
}

/** Low-pass filter on the velocity in a jam, where ORCA's answer jumps about. The contacts keep the agent safe. @inline */
export function smoothVelocity(batch: Batch): void {
  const isJammed = and(batch.canYield, and(batch.isCrowded, less(splat(0), batch.insistence)));
  if (!anyLane(isJammed)) return;
  const solution = batch.solution;
  const lag = splat(JAM_INERTIA / (JAM_INERTIA + frame().dt));
  solution.x = add(solution.x, where(isJammed, mul(lag, sub(batch.own.velocityX, solution.x))));
  solution.y = add(solution.y, where(isJammed, mul(lag, sub(batch.own.velocityY, solution.y))));
}
