// The half-planes of Optimal Reciprocal Collision Avoidance (van den Berg, Guy, Lin and Manocha 2011), for four agents at once.

import { frame } from '../data/frame.ts';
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
  less,
  magnitude,
  mul,
  negate,
  or,
  scale,
  splat,
  sub,
  timesSign,
} from '../data/simd.ts';
import { Batch, Encounter } from './batch.ts';
import { HalfPlane } from './half-planes.ts';

/** An agent that can yield sees a neighbour that is too near as this much smaller than their distance. */
const JUST_CLEAR: f32 = 0.999;

/**
 * The relative velocities that collide within the horizon form a cone toward the other body, cut off by a disc. This is the part
 * of that outline, the disc or a side, which is nearest to the present relative velocity. Its outward normal is
 * (√`squaredLength` × out − `back` × the other's position) / `divisor`.
 * @unmanaged
 */
class VelocityObstacle {
  /** The relative velocity, from the centre of the disc. */
  fromX: v128;
  fromY: v128;
  discRadius: v128;
  outX: v128;
  outY: v128;
  back: v128;
  squaredLength: v128;
  divisor: v128;
}

/** @inline */
function findVelocityObstacle(batch: Batch, other: Encounter, out: VelocityObstacle): void {
  const own = batch.own;
  const x = other.x;
  const y = other.y;
  const squaredDistance = dot(x, y, x, y);
  let radius = mul(other.combinedRadius, batch.margin);
  let rate = batch.inverseHorizon;
  let overlaps = atMost(squaredDistance, mul(radius, radius));
  if (anyLane(overlaps)) {
    // By plain ORCA, bodies that overlap already are to be apart after one step. Yielding has its own, gentler way.
    radius = choose(andNot(overlaps, batch.isManual), scale(f32x4.sqrt(squaredDistance), JUST_CLEAR), radius);
    overlaps = and(overlaps, batch.isManual);
    rate = choose(overlaps, splat(frame().inverseDt), rate);
  }
  const squaredRadius = mul(radius, radius);
  const fromX = sub(sub(own.velocityX, other.velocityX), mul(x, rate));
  const fromY = sub(sub(own.velocityY, other.velocityY), mul(y, rate));
  const squaredFrom = dot(fromX, fromY, fromX, fromY);
  const toward = dot(fromX, fromY, x, y);
  const atDisc = or(overlaps, less(mul(toward, magnitude(toward)), sub(splat(0), mul(squaredRadius, squaredFrom))));
  out.fromX = fromX;
  out.fromY = fromY;
  out.squaredLength = choose(atDisc, squaredFrom, sub(squaredDistance, squaredRadius));
  out.divisor = choose(atDisc, squaredFrom, squaredDistance);
  // A tie between the sides goes to the right one.
  const isLeft = less(splat(0), cross(x, y, fromX, fromY));
  out.outX = choose(atDisc, fromX, timesSign(y, isLeft));
  out.outY = choose(atDisc, fromY, timesSign(negate(x), isLeft));
  out.back = andNot(radius, atDisc);
  out.discRadius = mul(rate, radius);
}

/**
 * The half-plane touches the outline, and the agent goes half the way there, or all of it. A lane whose other body is itself
 * comes out as NaN.
 * @inline
 */
function fitPlane(batch: Batch, other: Encounter, cone: VelocityObstacle, out: HalfPlane): void {
  const own = batch.own;
  const length = f32x4.sqrt(cone.squaredLength);
  const inverse = div(splat(1), cone.divisor);
  const normalX = mul(inverse, sub(mul(length, cone.outX), mul(cone.back, other.x)));
  const normalY = mul(inverse, sub(mul(length, cone.outY), mul(cone.back, other.y)));
  const change = sub(cone.discRadius, dot(cone.fromX, cone.fromY, normalX, normalY));
  out.set(normalX, normalY, add(dot(own.velocityX, own.velocityY, normalX, normalY), mul(other.share, change)));
}

/**
 * Adds a half-plane for each of the batch's encounters, of which there must be one. Two short loops overlap better than one long
 * one.
 */
export function addOrcaPlanes(batch: Batch): void {
  const first = changetype<usize>(batch.encounter(0));
  const end = changetype<usize>(batch.encounter(batch.encounterCount));
  let at = first;
  let cone = batch.spare;
  do {
    findVelocityObstacle(batch, changetype<Encounter>(at), changetype<VelocityObstacle>(cone));
    cone += offsetof<VelocityObstacle>();
    at += offsetof<Encounter>();
  } while (at < end);

  let plane = changetype<usize>(batch.constraints.at(batch.constraints.count));
  batch.constraints.count += batch.encounterCount;
  at = first;
  cone = batch.spare;
  do {
    fitPlane(batch, changetype<Encounter>(at), changetype<VelocityObstacle>(cone), changetype<HalfPlane>(plane));
    plane += offsetof<HalfPlane>();
    cone += offsetof<VelocityObstacle>();
    at += offsetof<Encounter>();
  } while (at < end);
}
