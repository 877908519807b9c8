/** ln 2 in two parts. The first has 32 bits, so its product with any binary exponent is exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** Beyond ±this, e^x is infinite or zero in a double. */
const EXPONENT_LIMIT = 750;
/** 2^27 + 1, which cuts a double into two halves whose products are exact (Dekker, 1971). */
const SPLITTER = 134217729;
const TWO_TO_THE_32 = 4294967296;
const EXPONENTIAL_TERMS = 14;
const LAST_LOGARITHM_POWER = 27;

/** e to the power x, the same in every engine. */
export function exp(x: number): number {
  return extendedExp(x, 0);
}

/** The natural logarithm, the same in every engine. */
export function log(x: number): number {
  if (x > 0 && x < Infinity) return extendedLog(x, 1, sum);
  if (x === 0) return -Infinity;
  return x > 0 ? x : NaN;
}

/** The base to the power of the exponent, the same in every engine. */
export function pow(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  const size = Math.abs(base);
  const isOrdinary = size > 0 && size < Infinity;
  if (base < 0 && isOrdinary && exponent !== Math.floor(exponent)) return NaN;
  const rough = exponent * log(size);
  const needsDigits = isOrdinary && rough !== 0 && Math.abs(rough) < EXPONENT_LIMIT;
  const power = needsDigits ? extendedLog(size, exponent, extendedExp) : exp(rough);
  return (base < 0 || Object.is(base, -0)) && Math.abs(exponent % 2) === 1 ? -power : power;
}

function sum(high: number, low: number): number {
  return high + low;
}

/** e to the power `high + low`, as 2^n · e^r with r small enough for a Taylor series. */
function extendedExp(high: number, low: number): number {
  if (!(Math.abs(high) < EXPONENT_LIMIT)) return high < 0 ? 0 : high * Infinity;
  const twos = Math.round(high * Math.LOG2E);
  const restHigh = high - twos * LN2_HIGH;
  const restLow = low - twos * LN2_LOW;
  const rest = restHigh + restLow;
  let series = 1;
  for (let term = EXPONENTIAL_TERMS; term > 2; term--) series = 1 + (series * rest) / term;
  const leading = 1 + rest;
  const small = sumError(1, rest) + sumError(restHigh, restLow) * leading + (rest * rest * series) / 2;
  return timesPowerOfTwo(leading + small, twos);
}

/**
 * Hands `factor · ln x` to `finish` as a sum of two doubles, since `pow` magnifies the logarithm's error by up to 700.
 * With x = 2^n · m and s = (m - 1) / (m + 1), ln m = 2 (s + s³/3 + s⁵/5 + …).
 */
function extendedLog(x: number, factor: number, finish: (high: number, low: number) => number): number {
  const twos = nearestBinaryExponent(x);
  const m = timesPowerOfTwo(x, -twos);
  const s = (m - 1) / (m + 1);
  const sLow = (m - 1 - s * (m + 1) - productError(s, m + 1) - s * sumError(m, 1)) / (m + 1);
  const square = s * s;
  const cube = square * s;
  const third = cube / 3;
  const thirdLow = (cube - 3 * third - productError(3, third) + productError(square, s) + productError(s, s) * s) / 3;
  let tail = 0;
  for (let power = LAST_LOGARITHM_POWER; power >= 5; power -= 2) tail = (tail + 1 / power) * square;
  const ofMantissa = 2 * (s + third);
  const ofMantissaLow = 2 * (sumError(s, third) + sLow * (1 + square) + thirdLow + cube * tail);
  const high = twos * LN2_HIGH + ofMantissa;
  const low = sumError(twos * LN2_HIGH, ofMantissa) + ofMantissaLow + twos * LN2_LOW;
  return finish(factor * high, productError(factor, high) + factor * low);
}

/** The n for which x / 2^n lies between √½ and √2. */
function nearestBinaryExponent(x: number): number {
  let scaled = x;
  let exponent = 0;
  for (; scaled >= TWO_TO_THE_32; exponent += 32) scaled /= TWO_TO_THE_32;
  for (; scaled < 1; exponent -= 32) scaled *= TWO_TO_THE_32;
  const bits = 31 - Math.clz32(scaled);
  return exponent + bits + (scaled > Math.SQRT2 * ((1 << bits) >>> 0) ? 1 : 0);
}

/** Scales in two halves, because 2^n alone may not fit a double when the product does. */
function timesPowerOfTwo(x: number, exponent: number): number {
  const half = exponent >> 1;
  return x * powerOfTwo(half) * powerOfTwo(exponent - half);
}

function powerOfTwo(exponent: number): number {
  let power = 1;
  let square = exponent < 0 ? 0.5 : 2;
  for (let bits = Math.abs(exponent); bits > 0; bits >>= 1) {
    if (bits & 1) power *= square;
    square *= square;
  }
  return power;
}

/** What rounding took from `a + b` (Knuth's two-sum). */
function sumError(a: number, b: number): number {
  const total = a + b;
  const shareOfB = total - a;
  return a - (total - shareOfB) + (b - shareOfB);
}

/** What rounding took from `a * b` (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
