import { pow } from './portable.ts';
import { clamp, isEqualApprox } from './scalar.ts';

/** `from` at weight 0 and `to` at weight 1. Other weights carry on along the same line. */
export function lerp(from: number, to: number, weight: number): number {
  return from + (to - from) * weight;
}

/** The weight at which {@link lerp} gives the value. */
export function inverseLerp(from: number, to: number, value: number): number {
  return (value - from) / (to - from);
}

/** The value carried from one range over to another, without clamping. */
export function remap(value: number, inStart: number, inStop: number, outStart: number, outStop: number): number {
  return lerp(outStart, outStop, inverseLerp(inStart, inStop, value));
}

/** An S-curve from 0 at `from` to 1 at `to`. Reversed edges mirror it, and equal edges make it a step. */
export function smoothstep(from: number, to: number, value: number): number {
  if (isEqualApprox(from, to)) return Number(from <= to ? value > from : value <= to);
  const weight = clamp(inverseLerp(from, to, value), 0, 1);
  return weight * weight * (3 - 2 * weight);
}

/** Eases `x` within 0..1. A curve above 1 eases in, between 0 and 1 out, below -1 in and out, between -1 and 0 out and in. */
export function ease(x: number, curve: number): number {
  const weight = clamp(x, 0, 1);
  if (curve >= 1) return pow(weight, curve);
  if (curve > 0) return 1 - pow(1 - weight, 1 / curve);
  if (curve === 0) return 0;
  return weight < 0.5 ? pow(2 * weight, -curve) / 2 : 1 - pow(2 - 2 * weight, -curve) / 2;
}

/** `from`, moved by `delta` toward `to` and never past it. A negative delta moves away. */
export function moveToward(from: number, to: number, delta: number): number {
  return Math.abs(to - from) <= delta ? to : from + Math.sign(to - from) * delta;
}

/** The uniform Catmull-Rom spline between `from` and `to`, which `pre` comes before and `post` after. */
export function cubicInterpolate(from: number, to: number, pre: number, post: number, weight: number): number {
  return bezierInterpolate(from, from + (to - pre) / 6, to - (post - from) / 6, to, weight);
}

/** {@link cubicInterpolate} for keys at uneven times, counted from that of `from` (Barry and Goldman, 1988). */
export function cubicInterpolateInTime(
  from: number,
  to: number,
  pre: number,
  post: number,
  weight: number,
  toTime: number,
  preTime: number,
  postTime: number,
): number {
  const time = toTime * weight;
  const middleWeight = weightAt(time, 0, toTime, 0.5);
  const middle = lerp(from, to, middleWeight);
  const early = lerp(lerp(pre, from, weightAt(time, preTime, 0, 0)), middle, weightAt(time, preTime, toTime, 0));
  const late = lerp(middle, lerp(to, post, weightAt(time, toTime, postTime, 1)), weightAt(time, 0, postTime, 1));
  return lerp(early, late, middleWeight);
}

function weightAt(time: number, start: number, end: number, whenSimultaneous: number): number {
  return start === end ? whenSimultaneous : inverseLerp(start, end, time);
}

/** The cubic Bézier curve at `t`. */
export function bezierInterpolate(start: number, control1: number, control2: number, end: number, t: number): number {
  const rest = 1 - t;
  return rest * rest * (rest * start + 3 * t * control1) + t * t * (3 * rest * control2 + t * end);
}

/** The derivative of the cubic Bézier curve at `t`. */
export function bezierDerivative(start: number, control1: number, control2: number, end: number, t: number): number {
  const rest = 1 - t;
  return 3 * (rest * rest * (control1 - start) + 2 * rest * t * (control2 - control1) + t * t * (end - control2));
}
