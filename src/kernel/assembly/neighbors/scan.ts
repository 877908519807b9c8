// One look at all that lies within the batch's reach. The slots of all rows are listed first and measured in one loop afterwards:
// the processor mispredicts the end of each loop, and that would otherwise cost more than the measuring.

import { greater, lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { frame, VARIETY_FLIGHT, VARIETY_PLACES, VARIETY_RULES } from '../data/frame.ts';
import { Place, recordsAt, Traits } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  countFrom,
  dot,
  equals,
  LANES,
  less,
  mul,
  or,
  Quartet,
  readLane,
  splat,
  sub,
  successors,
  writeLane,
} from '../data/simd.ts';
import { bandsToSearch, lastRowToSearch, Row, rowAt, wholePart } from '../spatial-index/rows.ts';
import { CAPACITY, keyOf, NO_KEY } from './candidates.ts';
import { QueryBatch } from './query-batch.ts';

/** Slots are listed this many at a time, which is more than most rows have within reach. The list has room for the excess. */
const STRETCH = 24;

/** The squared distance on the ground from each lane to the `Place` at an address. @inline */
function squaredDistances(place: usize, origin: v128, ownX: v128, ownY: v128): v128 {
  const offset = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(place), origin));
  const x = sub(v128.shuffle<f32>(offset, offset, 0, 0, 0, 0), ownX);
  const y = sub(v128.shuffle<f32>(offset, offset, 1, 1, 1, 1), ownY);
  return dot(x, y, x, y);
}

/** Makes the keys of the candidates that have none yet, four at a time, and so up to three too many. @inline */
function makeKeys(batch: QueryBatch): void {
  const candidates = batch.candidates;
  const origin = batch.origin;
  const x = batch.x;
  const y = batch.y;
  const end = candidates.places.at(candidates.count);
  let numbers = i32x4.splat(candidates.keyCount);
  let at = candidates.keys.at(candidates.keyCount);
  let entry = candidates.places.at(candidates.keyCount);
  do {
    const places = changetype<Quartet>(entry);
    v128.store(at, keyOf(squaredDistances(places.a, origin, x, y), numbers));
    numbers = successors(numbers);
    v128.store(at, keyOf(squaredDistances(places.b, origin, x, y), numbers), 16);
    numbers = successors(numbers);
    v128.store(at, keyOf(squaredDistances(places.c, origin, x, y), numbers), 32);
    numbers = successors(numbers);
    v128.store(at, keyOf(squaredDistances(places.d, origin, x, y), numbers), 48);
    numbers = successors(numbers);
    at += LANES * sizeof<v128>();
    entry += offsetof<Quartet>();
  } while (entry < end);
}

/** From the address of a body's `Place` to that of its `Traits`. The two records are of one size. @inline */
function traitsOf(entry: usize, distance: usize): Traits {
  return changetype<Traits>(load<usize>(entry) + distance);
}

/** `makeKeys` where some fly, so that altitudes count. */
function makeKeysInSpace(batch: QueryBatch): void {
  const candidates = batch.candidates;
  for (let number = candidates.keyCount; number < candidates.count; number++) {
    const up = sub(splat(traitsOf(candidates.places.at(number), frame().traits - frame().places).altitude), batch.altitude);
    const squared = add(squaredDistances(candidates.places[number], batch.origin, batch.x, batch.y), mul(up, up));
    candidates.keys[number] = keyOf(squared, i32x4.splat(number));
  }
}

/** Strikes out the new keys of bodies that a lane pays no heed to, by its mask or its `avoidancePriority`. @inline */
function strikeByRules(batch: QueryBatch): void {
  const candidates = batch.candidates;
  const mask = batch.mask;
  const priority = batch.avoidancePriority;
  const distance = frame().traits - frame().places;
  const end = candidates.places.at(candidates.count);
  let entry = candidates.places.at(candidates.keyCount);
  let key = candidates.keys.at(candidates.keyCount);
  do {
    const other = traitsOf(entry, distance);
    const isIgnored = or(equals(and(mask, i32x4.splat(other.layers)), 0), less(splat(other.avoidancePriority), priority));
    v128.store(key, or(v128.load(key), isIgnored));
    key += sizeof<v128>();
    entry += sizeof<usize>();
  } while (entry < end);
}

/** And those of bodies on another map or at other heights. @inline */
function strikeByPlaces(batch: QueryBatch): void {
  const candidates = batch.candidates;
  const bottom = batch.bottom;
  const top = batch.top;
  const space = batch.space;
  const distance = frame().traits - frame().places;
  const end = candidates.places.at(candidates.count);
  let entry = candidates.places.at(candidates.keyCount);
  let key = candidates.keys.at(candidates.keyCount);
  do {
    const other = traitsOf(entry, distance);
    const isApart = or(less(top, splat(other.bottom)), less(splat(other.top), bottom));
    v128.store(key, or(v128.load(key), or(isApart, i32x4.ne(space, i32x4.splat(other.space)))));
    key += sizeof<v128>();
    entry += sizeof<usize>();
  } while (entry < end);
}

