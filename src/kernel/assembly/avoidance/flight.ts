// ORCA in three dimensions, for agents that fly or swim. Here a vector's lanes are x, y, height and nothing.

import { greater, lesser, tamed } from '../data/agent.ts';
import { Column, Wanted } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import {
  KIND_ENTERING,
  KIND_MANUAL,
  LARGE_ROWS,
  motionAt,
  neighborsOf,
  offsetX,
  offsetY,
  placeAt,
  traitsAt,
} from '../data/records.ts';
import { add, LANES, mul, scale, splat, sub } from '../data/simd.ts';
import { Batch } from './batch.ts';
import { FLIGHT_BEARING, FLIGHT_MARGIN, IMPATIENT_FLIGHT_BEARING } from './tuning.ts';

/** Rounds of Hildreth's method, which finds the nearest point that meets all half-spaces by correcting for each in turn. */
const ROUNDS = 24;
/** A correction is at most this many top speeds, so that half-spaces which contradict each other end in a compromise. */
const LARGEST_CORRECTION: f32 = 4;
/** See `rightOf`. */
const AXIS_LEAN: f32 = 0.1;

/** @unmanaged */
class HalfSpace {
  normal: v128;
  offset: f32;
  /** How far the velocity has been pushed along the normal so far. */
  correction: f32;
  unused: f64;
}

function dot(a: v128, b: v128): f32 {
  const product = mul(a, b);
  return f32x4.extract_lane(product, 0) + f32x4.extract_lane(product, 1) + f32x4.extract_lane(product, 2);
}

function limited(vector: v128, limit: f32): v128 {
  return scale(vector, lesser<f32>(1, limit / sqrt(dot(vector, vector))));
}

function velocityAt(slot: i32): v128 {
  return f32x4(motionAt(slot).velocityX, motionAt(slot).velocityY, traitsAt(slot).climb, 0);
}

/** The vector's direction. For no vector it is to the right of `ahead`, or else along x with the given sign. */
function directionOf(vector: v128, ahead: v128, sign: f32): v128 {
  const right = f32x4(f32x4.extract_lane(ahead, 1), -f32x4.extract_lane(ahead, 0), 0, 0);
  const chosen = dot(vector, vector) > 1e-10 * dot(ahead, ahead) ? vector : right;
  return dot(chosen, chosen) > 0 ? scale(chosen, 1 / sqrt(dot(chosen, chosen))) : f32x4(sign, 0, 0, 0);
}

function shareOfEffort(slot: i32, other: i32): f32 {
  const isHeeded =
    (traitsAt(other).mask & traitsAt(slot).layers) !== 0 && traitsAt(other).avoidancePriority <= traitsAt(slot).avoidancePriority;
  return isHeeded && (frame().kinds[other] & KIND_ENTERING) === 0 ? 0.5 : 1;
}

/** As in orca.ts, with a sphere for the disc. */
function fitHalfSpace(slot: i32, other: i32, out: HalfSpace): void {
  const own = placeAt(slot);
  const position = f32x4(
    offsetX(own, placeAt(other)),
    offsetY(own, placeAt(other)),
    traitsAt(other).altitude - traitsAt(slot).altitude,
    0,
  );
  const relative = sub(velocityAt(slot), velocityAt(other));
  const reach = (motionAt(slot).radius + motionAt(other).radius) * (frame().kinds[slot] & KIND_MANUAL ? 1 : FLIGHT_MARGIN);
  const squaredDistance = dot(position, position);
  const overlaps = squaredDistance <= reach * reach;
  const rate = overlaps ? frame().inverseDt : 1 / motionAt(slot).horizon;
  const fromCenter = sub(relative, scale(position, rate));
  const toward = dot(fromCenter, position);
  const sign: f32 = slot < other ? -1 : 1;
  if (overlaps || (toward < 0 && toward * toward > reach * reach * dot(fromCenter, fromCenter))) {
    out.normal = directionOf(fromCenter, position, sign);
  } else {
    const sideways = directionOf(sub(fromCenter, scale(position, toward / squaredDistance)), position, sign);
    out.normal = sub(scale(sideways, sqrt<f32>(1 - (reach * reach) / squaredDistance)), scale(position, reach / squaredDistance));
  }
  const change = rate * (dot(position, out.normal) + reach) - dot(relative, out.normal);
  out.offset = dot(velocityAt(slot), out.normal) + shareOfEffort(slot, other) * change;
  out.correction = 0;
}

function halfSpaceAt(spare: usize, index: i32): HalfSpace {
  return changetype<HalfSpace>(spare + usize(index) * offsetof<HalfSpace>());
}

function fitHalfSpaces(slot: i32, spare: usize): i32 {
  const list: Column<i32> = neighborsOf(slot);
  let count = 0;
  for (let row = 0; row < frame().listLength + (frame().hasLargeBodies ? LARGE_ROWS : 0); row++) {
    if (list[row * LANES] !== slot) fitHalfSpace(slot, list[row * LANES], halfSpaceAt(spare, count++));
  }
  return count;
}

/** To the right of a vector, and as long. The axis leans a little, so that a vertical vector has a right too. */
function rightOf(vector: v128): v128 {
  const x = f32x4.extract_lane(vector, 0);
  const y = f32x4.extract_lane(vector, 1);
  const right = f32x4(y, AXIS_LEAN * f32x4.extract_lane(vector, 2) - x, -AXIS_LEAN * y, 0);
  return scale(directionOf(right, splat(0), 1), sqrt(dot(vector, vector)));
}

function goalOf(slot: i32, hasNeighbors: bool): v128 {
  const motion = motionAt(slot);
  const canYield = hasNeighbors && (frame().kinds[slot] & KIND_MANUAL) === 0;
  const bearing: f32 = canYield ? motion.side * (FLIGHT_BEARING + IMPATIENT_FLIGHT_BEARING * motion.impatience) : 0;
  const wanted = f32x4(motion.wantedX, motion.wantedY, tamed(Wanted.height[frame().entityOf[slot]]), 0);
  const goal = limited(add(wanted, scale(rightOf(wanted), bearing)), motion.maxSpeed);
  return add(velocityAt(slot), limited(sub(goal, velocityAt(slot)), motion.maxChange));
}

/** Replaces one lane of the batch's solution. */
export function fly(batch: Batch, lane: i32): void {
  const slot = batch.firstSlot + lane;
  const spare = batch.spare;
  const maxSpeed = motionAt(slot).maxSpeed;
  const count = fitHalfSpaces(slot, spare);
  let velocity = goalOf(slot, count > 0);
  let speedCorrection = splat(0);
  for (let round = 0, isMoving = true; round < ROUNDS && isMoving; round++) {
    isMoving = false;
    for (let index = count - 1; index >= 0; index--) {
      const space = halfSpaceAt(spare, index);
      const needed = space.correction + space.offset - dot(space.normal, velocity);
      const correction = lesser(LARGEST_CORRECTION * maxSpeed, greater<f32>(0, needed));
      velocity = add(velocity, scale(space.normal, correction - space.correction));
      isMoving = isMoving || correction !== space.correction;
      space.correction = correction;
    }
    const unlimited = add(velocity, speedCorrection);
    velocity = limited(unlimited, maxSpeed);
    speedCorrection = sub(unlimited, velocity);
  }
  batch.solution.setLane(lane, f32x4.extract_lane(velocity, 0), f32x4.extract_lane(velocity, 1));
  frame().climbs[slot] = f32x4.extract_lane(velocity, 2);
}
