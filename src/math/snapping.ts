/** Any decimal of up to 15 digits survives a trip through a double. A number that needs more was not written as a decimal. */
const DECIMAL_DIGITS_LIMIT = 1e15;
/** The largest power of ten that a double holds exactly. */
const LARGEST_EXACT_SCALE = 1e22;
const MOST_STEP_DECIMALS = 9;
/** A fraction this close below a power of ten counts as reaching it, as 1.1 - 1 should. */
const ALMOST_ONE = 0.9999;

/**
 * The multiple of `step` nearest to the value, halves upward. A decimal step gives the decimal: 0.3, never
 * 0.30000000000000004.
 */
export function snapped(value: number, step: number): number {
  return snapScalar(0, step, value);
}

/** {@link snapped} with the steps counted from `offset`, as a `Range` counts them from its minimum. */
export function snapScalar(offset: number, step: number, target: number): number {
  if (step === 0) return target;
  const count = Math.floor((target - offset) / step + 0.5);
  const scale = decimalScale(offset, step);
  if (scale === 0 || !Number.isFinite(count)) return offset + count * step;

  // Whole numbers add exactly, and one division then rounds to the nearest double.
  const wholeOffset = Math.round(offset * scale);
  const wholeStep = Math.round(step * scale);
  if (Math.abs(wholeOffset) + Math.abs(count * wholeStep) <= Number.MAX_SAFE_INTEGER) {
    return (wholeOffset + count * wholeStep) / scale;
  }
  const decimals = BigInt(scale).toString().length - 1;
  return Number(`${BigInt(wholeOffset) + BigInt(count) * BigInt(wholeStep)}e-${decimals}`);
}

/** Snaps to an edge of a row of cells that are `step` wide and `separation` apart, the first starting at `offset`. */
export function snapScalarSeparation(offset: number, step: number, target: number, separation: number): number {
  if (step === 0) return target;
  const cellStart = snapScalar(offset, decimalSum(step, separation), target);
  const cellEnd = decimalSum(cellStart, target >= 0 ? -separation : step);
  return Math.abs(target - cellStart) < Math.abs(target - cellEnd) ? cellStart : cellEnd;
}

/** The place after the point of the first digit that is not 0. Whole numbers, and places beyond the ninth, give 0. */
export function stepDecimals(step: number): number {
  let fraction = Math.abs(step) % 1;
  for (let place = 0; place <= MOST_STEP_DECIMALS; place++, fraction *= 10) {
    if (fraction >= ALMOST_ONE) return place;
  }
  return 0;
}

/** The smallest power of ten that makes both numbers whole, or 0 if they are not short decimals. */
function decimalScale(a: number, b: number): number {
  const largest = Math.max(Math.abs(a), Math.abs(b));
  for (let scale = 1; scale <= LARGEST_EXACT_SCALE && largest * scale < DECIMAL_DIGITS_LIMIT; scale *= 10) {
    if (Math.round(a * scale) / scale === a && Math.round(b * scale) / scale === b) return scale;
  }
  return 0;
}

function decimalSum(a: number, b: number): number {
  const scale = decimalScale(a, b);
  return scale === 0 ? a + b : (Math.round(a * scale) + Math.round(b * scale)) / scale;
}
