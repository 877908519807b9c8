// Finds each agent's true nearest neighbours, a batch of four slots at a time. It looks as far as the farthest was in the last
// step, and looks again, farther, until no body outside what it has seen can be nearer.
import { greater, lesser } from './agent.ts';
import { CAPACITY, Candidates, NO_KEY, NUMBER_BITS } from './candidates.ts';
import { Column } from './columns.ts';
import { frame } from './frame.ts';
import {
  add,
  anyLane,
  atMost,
  both,
  choose,
  countFrom,
  dot,
  either,
  gatherLanes,
  LANES,
  largestLane,
  least,
  less,
  most,
  mul,
  readLane,
  scale,
  splat,
  sub,
  unless,
  writeLane,
} from './lanes.ts';
import { neighborsOf, Place, placeAt, Traits, traitsAt } from './records.ts';
import { Row, rowAfter, rowAt, wholePart } from './rows.ts';

/** How much farther than its farthest neighbour an agent looks in the next step, for both to have moved. */
const MARGIN: f32 = 1.07;
/** Covers rounding, and the bits that keys lose. */
const SLACK: f32 = 1.0005;
/** A first look that would take in more of the batch's own row than this is shortened. */
const THRONG = 128;
const MOST_SHORTENINGS = 6;

/** The `Place` and `Traits` of four slots, a lane each, and the state of their search. @unmanaged */
class Seekers {
  x: v128;
  y: v128;
  xLow: v128;
  yLow: v128;
  range: v128;
  reach: v128;
  wants: v128;
  rise: v128;
  layers: v128;
  mask: v128;
  priority: v128;
  space: v128;
  bottom: v128;
  top: v128;
  altitude: v128;
  climb: v128;
  slots: v128;
  isSeeking: v128;
  /** The key of the last neighbour that each lane wants. */
  lastKey: v128;
  /** The stretch of x within reach. */
  left: f64;
  right: f64;
  firstSlot: i32;
  leadLane: i32;
  /** Whether every lane has found all that it wants at its own very spot. */
  isUnbeatable: bool;

  /** @inline */
  get candidates(): Candidates {
    return changetype<Candidates>(changetype<usize>(this) + 384);
  }

  /** @inline */
  field(offset: usize): usize {
    return changetype<usize>(this) + offset;
  }

  /** Reads 32 bytes from each of four records in a row into the fields from `offset` on. @inline */
  load(offset: usize, first: usize): void {
    gatherLanes(this.field(offset), first, first + 32, first + 64, first + 96);
    gatherLanes(this.field(offset + 64), first + 16, first + 48, first + 80, first + 112);
  }

  /** @inline */
  squaredDistanceTo(place: Place): v128 {
    const at = changetype<usize>(place);
    const x = add(sub(v128.load32_splat(at, 0), this.x), sub(v128.load32_splat(at, 8), this.xLow));
    const y = add(sub(v128.load32_splat(at, 4), this.y), sub(v128.load32_splat(at, 12), this.yLow));
    return dot(x, y, x, y);
  }

  /** The lanes that pay no heed to a body. @inline */
  ignore(other: Traits): v128 {
    const isMasked = i32x4.eq(both(this.mask, i32x4.splat(other.layers)), i32x4.splat(0));
    const isApart = either(less(this.top, splat(other.bottom)), less(splat(other.top), this.bottom));
    const isElsewhere = either(isApart, i32x4.ne(this.space, i32x4.splat(other.space)));
    return either(isElsewhere, either(isMasked, less(splat(other.priority), this.priority)));
  }
}

/** Adds a stretch of slots, which must fit, to the candidates. @inline */
function addCandidates(seekers: Seekers, first: i32, end: i32, isVaried: bool): void {
  const candidates = seekers.candidates;
  const count = candidates.count;
  const distanceBits = i32x4.splat(~NUMBER_BITS);
  const one = i32x4.splat(1);
  const ownNumbers = i32x4.add(seekers.slots, i32x4.splat(count - first));
  let numbers = i32x4.splat(count);
  let place = changetype<usize>(placeAt(first));
  for (let slot = first, number = count; slot < end; slot++, number++, place += offsetof<Place>()) {
    let squared = seekers.squaredDistanceTo(changetype<Place>(place));
    let isLeftOut = i32x4.eq(numbers, ownNumbers);
    if (isVaried) {
      const up = sub(splat(traitsAt(slot).altitude), seekers.altitude);
      squared = add(squared, mul(up, up));
      isLeftOut = either(isLeftOut, seekers.ignore(traitsAt(slot)));
    }
    candidates.keys[number] = either(either(both(squared, distanceBits), numbers), isLeftOut);
    candidates.slots[number] = slot;
    numbers = i32x4.add(numbers, one);
  }
  candidates.count = count + end - first;
}

