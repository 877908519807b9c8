import { cubicInterpolate, cubicInterpolateInTime } from './interpolation.ts';
import { clamp, TAU } from './scalar.ts';

/** Degrees as radians. */
export function degToRad(degrees: number): number {
  return degrees * (Math.PI / 180);
}

/** Radians as degrees. */
export function radToDeg(radians: number): number {
  return radians * (180 / Math.PI);
}

/** The shortest turn from one angle to another, within ±π. From 0 to π it is -π. */
export function angleDifference(from: number, to: number): number {
  const turn = (to - from) % TAU;
  return Math.abs(turn) >= Math.PI ? turn - Math.sign(turn) * TAU : turn;
}

/** Interpolates between two angles the short way round. */
export function lerpAngle(from: number, to: number, weight: number): number {
  return from + angleDifference(from, to) * weight;
}

/** `from`, turned by `delta` toward `to` and never past it. A negative delta backs away, as far as the opposite angle. */
export function rotateToward(from: number, to: number, delta: number): number {
  const turn = angleDifference(from, to);
  const allowed = clamp(delta, Math.abs(turn) - Math.PI, Math.abs(turn));
  return turn < 0 ? from - allowed : from + allowed;
}

/** {@link cubicInterpolate} for angles: each is reached from its neighbour the short way round. */
export function cubicInterpolateAngle(from: number, to: number, pre: number, post: number, weight: number): number {
  const start = from % TAU;
  const end = unwrap(to, start);
  return cubicInterpolate(start, end, unwrap(pre, start), unwrap(post, end), weight);
}

/** {@link cubicInterpolateInTime} for angles: each is reached from its neighbour the short way round. */
export function cubicInterpolateAngleInTime(
  from: number,
  to: number,
  pre: number,
  post: number,
  weight: number,
  toTime: number,
  preTime: number,
  postTime: number,
): number {
  const start = from % TAU;
  const end = unwrap(to, start);
  return cubicInterpolateInTime(start, end, unwrap(pre, start), unwrap(post, end), weight, toTime, preTime, postTime);
}

/** The same direction as `angle`, within half a turn of `near`. */
function unwrap(angle: number, near: number): number {
  return near + angleDifference(near, angle);
}
