/** π/2 in three parts. The first two have 33 bits, so their products with a quadrant number are exact (Cody and Waite, 1980). */
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_MIDDLE = 6.077100506303966e-11;
const HALF_PI_LOW = 2.0222662487959506e-21;
/** Beyond this the quadrant number has more than 20 bits, and those products would round. */
const LARGEST_SMALL_ANGLE = 1e6;
/** Bits after the point with which huge angles are reduced: enough for the largest double. */
const FIXED_POINT_BITS = 1280n;
const TWO_TO_THE_32 = 4294967296;

/** The sine of an angle in radians, the same in every engine. */
export function sin(angle: number): number {
  return angle === 0 ? angle : shiftedSine(angle, 0);
}

/** The cosine of an angle in radians, the same in every engine. */
export function cos(angle: number): number {
  return shiftedSine(angle, 1);
}

/** The tangent of an angle in radians, the same in every engine. */
export function tan(angle: number): number {
  return sin(angle) / cos(angle);
}

function shiftedSine(angle: number, quarterTurns: number): number {
  if (!(Math.abs(angle) <= LARGEST_SMALL_ANGLE)) return Number.isFinite(angle) ? hugeShiftedSine(angle, quarterTurns) : NaN;
  const quadrant = Math.round(angle * (2 / Math.PI));
  const rest = angle - quadrant * HALF_PI_HIGH - quadrant * HALF_PI_MIDDLE - quadrant * HALF_PI_LOW;
  return sineInQuadrant(rest, quadrant + quarterTurns);
}

function sineInQuadrant(rest: number, quadrant: number): number {
  const value = quadrant & 1 ? cosineSeries(rest) : sineSeries(rest);
  return quadrant & 2 ? -value : value;
}

/** Taylor series, for |x| ≤ π/4. */
function sineSeries(x: number): number {
  const z = x * x;
  const tail = -1 / 39916800 + z * (1 / 6227020800 + z * (-1 / 1307674368000 + z * (1 / 355687428096000)));
  return x + x * z * (-1 / 6 + z * (1 / 120 + z * (-1 / 5040 + z * (1 / 362880 + z * tail))));
}

/** Taylor series, for |x| ≤ π/4. */
function cosineSeries(x: number): number {
  const z = x * x;
  const tail = -1 / 3628800 + z * (1 / 479001600 + z * (-1 / 87178291200 + z * (1 / 20922789888000)));
  return 1 + z * (-1 / 2 + z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320 + z * tail))));
}

/** Reduces the angle in exact integer arithmetic. Slow, but no simulation turns a million radians. */
function hugeShiftedSine(angle: number, quarterTurns: number): number {
  const halfPi = 8n * fixedArccotangent(5n) - 2n * fixedArccotangent(239n); // Machin's formula
  const size = Math.abs(angle);
  const fraction = BigInt((size % 1) * TWO_TO_THE_32 * TWO_TO_THE_32);
  const fixed = (BigInt(Math.floor(size)) << FIXED_POINT_BITS) + (fraction << (FIXED_POINT_BITS - 64n));
  const quadrant = (fixed + halfPi / 2n) / halfPi;
  const rest = Number((fixed - quadrant * halfPi) >> (FIXED_POINT_BITS - 128n)) / Number(1n << 128n);
  const sign = Math.sign(angle);
  return sineInQuadrant(sign * rest, sign * Number(quadrant & 3n) + quarterTurns);
}

function fixedArccotangent(n: bigint): bigint {
  let sum = 0n;
  let power = (1n << FIXED_POINT_BITS) / n;
  for (let divisor = 1n; power !== 0n; divisor += 2n) {
    sum += power / divisor;
    power /= -n * n;
  }
  return sum;
}
