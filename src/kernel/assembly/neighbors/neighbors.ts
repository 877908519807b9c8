// Finds each agent's true nearest neighbours: a k-nearest search over the spatial index, for a batch of four slots at a time.
//
// The four share one list of candidates: all bodies in the rows and buckets within their reach (scan.ts), of which a sorting
// network picks the nearest (candidates.ts). The reach is a little more than the distance of the farthest neighbour in the last
// step. If a body outside it could be nearer than the last one picked, the search is repeated with a longer reach, so the guess
// affects only the cost.
//
// Large bodies are added by their outlines (large-bodies.ts). Agents that are asleep do not search (sleep.ts).

import { isAgentBody } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { frame, VARIETY_PLACES } from '../data/frame.ts';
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
import { QueryBatch } from './query-batch.ts';
import { listCandidates, pickNearest } from './scan.ts';

/** How much farther than its farthest neighbour an agent looks in the next step, for both to have moved. */
const MARGIN: f32 = 1.07;
/** Covers rounding, and the bits that keys lose. */
const SLACK: f32 = 1.0005;
/** Lanes search together while they are within this many reaches of the first, so that single precision will do. */
const TOGETHER: f32 = 32;
/** A first look that would take in more of the batch's own row than this is shortened. */
const MAX_FIRST_LOOK = 128;
const MAX_SHORTENINGS = 6;

/** Sets the first of the waiting lanes searching, with all that are near enough to it. @inline */
function chooseLanes(batch: QueryBatch, waiting: v128): void {
  const lead = changetype<usize>(placeAt(batch.firstSlot + ctz(laneBits(waiting))));
  const first = changetype<usize>(placeAt(batch.firstSlot));
  const a = offsetTo(lead, first);
  const b = offsetTo(lead, first + offsetof<Place>());
  const c = offsetTo(lead, first + 2 * offsetof<Place>());
  const d = offsetTo(lead, first + 3 * offsetof<Place>());
  batch.origin = v128.load(lead);
  batch.x = firsts(a, b, c, d);
  batch.y = seconds(a, b, c, d);
  const near = scale(max4(splat(0), min4(batch.reach, splat(f32(frame().rowHeight)))), TOGETHER);
  batch.isSearching = and(waiting, atMost(add(magnitude(batch.x), magnitude(batch.y)), near));
  batch.isUnbeatable = false;
}

/** @inline */
function fitWindow(batch: QueryBatch): void {
  const x = f64x2.extract_lane(batch.origin, 0);
  batch.left = x - batch.largest(sub(batch.reach, batch.x));
  batch.right = x + batch.largest(add(batch.reach, batch.x));
}

/** In a heap, what was a fair reach a step ago, or for a newcomer, would take in everyone. */
function shortenInHeap(batch: QueryBatch, row: Row): void {
  for (let tries = 0; tries < MAX_SHORTENINGS && row.endAt(batch.right) - row.firstFrom(batch.left) > MAX_FIRST_LOOK; tries++) {
    batch.reach = choose(batch.isSearching, scale(batch.reach, 0.25), batch.reach);
    fitWindow(batch);
  }
}

/** Lengthens the reach of the lanes that may have missed someone, and tells whether there were any. @inline */
function widen(batch: QueryBatch): bool {
  const needed = scale(batch.lastDistance(), SLACK);
  const isProven = or(atMost(needed, batch.reach), atMost(batch.range, batch.reach));
  const isInDoubt = andNot(batch.isSearching, isProven);
  if (!anyLane(isInDoubt)) return false;
  const doubled = max4(splat(f32(frame().rowHeight) / f32(MAX_FIRST_LOOK)), scale(batch.reach, 2));
  const next = choose(f32x4.eq(needed, needed), scale(needed, SLACK), doubled);
  batch.reach = choose(isInDoubt, min4(batch.range, next), batch.reach);
  return true;
}

