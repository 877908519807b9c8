// The spatial index, which is built afresh at every step: a grid whose rows all have one height, and whose cells, or buckets, are
// fitted to what each row holds. Rows wrap round, so the index has no bounds, and crowds far apart cost nothing for the space
// between.
//
// census.ts counts the bodies and gives each its row. Two counting sorts, by row and then by bucket, give each its slot, and
// pack.ts copies its columns into that slot's records. Neighbours then lie together in memory, and four slots in a row make a
// batch.
//
// Where floors lie over one another, bodies are parted into bands as high as the tallest of them, and each band's rows are
// shifted round by a stride. A search then looks in three bands, and not through every storey of a tower.

import { areAgentBodies } from '../data/agents.ts';
import { Column, Position } from '../data/columns.ts';
import { frame, NONE, VARIETY_PLACES } from '../data/frame.ts';
import { BUCKETS_PER_SLOT, placeAt } from '../data/records.ts';
import { and, anyLane, equals, LANES, largestLane, max4, narrow, narrowMasks, negate, or, scale, splat } from '../data/simd.ts';
import { bottomsOf, tallnessesOf } from './traits.ts';

/** A bucket with more bodies than this is sorted, and searched by bisection. */
const SMALL_BUCKET = 8;
/** A narrower row is one bucket, as dividing by its width could overflow. */
const NARROWEST_ROW: f64 = 1e-100;
/** Bodies are parted into bands if they span this many. There are then so many times the rows, so that few bands share one. */
const MIN_BANDS: f64 = 4;
const ROWS_FOR_BANDS = 4;
/** The stride's share of the rows: by the golden ratio, which spreads any number of bands evenly. */
const STRIDE_SHARE: f64 = 0.381966;
/** A band is a little higher than the tallest body, against rounding. */
const BAND_SLACK: f64 = 1.01;

/** @unmanaged */
export class Row {
  left: f64;
  bucketsPerUnit: f64;
  /** Its first slot, which is a multiple of four, and the number of bodies from there on. */
  start: i32;
  count: i32;
  /** Whether its bodies bunch together, so that their number in a stretch does not follow from its length. */
  isBunched: bool;
  /** Fills the record up to a power of two. */
  padding: i32;

  /** The slot at which each bucket starts, and then the end of the last. @inline */
  get buckets(): Column<i32> {
    return changetype<Column<i32>>(frame().bucketStart.at(this.start * BUCKETS_PER_SLOT));
  }

  /** @inline */
  get bucketCount(): i32 {
    return this.count * BUCKETS_PER_SLOT - 1;
  }

  /** @inline */
  bucketAt(x: f64): i32 {
    const bucket = f64x2.splat((x - this.left) * this.bucketsPerUnit);
    const clamped = f64x2.pmin(f64x2.splat(f64(this.bucketCount - 1)), f64x2.pmax(f64x2.splat(0), bucket));
    return wholePart(f64x2.extract_lane(clamped, 0));
  }

  /** A slot before which all the row's bodies lie left of `x`. The row must not be empty. @inline */
  firstFrom(x: f64): i32 {
    const bucket = this.bucketAt(x);
    const first = this.buckets[bucket];
    const end = this.buckets[bucket + 1];
    return end - first > SMALL_BUCKET ? bisect(first, end, x, false) : first;
  }

  /** A slot from which on all the row's bodies lie right of `x`. @inline */
  endAt(x: f64): i32 {
    const bucket = this.bucketAt(x);
    const first = this.buckets[bucket];
    const end = this.buckets[bucket + 1];
    return end - first > SMALL_BUCKET ? bisect(first, end, x, true) : end;
  }
}

/** Adding this leaves a whole number in a double's low bits, without the range checks of a conversion. */
const WHOLE_NUMBER_BIAS: f64 = 6755399441055744;

/** The low 32 bits of `floor(value)`. @inline */
export function wholePart(value: f64): i32 {
  return i32(reinterpret<i64>(floor(value) + WHOLE_NUMBER_BIAS));
}

