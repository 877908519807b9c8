// One look at all that lies within the seekers' reach.
import { greater, lesser } from './agent.ts';
import { CAPACITY, NO_KEY, NUMBER_BITS } from './candidates.ts';
import { frame } from './frame.ts';
import {
  add,
  anyLane,
  atMost,
  both,
  countFrom,
  dot,
  either,
  equals,
  LANES,
  mul,
  readLane,
  splat,
  sub,
  unless,
  writeLane,
} from './lanes.ts';
import { Place, placeAt, Traits, traitsAt } from './records.ts';
import { Row, rowAt, wholePart } from './rows.ts';
import { Seekers } from './seekers.ts';

/** Makes the keys of one or more slots, from the next free number on. `isVaried` is a constant wherever this is inlined. @inline */
function makeKeys(seekers: Seekers, first: i32, end: i32, isVaried: bool): void {
  const origin = seekers.origin;
  const ownX = seekers.x;
  const ownY = seekers.y;
  const distanceBits = i32x4.splat(~NUMBER_BITS);
  const one = i32x4.splat(1);
  let numbers = i32x4.splat(seekers.candidates.count);
  let key = seekers.candidates.keys.at(seekers.candidates.count);
  let traits = changetype<usize>(traitsAt(first));
  let place = changetype<usize>(placeAt(first));
  const last = changetype<usize>(placeAt(end));
  do {
    const offset = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(place), origin));
    const x = sub(v128.shuffle<f32>(offset, offset, 0, 0, 0, 0), ownX);
    const y = sub(v128.shuffle<f32>(offset, offset, 1, 1, 1, 1), ownY);
    let squared = dot(x, y, x, y);
    let tail = numbers;
    if (isVaried) {
      const up = sub(splat(changetype<Traits>(traits).altitude), seekers.altitude);
      squared = add(squared, mul(up, up));
      tail = either(tail, seekers.ignore(changetype<Traits>(traits)));
      traits += offsetof<Traits>();
    }
    v128.store(key, either(both(squared, distanceBits), tail));
    key += sizeof<v128>();
    numbers = i32x4.add(numbers, one);
    place += offsetof<Place>();
  } while (place < last);
}

/** Adds a stretch of slots, which must fit, to the candidates. @inline */
function addCandidates(seekers: Seekers, first: i32, end: i32): void {
  const candidates = seekers.candidates;
  const shift = candidates.count - first;
  if (frame().variety) makeKeys(seekers, first, end, true);
  else makeKeys(seekers, first, end, false);
  for (let slot = first; slot < end; slot += LANES) candidates.slots.setVector(slot + shift, countFrom(slot));
  for (let own = max(first, seekers.firstSlot), stop = min(end, seekers.firstSlot + LANES); own < stop; own++) {
    writeLane<i32>(candidates.keys.at(own + shift), own & (LANES - 1), NO_KEY);
  }
  candidates.count = end + shift;
}

function pickNearest(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const length = frame().listLength;
  candidates.pick(length);
  seekers.lastKey = candidates.picked[length - 1];
  if (!anyLane(unless(equals(seekers.wants, length), seekers.isSeeking))) return;
  for (let lane = 0; lane < LANES; lane++) {
    const wants = readLane<i32>(seekers.field(offsetof<Seekers>('wants')), lane);
    if (wants > 0) writeLane<i32>(seekers.field(offsetof<Seekers>('lastKey')), lane, candidates.pickedKey(wants - 1, lane));
  }
}

function makeRoom(seekers: Seekers): void {
  pickNearest(seekers);
  seekers.candidates.keepPicked(frame().listLength);
  seekers.isUnbeatable = !anyLane(unless(atMost(seekers.lastDistance(), splat(0)), seekers.isSeeking));
}

/** @inline */
function scanRow(seekers: Seekers, row: Row): void {
  const end = row.endAt(seekers.right);
  let first = row.firstFrom(seekers.left);
  while (first < end && !seekers.isUnbeatable) {
    const stop = min(end, first + CAPACITY - seekers.candidates.count);
    addCandidates(seekers, first, stop);
    if (stop < end) makeRoom(seekers);
    first = stop;
  }
}

/** Picks the nearest of all in the rows within reach of the one at `rowIndex`, between the seekers' left and right. */
export function scanRows(seekers: Seekers, rowIndex: i32): void {
  const step = frame();
  const widest = f64(step.rowCount >> 1);
  const lowest = wholePart(greater(-widest, step.rowsPerUnit * -seekers.largest(sub(seekers.reach, seekers.rise))));
  const highest = wholePart(lesser(widest, step.rowsPerUnit * seekers.largest(add(seekers.reach, seekers.rise))));
  seekers.candidates.count = 0;
  for (let offset = lowest, last = min(highest, lowest + step.rowCount - 1); offset <= last; offset++) {
    const row = rowAt(rowIndex + offset);
    if (row.count > 0) scanRow(seekers, row);
  }
  pickNearest(seekers);
}
