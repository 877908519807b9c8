// Arithmetic on four single-precision numbers at once, one for each of four agents. A mask is all ones in the lanes where it
// holds.

export const LANES = 4;

/**
 * How many batches of four slots go through each pass of a phase before the next pass begins. One batch's work is a long chain
 * of results that wait for each other, and with several the processor always has something to get on with. They fit in its first
 * cache.
 */
export const GROUP_SIZE = 8;

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, splat(factor));
}

export function negate(a: v128): v128 {
  return v128.xor(a, splat(-0.0));
}

export function magnitude(a: v128): v128 {
  return v128.andnot(a, splat(-0.0));
}

/** Lane-wise `min`, as the one-instruction pseudo-minimum. It gives `a` if `b` is NaN, as does `max4`. */
export function min4(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function max4(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** @inline */
export function clamp(value: v128, low: v128, high: v128): v128 {
  return min4(high, max4(low, value));
}

/** Clamps to 0..1, and NaN to 0. @inline */
export function saturate(value: v128): v128 {
  return clamp(value, splat(0), splat(1));
}

/** @inline */
export function dot(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return add(mul(ax, bx), mul(ay, by));
}

/** Positive where b points to the left of a. @inline */
export function cross(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return sub(mul(ax, by), mul(ay, bx));
}

/** @inline */
export function length(x: v128, y: v128): v128 {
  return f32x4.sqrt(dot(x, y, x, y));
}

/** The factor, at most 1, that shortens a vector to `limit`. @inline */
export function shortening(x: v128, y: v128, limit: v128): v128 {
  const squared = dot(x, y, x, y);
  // Most vectors are within the limit but for rounding, and a square root and a division take long.
  const isTooLong = less(scale(mul(limit, limit), 1 + 8 * f32.EPSILON), squared);
  return anyLane(isTooLong) ? choose(isTooLong, div(limit, f32x4.sqrt(squared)), splat(1)) : splat(1);
}

/** `value`, negated in the lanes where `sign` is negative. @inline */
export function timesSign(value: v128, sign: v128): v128 {
  return v128.xor(value, v128.and(sign, splat(-0.0)));
}

export function less(a: v128, b: v128): v128 {
  return f32x4.lt(a, b);
}

export function atMost(a: v128, b: v128): v128 {
  return f32x4.le(a, b);
}

export function and(a: v128, b: v128): v128 {
  return v128.and(a, b);
}

export function or(a: v128, b: v128): v128 {
  return v128.or(a, b);
}

/** `value` where the mask holds, and 0 elsewhere. */
export function where(mask: v128, value: v128): v128 {
  return v128.and(mask, value);
}

/** `value` where the mask does not hold, and 0 elsewhere. */
export function andNot(value: v128, mask: v128): v128 {
  return v128.andnot(value, mask);
}

export function choose(mask: v128, ifSo: v128, ifNot: v128): v128 {
  return v128.bitselect(ifSo, ifNot, mask);
}

export function anyLane(mask: v128): bool {
  return i32x4.bitmask(mask) !== 0;
}

/** A bit for each lane where the mask holds. Loops take them with `ctz`. */
export function laneBits(mask: v128): i32 {
  return i32x4.bitmask(mask);
}

/** For lanes that hold whole numbers. @inline */
export function equals(lanes: v128, value: i32): v128 {
  return i32x4.eq(lanes, i32x4.splat(value));
}

/** @inline */
export function hasBit(flags: v128, bit: i32): v128 {
  return i32x4.eq(and(flags, i32x4.splat(bit)), i32x4.splat(bit));
}

/** `first` and the three numbers after it. @inline */
export function countFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}

/** One more in each lane. @inline */
export function successors(numbers: v128): v128 {
  return i32x4.sub(numbers, i32x4.splat(-1));
}

/** @inline */
export function largestLane(value: v128): f32 {
  const pairs = max4(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(max4(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/**
 * The first number of each of four vectors. With the next three this transposes them, and the compiler shares the work. @inline
 */
export function firsts(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 0, 4, 1, 5), 0, 2);
}

/** @inline */
export function seconds(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 0, 4, 1, 5), 1, 3);
}

/** @inline */
export function thirds(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
}

/** @inline */
export function fourths(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 1, 3);
}

/** Two pairs of doubles as four singles. @inline */
export function narrow(front: v128, back: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(front), f32x4.demote_f64x2_zero(back), 0, 2);
}

/** Two pairs of masks for doubles as one mask. @inline */
export function narrowMasks(front: v128, back: v128): v128 {
  return v128.shuffle<f32>(front, back, 0, 2, 4, 6);
}

/** The addresses of four records, or four rows of a column, one for each lane. @unmanaged */
export class Quartet {
  a: usize;
  b: usize;
  c: usize;
  d: usize;

  /** @inline */
  set(addresses: v128): Quartet {
    v128.store(changetype<usize>(this), addresses);
    return this;
  }

  /** Reads four fields from each record, and stores them at `into` as four vectors, a record to a lane. @inline */
  gather(offset: usize, into: usize): void {
    const a = v128.load(this.a + offset);
    const b = v128.load(this.b + offset);
    const c = v128.load(this.c + offset);
    const d = v128.load(this.d + offset);
    v128.store(into, firsts(a, b, c, d));
    v128.store(into, seconds(a, b, c, d), 16);
    v128.store(into, thirds(a, b, c, d), 32);
    v128.store(into, fourths(a, b, c, d), 48);
  }

  /** Writes four fields of each record from four vectors. @inline */
  scatter(offset: usize, first: v128, second: v128, third: v128, fourth: v128): void {
    v128.store(this.a + offset, firsts(first, second, third, fourth));
    v128.store(this.b + offset, seconds(first, second, third, fourth));
    v128.store(this.c + offset, thirds(first, second, third, fourth));
    v128.store(this.d + offset, fourths(first, second, third, fourth));
  }
}

/** One lane of a vector in memory. @inline */
export function readLane<T>(address: usize, lane: i32): T {
  return load<T>(address + usize(lane) * 4);
}

/** @inline */
export function writeLane<T>(address: usize, lane: i32, value: T): void {
  store<T>(address + usize(lane) * 4, value);
}
