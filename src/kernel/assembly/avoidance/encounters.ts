// Gathers a batch's neighbours, row by row, into what ORCA needs to know of them.

import { Column } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { Motion, neighborsOf, offsetTo, Place, UNYIELDING } from '../data/records.ts';
import { add, choose, firsts, fourths, LANES, laneBits, seconds, splat, thirds } from '../data/simd.ts';
import { Batch, Encounter } from './batch.ts';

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
  out.reach = add(batch.own.radius, thirds(e, f, g, h));
  out.insistence = fourths(e, f, g, h);
}

/** How many of some rows of the batch's neighbour lists hold a neighbour of any lane. */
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

/** Has the agents take the whole effort against large bodies, and against whoever pays them no heed. */
export function noteWhoWillNotYield(batch: Batch, hasRules: bool): void {
  const largeCount = batch.largeCount;
  const count = hasRules ? batch.encounterCount : largeCount;
  for (let index = 0; index < count; index++) {
    const encounter = batch.encounter(index);
    const isOneSided = index < largeCount ? batch.isSolved : batch.isIgnoredBy(encounter.slots);
    encounter.insistence = choose(isOneSided, splat(UNYIELDING), encounter.insistence);
  }
}
