// Finds each agent's true nearest neighbours, a batch of four slots at a time. It looks as far as the farthest was in the last
// step, and looks again, farther, until no body outside what it has seen can be nearer.
import { keyOf, NO_KEY, NUMBER_BITS } from './candidates.ts';
import { Column } from './columns.ts';
import { frame } from './frame.ts';
import {
  add,
  anyLane,
  atMost,
  both,
  choose,
  countFrom,
  either,
  equals,
  firsts,
  LANES,
  laneBits,
  least,
  magnitude,
  most,
  mul,
  scale,
  seconds,
  splat,
  sub,
  successors,
  unless,
  where,
} from './lanes.ts';
import { neighborsOf, offsetTo, Place, placeAt, recordsAt, Traits } from './records.ts';
import { Row, rowAfter, rowAt } from './rows.ts';
import { scanRows } from './scan.ts';
import { Seekers } from './seekers.ts';

/** How much farther than its farthest neighbour an agent looks in the next step, for both to have moved. */
const MARGIN: f32 = 1.07;
/** Covers rounding, and the bits that keys lose. */
const SLACK: f32 = 1.0005;
/** Lanes search together while they are within this many reaches of the first, so that single precision will do. */
const TOGETHER: f32 = 32;
/** A first look that would take in more of the batch's own row than this is shortened. */
const THRONG = 128;
const MOST_SHORTENINGS = 6;

/** Sets the first of the waiting lanes seeking, with all that are near enough to it. @inline */
function gatherParty(seekers: Seekers, waiting: v128): void {
  const lead = changetype<usize>(placeAt(seekers.firstSlot + ctz(laneBits(waiting))));
  const first = changetype<usize>(placeAt(seekers.firstSlot));
  const a = offsetTo(lead, first);
  const b = offsetTo(lead, first + offsetof<Place>());
  const c = offsetTo(lead, first + 2 * offsetof<Place>());
  const d = offsetTo(lead, first + 3 * offsetof<Place>());
  seekers.origin = v128.load(lead);
  seekers.x = firsts(a, b, c, d);
  seekers.y = seconds(a, b, c, d);
  const near = scale(most(splat(0), least(seekers.reach, splat(f32(frame().rowHeight)))), TOGETHER);
  seekers.isSeeking = both(waiting, atMost(add(magnitude(seekers.x), magnitude(seekers.y)), near));
  seekers.isUnbeatable = false;
}

/** @inline */
function fitWindow(seekers: Seekers): void {
  const x = f64x2.extract_lane(seekers.origin, 0);
  seekers.left = x - seekers.largest(sub(seekers.reach, seekers.x));
  seekers.right = x + seekers.largest(add(seekers.reach, seekers.x));
}

/** In a heap, what was a fair reach a step ago, or for a newcomer, would take in everyone. */
function shortenInThrong(seekers: Seekers, row: Row): void {
  for (let tries = 0; tries < MOST_SHORTENINGS && row.endAt(seekers.right) - row.firstFrom(seekers.left) > THRONG; tries++) {
    seekers.reach = choose(seekers.isSeeking, scale(seekers.reach, 0.25), seekers.reach);
    fitWindow(seekers);
  }
}

/** Lengthens the reach of the lanes that may have missed someone, and tells whether there were any. @inline */
function widen(seekers: Seekers): bool {
  const needed = scale(seekers.lastDistance(), SLACK);
  const isProven = either(atMost(needed, seekers.reach), atMost(seekers.range, seekers.reach));
  const isInDoubt = unless(isProven, seekers.isSeeking);
  if (!anyLane(isInDoubt)) return false;
  const doubled = most(splat(f32(frame().rowHeight) / f32(THRONG)), scale(seekers.reach, 2));
  const next = choose(f32x4.eq(needed, needed), scale(needed, SLACK), doubled);
  seekers.reach = choose(isInDoubt, least(seekers.range, next), seekers.reach);
  return true;
}

