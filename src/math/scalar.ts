import { checkFinite, invalidArgument } from '../errors.ts';
import { exp, log } from './portable.ts';

/** A full turn in radians. */
export const TAU: number = 6.283185307179586;
/** The tolerance of approximate comparisons. */
export const CMP_EPSILON: number = 1e-5;
/** How far the squared length of a normalized vector or quaternion may be from 1. */
export const UNIT_EPSILON = 1e-3;

/** The longest list that `range` builds. */
const LONGEST_RANGE = 2 ** 27;

/** The value, limited to `min..max`. */
export function clamp(value: number, min: number, max: number): number {
  if (value < min) return min;
  return Math.min(value, max);
}

/** The nearest whole number. Halves go away from zero, where `Math.round` takes them upward. */
export function round(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** What the value has over the whole number below it. */
export function fract(value: number): number {
  return value - Math.floor(value);
}

/** Whether two numbers differ by less than 1e-5, or by less than that share of `a` if it is more. */
export function isEqualApprox(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) < CMP_EPSILON * Math.max(1, Math.abs(a));
}

/** Whether the value is within 1e-5 of zero. */
export function isZeroApprox(value: number): boolean {
  return Math.abs(value) < CMP_EPSILON;
}

/** The remainder with the sign of the divisor, where `%` gives it the sign of the value. */
export function fposmod(value: number, divisor: number): number {
  const remainder = value % divisor;
  if (remainder === 0) return 0;
  return remainder < 0 === divisor < 0 ? remainder : remainder + divisor;
}

/** {@link fposmod} of the whole parts of both numbers. */
export function posmod(value: number, divisor: number): number {
  return fposmod(Math.trunc(value), Math.trunc(divisor));
}

/** The value wrapped into `min..max`. A result approximately equal to `max` becomes `min`. */
export function wrapf(value: number, min: number, max: number): number {
  if (isZeroApprox(max - min)) return min;
  const wrapped = min + fposmod(value - min, max - min);
  return isEqualApprox(wrapped, max) ? min : wrapped;
}

/** The whole part of the value, wrapped into the whole numbers from `min` up to, but never, `max`. */
export function wrapi(value: number, min: number, max: number): number {
  const first = Math.trunc(min);
  const count = Math.trunc(max) - first;
  return count === 0 ? first : first + fposmod(Math.trunc(value) - first, count);
}

/** Rises from 0 to `length` as the value grows, falls back to 0, and repeats. */
export function pingpong(value: number, length: number): number {
  return length === 0 ? 0 : Math.abs(fposmod(value - length, 2 * length) - length);
}

/** The smallest whole power of two that is not below the value, or 0 if the value is not positive. */
export function nearestPo2(value: number): number {
  if (!(value > 0)) return 0;
  let power = 1;
  while (power < value) power *= 2;
  return power;
}

/** The level in decibels of a linear amplitude. */
export function linearToDb(linear: number): number {
  return (20 / Math.LN10) * log(linear);
}

/** The linear amplitude of a level in decibels. */
export function dbToLinear(db: number): number {
  return exp(db * (Math.LN10 / 20));
}

/** The numbers from `start` up to, but never, `stop`. With one argument, from 0 up to it. */
export function range(start: number, stop?: number, step = 1): number[] {
  if (stop === undefined) return range(0, start, step);
  if (checkFinite('step', step) === 0) throw invalidArgument('step', 'a number other than 0', step);
  const length = Math.ceil((checkFinite('stop', stop) - checkFinite('start', start)) / step);
  if (length > LONGEST_RANGE) throw invalidArgument('stop', `at most ${LONGEST_RANGE} steps from start`, stop);
  return Array.from({ length }, (_, index) => start + index * step);
}
