// One look at all that lies within the seekers' reach. The slots of all rows are listed first and measured in one loop afterwards:
// the processor mispredicts the end of each loop, and that would otherwise cost more than the measuring.
import { greater, lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { Place, recordsAt, traitsAt } from '../data/records.ts';
import {
  add,
  andNot,
  anyLane,
  atMost,
  countFrom,
  dot,
  equals,
  LANES,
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
import { Seekers } from './query-batch.ts';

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
function makeKeys(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const origin = seekers.origin;
  const x = seekers.x;
  const y = seekers.y;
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

/** The same where bodies differ in altitude, or some pay no heed to others. */
function makeVariedKeys(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const origin = seekers.origin;
  let number = candidates.keyCount;
  do {
    const place = candidates.places[number];
    const traits = traitsAt(i32((place - frame().places) / offsetof<Place>()));
    const up = sub(splat(traits.altitude), seekers.altitude);
    const squared = add(squaredDistances(place, origin, seekers.x, seekers.y), mul(up, up));
    candidates.keys[number] = or(keyOf(squared, i32x4.splat(number)), seekers.ignore(traits));
  } while (++number < candidates.count);
}

/** Strikes each lane's own slot off its candidates. One that is not among them hits the spare key after the last. @inline */
function leaveOutSelves(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const numbers = i32x4.min_u(seekers.ownNumbers, i32x4.splat(candidates.count));
  const keys = i32x4.add(i32x4.splat(i32(candidates.keys.at(0))), i32x4.shl(numbers, alignof<v128>()));
  writeLane<i32>(i32x4.extract_lane(keys, 0), 0, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 1), 1, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 2), 2, NO_KEY);
  writeLane<i32>(i32x4.extract_lane(keys, 3), 3, NO_KEY);
  seekers.ownNumbers = i32x4.splat(NO_KEY);
}

/** Picks the nearest of those listed so far. */
export function pickNearest(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const length = frame().listLength;
  if (candidates.keyCount < candidates.count) {
    if (frame().variety) makeVariedKeys(seekers);
    else makeKeys(seekers);
  }
  leaveOutSelves(seekers);
  candidates.pick(length);
  seekers.lastKey = candidates.picked[length - 1];
  if (!anyLane(andNot(seekers.isSeeking, equals(seekers.wants, length)))) return;
  for (let lane = 0; lane < LANES; lane++) {
    const wants = readLane<i32>(seekers.field(offsetof<Seekers>('wants')), lane);
    if (wants > 0) writeLane<i32>(seekers.field(offsetof<Seekers>('lastKey')), lane, candidates.pickedKey(wants - 1, lane));
  }
}

/** Lists a stretch of slots, which must fit, as candidates. `makeKeys` may read the three entries after them too. @inline */
function listSlots(seekers: Seekers, first: i32, end: i32): void {
  const candidates = seekers.candidates;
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
  const areListed = i32x4.lt_u(i32x4.sub(seekers.slots, i32x4.splat(first)), i32x4.splat(end - first));
  seekers.ownNumbers = v128.bitselect(i32x4.add(seekers.slots, i32x4.splat(shift)), seekers.ownNumbers, areListed);
  candidates.count = end + shift;
}

/** Lists more slots than fit, by keeping only the nearest whenever the list is full. Gives where the rest, which fits, begins. */
function listThrong(seekers: Seekers, first: i32, end: i32): i32 {
  let next = first;
  while (end - next > CAPACITY - seekers.candidates.count && !seekers.isUnbeatable) {
    const stop = next + CAPACITY - seekers.candidates.count;
    listSlots(seekers, next, stop);
    pickNearest(seekers);
    seekers.candidates.keepPicked(frame().listLength);
    seekers.isUnbeatable = !anyLane(andNot(seekers.isSeeking, atMost(seekers.lastDistance(), splat(0))));
    next = stop;
  }
  return seekers.isUnbeatable ? end : next;
}

/** @inline */
function listRow(seekers: Seekers, row: Row): void {
  const end = row.endAt(seekers.right);
  const first = row.firstFrom(seekers.left);
  listSlots(seekers, end - first > CAPACITY - seekers.candidates.count ? listThrong(seekers, first, end) : first, end);
}

/** Lists all in the rows within the seekers' reach, between their left and right. */
export function listCandidates(seekers: Seekers): void {
  const step = frame();
  const rowIndex = seekers.rowIndex;
  const widest = f64(step.rowCount >> 1);
  const lowest = wholePart(greater(-widest, step.rowsPerUnit * -seekers.largest(sub(seekers.reach, seekers.rise))));
  const highest = wholePart(lesser(widest, step.rowsPerUnit * seekers.largest(add(seekers.reach, seekers.rise))));
  seekers.candidates.count = 0;
  seekers.candidates.keyCount = 0;
  seekers.ownNumbers = i32x4.splat(NO_KEY);
  const last = lastRowToSearch(lowest, highest);
  for (let bands = bandsToSearch(lowest, highest), band = -bands; band <= bands; band++) {
    for (let offset = lowest; offset <= last; offset++) {
      const row = rowAt(rowIndex + band * step.bandStride + offset);
      if (row.count > 0) listRow(seekers, row);
    }
  }
}