function pickNearest(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const length = frame().listLength;
  candidates.pick(length);
  seekers.lastKey = candidates.picked[length - 1];
  if (!anyLane(both(seekers.isSeeking, i32x4.ne(seekers.wants, i32x4.splat(length))))) return;
  for (let lane = 0; lane < LANES; lane++) {
    const wants = readLane<i32>(seekers.field(offsetof<Seekers>('wants')), lane);
    if (wants > 0) writeLane<i32>(seekers.field(offsetof<Seekers>('lastKey')), lane, candidates.pickedKey(wants - 1, lane));
  }
}

/** How far the last neighbour that each lane wants is; NaN where there are too few. @inline */
function lastDistance(seekers: Seekers): v128 {
  return f32x4.sqrt(both(seekers.lastKey, i32x4.splat(~NUMBER_BITS)));
}

function makeRoom(seekers: Seekers): void {
  pickNearest(seekers);
  seekers.candidates.keepPicked(frame().listLength);
  seekers.isUnbeatable = !anyLane(unless(atMost(lastDistance(seekers), splat(0)), seekers.isSeeking));
}

/** @inline */
function scanRow(seekers: Seekers, row: Row): void {
  const end = row.endAt(seekers.right);
  let first = row.firstFrom(seekers.left);
  while (first < end && !seekers.isUnbeatable) {
    const stop = lesser(end, first + CAPACITY - seekers.candidates.count);
    if (frame().variety) addCandidates(seekers, first, stop, true);
    else addCandidates(seekers, first, stop, false);
    if (stop < end) makeRoom(seekers);
    first = stop;
  }
}

/** The largest of the seeking lanes' values, which may be negative. @inline */
function largestSought(seekers: Seekers, value: v128): f32 {
  return largestLane(choose(seekers.isSeeking, value, splat(-Infinity)));
}

/** @inline */
function fitWindow(seekers: Seekers): void {
  const leadSlot = seekers.firstSlot + seekers.leadLane;
  const lead = placeAt(leadSlot);
  const offset = add(sub(seekers.x, splat(lead.x)), sub(seekers.xLow, splat(lead.xLow)));
  const reach = add(seekers.reach, scale(f32x4.abs(offset), 4 * f32.EPSILON));
  seekers.left = frame().sortedX[leadSlot] - largestSought(seekers, sub(reach, offset));
  seekers.right = frame().sortedX[leadSlot] + largestSought(seekers, add(reach, offset));
}

/** In a heap, what was a fair reach a step ago, or for a newcomer, would take in everyone. */
function shortenInThrong(seekers: Seekers, row: Row): void {
  for (let tries = 0; tries < MOST_SHORTENINGS && row.endAt(seekers.right) - row.firstFrom(seekers.left) > THRONG; tries++) {
    seekers.reach = scale(seekers.reach, 0.25);
    fitWindow(seekers);
  }
}

/** @inline */
function scanRows(seekers: Seekers, rowIndex: i32): void {
  const step = frame();
  const widest = f64(step.rowCount >> 1);
  const lowest = wholePart(greater(-widest, step.rowsPerUnit * -largestSought(seekers, sub(seekers.reach, seekers.rise))));
  const highest = wholePart(lesser(widest, step.rowsPerUnit * largestSought(seekers, add(seekers.reach, seekers.rise))));
  seekers.candidates.count = 0;
  for (let offset = lowest; offset <= lesser(highest, lowest + step.rowCount - 1); offset++) {
    const row = rowAt(rowIndex + offset);
    if (row.count > 0) scanRow(seekers, row);
  }
}

/** Lengthens the reach of the lanes that may have missed someone, and tells whether there were any. @inline */
function widen(seekers: Seekers): bool {
  const needed = scale(lastDistance(seekers), SLACK);
  const isProven = either(atMost(needed, seekers.reach), atMost(seekers.range, seekers.reach));
  if (!anyLane(unless(isProven, seekers.isSeeking))) return false;
  const doubled = most(scale(seekers.reach, 2), splat(f32(frame().rowHeight) / f32(THRONG)));
  const next = choose(f32x4.eq(needed, needed), scale(needed, SLACK), doubled);
  seekers.reach = choose(isProven, seekers.reach, least(seekers.range, next));
  return true;
}

