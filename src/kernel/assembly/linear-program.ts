// The allowed velocity nearest to a goal, for four agents at once. This is the incremental algorithm that ORCA uses (van den Berg,
// Guy, Lin and Manocha 2011, section 5.3): when a half-plane shuts the best velocity out, the new best lies on its border.
import { HalfPlane, HalfPlanes } from './half-planes.ts';
import {
  add,
  anyLane,
  atMost,
  both,
  choose,
  clamp,
  cross,
  div,
  dot,
  either,
  least,
  length,
  less,
  most,
  mul,
  negate,
  scale,
  shortening,
  splat,
  sub,
  unless,
  writeLane,
} from './lanes.ts';

/** Borders at an angle with a smaller sine than this count as parallel. */
const PARALLEL: f32 = 1e-6;
/** The share of the top speed by which a border may be overstepped, so that rounding never closes what is only just open. */
const ROUNDING: f32 = 4e-6;
/** A goal this many top speeds away stands for a direction. */
const FAR: f32 = 1e6;

/** @unmanaged */
export class Solution {
  x: v128;
  y: v128;
  /** The strict lanes that met a half-plane which leaves no room. */
  hasFailed: v128;

  /** @inline */
  setLane(lane: i32, x: f32, y: f32): void {
    writeLane<f32>(changetype<usize>(this) + offsetof<Solution>('x'), lane, x);
    writeLane<f32>(changetype<usize>(this) + offsetof<Solution>('y'), lane, y);
  }
}

/**
 * The points of a half-plane's border are offset × normal + t × (-normalY, normalX). This gives the t of the best that the speed
 * limit and the earlier half-planes allow, or NaN where they allow none.
 * @inline
 */
function bestOnBorder(planes: HalfPlanes, plane: HalfPlane, goalX: v128, goalY: v128, speed: v128): v128 {
  const normalX = plane.normalX;
  const normalY = plane.normalY;
  const offset = plane.offset;
  const everyLane = i32x4.splat(-1);
  const rounding = scale(speed, ROUNDING);
  const footX = mul(offset, normalX);
  const footY = mul(offset, normalY);
  let high = f32x4.sqrt(sub(mul(speed, speed), mul(offset, offset)));
  let low = negate(high);
  let at = changetype<usize>(planes.at(0));
  if (at < changetype<usize>(plane))
    do {
      const earlier = changetype<HalfPlane>(at);
      const slope = cross(normalX, normalY, earlier.normalX, earlier.normalY);
      // A parallel border crosses at infinity, on the side that shuts everything out if it lies beyond this one.
      const crossing = div(sub(earlier.violation(footX, footY), rounding), slope);
      // The slope's sign bit says which bound this is. In the other, the lane is made NaN, which `most` and `least` pass over.
      low = most(low, either(crossing, i32x4.shr_s(slope, 31)));
      high = least(high, either(crossing, i32x4.gt_s(slope, everyLane)));
      at += offsetof<HalfPlane>();
    } while (at < changetype<usize>(plane));
  return either(clamp(cross(normalX, normalY, goalX, goalY), low, high), v128.not(atMost(low, high)));
}

/**
 * Solves for the lanes of `lanes`. Where a half-plane cannot be met together with those before it, a lane of `isStrict` stops there,
 * and any other lane eases that half-plane until its velocity so far meets it, and goes on.
 */
export function solve(
  planes: HalfPlanes,
  lanes: v128,
  isStrict: v128,
  goalX: v128,
  goalY: v128,
  speed: v128,
  out: Solution,
): void {
  const factor = shortening(goalX, goalY, speed);
  let x = mul(goalX, factor);
  let y = mul(goalY, factor);
  let isSolving = lanes;
  const end = changetype<usize>(planes.at(planes.count));
  let at = changetype<usize>(planes.at(0));
  if (at < end)
    do {
      const plane = changetype<HalfPlane>(at);
      const isOutside = both(isSolving, less(dot(plane.normalX, plane.normalY, x, y), plane.offset));
      if (anyLane(isOutside)) {
        const t = bestOnBorder(planes, plane, goalX, goalY, speed);
        const isMoved = both(isOutside, f32x4.eq(t, t));
        x = choose(isMoved, sub(mul(plane.offset, plane.normalX), mul(t, plane.normalY)), x);
        y = choose(isMoved, add(mul(plane.offset, plane.normalY), mul(t, plane.normalX)), y);
        const hasFailed = unless(isMoved, isOutside);
        plane.offset = choose(unless(isStrict, hasFailed), dot(plane.normalX, plane.normalY, x, y), plane.offset);
        isSolving = unless(both(isStrict, hasFailed), isSolving);
      }
      at += offsetof<HalfPlane>();
    } while (at < end);
  out.x = x;
  out.y = y;
  out.hasFailed = unless(isSolving, lanes);
}

/** The velocities at which no earlier half-plane is violated more than the one at `index`, and no barrier at all. */
function compareWithEarlier(planes: HalfPlanes, barrierCount: i32, index: i32, out: HalfPlanes): void {
  const plane = planes.at(index);
  out.startAs(planes, barrierCount);
  for (let other = barrierCount; other < index; other++) {
    const earlier = planes.at(other);
    const x = sub(earlier.normalX, plane.normalX);
    const y = sub(earlier.normalY, plane.normalY);
    const size = length(x, y);
    out.add(less(splat(PARALLEL), size), div(x, size), div(y, size), div(sub(earlier.offset, plane.offset), size));
  }
}

/** Where nothing meets all half-planes: keeps to the first `barrierCount`, and makes the worst violation of the others least. */
export function violateLeast(
  planes: HalfPlanes,
  barrierCount: i32,
  lanes: v128,
  speed: v128,
  spare: HalfPlanes,
  trial: Solution,
  out: Solution,
): void {
  let worst = splat(0);
  for (let index = barrierCount; index < planes.count; index++) {
    const plane = planes.at(index);
    const isWorse = both(lanes, less(worst, plane.violation(out.x, out.y)));
    if (!anyLane(isWorse)) continue;
    compareWithEarlier(planes, barrierCount, index, spare);
    const far = scale(speed, FAR);
    solve(spare, isWorse, isWorse, mul(plane.normalX, far), mul(plane.normalY, far), speed, trial);
    // Only rounding can make this fail, and the velocity so far is then as good.
    const isBetter = unless(trial.hasFailed, isWorse);
    out.x = choose(isBetter, trial.x, out.x);
    out.y = choose(isBetter, trial.y, out.y);
    worst = choose(isWorse, plane.violation(out.x, out.y), worst);
  }
}
