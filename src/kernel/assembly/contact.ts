// What keeps bodies from overlapping when ORCA cannot be met, and parts those that do.
import { Batch } from './batch.ts';
import { frame } from './frame.ts';
import {
  add,
  atMost,
  both,
  choose,
  clamp,
  div,
  dot,
  either,
  least,
  less,
  most,
  mul,
  negate,
  scale,
  splat,
  sub,
  unless,
  where,
} from './lanes.ts';
import { makeRoom } from './right-of-way.ts';

/** Overlaps shallower than this share of the touching distance are let be, and those this deep are undone at full speed. */
const SLIGHT_OVERLAP: f32 = 0.005;
const GRAVE_OVERLAP: f32 = 0.15;
/** Bodies that overlap by more than this share may pass through each other to get free. */
const TANGLED: f32 = 0.25;
/** Centres nearer than this share of the touching distance are on one spot. */
const SAME_SPOT: f32 = 1e-6;
/** Steps of the R2 sequence, as fractions of 2³²: their multiples spread evenly over a square. */
const SCATTER_X = 0xc13fa9a9;
const SCATTER_Y = 0x91e10da5;

/** A number in -1..1 of each slot's own, for a direction in which to leave a spot that it shares with others. @inline */
function scatter(batch: Batch, step: u32): v128 {
  return scale(f32x4.convert_i32x4_s(i32x4.mul(batch.slots, i32x4.splat(step))), -1 / f32(i32.MIN_VALUE));
}

/**
 * The fastest that each lane may go toward a neighbour, given the speed that would close the gap in one step. Both of a pair split
 * that speed alike, with more for the one who follows. Standing still is thus always allowed, so these limits, unlike ORCA's, can
 * always be met. A neighbour that does not give way leaves the whole gap, and its own approach, to the agent.
 * @inline
 */
function approachLimit(batch: Batch, x: v128, y: v128, closing: v128, isOneSided: v128): v128 {
  const otherSpeed = dot(batch.others.velocityX, batch.others.velocityY, x, y);
  const commonSpeed = add(otherSpeed, dot(batch.own.velocityX, batch.own.velocityY, x, y));
  const part = clamp(scale(add(closing, commonSpeed), 0.5), splat(0), closing);
  return choose(isOneSided, add(closing, least(splat(0), otherSpeed)), part);
}

/** Deals with a neighbour at (x, y) that is close. @inline */
export function meet(batch: Batch, applies: v128, x: v128, y: v128, distance: v128, reach: v128, isOneSided: v128): void {
  const isOnSpot = atMost(distance, scale(reach, SAME_SPOT));
  const towardX = choose(isOnSpot, scatter(batch, SCATTER_X), div(x, distance));
  const towardY = choose(isOnSpot, scatter(batch, SCATTER_Y), div(y, distance));
  const gap = sub(distance, reach);
  const depth = negate(div(gap, reach));
  const limit = approachLimit(batch, towardX, towardY, scale(most(splat(0), gap), frame().inverseDt), isOneSided);
  batch.contacts.add(both(applies, less(depth, splat(TANGLED))), negate(towardX), negate(towardY), negate(limit));
  batch.isCrowded = either(batch.isCrowded, applies);

  const overlaps = both(applies, less(splat(SLIGHT_OVERLAP), depth));
  const gravity = where(overlaps, scale(depth, 1 / GRAVE_OVERLAP));
  const parting = mul(gravity, batch.own.maxSpeed);
  batch.shoveX = sub(batch.shoveX, where(overlaps, mul(parting, towardX)));
  batch.shoveY = sub(batch.shoveY, where(overlaps, mul(parting, towardY)));
  batch.deference = most(batch.deference, gravity);
  makeRoom(batch, unless(isOnSpot, applies), towardX, towardY, gap, reach);
}