/** Strikes each lane's own slot off its candidates. One that is not among them hits the spare key after the last. @inline */
function leaveOutSelves(batch: QueryBatch): void {
  const candidates = batch.candidates;
  const numbers = i32x4.min_u(batch.ownNumbers, i32x4.splat(candidates.count));
  const keys = i32x4.add(i32x4.splat(i32(candidates.keys.at(0))), i32x4.shl(numbers, alignof<v128>()));
  writeLane<i32>(i32x4.extract_lane(keys, 0), 0, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 1), 1, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 2), 2, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 3), 3, NO_KEY);
  batch.ownNumbers = i32x4.splat(NO_KEY);
}

/** Picks the nearest of those listed so far. */
export function pickNearest(batch: QueryBatch): void {
  const candidates = batch.candidates;
  const length = frame().listLength;
  if (candidates.keyCount < candidates.count) {
    if (frame().variety & VARIETY_FLIGHT) makeKeysInSpace(batch);
    else makeKeys(batch);
    if (frame().variety & VARIETY_RULES) strikeByRules(batch);
    if (frame().variety & VARIETY_PLACES) strikeByPlaces(batch);
  }
  leaveOutSelves(batch);
  candidates.pick(length);
  batch.lastKey = candidates.picked[length - 1];
  if (!anyLane(andNot(batch.isSearching, equals(batch.wants, length)))) return;
  for (let lane = 0; lane < LANES; lane++) {
    const wants = readLane<i32>(batch.field(offsetof<QueryBatch>('wants')), lane);
    if (wants > 0) writeLane<i32>(batch.field(offsetof<QueryBatch>('lastKey')), lane, candidates.pickedKey(wants - 1, lane));
  }
}

/** Lists a stretch of slots, which must fit, as candidates. `makeKeys` may read the three entries after them too. @inline */
function listSlots(batch: QueryBatch, first: i32, end: i32): void {
  const candidates = batch.candidates;
  const shift = candidates.count - first;
  let slot = first;
  do {
    const entries = changetype<Column<v128>>(candidates.places.at(slot + shift));
    const places = recordsAt<Place>(frame().places, countFrom(slot));
    entries[0] = places;
    entries[1] = i32x4.add(places, i32x4.splat(4 * offsetof<Place>()));
    entries[2] = i32x4.add(places, i32x4.splat(8 * offsetof<Place>()));
    entries[3] = i32x4.add(places, i32x4.splat(12 * offsetof<Place>()));
    entries[4] = i32x4.add(places, i32x4.splat(16 * offsetof<Place>()));
    entries[5] = i32x4.add(places, i32x4.splat(20 * offsetof<Place>()));
    slot += STRETCH;
  } while (slot < end + LANES - 1);
  const areListed = i32x4.lt_u(i32x4.sub(batch.slots, i32x4.splat(first)), i32x4.splat(end - first));
  batch.ownNumbers = v128.bitselect(i32x4.add(batch.slots, i32x4.splat(shift)), batch.ownNumbers, areListed);
  candidates.count = end + shift;
}

/** Lists more slots than fit, by keeping only the nearest whenever the list is full. Gives where the rest, which fits, begins. */
function listHeap(batch: QueryBatch, first: i32, end: i32): i32 {
  let next = first;
  while (end - next > CAPACITY - batch.candidates.count && !batch.isUnbeatable) {
    const stop = next + CAPACITY - batch.candidates.count;
    listSlots(batch, next, stop);
    pickNearest(batch);
    batch.candidates.keepPicked(frame().listLength);
    batch.isUnbeatable = !anyLane(andNot(batch.isSearching, atMost(batch.lastDistance(), splat(0))));
    next = stop;
  }
  return batch.isUnbeatable ? end : next;
}

/** @inline */
function listRow(batch: QueryBatch, row: Row): void {
  const end = row.endAt(batch.right);
  const first = row.firstFrom(batch.left);
  listSlots(batch, end - first > CAPACITY - batch.candidates.count ? listHeap(batch, first, end) : first, end);
}

/** Lists all in the rows within the batch's reach, between their left and right. */
export function listCandidates(batch: QueryBatch): void {
  const step = frame();
  const rowIndex = batch.rowIndex;
  const widest = f64(step.rowCount >> 1);
  const lowest = wholePart(greater(-widest, step.rowsPerUnit * -batch.largest(sub(batch.reach, batch.rise))));
  const highest = wholePart(lesser(widest, step.rowsPerUnit * batch.largest(add(batch.reach, batch.rise))));
  batch.candidates.count = 0;
  batch.candidates.keyCount = 0;
  batch.ownNumbers = i32x4.splat(NO_KEY);
  const last = lastRowToSearch(lowest, highest);
  for (let bands = bandsToSearch(lowest, highest), band = -bands; band <= bands; band++) {
    for (let offset = lowest; offset <= last; offset++) {
      const row = rowAt(rowIndex + band * step.bandStride + offset);
      if (row.count > 0) listRow(batch, row);
    }
  }
}
