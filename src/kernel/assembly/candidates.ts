// Picks the nearest of a batch's candidates, for four agents at once and without branches.
//
// A candidate is an unsigned key in each lane: the bits of its squared distance, which sort as the distance does, with its number
// in the lowest of them. That costs the distance less than 0.01 % of its precision.
import { Column } from './columns.ts';
import { LANES } from './lanes.ts';
import { MAX_NEIGHBORS } from './protocol.ts';

export const CAPACITY = 512;
export const NUMBER_BITS = CAPACITY - 1;
/** The key of no candidate. */
export const NO_KEY = -1;
/** How many are picked in one pass. With the candidate itself, that is as many as stay in registers. */
const PASS = 10;
const MOST_PICKED = ((MAX_NEIGHBORS + PASS - 1) / PASS) * PASS;

/** @inline */
function nearer(a: v128, b: v128): v128 {
  return i32x4.min_u(a, b);
}

/** @inline */
function farther(a: v128, b: v128): v128 {
  return i32x4.max_u(a, b);
}

/** Moves the ten smallest keys of each lane into `picked`, in order, and leaves the others for another pass. */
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
  for (let at = keys.at(0), end = keys.at(count); at < end; at += sizeof<v128>()) {
    // Insertion into a sorted list: each place takes the middle one of itself, the key and the place before it.
    const key = v128.load(at);
    v128.store(at, farther(k9, key));
    k9 = nearer(k9, farther(k8, key));
    k8 = nearer(k8, farther(k7, key));
    k7 = nearer(k7, farther(k6, key));
    k6 = nearer(k6, farther(k5, key));
    k5 = nearer(k5, farther(k4, key));
    k4 = nearer(k4, farther(k3, key));
    k3 = nearer(k3, farther(k2, key));
    k2 = nearer(k2, farther(k1, key));
    k1 = nearer(k1, farther(k0, key));
    k0 = nearer(k0, key);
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

const PICKED_OFFSET: usize = 16;
const SLOTS_OFFSET: usize = PICKED_OFFSET + MOST_PICKED * sizeof<v128>();
const KEYS_OFFSET: usize = SLOTS_OFFSET + (CAPACITY + LANES) * sizeof<i32>();

/** @unmanaged */
export class Candidates {
  count: i32;

  /** The nearest in each lane, in order, after `pick`. @inline */
  get picked(): Column<v128> {
    return changetype<Column<v128>>(changetype<usize>(this) + PICKED_OFFSET);
  }

  /** The slot of each candidate, by its number. @inline */
  get slots(): Column<i32> {
    return changetype<Column<i32>>(changetype<usize>(this) + SLOTS_OFFSET);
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
    for (let done = 0; done < wanted; done += PASS)
      pickTen(this.keys, this.count, changetype<Column<v128>>(this.picked.at(done)));
  }

  /** Makes room for more by keeping only what has been picked, under new numbers. */
  keepPicked(wanted: i32): void {
    const words = changetype<Column<i32>>(this.keys);
    this.count = wanted * LANES;
    // The slots go by way of the keys' unused end, as their old and new numbers overlap.
    const keptSlots = changetype<Column<i32>>(this.keys.at(this.count));
    for (let number = 0; number < this.count; number++) {
      const key = this.pickedKey(0, number);
      keptSlots[number] = this.slots[key & NUMBER_BITS];
      this.keys[number] = i32x4.splat(NO_KEY);
      if (key !== NO_KEY) words[number * LANES + (number % LANES)] = (key & ~NUMBER_BITS) | number;
    }
    memory.copy(this.slots.at(0), keptSlots.at(0), usize(this.count) * sizeof<i32>());
  }
}
