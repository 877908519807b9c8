// Arithmetic on four single-precision numbers at once, one for each of four agents. A mask is all ones in the lanes where it holds.

export const LANES = 4;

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
  return f32x4.neg(a);
}

/** The pseudo-minimum, which is one instruction. It gives `a` if `b` is NaN, as does `most`. */
export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** @inline */
export function clamp(value: v128, low: v128, high: v128): v128 {
  return least(high, most(low, value));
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
  return least(splat(1), div(limit, length(x, y)));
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

export function both(a: v128, b: v128): v128 {
  return v128.and(a, b);
}

export function either(a: v128, b: v128): v128 {
  return v128.or(a, b);
}

/** `value` where the mask holds, and 0 elsewhere. */
export function where(mask: v128, value: v128): v128 {
  return v128.and(mask, value);
}

/** `value` where the mask does not hold, and 0 elsewhere. */
export function unless(mask: v128, value: v128): v128 {
  return v128.andnot(value, mask);
}

export function choose(mask: v128, ifSo: v128, ifNot: v128): v128 {
  return v128.bitselect(ifSo, ifNot, mask);
}

export function anyLane(mask: v128): bool {
  return v128.any_true(mask);
}

/** @inline */
export function hasBit(flags: v128, bit: i32): v128 {
  return i32x4.eq(both(flags, i32x4.splat(bit)), i32x4.splat(bit));
}

/** Four bytes of memory, one to a lane. @inline */
export function loadBytes(address: usize): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(address)));
}

/** `first` and the three numbers after it. @inline */
export function countFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}

/** @inline */
export function largestLane(value: v128): f32 {
  const pairs = most(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(most(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Turns four rows of four into four columns, and stores those `stride` bytes apart. @inline */
export function storeTransposed(address: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const frontAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const frontCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const backAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const backCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(address, v128.shuffle<f64>(frontAB, frontCD, 0, 2));
  v128.store(address + stride, v128.shuffle<f64>(frontAB, frontCD, 1, 3));
  v128.store(address + 2 * stride, v128.shuffle<f64>(backAB, backCD, 0, 2));
  v128.store(address + 3 * stride, v128.shuffle<f64>(backAB, backCD, 1, 3));
}

/** Reads four fields from each of four records, and stores them as four vectors, a record to a lane. @inline */
export function gatherLanes(address: usize, a: usize, b: usize, c: usize, d: usize): void {
  storeTransposed(address, sizeof<v128>(), v128.load(a), v128.load(b), v128.load(c), v128.load(d));
}

/** One lane of a vector in memory. @inline */
export function readLane<T>(address: usize, lane: i32): T {
  return load<T>(address + usize(lane) * 4);
}

/** @inline */
export function writeLane<T>(address: usize, lane: i32, value: T): void {
  store<T>(address + usize(lane) * 4, value);
}
