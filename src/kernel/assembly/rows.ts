// The spatial index: a grid whose rows all have one height, and whose cells, or buckets, are fitted to what each row holds.
// Rows wrap round, so the index has no bounds, and crowds far apart cost nothing for the space between them.
import { greater, lesser } from './agent.ts';
import { Column, Position } from './columns.ts';
import { frame, NONE } from './frame.ts';
import { LANES } from './lanes.ts';
import { BUCKETS_PER_SLOT, placeAt } from './records.ts';

/** A bucket with more bodies than this is sorted, and searched by bisection. */
const SMALL_BUCKET = 8;

/** @unmanaged */
export class Row {
  left: f64;
  bucketsPerUnit: f64;
  /** Its first slot, which is a multiple of four, and the number of bodies from there on. */
  start: i32;
  count: i32;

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

/** @inline */
export function rowIndexAt(y: f64): i32 {
  return wholePart(y * frame().rowsPerUnit) & (frame().rowCount - 1);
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

export function rowBytes(rowCount: i32): usize {
  return usize(rowCount) * offsetof<Row>();
}

/** Gives each row its slots, and counts them. */
export function countSlots(): i32 {
  const step = frame();
  memory.fill(step.rows, 0, rowBytes(step.rowCount));
  for (let entity = 0; entity < step.entityEnd; entity++) {
    if (step.slotOf[entity] !== NONE) rowAt(step.slotOf[entity]).count++;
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

// Until they are sorted, the rows' bodies wait where the outcomes will go later in the step.
/** @inline */
function waitingX(): Column<f64> {
  return changetype<Column<f64>>(frame().outcomes);
}

/** @inline */
function waitingEntities(): Column<i32> {
  return changetype<Column<i32>>(waitingX().at(frame().slotCount));
}

export function fillRows(): void {
  const slotOf = frame().slotOf;
  const waiting = waitingEntities();
  for (let entity = 0, end = frame().entityEnd; entity < end; entity++) {
    if (slotOf[entity] === NONE) continue;
    const row = rowAt(slotOf[entity]);
    waiting[row.start + row.count++] = entity;
  }
}

function fitBuckets(row: Row): void {
  const entities = waitingEntities();
  let left: f64 = Infinity;
  let right: f64 = -Infinity;
  for (let slot = row.start, end = slot + row.count; slot < end; slot++) {
    const x = Position.x[entities[slot]];
    waitingX()[slot] = x;
    left = lesser(left, x);
    right = greater(right, x);
  }
  row.left = left;
  row.bucketsPerUnit = right > left ? f64(row.bucketCount) / (right - left) : 0;
}

/** A counting sort. Gives the size of the largest bucket. */
function fillBuckets(row: Row): i32 {
  const buckets = row.buckets;
  const xs = waitingX();
  const entities = waitingEntities();
  const bucketOf = changetype<Column<i32>>(entities.at(frame().slotCount));
  const end = row.start + row.count;
  for (let bucket = 0; bucket <= row.bucketCount; bucket += LANES) buckets.setVector(bucket, i32x4.splat(0));
  for (let slot = row.start; slot < end; slot++) {
    bucketOf[slot] = row.bucketAt(xs[slot]);
    buckets[bucketOf[slot]] += 1;
  }
  let largest = 0;
  for (let bucket = 0, total = row.start, last = row.bucketCount; bucket <= last; bucket++) {
    largest = greater(largest, buckets[bucket]);
    total += buckets[bucket];
    buckets[bucket] = total;
  }
  for (let slot = end - 1; slot >= row.start; slot--) {
    const place = buckets[bucketOf[slot]] - 1;
    buckets[bucketOf[slot]] = place;
    frame().sortedX[place] = xs[slot];
    frame().entityOf[place] = entities[slot];
  }
  return largest;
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
  if (fillBuckets(row) > SMALL_BUCKET) {
    for (let bucket = 0; bucket < row.bucketCount; bucket++) {
      if (row.buckets[bucket + 1] - row.buckets[bucket] > SMALL_BUCKET) sortByX(row.buckets[bucket], row.buckets[bucket + 1]);
    }
  }
  const end = row.start + row.count;
  for (let slot = row.start; slot < end; slot++) step.slotOf[step.entityOf[slot]] = slot;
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
