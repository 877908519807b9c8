// One look at all that lies within the seekers' reach. The slots of all rows are listed first and measured in one loop afterwards:
// the processor mispredicts the end of each loop, and that would otherwise cost more than the measuring.
import { greater, lesser } from './agent.ts';
import { CAPACITY, NO_KEY, NUMBER_BITS } from './candidates.ts';
import { Column } from './columns.ts';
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
import { Place, traitsAt } from './records.ts';
import { Row, rowAt, wholePart } from './rows.ts';
import { Seekers } from './seekers.ts';

/** Slots are listed this many at a time, which is more than most rows have within reach. The list has room for the excess. */
const STRETCH = 24;

/** Makes the keys of the candidates that have none yet. `isVaried` is a constant wherever this is inlined. @inline */
function makeKeys(seekers: Seekers, isVaried: bool): void {
  const candidates = seekers.candidates;
  const origin = seekers.origin;
  const ownX = seekers.x;
  const ownY = seekers.y;
  const places = frame().places;
  const end = candidates.slots.at(candidates.count);
  let numbers = i32x4.splat(candidates.keyCount);
  let key = candidates.keys.at(candidates.keyCount);
  let entry = candidates.slots.at(candidates.keyCount);
  do {
    const slot = load<i32>(entry);
    const offset = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(places + usize(slot) * offsetof<Place>()), origin));
    const x = sub(v128.shuffle<f32>(offset, offset, 0, 0, 0, 0), ownX);
    const y = sub(v128.shuffle<f32>(offset, offset, 1, 1, 1, 1), ownY);
    let squared = dot(x, y, x, y);
    let tail = numbers;
    if (isVaried) {
      const up = sub(splat(traitsAt(slot).altitude), seekers.altitude);
      squared = add(squared, mul(up, up));
      tail = either(tail, seekers.ignore(traitsAt(slot)));
    }
    v128.store(key, either(both(squared, i32x4.splat(~NUMBER_BITS)), tail));
    numbers = i32x4.sub(numbers, i32x4.splat(-1));
    key += sizeof<v128>();
    entry += sizeof<i32>();
  } while (entry < end);
}

/** Strikes each lane's own slot off its candidates. One that is not among them hits the spare key after the last. @inline */
function leaveOutSelves(seekers: Seekers): void {
  const candidates = seekers.candidates;
  for (let lane = 0; lane < LANES; lane++) {
    const number = readLane<i32>(seekers.field(offsetof<Seekers>('ownNumbers')), lane);
    writeLane<i32>(candidates.keys.at(i32(min<u32>(number, candidates.count))), lane, NO_KEY);
  }
  seekers.ownNumbers = i32x4.splat(NO_KEY);
}

function pickNearest(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const length = frame().listLength;
  if (candidates.keyCount < candidates.count) {
    if (frame().variety) makeKeys(seekers, true);
    else makeKeys(seekers, false);
  }
  leaveOutSelves(seekers);
  candidates.pick(length);
  seekers.lastKey = candidates.picked[length - 1];
  if (!anyLane(unless(equals(seekers.wants, length), seekers.isSeeking))) return;
  for (let lane = 0; lane < LANES; lane++) {
    const wants = readLane<i32>(seekers.field(offsetof<Seekers>('wants')), lane);
    if (wants > 0) writeLane<i32>(seekers.field(offsetof<Seekers>('lastKey')), lane, candidates.pickedKey(wants - 1, lane));
  }
}

/** Lists a stretch of slots, which must fit, as candidates. @inline */
function listSlots(seekers: Seekers, first: i32, end: i32): void {
  const candidates = seekers.candidates;
  const shift = candidates.count - first;
  let slot = first;
  do {
    const entries = changetype<Column<v128>>(candidates.slots.at(slot + shift));
    const slots = countFrom(slot);
    entries[0] = slots;
    entries[1] = i32x4.add(slots, i32x4.splat(4));
    entries[2] = i32x4.add(slots, i32x4.splat(8));
    entries[3] = i32x4.add(slots, i32x4.splat(12));
    entries[4] = i32x4.add(slots, i32x4.splat(16));
    entries[5] = i32x4.add(slots, i32x4.splat(20));
    slot += STRETCH;
  } while (slot < end);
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
    seekers.isUnbeatable = !anyLane(unless(atMost(seekers.lastDistance(), splat(0)), seekers.isSeeking));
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

/** Picks the nearest of all in the rows within reach of the one at `rowIndex`, between the seekers' left and right. */
export function scanRows(seekers: Seekers, rowIndex: i32): void {
  const step = frame();
  const widest = f64(step.rowCount >> 1);
  const lowest = wholePart(greater(-widest, step.rowsPerUnit * -seekers.largest(sub(seekers.reach, seekers.rise))));
  const highest = wholePart(lesser(widest, step.rowsPerUnit * seekers.largest(add(seekers.reach, seekers.rise))));
  seekers.candidates.count = 0;
  seekers.candidates.keyCount = 0;
  seekers.ownNumbers = i32x4.splat(NO_KEY);
  for (let offset = lowest, last = min(highest, lowest + step.rowCount - 1); offset <= last; offset++) {
    const row = rowAt(rowIndex + offset);
    if (row.count > 0) listRow(seekers, row);
  }
  pickNearest(seekers);
}
