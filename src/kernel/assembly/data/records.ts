// What is kept for each slot. Columns are packed into these records so that neighbours lie together in memory.

import { Column } from './columns.ts';
import { frame } from './frame.ts';
import { LANES } from './simd.ts';

/** Where a body is and how it looks for neighbours. @unmanaged */
export class Place {
  x: f64;
  y: f64;
  /** Its `neighborDistance`. */
  range: f32;
  /** How far its farthest neighbour is expected to be. The search replaces it with how far it was. */
  reach: f32;
  /** Its `maxNeighbors`, or 0 if it does not search, as while it sleeps. */
  wants: i32;
  /** How far it is above the bottom of its row. */
  rise: f32;
}

/** What decides who avoids whom. Only written when the census finds variety. @unmanaged */
export class Traits {
  layers: u32;
  mask: u32;
  avoidancePriority: f32;
  /** Bodies meet only within one space: the map's entity, negated for those that avoid in three dimensions. */
  space: i32;
  bottom: f32;
  top: f32;
  /** Its height and its speed upward if it flies, and otherwise 0. */
  altitude: f32;
  climb: f32;
}

// The bits of `Frame.kinds`.
/** It chooses a velocity in this step. */
export const KIND_AWAKE = 1;
/** It is steered by hand, and so avoids by plain ORCA. */
export const KIND_MANUAL = 2;
export const KIND_PEDESTRIAN = 4;
export const KIND_FLYING = 8;
export const KIND_NEAR_WALL = 16;
/** It is on its way onto its mesh, and yields to nobody. */
export const KIND_ENTERING = 32;
/** It follows its own route, and has no part in a turn. */
export const KIND_ON_ROUTE = 64;

/** How a body moves. Its neighbours read the first half, most of which came out of the last step's yielding. @unmanaged */
export class Motion {
  velocityX: f32;
  velocityY: f32;
  radius: f32;
  insistence: f32;
  intentX: f32;
  intentY: f32;
  priority: f32;
  /** The length of the rest of its leg. */
  remaining: f32;
  wantedX: f32;
  wantedY: f32;
  maxSpeed: f32;
  horizon: f32;
  /** Its own right of way, and how hard it presses for it. */
  basePriority: f32;
  impatience: f32;
  side: f32;
  /** How much its velocity may change in this step. */
  maxChange: f32;
}

/** Where a body is going, as its neighbours see it. @unmanaged */
export class Course {
  /** Neighbours cannot read it from the `Motion`, where the body's `Outcome` may already have replaced it. */
  wantedX: f32;
  wantedY: f32;
  /** How far it goes before its route turns a corner. */
  straight: f32;
  obstruction: f32;
}

/** What avoidance chose. It replaces the second half of the body's `Motion`, which nobody else reads. @unmanaged */
export class Outcome {
  velocityX: f32;
  velocityY: f32;
  reach: f32;
  insistence: f32;
  intentX: f32;
  intentY: f32;
  priority: f32;
  obstruction: f32;
}

/** The rows that follow each neighbour list, for large bodies that are close although their centres are not. */
export const LARGE_ROWS = 4;

/** @inline */
export function placeAt(slot: i32): Place {
  return changetype<Place>(frame().places + usize(slot) * offsetof<Place>());
}

/** @inline */
export function traitsAt(slot: i32): Traits {
  return changetype<Traits>(frame().traits + usize(slot) * offsetof<Traits>());
}

/** @inline */
export function motionAt(slot: i32): Motion {
  return changetype<Motion>(frame().motions + usize(slot) * offsetof<Motion>());
}

/** @inline */
export function courseAt(slot: i32): Course {
  return changetype<Course>(frame().courses + usize(slot) * offsetof<Course>());
}

/** The addresses of four slots' records in an array. @inline */
export function recordsAt<Record>(array: usize, slots: v128): v128 {
  return i32x4.add(i32x4.splat(i32(array)), i32x4.shl(slots, ctz(i32(offsetof<Record>()))));
}

/** @inline */
export function outcomesAt(slots: v128): v128 {
  return recordsAt<Motion>(frame().motions + offsetof<Motion>('wantedX'), slots);
}

/** Where one slot's body is as seen from another's, in the first two lanes. @inline */
export function offsetTo(own: usize, other: usize): v128 {
  return f32x4.demote_f64x2_zero(f64x2.sub(v128.load(other), v128.load(own)));
}

/** @inline */
function listRows(): i32 {
  return frame().listLength + (frame().hasLargeBodies ? LARGE_ROWS : 0);
}

/**
 * A slot's neighbours, nearest first, at every fourth index: the lists of a batch are interleaved. A list that is not full
 * ends with the slot itself.
 * @inline
 */
export function neighborsOf(slot: i32): Column<i32> {
  const lane = slot & (LANES - 1);
  return changetype<Column<i32>>(frame().neighbors + usize((slot - lane) * listRows() + lane) * sizeof<i32>());
}

/** How far `other` is from `own` along x. @inline */
export function offsetX(own: Place, other: Place): f32 {
  return f32(other.x - own.x);
}

/** @inline */
export function offsetY(own: Place, other: Place): f32 {
  return f32(other.y - own.y);
}

export const BUCKETS_PER_SLOT = 2;

/** Lays the slots' arrays out from `address` on, and gives the bytes that they take. */
export function layOutSlots(address: usize): usize {
  const step = frame();
  const slots = usize(step.slotCount);
  // Each array of records has one more before its first. The slot NONE leads there, so lanes that hold no body need no branch.
  step.motions = address + offsetof<Motion>();
  step.places = step.motions + slots * offsetof<Motion>() + offsetof<Place>();
  step.courses = step.places + slots * offsetof<Place>() + offsetof<Course>();
  step.traits = step.courses + slots * offsetof<Course>() + offsetof<Traits>();
  step.neighbors = step.traits + (step.variety ? slots * offsetof<Traits>() : 0);
  step.sortedX = changetype<Column<f64>>(step.neighbors + slots * usize(listRows()) * sizeof<i32>());
  step.entityOf = changetype<Column<i32>>(step.sortedX.at(step.slotCount));
  step.bucketStart = changetype<Column<i32>>(step.entityOf.at(step.slotCount));
  step.climbs = changetype<Column<f32>>(step.bucketStart.at(step.slotCount * BUCKETS_PER_SLOT));
  step.kinds = changetype<Column<u8>>(step.climbs.at(step.slotCount + 1));
  step.disturbed = changetype<Column<u8>>(step.kinds.at(step.slotCount + LANES));
  return step.disturbed.at(step.slotCount + LANES) - address;
}
