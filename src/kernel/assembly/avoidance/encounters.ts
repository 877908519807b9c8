// Gathers a batch's neighbours, row by row, into what ORCA needs to know of them.

import { Column } from '../data/columns.ts';
import { frame, VARIETY_RULES } from '../data/frame.ts';
import { KIND_ENTERING, Motion, neighborsOf, offsetTo, Place, Traits } from '../data/records.ts';
import {
  add,
  and,
  anyLane,
  equals,
  firsts,
  fourths,
  hasBit,
  LANES,
  laneBits,
  less,
  max4,
  or,
  Quartet,
  seconds,
  splat,
  thirds,
  where,
} from '../data/simd.ts';
import { Batch, Encounter } from './batch.ts';
import { touchingRange } from './contact.ts';
import { areInTheWay } from './yielding.ts';

/** @inline */
function gatherRow(batch: Batch, row: Column<i32>, ownPlaces: usize, places: usize, motions: usize, out: Encounter): void {
  const slotA = usize(row[0]);
  const slotB = usize(row[1]);
  const slotC = usize(row[2]);
  const slotD = usize(row[3]);
  const a = offsetTo(ownPlaces, places + slotA * offsetof<Place>());
  const b = offsetTo(ownPlaces + offsetof<Place>(), places + slotB * offsetof<Place>());
  const c = offsetTo(ownPlaces + 2 * offsetof<Place>(), places + slotC * offsetof<Place>());
  const d = offsetTo(ownPlaces + 3 * offsetof<Place>(), places + slotD * offsetof<Place>());
  out.x = firsts(a, b, c, d);
  out.y = seconds(a, b, c, d);
  const e = v128.load(motions + slotA * offsetof<Motion>());
  const f = v128.load(motions + slotB * offsetof<Motion>());
  const g = v128.load(motions + slotC * offsetof<Motion>());
  const h = v128.load(motions + slotD * offsetof<Motion>());
  out.velocityX = firsts(e, f, g, h);
  out.velocityY = seconds(e, f, g, h);
  out.combinedRadius = add(batch.own.radius, thirds(e, f, g, h));
  out.insistence = fourths(e, f, g, h);
  out.share = splat(0.5);
}

/** How many of some rows of the batch's neighbour lists hold a neighbour of any lane. @inline */
function countRows(batch: Batch, rows: Column<i32>, limit: i32): i32 {
  let count = limit;
  while (count > 0 && laneBits(i32x4.eq(rows.vector((count - 1) * LANES), batch.slots)) === 0b1111) count--;
  return count;
}

/** Adds up to `limit` rows of the batch's neighbour lists to its encounters. */
export function gatherEncounters(batch: Batch, firstRow: i32, limit: i32): void {
  let row = neighborsOf(batch.firstSlot).at(firstRow * LANES);
  const count = countRows(batch, changetype<Column<i32>>(row), limit);
  if (count === 0) return;
  const ownPlaces = frame().places + usize(batch.firstSlot) * offsetof<Place>();
  const places = frame().places;
  const motions = frame().motions;
  let at = changetype<usize>(batch.encounter(batch.encounterCount));
  batch.encounterCount += count;
  const end = changetype<usize>(batch.encounter(batch.encounterCount));
  // V8 lifts what does not change out of a loop only if the loop's test comes last.
  do {
    changetype<Encounter>(at).slots = v128.load(row);
    gatherRow(batch, changetype<Column<i32>>(row), ownPlaces, places, motions, changetype<Encounter>(at));
    row += sizeof<v128>();
    at += offsetof<Encounter>();
  } while (at < end);
}

/** The lanes whose neighbour pays them no heed, by its mask or its `avoidancePriority`. @inline */
function areIgnored(batch: Batch, slots: Quartet): v128 {
  const masks = frame().traits + offsetof<Traits>('mask');
  const a = v128.load64_zero(masks + slots.a * offsetof<Traits>());
  const b = v128.load64_zero(masks + slots.b * offsetof<Traits>());
  const c = v128.load64_zero(masks + slots.c * offsetof<Traits>());
  const d = v128.load64_zero(masks + slots.d * offsetof<Traits>());
  return or(equals(and(firsts(a, b, c, d), batch.own.layers), 0), less(batch.own.avoidancePriority, seconds(a, b, c, d)));
}

/** Gives the agents the whole effort against large bodies, those that enter the mesh, and whoever pays them no heed. */
export function noteWhoWillNotYield(batch: Batch): void {
  const hasRules = (frame().variety & VARIETY_RULES) !== 0;
  const hasEntering = frame().hasEntering;
  const largeCount = batch.largeCount;
  let range = splat(0);
  let blockers: u64 = 0;
  for (let index = 0, count = hasRules || hasEntering ? batch.encounterCount : largeCount; index < count; index++) {
    const other = batch.encounter(index);
    const slots = changetype<Quartet>(other);
    let isOneSided = index < largeCount ? batch.isSolved : splat(0);
    if (hasRules) isOneSided = or(isOneSided, areIgnored(batch, slots));
    if (hasEntering) isOneSided = or(isOneSided, hasBit(frame().kinds.gather(slots), KIND_ENTERING));
    other.insistence = max4(other.insistence, where(isOneSided, splat(1)));
    other.share = add(splat(0.5), where(isOneSided, splat(0.5)));
    range = max4(range, where(isOneSided, touchingRange(batch, other)));
    blockers |= u64(anyLane(and(isOneSided, areInTheWay(batch, other)))) << index;
  }
  batch.unyieldingRange = range;
  batch.blockers = blockers;
}
