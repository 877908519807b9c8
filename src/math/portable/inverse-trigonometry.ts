/** What `Math.PI` lacks of π. */
const PI_LOW = 1.2246467991473532e-16;
/** The arctangents of 0, 1/4, 1/2, 3/4 and 1. */
const ARCTANGENT_OF_QUARTERS = [0, 0.24497866312686414, 0.4636476090008061, 0.6435011087932844, 0.7853981633974483];

/** The arctangent in radians, the same in every engine. */
export function atan(x: number): number {
  return atan2(x, 1);
}

/** The angle of the point (x, y), from -π to π, the same in every engine. */
export function atan2(y: number, x: number): number {
  const inFirstQuadrant = firstQuadrantAngle(Math.abs(y), Math.abs(x));
  const angle = hasMinusSign(x) ? Math.PI - (inFirstQuadrant - PI_LOW) : inFirstQuadrant;
  return hasMinusSign(y) ? -angle : angle;
}

/** The arcsine in radians, the same in every engine. As in Godot, an input beyond ±1 counts as ±1. */
export function asin(x: number): number {
  return atan2(x, otherLeg(x));
}

/** The arccosine in radians, the same in every engine. As in Godot, an input beyond ±1 counts as ±1. */
export function acos(x: number): number {
  return atan2(otherLeg(x), x);
}

function otherLeg(x: number): number {
  return Math.sqrt(Math.max(0, (1 - x) * (1 + x)));
}

function hasMinusSign(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

function firstQuadrantAngle(y: number, x: number): number {
  if (y === x) return y === 0 ? 0 : Math.PI / 4;
  if (y < x) return unitArctangent(y / x);
  return y > x ? Math.PI / 2 - (unitArctangent(x / y) - PI_LOW / 2) : NaN;
}

/** For 0 ≤ x ≤ 1: the angle to the nearest tabulated slope is small enough for a short Taylor series. */
function unitArctangent(x: number): number {
  const quarters = Math.round(4 * x);
  const t = (x - quarters / 4) / (1 + (x * quarters) / 4);
  const z = t * t;
  const tail = -1 / 11 + z * (1 / 13 + z * (-1 / 15 + z * (1 / 17)));
  return ARCTANGENT_OF_QUARTERS[quarters] + (t + t * z * (-1 / 3 + z * (1 / 5 + z * (-1 / 7 + z * (1 / 9 + z * tail)))));
}
