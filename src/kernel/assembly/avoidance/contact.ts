// Contacts, which keep bodies from overlapping when ORCA cannot be met.
//
// Two bodies that could touch in this step split the gap between them, and each may close only its own part. That is one more
// half-plane each, which allows standing still, so all of them can always be met together. Bodies that overlap already, as after
// a spawn or a teleport, step apart. Those that overlap by more than `TANGLED` have no contact, and may pass through each other.

import { frame } from '../data/frame.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  clamp,
  div,
  dot,
  less,
  magnitude,
  max4,
  min4,
  mul,
  negate,
  scale,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { Batch, Encounter } from './batch.ts';
import { makeRoom } from './right-of-way.ts';
import { GRAVE_OVERLAP, SLIGHT_OVERLAP, TANGLED } from './tuning.ts';

/** Centres nearer than this share of the touching distance are on one spot. */
const SAME_SPOT: f32 = 1e-6;
/** Steps of the R2 sequence, as fractions of 2³²: their multiples spread evenly over a square. */
const SCATTER_X = 0xc13fa9a9;
const SCATTER_Y = 0x91e10da5;

/** A number in -1..1 of each slot's own, for a direction in which to leave a spot that it shares with others. @inline */
function scatter(batch: Batch, step: u32): v128 {
  // It changes now and then, in case a wall is in the way.
  const turns = i32x4.add(batch.slots, i32x4.splat(frame().stepCount >> 2));
  return scale(f32x4.convert_i32x4_s(i32x4.mul(turns, i32x4.splat(step))), -1 / f32(i32.MIN_VALUE));
}

/**
 * The fastest that each lane may go toward a neighbour, given the speed that would close the gap in one step. Both of a pair
 * split that speed alike, with more for the one who follows. A neighbour that does not give way leaves the whole gap, and
 * its own approach, to the agent.
 * @inline
 */
function approachLimit(batch: Batch, other: Encounter, x: v128, y: v128, closing: v128): v128 {
  const otherSpeed = dot(other.velocityX, other.velocityY, x, y);
  const commonSpeed = add(otherSpeed, dot(batch.own.velocityX, batch.own.velocityY, x, y));
  const ownPart = clamp(scale(add(closing, commonSpeed), 0.5), splat(0), closing);
  return choose(other.isUnyielding, add(closing, min4(splat(0), otherSpeed)), ownPart);
}

/** Steps away from a neighbour in direction (x, y), the faster the deeper the two overlap. @inline */
function separate(batch: Batch, overlaps: v128, x: v128, y: v128, depth: v128): void {
  const severity = where(overlaps, scale(depth, 1 / GRAVE_OVERLAP));
  const speed = mul(severity, batch.own.maxSpeed);
  batch.shoveX = sub(batch.shoveX, where(overlaps, mul(speed, x)));
  batch.shoveY = sub(batch.shoveY, where(overlaps, mul(speed, y)));
  batch.deference = max4(batch.deference, severity);
  // Nothing is more urgent, so a ring of others round the two opens up.
  const isGrave = and(overlaps, less(splat(GRAVE_OVERLAP), depth));
  batch.priority = andNot(batch.priority, isGrave);
  batch.insistence = choose(isGrave, splat(1), batch.insistence);
}

/** The distance within which a neighbour that does not yield could touch the agent in this step, however it comes. @inline */
export function touchingRange(batch: Batch, other: Encounter): v128 {
  const speeds = add(batch.own.maxSpeed, add(magnitude(other.velocityX), magnitude(other.velocityY)));
  return add(other.combinedRadius, scale(speeds, frame().dt));
}

/** Adds the contact with a neighbour that is close, and separates from it or makes room for it if need be. @inline */
export function addContact(batch: Batch, other: Encounter, applies: v128): void {
  const distance = f32x4.sqrt(dot(other.x, other.y, other.x, other.y));
  const x = div(other.x, distance);
  const y = div(other.y, distance);
  const gap = sub(distance, other.combinedRadius);
  const limit = approachLimit(batch, other, x, y, scale(max4(splat(0), gap), frame().inverseDt));
  batch.contacts.add(and(applies, less(scale(other.combinedRadius, -TANGLED), gap)), negate(x), negate(y), negate(limit));

  const isOnSpot = atMost(distance, scale(other.combinedRadius, SAME_SPOT));
  const overlaps = and(applies, less(gap, scale(other.combinedRadius, -SLIGHT_OVERLAP)));
  if (anyLane(overlaps)) {
    const depth = negate(div(gap, other.combinedRadius));
    separate(
      batch,
      overlaps,
      choose(isOnSpot, scatter(batch, SCATTER_X), x),
      choose(isOnSpot, scatter(batch, SCATTER_Y), y),
      depth,
    );
  }
  const isUrged = and(andNot(applies, isOnSpot), less(splat(0), other.insistence));
  if (anyLane(isUrged)) makeRoom(batch, other, isUrged, x, y, gap);
}
