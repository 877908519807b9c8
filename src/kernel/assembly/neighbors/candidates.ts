// Picks the nearest of a batch's candidates, for four agents at once and without branches.
//
// A candidate is an unsigned key in each lane: the bits of its squared distance, which sort as the distance does, with its number
// in the lowest of them. That costs the distance less than 0.01 % of its precision.
import { Column } from '../data/columns.ts';
import { and, LANES, or } from '../data/simd.ts';
import { MAX_NEIGHBORS } from '../protocol.ts';

export const CAPACITY = 512;
export const NUMBER_BITS = CAPACITY - 1;
/** The key of no candidate. */
export const NO_KEY = -1;
/** How many are picked in one pass. That is about as many as stay in registers. */
const PASS = 10;
const MAX_PICKED = ((MAX_NEIGHBORS + PASS - 1) / PASS) * PASS;

/** @inline */
export function keyOf(squaredDistance: v128, number: v128): v128 {
  return or(and(squaredDistance, i32x4.splat(~NUMBER_BITS)), number);
}

/** @inline */
function nearer(a: v128, b: v128): v128 {
  return i32x4.min_u(a, b);
}

/** @inline */
function farther(a: v128, b: v128): v128 {
  return i32x4.max_u(a, b);
}

/** Puts the ten smallest keys of each lane into `picked`, in order. */
function pickTen(keys: Column<v128>, count: i32, picked: Column<v128>): void {
  let k0 = i32x4.splat(NO_KEY);
  let k1 = k0;
  let k2 = k0;
  let k3 = k0;
  let k4 = k0;
  let k5 = k0;
  let k6 = k0;
  let k7 = k0;
  let k8 = k0;
  let k9 = k0;
  for (let at = keys.at(0), end = keys.at(count); at < end; at += LANES * sizeof<v128>()) {
    // Sorts four keys, with a network of five comparisons.
    const four = changetype<Column<v128>>(at);
    const lowAB = nearer(four[0], four[1]);
    const highAB = farther(four[0], four[1]);
    const lowCD = nearer(four[2], four[3]);
    const highCD = farther(four[2], four[3]);
    const innerLow = farther(lowAB, lowCD);
    const innerHigh = nearer(highAB, highCD);

    // Held in reverse against the last four, they leave the ten smallest in a list that rises and then falls.
    const a9 = nearer(k9, nearer(lowAB, lowCD));
    const a8 = nearer(k8, nearer(innerLow, innerHigh));
    const a7 = nearer(k7, farther(innerLow, innerHigh));
    const a6 = nearer(k6, farther(highAB, highCD));

    // Batcher's bitonic merge sorts such a list, by comparing places that are eight, four, two and then one apart.
    const b0 = nearer(k0, a8);
    const b8 = farther(k0, a8);
    const b1 = nearer(k1, a9);
    const b9 = farther(k1, a9);

    const c2 = nearer(k2, a6);
    const c6 = farther(k2, a6);
    const c3 = nearer(k3, a7);
    const c7 = farther(k3, a7);
    const c4 = nearer(k4, b8);
    const c8 = farther(k4, b8);
    const c5 = nearer(k5, b9);
    const c9 = farther(k5, b9);

    const d2 = nearer(c2, c4);
    const d4 = farther(c2, c4);
    const d3 = nearer(c3, c5);
    const d5 = farther(c3, c5);
    const d6 = nearer(c6, c8);
    const d8 = farther(c6, c8);
    const d7 = nearer(c7, c9);
    const d9 = farther(c7, c9);

    k0 = nearer(b0, b1);
    k1 = farther(b0, b1);
    k2 = nearer(d2, d3);
    k3 = farther(d2, d3);
    k4 = nearer(d4, d5);
    k5 = farther(d4, d5);
    k6 = nearer(d6, d7);
    k7 = farther(d6, d7);
    k8 = nearer(d8, d9);
    k9 = farther(d8, d9);
  }
  picked[0] = k0;
  picked[1] = k1;
  picked[2] = k2;
  picked[3] = k3;
  picked[4] = k4;
  picked[5] = k5;
  picked[6] = k6;
  picked[7] = k7;
  picked[8] = k8;
  picked[9] = k9;
}

/** Strikes out the keys up to `last`, so that the next pass picks those that follow. No two of a lane's keys are equal. */
function strikeOut(keys: Column<v128>, count: i32, last: v128): void {
  for (let number = 0; number < count; number++) keys[number] = or(keys[number], i32x4.le_u(keys[number], last));
}

/** Room for whoever lists slots to write past the last. */
const SPARE_SLOTS = 32;
const PICKED_OFFSET: usize = 16;
const PLACES_OFFSET: usize = PICKED_OFFSET + MAX_PICKED * sizeof<v128>();
const KEYS_OFFSET: usize = PLACES_OFFSET + (CAPACITY + SPARE_SLOTS) * sizeof<i32>();
export const CANDIDATES_BYTES: usize = KEYS_OFFSET + (CAPACITY + LANES) * sizeof<v128>();

/** @unmanaged */
export class Candidates {
  count: i32;
  /** How many of them have their keys. */
  keyCount: i32;

  /** The nearest in each lane, in order, after `pick`. @inline */
  get picked(): Column<v128> {
    return changetype<Column<v128>>(changetype<usize>(this) + PICKED_OFFSET);
  }

  /** The address of each candidate's `Place`, by its number. @inline */
  get places(): Column<usize> {
    return changetype<Column<usize>>(changetype<usize>(this) + PLACES_OFFSET);
  }

  /** @inline */
  get keys(): Column<v128> {
    return changetype<Column<v128>>(changetype<usize>(this) + KEYS_OFFSET);
  }

  /** The key that a lane has picked in some place. @inline */
  pickedKey(place: i32, lane: i32): i32 {
    return changetype<Column<i32>>(this.picked)[place * LANES + lane];
  }

  /** @inline */
  pick(wanted: i32): void {
    const spare = changetype<Column<v128>>(this.keys.at(this.count));
    spare[0] = i32x4.splat(NO_KEY);
    spare[1] = i32x4.splat(NO_KEY);
    spare[2] = i32x4.splat(NO_KEY);
    pickTen(this.keys, this.count, this.picked);
    for (let done = PASS; done < wanted; done += PASS) {
      strikeOut(this.keys, this.count, this.picked[done - 1]);
      pickTen(this.keys, this.count, changetype<Column<v128>>(this.picked.at(done)));
    }
  }

  /** Makes room for more by keeping only what has been picked, under new numbers. */
  keepPicked(wanted: i32): void {
    const words = changetype<Column<i32>>(this.keys);
    this.count = wanted * LANES;
    this.keyCount = this.count;
    // The places go by way of the keys' unused end, as their old and new numbers overlap.
    const keptPlaces = changetype<Column<usize>>(this.keys.at(this.count));
    for (let number = 0; number < this.count; number++) {
      const key = this.pickedKey(0, number);
      keptPlaces[number] = this.places[key & NUMBER_BITS];
      this.keys[number] = i32x4.splat(NO_KEY);
      if (key !== NO_KEY) words[number * LANES + (number % LANES)] = (key & ~NUMBER_BITS) | number;
    }
    memory.copy(this.places.at(0), keptPlaces.at(0), usize(this.count) * sizeof<i32>());
  }
}