/** Writes the searching lanes' lists. Those of the others are emptied if the batch's are new, and otherwise kept. @inline */
function writeLists(batch: QueryBatch, areNew: bool): void {
  const candidates = batch.candidates;
  const list = changetype<Column<v128>>(neighborsOf(batch.firstSlot));
  const table = i32x4.splat(i32(candidates.places.at(0)));
  const places = i32x4.splat(i32(frame().places));
  const farthest = i32x4.min_u(keyOf(mul(batch.range, batch.range), splat(0)), batch.lastKey);
  const bound = where(batch.isSearching, successors(farthest));
  let keys = candidates.picked.at(0);
  let row = list.at(0);
  let rest = areNew ? batch.field(offsetof<QueryBatch>('slots')) : row;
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
function expectForNextStep(batch: QueryBatch): void {
  const farthest = min4(batch.range, scale(max4(splat(f32.MIN_NORMAL_VALUE), batch.lastDistance()), MARGIN));
  batch.reach = choose(batch.isSearching, choose(equals(batch.lastKey, NO_KEY), batch.range, farthest), batch.reach);
}

/** @inline */
function loadQueries(batch: QueryBatch, firstSlot: i32, rowIndex: i32): void {
  const records = batch.records;
  batch.rowIndex = rowIndex;
  batch.firstSlot = firstSlot;
  batch.slots = countFrom(firstSlot);
  if (frame().variety) {
    records.set(recordsAt<Traits>(frame().traits, batch.slots));
    records.gather(offsetof<Traits>('layers'), batch.field(offsetof<QueryBatch>('layers')));
    if (frame().variety & VARIETY_PLACES) records.gather(offsetof<Traits>('bottom'), batch.field(offsetof<QueryBatch>('bottom')));
  }
  records.set(recordsAt<Place>(frame().places, batch.slots));
  records.gather(offsetof<Place>('range'), batch.field(offsetof<QueryBatch>('range')));
  batch.reach = min4(batch.range, batch.reach);
}

/** Chooses the lanes that search next, and where they look first. @inline */
function beginSearch(batch: QueryBatch, waiting: v128): void {
  chooseLanes(batch, waiting);
  fitWindow(batch);
  const row = rowAt(batch.rowIndex);
  if (row.isBunched || (batch.right - batch.left) * row.bucketsPerUnit > MAX_FIRST_LOOK) shortenInHeap(batch, row);
}

/** Looks farther for as long as the nearest are in doubt. @inline */
function proveNearest(batch: QueryBatch): void {
  while (widen(batch)) {
    fitWindow(batch);
    listCandidates(batch);
    pickNearest(batch);
  }
  expectForNextStep(batch);
}

/** Fills in the lists of some lanes, which must be empty, and keeps those of the others. */
function searchApart(batch: QueryBatch, lanes: v128): void {
  for (let waiting = lanes; anyLane(waiting); waiting = andNot(waiting, batch.isSearching)) {
    beginSearch(batch, waiting);
    listCandidates(batch);
    pickNearest(batch);
    proveNearest(batch);
    writeLists(batch, false);
  }
}

/** Writes the lists, and sees to the lanes that were too far from the others to search with them. @inline */
function finishSearch(batch: QueryBatch): void {
  writeLists(batch, true);
  const stragglers = andNot(batch.areAwake(), batch.isSearching);
  if (anyLane(stragglers)) searchApart(batch, stragglers);
  batch.records.scatter(offsetof<Place>('range'), batch.range, batch.reach, batch.wants, batch.rise);
}

/** Takes the batches from `first` up to `end` through the passes. @inline */
function searchInGroup(first: QueryBatch, end: QueryBatch): void {
  for (let batch = first; batch !== end; batch = batch.next) beginSearch(batch, batch.areAwake());
  for (let batch = first; batch !== end; batch = batch.next) listCandidates(batch);
  for (let batch = first; batch !== end; batch = batch.next) pickNearest(batch);
  for (let batch = first; batch !== end; batch = batch.next) proveNearest(batch);
  for (let batch = first; batch !== end; batch = batch.next) finishSearch(batch);
}

export function findNeighbors(start: i32, end: i32, scratch: usize): void {
  const first = changetype<QueryBatch>(scratch);
  let rowIndex = rowAfter(start) - 1;
  for (let slot = start; slot < end; ) {
    let batch = first;
    for (let count = 0; count < GROUP_SIZE && slot < end; slot += LANES) {
      while (slot >= rowAt(rowIndex).start + rowAt(rowIndex).count) rowIndex++;
      loadQueries(batch, slot, rowIndex);
      if (anyLane(batch.areAwake())) {
        batch = batch.next;
        count++;
      } else clearLists(slot);
    }
    searchInGroup(first, batch);
  }
}

export function clearNeighbors(): void {
  for (let firstSlot = 0; firstSlot < frame().slotCount; firstSlot += LANES) clearLists(firstSlot);
}

/** Sleepers' lists are only filled in when someone asks. */
export function findNeighborsOfSleeper(slot: i32, scratch: usize): void {
  const agent = frame().entityOf[slot];
  const wants = min(i32(NavAgent.maxNeighbors[agent]), frame().listLength);
  if (placeAt(slot).wants > 0 || !isAgentBody(agent) || wants === 0 || neighborsOf(slot)[0] !== slot) return;
  const batch = changetype<QueryBatch>(scratch);
  loadQueries(batch, slot & -LANES, rowAfter(slot) - 1);
  batch.wants = i32x4.splat(wants);
  searchApart(batch, equals(batch.slots, slot));
}