/** Writes the seeking lanes' lists. Those of the others are emptied if the batch's are new, and otherwise kept. @inline */
function writeLists(seekers: Seekers, areNew: bool): void {
  const candidates = seekers.candidates;
  const list = changetype<Column<v128>>(neighborsOf(seekers.firstSlot));
  const table = i32x4.splat(i32(candidates.places.at(0)));
  const places = i32x4.splat(i32(frame().places));
  const farthest = i32x4.min_u(keyOf(mul(seekers.range, seekers.range), splat(0)), seekers.lastKey);
  const bound = where(seekers.isSeeking, successors(farthest));
  let keys = candidates.picked.at(0);
  let row = list.at(0);
  let rest = areNew ? seekers.field(offsetof<Seekers>('slots')) : row;
  const restStride: usize = areNew ? 0 : sizeof<v128>();
  const end = list.at(frame().listLength);
  do {
    const key = v128.load(keys);
    const entries = i32x4.add(table, i32x4.shl(both(key, i32x4.splat(NUMBER_BITS)), alignof<usize>()));
    let found = v128.load32_splat(i32x4.extract_lane(entries, 0));
    found = v128.load32_lane(i32x4.extract_lane(entries, 1), found, 1);
    found = v128.load32_lane(i32x4.extract_lane(entries, 2), found, 2);
    found = v128.load32_lane(i32x4.extract_lane(entries, 3), found, 3);
    const slots = i32x4.shr_u(i32x4.sub(found, places), ctz(i32(offsetof<Place>())));
    v128.store(row, choose(i32x4.le_u(bound, key), v128.load(rest), slots));
    rest += restStride;
    keys += sizeof<v128>();
    row += sizeof<v128>();
  } while (row < end);
}

/** @inline */
function clearLists(firstSlot: i32): void {
  const list = changetype<Column<v128>>(neighborsOf(firstSlot));
  const slots = countFrom(firstSlot);
  for (let place = 0, length = frame().listLength; place < length; place++) list[place] = slots;
}

/** @inline */
function expectForNextStep(seekers: Seekers): void {
  const farthest = least(seekers.range, scale(most(splat(f32.MIN_NORMAL_VALUE), seekers.lastDistance()), MARGIN));
  seekers.reach = choose(seekers.isSeeking, choose(equals(seekers.lastKey, NO_KEY), seekers.range, farthest), seekers.reach);
}

/** @inline */
function loadSeekers(seekers: Seekers, firstSlot: i32): void {
  const records = seekers.records;
  seekers.firstSlot = firstSlot;
  seekers.slots = countFrom(firstSlot);
  if (frame().variety) {
    records.set(recordsAt<Traits>(frame().traits, seekers.slots));
    records.gather(offsetof<Traits>('layers'), seekers.field(offsetof<Seekers>('layers')));
    records.gather(offsetof<Traits>('bottom'), seekers.field(offsetof<Seekers>('bottom')));
  }
  records.set(recordsAt<Place>(frame().places, seekers.slots));
  records.gather(offsetof<Place>('range'), seekers.field(offsetof<Seekers>('range')));
  seekers.reach = least(seekers.range, seekers.reach);
}

/** Fills in the lists of some lanes. Unless the batch's lists are new, those must be empty. */
function search(seekers: Seekers, lanes: v128, rowIndex: i32, areListsNew: bool): void {
  let areNew = areListsNew;
  for (let waiting = lanes; anyLane(waiting); waiting = unless(seekers.isSeeking, waiting)) {
    gatherParty(seekers, waiting);
    fitWindow(seekers);
    const row = rowAt(rowIndex);
    if (row.isBunched || (seekers.right - seekers.left) * row.bucketsPerUnit > THRONG) shortenInThrong(seekers, row);
    scanRows(seekers, rowIndex);
    while (widen(seekers)) {
      fitWindow(seekers);
      scanRows(seekers, rowIndex);
    }
    writeLists(seekers, areNew);
    areNew = false;
    expectForNextStep(seekers);
  }
}

export function findNeighbors(start: i32, end: i32, scratch: usize): void {
  const seekers = changetype<Seekers>(scratch);
  let rowIndex = rowAfter(start) - 1;
  for (let firstSlot = start; firstSlot < end; firstSlot += LANES) {
    while (firstSlot >= rowAt(rowIndex).start + rowAt(rowIndex).count) rowIndex++;
    loadSeekers(seekers, firstSlot);
    const areAwake = i32x4.gt_s(seekers.wants, i32x4.splat(0));
    if (!anyLane(areAwake)) {
      clearLists(firstSlot);
      continue;
    }
    search(seekers, areAwake, rowIndex, true);
    seekers.records.scatter(offsetof<Place>('range'), seekers.range, seekers.reach, seekers.wants, seekers.rise);
  }
}

export function clearNeighbors(): void {
  for (let firstSlot = 0; firstSlot < frame().slotCount; firstSlot += LANES) clearLists(firstSlot);
}

/** Sleepers' lists are only filled in when someone asks. */
export function findNeighborsOfSleeper(slot: i32, scratch: usize): void {
  if (placeAt(slot).wants >= 0 || neighborsOf(slot)[0] !== slot) return;
  const seekers = changetype<Seekers>(scratch);
  loadSeekers(seekers, slot & -LANES);
  seekers.wants = i32x4.abs(seekers.wants);
  search(seekers, equals(seekers.slots, slot), rowAfter(slot) - 1, false);
}