function bisect(first: i32, end: i32, x: f64, isPastEqual: bool): i32 {
  let low = first;
  let high = end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const seen = frame().sortedX[middle];
    if (seen < x || (isPastEqual && seen === x)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @inline */
export function rowAt(index: i32): Row {
  return changetype<Row>(frame().rows + usize(index & (frame().rowCount - 1)) * offsetof<Row>());
}

/** `wholePart` for two pairs of doubles. @inline */
function wholeParts(front: v128, back: v128): v128 {
  const bias = f64x2.splat(WHOLE_NUMBER_BIAS);
  return narrowMasks(f64x2.add(f64x2.floor(front), bias), f64x2.add(f64x2.floor(back), bias));
}

/** The rows of four entities. @inline */
export function rowIndicesOf(first: i32): v128 {
  const rowsPerUnit = f64x2.splat(frame().rowsPerUnit);
  const rows = wholeParts(f64x2.mul(Position.y.vector(first), rowsPerUnit), f64x2.mul(Position.y.vector(first + 2), rowsPerUnit));
  return and(rows, i32x4.splat(frame().rowCount - 1));
}

/** How far each of four entities is above the bottom of its row. @inline */
export function risesOf(first: i32): v128 {
  const rowsPerUnit = f64x2.splat(frame().rowsPerUnit);
  const front = f64x2.mul(Position.y.vector(first), rowsPerUnit);
  const back = f64x2.mul(Position.y.vector(first + 2), rowsPerUnit);
  return scale(narrow(f64x2.sub(front, f64x2.floor(front)), f64x2.sub(back, f64x2.floor(back))), f32(frame().rowHeight));
}

/** The first row that starts after a slot. The one before it holds the slot. */
export function rowAfter(slot: i32): i32 {
  let low = 0;
  let high = frame().rowCount;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rowAt(middle).start <= slot) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Gives the bodies their rows anew, by band, if they lie at enough different heights. */
function partIntoBands(): void {
  const step = frame();
  const rowOf = step.slotOf;
  let depths = splat(-Infinity);
  let heights = splat(-Infinity);
  let tallnesses = splat(0);
  for (let first = 0, end = step.entityEnd; first < end; first += LANES) {
    // Lanes that hold no body are made NaN, which `max4` passes over.
    const absent = equals(rowOf.vector(first), NONE);
    const agents = areAgentBodies(first);
    const bottoms = or(bottomsOf(first, agents), absent);
    depths = max4(depths, negate(bottoms));
    heights = max4(heights, bottoms);
    tallnesses = max4(tallnesses, or(tallnessesOf(first, agents), absent));
  }
  const lowest = f64(-largestLane(depths));
  const highest = f64(largestLane(heights));
  const tallest = f64(largestLane(tallnesses));
  // Bottoms and tops are compared in single precision.
  const bandHeight = BAND_SLACK * tallest + 4 * f32.EPSILON * max(abs(lowest), abs(highest));
  if (!(highest - lowest > MIN_BANDS * bandHeight)) return;
  step.rowCount *= ROWS_FOR_BANDS;
  step.bandStride = i32(STRIDE_SHARE * step.rowCount) | 1;
  for (let first = 0, end = step.entityEnd; first < end; first += LANES) {
    const bottoms = bottomsOf(first, areAgentBodies(first));
    const front = f64x2.sub(f64x2.promote_low_f32x4(bottoms), f64x2.splat(lowest));
    const back = f64x2.sub(f64x2.promote_low_f32x4(v128.shuffle<f64>(bottoms, bottoms, 1, 1)), f64x2.splat(lowest));
    const bands = wholeParts(f64x2.div(front, f64x2.splat(bandHeight)), f64x2.div(back, f64x2.splat(bandHeight)));
    const rows = i32x4.add(rowIndicesOf(first), i32x4.mul(bands, i32x4.splat(step.bandStride)));
    rowOf.setVector(first, or(and(rows, i32x4.splat(step.rowCount - 1)), equals(rowOf.vector(first), NONE)));
  }
}

/**
 * How many bands above and below its own a search takes in, if it needs the rows from `lowest` to `highest` of each. It is 0
 * without bands, and where those stretches would overlap: the search then takes in all rows, once. @inline
 */
export function bandsToSearch(lowest: i32, highest: i32): i32 {
  return frame().bandStride !== 0 && highest - lowest < frame().rowCount - 2 * frame().bandStride ? 1 : 0;
}

/** The last offset that a search takes in, in each of its bands. @inline */
export function lastRowToSearch(lowest: i32, highest: i32): i32 {
  const all = lowest + frame().rowCount - 1;
  return frame().bandStride !== 0 && bandsToSearch(lowest, highest) === 0 ? all : min(highest, all);
}

/** Settles how many rows there are, and gives the bytes that they take. */
export function layOutRows(): usize {
  if (frame().variety & VARIETY_PLACES) partIntoBands();
  return usize(frame().rowCount) * offsetof<Row>();
}

/** Gives each row its slots, and counts them. The rows go at `rows`. */
export function countSlots(rows: usize): i32 {
  const step = frame();
  step.rows = rows;
  memory.fill(step.rows, 0, usize(step.rowCount) * offsetof<Row>());
  const rowOf = step.slotOf;
  for (let entity = 0, end = step.entityEnd; entity < end; entity++) {
    const index = rowOf[entity];
    if (index !== NONE) changetype<Row>(rows + usize(index) * offsetof<Row>()).count++;
  }
  let slotCount = 0;
  for (let index = 0; index < step.rowCount; index++) {
    const row = rowAt(index);
    row.start = slotCount;
    slotCount += (row.count + LANES - 1) & -LANES;
    row.count = 0;
  }
  step.slotCount = slotCount;
  return slotCount;
}

// Until they are sorted, the rows' bodies wait where the motions will go later in the step.
/** @inline */
function waitingX(): Column<f64> {
  return changetype<Column<f64>>(frame().motions);
}

/** @inline */
function waitingEntities(): Column<i32> {
  return changetype<Column<i32>>(waitingX().at(frame().slotCount));
}

export function fillRows(): void {
  const rowOf = frame().slotOf;
  const rows = frame().rows;
  const waiting = waitingEntities();
  for (let entity = 0, end = frame().entityEnd; entity < end; entity++) {
    const index = rowOf[entity];
    if (index === NONE) continue;
    const row = changetype<Row>(rows + usize(index) * offsetof<Row>());
    waiting[row.start + row.count++] = entity;
  }
}

function fitBuckets(row: Row): void {
  const entities = waitingEntities();
  const xs = waitingX();
  const positions = Position.x;
  let left = f64x2.splat(Infinity);
  let right = f64x2.splat(-Infinity);
  for (let slot = row.start, end = slot + row.count; slot < end; slot++) {
    const x = v128.load64_splat(positions.at(entities[slot]));
    xs[slot] = f64x2.extract_lane(x, 0);
    left = f64x2.pmin(left, x);
    right = f64x2.pmax(right, x);
  }
  const width = f64x2.extract_lane(f64x2.sub(right, left), 0);
  row.left = f64x2.extract_lane(left, 0);
  row.bucketsPerUnit = width > NARROWEST_ROW ? f64(row.bucketCount - 1) / width : 0;
}

/** Turns counts into running totals from `start` on, four at a time. Tells whether any count is above a small bucket's. */
function accumulate(counts: Column<i32>, length: i32, start: i32): bool {
  const zero = i32x4.splat(0);
  let largest = zero;
  let total = i32x4.splat(start);
  for (let index = 0; index < length; index += LANES) {
    const four = counts.vector(index);
    const pairs = i32x4.add(four, v128.shuffle<i32>(zero, four, 3, 4, 5, 6));
    const sums = i32x4.add(total, i32x4.add(pairs, v128.shuffle<i32>(zero, pairs, 2, 3, 4, 5)));
    counts.setVector(index, sums);
    total = v128.shuffle<i32>(sums, sums, 3, 3, 3, 3);
    largest = i32x4.max_s(largest, four);
  }
  return anyLane(i32x4.gt_s(largest, i32x4.splat(SMALL_BUCKET)));
}

/** A counting sort. Tells whether any bucket is large. */
function fillBuckets(row: Row): bool {
  const buckets = row.buckets;
  const xs = waitingX();
  const entities = waitingEntities();
  const bucketOf = changetype<Column<i32>>(entities.at(frame().slotCount));
  const start = row.start;
  const end = start + row.count;
  const left = row.left;
  const bucketsPerUnit = row.bucketsPerUnit;
  for (let bucket = 0, last = row.bucketCount; bucket <= last; bucket += LANES) buckets.setVector(bucket, i32x4.splat(0));
  for (let slot = start; slot < end; slot++) {
    const bucket = wholePart((xs[slot] - left) * bucketsPerUnit);
    bucketOf[slot] = bucket;
    buckets[bucket] += 1;
  }
  const hasLargeBucket = accumulate(buckets, row.bucketCount + 1, start);
  const sortedX = frame().sortedX;
  const entityOf = frame().entityOf;
  for (let slot = end - 1; slot >= start; slot--) {
    const bucket = bucketOf[slot];
    const place = buckets[bucket] - 1;
    buckets[bucket] = place;
    sortedX[place] = xs[slot];
    entityOf[place] = entities[slot];
  }
  return hasLargeBucket;
}

/** Shellsort, which needs no stack and is not slowed by equal keys. */
function sortByX(first: i32, end: i32): void {
  const xs = frame().sortedX;
  const entities = frame().entityOf;
  for (let gap = end - first; gap > 1; ) {
    gap = gap < 5 ? 1 : ((gap * 4) / 9) | 1;
    for (let slot = first + gap; slot < end; slot++) {
      const x = xs[slot];
      const entity = entities[slot];
      let hole = slot;
      for (; hole - gap >= first && xs[hole - gap] > x; hole -= gap) {
        xs[hole] = xs[hole - gap];
        entities[hole] = entities[hole - gap];
      }
      xs[hole] = x;
      entities[hole] = entity;
    }
  }
}

function sortRow(row: Row): void {
  const step = frame();
  fitBuckets(row);
  row.isBunched = fillBuckets(row);
  if (row.isBunched) {
    for (let bucket = 0; bucket < row.bucketCount; bucket++) {
      if (row.buckets[bucket + 1] - row.buckets[bucket] > SMALL_BUCKET) sortByX(row.buckets[bucket], row.buckets[bucket + 1]);
    }
  }
  const end = row.start + row.count;
  const slotOf = step.slotOf;
  const entityOf = step.entityOf;
  for (let slot = row.start; slot < end; slot++) slotOf[entityOf[slot]] = slot;
  for (let spare = end; (spare & (LANES - 1)) !== 0; spare++) {
    step.entityOf[spare] = 0;
    placeAt(spare).wants = 0;
    step.kinds[spare] = 0;
  }
}

/** Sorts the rows that start in a stretch of slots. */
export function sortRows(start: i32, end: i32, _scratch: usize): void {
  for (let index = rowAfter(start - 1); index < frame().rowCount && rowAt(index).start < end; index++) {
    if (rowAt(index).count > 0) sortRow(rowAt(index));
  }
}
