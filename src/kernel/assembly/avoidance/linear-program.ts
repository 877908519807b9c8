// The allowed velocity nearest to a preferred one, for four agents at once. This is the incremental algorithm that ORCA uses (van
// den Berg, Guy, Lin and Manocha 2011, section 5.3): when a half-plane shuts the best velocity out, the new best lies on its
// border.
import { Column } from '../data/columns.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  clamp,
  cross,
  div,
  dot,
  length,
  less,
  max4,
  min4,
  mul,
  negate,
  or,
  scale,
  shortening,
  splat,
  sub,
  writeLane,
} from '../data/simd.ts';
import { HalfPlane, HalfPlanes } from './half-planes.ts';

/** Borders at an angle with a smaller sine than this count as parallel. */
const PARALLEL: f32 = 1e-6;
/** The share of the top speed by which a border may be overstepped, so that rounding never closes what is only just open. */
const ROUNDING: f32 = 4e-6;
/** A preferred velocity this many top speeds away stands for a direction. */
const FAR: f32 = 1e6;

/**
 * One problem for each of four lanes. Where a half-plane cannot be met together with those before it, a strict lane stops there,
 * and any other eases that half-plane until its velocity so far meets it, and goes on.
 * @unmanaged
 */
export class Program {
  /** The best velocity so far. */
  x: v128;
  y: v128;
  preferredX: v128;
  preferredY: v128;
  speed: v128;
  isStrict: v128;
  /** The lanes that were asked for, less the strict ones that have met a half-plane which leaves no room. */
  isSolving: v128;
  planes: HalfPlanes;

  /** Sets the problem: the velocity nearest to the preferred one that the half-planes and the top speed allow. @inline */
  pose(planes: HalfPlanes, lanes: v128, isStrict: v128, preferredX: v128, preferredY: v128, speed: v128): void {
    const factor = shortening(preferredX, preferredY, speed);
    this.x = mul(preferredX, factor);
    this.y = mul(preferredY, factor);
    this.preferredX = preferredX;
    this.preferredY = preferredY;
    this.speed = speed;
    this.isStrict = isStrict;
    this.isSolving = lanes;
    this.planes = planes;
  }

  /** The lanes whose velocity so far a half-plane shuts out. @inline */
  isOutside(plane: HalfPlane): v128 {
    return and(this.isSolving, less(dot(plane.normalX, plane.normalY, this.x, this.y), plane.offset));
  }

  /** @inline */
  setLane(lane: i32, x: f32, y: f32): void {
    writeLane<f32>(changetype<usize>(this) + offsetof<Program>('x'), lane, x);
    writeLane<f32>(changetype<usize>(this) + offsetof<Program>('y'), lane, y);
  }
}

/**
 * The points of a half-plane's border are offset × normal + t × (-normalY, normalX). This gives the t of the best that the speed
 * limit and the earlier half-planes allow, or NaN where they allow none.
 * @inline
 */
function bestOnBorder(planes: HalfPlanes, plane: HalfPlane, preferredX: v128, preferredY: v128, speed: v128): v128 {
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
      // The slope's sign bit says which bound this is. In the other, the lane is made NaN, which `max4` and `min4` pass over.
      low = max4(low, or(crossing, i32x4.shr_s(slope, 31)));
      high = min4(high, or(crossing, i32x4.gt_s(slope, everyLane)));
      at += offsetof<HalfPlane>();
    } while (at < changetype<usize>(plane));
  return or(clamp(cross(normalX, normalY, preferredX, preferredY), low, high), v128.not(atMost(low, high)));
}

/** Moves the velocities that a half-plane shuts out onto its border. @inline */
function moveOnto(program: Program, plane: HalfPlane): void {
  const isOutside = program.isOutside(plane);
  const t = bestOnBorder(program.planes, plane, program.preferredX, program.preferredY, program.speed);
  const isMoved = and(isOutside, f32x4.eq(t, t));
  const x = choose(isMoved, sub(mul(plane.offset, plane.normalX), mul(t, plane.normalY)), program.x);
  const y = choose(isMoved, add(mul(plane.offset, plane.normalY), mul(t, plane.normalX)), program.y);
  const hasFailed = andNot(isOutside, isMoved);
  plane.offset = choose(andNot(hasFailed, program.isStrict), dot(plane.normalX, plane.normalY, x, y), plane.offset);
  program.isSolving = andNot(program.isSolving, and(program.isStrict, hasFailed));
  program.x = x;
  program.y = y;
}

/**
 * Solves the first `count` programs of a list that has room for twice as many. They go through their half-planes in step, and
 * those that one shuts out are listed without a branch: whether it does is a toss-up, which the processor would often guess
 * wrong.
 */
export function solveAll(programs: Column<Program>, count: i32): void {
  const shutOut = changetype<Column<Program>>(programs.at(count));
  let maxPlanes = 0;
  for (let place = 0; place < count; place++) maxPlanes = max(maxPlanes, programs[place].planes.count);
  for (let index = 0; index < maxPlanes; index++) {
    let shutCount = 0;
    for (let place = 0; place < count; place++) {
      const program = programs[place];
      shutOut[shutCount] = program;
      // A list has room for as many half-planes as any other has, so reading past its end does no harm.
      shutCount += i32(index < program.planes.count) & i32(anyLane(program.isOutside(program.planes.at(index))));
    }
    for (let place = 0; place < shutCount; place++) moveOnto(shutOut[place], shutOut[place].planes.at(index));
  }
}

function solve(program: Program): void {
  for (let index = 0; index < program.planes.count; index++) {
    const plane = program.planes.at(index);
    if (anyLane(program.isOutside(plane))) moveOnto(program, plane);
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
    out.add(less(splat(PARALLEL), size), div(x, size), div(y, size), div(sub(earlier.offset, plane.offset), size));
  }
}

/** Where nothing meets all half-planes: keeps to the first `barrierCount`, and makes the worst violation of the others least. */
export function violateLeast(program: Program, barrierCount: i32, lanes: v128, spare: HalfPlanes, trial: Program): void {
  const planes = program.planes;
  let worst = splat(0);
  for (let index = barrierCount; index < planes.count; index++) {
    const plane = planes.at(index);
    const isWorse = and(lanes, less(worst, plane.violation(program.x, program.y)));
    if (!anyLane(isWorse)) continue;
    compareWithEarlier(planes, barrierCount, index, spare);
    const far = scale(program.speed, FAR);
    trial.pose(spare, isWorse, isWorse, mul(plane.normalX, far), mul(plane.normalY, far), program.speed);
    solve(trial);
    // Only rounding can make this fail, and the velocity so far is then as good.
    program.x = choose(trial.isSolving, trial.x, program.x);
    program.y = choose(trial.isSolving, trial.y, program.y);
    worst = choose(isWorse, plane.violation(program.x, program.y), worst);
  }
}
