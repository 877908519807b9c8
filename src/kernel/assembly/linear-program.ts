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
} from './lanes.ts';

/** Borders at an angle with a smaller sine than this count as parallel. */
const PARALLEL: f32 = 1e-6;
/** The share of the top speed by which a border may be overstepped, so that two which coincide do not cut each other short. */
const ROUNDING: f32 = 4e-6;
/** A goal this many top speeds away stands for a direction. */
const FAR: f32 = 1e6;

/** @unmanaged */
export class Solution {
  x: v128;
  y: v128;
  /** The lanes that met a half-plane which leaves no room. */
  hasFailed: v128;
}

/** Moves the lanes of `isOutside` to the best point on a border, and gives those of them for which it has none. @inline */
function moveOntoBorder(
  planes: HalfPlanes,
  plane: HalfPlane,
  isOutside: v128,
  goalX: v128,
  goalY: v128,
  speed: v128,
  out: Solution,
): v128 {
  const normalX = plane.normalX;
  const normalY = plane.normalY;
  const offset = plane.offset;
  // Points on the border are offset × normal + t × (-normalY, normalX), and the speed limit leaves a chord of it.
  const squaredChord = sub(mul(speed, speed), mul(offset, offset));
  const zero = splat(0);
  const parallel = splat(PARALLEL);
  const rounding = scale(speed, ROUNDING);
  let high = f32x4.sqrt(most(zero, squaredChord));
  let low = negate(high);
  for (let at = changetype<usize>(planes.at(0)); at < changetype<usize>(plane); at += offsetof<HalfPlane>()) {
    const earlier = changetype<HalfPlane>(at);
    const slope = cross(normalX, normalY, earlier.normalX, earlier.normalY);
    const shortfall = sub(sub(earlier.offset, rounding), mul(offset, dot(normalX, normalY, earlier.normalX, earlier.normalY)));
    // A parallel border crosses far away, on the side that shuts everything out if it lies beyond this one.
    const crossing = div(shortfall, most(parallel, f32x4.abs(slope)));
    const isUpperBound = less(slope, zero);
    // An all-ones lane is NaN, which `most` and `least` pass over.
    low = most(low, either(crossing, isUpperBound));
    high = least(high, either(negate(crossing), v128.not(isUpperBound)));
  }
  const isMoved = both(isOutside, both(atMost(low, high), atMost(zero, squaredChord)));
  const t = clamp(cross(normalX, normalY, goalX, goalY), low, high);
  out.x = choose(isMoved, sub(mul(offset, normalX), mul(t, normalY)), out.x);
  out.y = choose(isMoved, add(mul(offset, normalY), mul(t, normalX)), out.y);
  return unless(isMoved, isOutside);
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
  out.x = mul(goalX, factor);
  out.y = mul(goalY, factor);
  out.hasFailed = splat(0);
  let isSolving = lanes;
  for (let index = 0; index < planes.count; index++) {
    const plane = planes.at(index);
    const violation = plane.violation(out.x, out.y);
    const isOutside = both(isSolving, less(splat(0), violation));
    if (!anyLane(isOutside)) continue;
    const hasFailed = moveOntoBorder(planes, plane, isOutside, goalX, goalY, speed, out);
    plane.offset = sub(plane.offset, both(unless(isStrict, hasFailed), violation));
    isSolving = unless(both(isStrict, hasFailed), isSolving);
    out.hasFailed = either(out.hasFailed, hasFailed);
  }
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
    const isReal = less(splat(0), dot(earlier.normalX, earlier.normalY, earlier.normalX, earlier.normalY));
    out.add(both(isReal, less(splat(PARALLEL), size)), div(x, size), div(y, size), div(sub(earlier.offset, plane.offset), size));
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
    const isReal = less(splat(0), dot(plane.normalX, plane.normalY, plane.normalX, plane.normalY));
    const isWorse = both(both(lanes, isReal), less(worst, plane.violation(out.x, out.y)));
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
