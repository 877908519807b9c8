// Finds each agent's true nearest neighbours, a batch of four slots at a time. It looks as far as the farthest was in the last
// step, and looks again, farther, until no body outside what it has seen can be nearer.

import { Column } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { neighborsOf, offsetTo, Place, placeAt, recordsAt, Traits } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  countFrom,
  equals,
  firsts,
  GROUP_SIZE,
  LANES,
  laneBits,
  magnitude,
  max4,
  min4,
  mul,
  or,
  scale,
  seconds,
  splat,
  sub,
  successors,
  where,
} from '../data/simd.ts';
import { Row, rowAfter, rowAt } from '../spatial-index/rows.ts';
import { keyOf, NO_KEY, NUMBER_BITS } from './candidates.ts';
import { Seekers } from './query-batch.ts';
import { listCandidates, pickNearest } from './scan.ts';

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
  const near = scale(max4(splat(0), min4(seekers.reach, splat(f32(frame().rowHeight)))), TOGETHER);
  seekers.isSeeking = and(waiting, atMost(add(magnitude(seekers.x), magnitude(seekers.y)), near));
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
  const isProven = or(atMost(needed, seekers.reach), atMost(seekers.range, seekers.reach));
  const isInDoubt = andNot(seekers.isSeeking, isProven);
  if (!anyLane(isInDoubt)) return false;
  const doubled = max4(splat(f32(frame().rowHeight) / f32(THRONG)), scale(seekers.reach, 2));
  const next = choose(f32x4.eq(needed, needed), scale(needed, SLACK), doubled);
  seekers.reach = choose(isInDoubt, min4(seekers.range, next), seekers.reach);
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
    const entries = i32x4.add(table, i32x4.shl(and(key, i32x4.splat(NUMBER_BITS)), alignof<usize>()));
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
  const farthest = min4(seekers.range, scale(max4(splat(f32.MIN_NORMAL_VALUE), seekers.lastDistance()), MARGIN));
  seekers.reach = choose(seekers.isSeeking, choose(equals(seekers.lastKey, NO_KEY), seekers.range, farthest), seekers.reach);
}

/** @inline */
function loadSeekers(seekers: Seekers, firstSlot: i32, rowIndex: i32): void {
  const records = seekers.records;
  seekers.rowIndex = rowIndex;
  seekers.firstSlot = firstSlot;
  seekers.slots = countFrom(firstSlot);
  if (frame().variety) {
    records.set(recordsAt<Traits>(frame().traits, seekers.slots));
    records.gather(offsetof<Traits>('layers'), seekers.field(offsetof<Seekers>('layers')));
    records.gather(offsetof<Traits>('bottom'), seekers.field(offsetof<Seekers>('bottom')));
  }
  records.set(recordsAt<Place>(frame().places, seekers.slots));
  records.gather(offsetof<Place>('range'), seekers.field(offsetof<Seekers>('range')));
  seekers.reach = min4(seekers.range, seekers.reach);
}

/** Chooses the lanes that search next, and where they look first. @inline */
function beginSearch(seekers: Seekers, waiting: v128): void {
  gatherParty(seekers, waiting);
  fitWindow(seekers);
  const row = rowAt(seekers.rowIndex);
  if (row.isBunched || (seekers.right - seekers.left) * row.bucketsPerUnit > THRONG) shortenInThrong(seekers, row);
}

/** Looks farther for as long as the nearest are in doubt. @inline */
function proveNearest(seekers: Seekers): void {
  while (widen(seekers)) {
    fitWindow(seekers);
    listCandidates(seekers);
    pickNearest(seekers);
  }
  expectForNextStep(seekers);
}

/** Fills in the lists of some lanes, which must be empty, and keeps those of the others. */
function searchApart(seekers: Seekers, lanes: v128): void {
  for (let waiting = lanes; anyLane(waiting); waiting = andNot(waiting, seekers.isSeeking)) {
    beginSearch(seekers, waiting);
    listCandidates(seekers);
    pickNearest(seekers);
    proveNearest(seekers);
    writeLists(seekers, false);
  }
}

/** Writes the lists, and sees to the lanes that were too far from the others to search with them. @inline */
function finishSearch(seekers: Seekers): void {
  writeLists(seekers, true);
  const stragglers = andNot(seekers.areAwake(), seekers.isSeeking);
  if (anyLane(stragglers)) searchApart(seekers, stragglers);
  seekers.records.scatter(offsetof<Place>('range'), seekers.range, seekers.reach, seekers.wants, seekers.rise);
}

/** Takes the batches from `first` up to `end` through the stages. @inline */
function searchInGroup(first: Seekers, end: Seekers): void {
  for (let seekers = first; seekers !== end; seekers = seekers.next) beginSearch(seekers, seekers.areAwake());
  for (let seekers = first; seekers !== end; seekers = seekers.next) listCandidates(seekers);
  for (let seekers = first; seekers !== end; seekers = seekers.next) pickNearest(seekers);
  for (let seekers = first; seekers !== end; seekers = seekers.next) proveNearest(seekers);
  for (let seekers = first; seekers !== end; seekers = seekers.next) finishSearch(seekers);
}

export function findNeighbors(start: i32, end: i32, scratch: usize): void {
  const first = changetype<Seekers>(scratch);
  let rowIndex = rowAfter(start) - 1;
  for (let slot = start; slot < end; ) {
    let seekers = first;
    for (let count = 0; count < GROUP_SIZE && slot < end; slot += LANES) {
      while (slot >= rowAt(rowIndex).start + rowAt(rowIndex).count) rowIndex++;
      loadSeekers(seekers, slot, rowIndex);
      if (anyLane(seekers.areAwake())) {
        seekers = seekers.next;
        count++;
      } else clearLists(slot);
    }
    searchInGroup(first, seekers);
  }
}

export function clearNeighbors(): void {
  for (let firstSlot = 0; firstSlot < frame().slotCount; firstSlot += LANES) clearLists(firstSlot);
}

/** Sleepers' lists are only filled in when someone asks. */
export function findNeighborsOfSleeper(slot: i32, scratch: usize): void {
  if (placeAt(slot).wants >= 0 || neighborsOf(slot)[0] !== slot) return;
  const seekers = changetype<Seekers>(scratch);
  loadSeekers(seekers, slot & -LANES, rowAfter(slot) - 1);
  seekers.wants = i32x4.abs(seekers.wants);
  searchApart(seekers, equals(seekers.slots, slot));
}