/** @inline */
function writeLists(seekers: Seekers): void {
  const candidates = seekers.candidates;
  const list = changetype<Column<v128>>(neighborsOf(seekers.firstSlot));
  const slots = candidates.slots;
  const limit = both(mul(seekers.range, seekers.range), i32x4.splat(~NUMBER_BITS));
  const bound = i32x4.min_u(limit, seekers.lastKey);
  for (let place = 0, length = frame().listLength; place < length; place++) {
    let found = v128.load32_zero(slots.at(candidates.pickedKey(place, 0) & NUMBER_BITS));
    found = v128.load32_lane(slots.at(candidates.pickedKey(place, 1) & NUMBER_BITS), found, 1);
    found = v128.load32_lane(slots.at(candidates.pickedKey(place, 2) & NUMBER_BITS), found, 2);
    found = v128.load32_lane(slots.at(candidates.pickedKey(place, 3) & NUMBER_BITS), found, 3);
    list[place] = choose(both(seekers.isSeeking, i32x4.le_u(candidates.picked[place], bound)), found, seekers.slots);
  }
}

function clearLists(firstSlot: i32): void {
  const list = changetype<Column<v128>>(neighborsOf(firstSlot));
  for (let place = 0; place < frame().listLength; place++) list[place] = countFrom(firstSlot);
}

/** @inline */
function noteReach(seekers: Seekers): void {
  seekers.reach = least(seekers.range, scale(most(splat(f32.MIN_NORMAL_VALUE), lastDistance(seekers)), MARGIN));
  seekers.reach = choose(i32x4.eq(seekers.lastKey, i32x4.splat(NO_KEY)), seekers.range, seekers.reach);
  for (let lane = 0; lane < LANES; lane++) {
    placeAt(seekers.firstSlot + lane).reach = readLane<f32>(seekers.field(offsetof<Seekers>('reach')), lane);
  }
}

function searchBatch(seekers: Seekers, firstSlot: i32, rowIndex: i32, includesSleepers: bool): void {
  seekers.load(0, changetype<usize>(placeAt(firstSlot)));
  if (includesSleepers) seekers.wants = i32x4.abs(seekers.wants);
  seekers.isSeeking = i32x4.gt_s(seekers.wants, i32x4.splat(0));
  if (!anyLane(seekers.isSeeking)) {
    clearLists(firstSlot);
    return;
  }
  if (frame().variety) seekers.load(offsetof<Seekers>('layers'), changetype<usize>(traitsAt(firstSlot)));
  seekers.firstSlot = firstSlot;
  seekers.slots = countFrom(firstSlot);
  seekers.leadLane = ctz(i32x4.bitmask(seekers.isSeeking));
  seekers.reach = least(seekers.range, seekers.reach);
  seekers.isUnbeatable = false;
  fitWindow(seekers);
  if (rowAt(rowIndex).count > THRONG) shortenInThrong(seekers, rowAt(rowIndex));
  while (true) {
    scanRows(seekers, rowIndex);
    pickNearest(seekers);
    if (!widen(seekers)) break;
    fitWindow(seekers);
  }
  writeLists(seekers);
  if (!includesSleepers) noteReach(seekers);
}

export function findNeighbors(start: i32, end: i32, scratch: usize): void {
  let rowIndex = rowAfter(start) - 1;
  for (let firstSlot = start; firstSlot < end; firstSlot += LANES) {
    while (firstSlot >= rowAt(rowIndex).start + rowAt(rowIndex).count) rowIndex++;
    searchBatch(changetype<Seekers>(scratch), firstSlot, rowIndex, false);
  }
}

export function clearNeighbors(): void {
  for (let firstSlot = 0; firstSlot < frame().slotCount; firstSlot += LANES) clearLists(firstSlot);
}

/** Sleepers' lists are only filled in when someone asks. The others of the batch keep theirs. */
export function findNeighborsOfSleeper(slot: i32, scratch: usize): void {
  if (placeAt(slot).wants >= 0) return;
  const firstSlot = slot & -LANES;
  const list = changetype<Column<v128>>(neighborsOf(firstSlot));
  const kept = changetype<Column<v128>>(scratch + 16384);
  const isAsked = i32x4.eq(countFrom(firstSlot), i32x4.splat(slot));
  memory.copy(kept.at(0), list.at(0), usize(frame().listLength) * sizeof<v128>());
  searchBatch(changetype<Seekers>(scratch), firstSlot, rowAfter(slot) - 1, true);
  for (let place = 0; place < frame().listLength; place++) list[place] = choose(isAsked, list[place], kept[place]);
}
