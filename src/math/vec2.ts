import * as interpolation from './interpolation.ts';
import { atan2, cos, sin } from './portable.ts';
import * as scalar from './scalar.ts';
import * as snapping from './snapping.ts';
import type { Vector2 } from './types.ts';

/** Every component 0. */
export const ZERO: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0 });
/** Every component 1. */
export const ONE: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: 1, y: 1 });
/** Every component infinite. */
export const INF: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: Infinity, y: Infinity });
/** -X. */
export const LEFT: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: -1, y: 0 });
/** +X. */
export const RIGHT: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: 1, y: 0 });
/** -Y, which is up on a screen. */
export const UP: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: 0, y: -1 });
/** +Y, which is down on a screen. */
export const DOWN: Readonly<Vector2> = /* @__PURE__ */ Object.freeze({ x: 0, y: 1 });

/** A new vector. */
export function create(x = 0, y = 0): Vector2 {
  return { x, y };
}

/** Overwrites the components of a vector and returns it. */
export function set(v: Vector2, x: number, y: number): Vector2 {
  v.x = x;
  v.y = y;
  return v;
}

/** A copy. */
export function copy(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, v.x, v.y);
}

/** `a + b`. */
export function add(a: Vector2, b: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, a.x + b.x, a.y + b.y);
}

/** `a - b`. */
export function subtract(a: Vector2, b: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, a.x - b.x, a.y - b.y);
}

/** `a + b * factor`. */
export function addScaled(a: Vector2, b: Vector2, factor: number, out: Vector2 = create()): Vector2 {
  return set(out, a.x + b.x * factor, a.y + b.y * factor);
}

/** `-v`. */
export function negate(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, -v.x, -v.y);
}

/** `v * by`, for a number or component by component. */
export function multiply(v: Vector2, by: number | Vector2, out: Vector2 = create()): Vector2 {
  if (typeof by === 'number') return set(out, v.x * by, v.y * by);
  return set(out, v.x * by.x, v.y * by.y);
}

/** `v / by`, for a number or component by component. */
export function divide(v: Vector2, by: number | Vector2, out: Vector2 = create()): Vector2 {
  if (typeof by === 'number') return set(out, v.x / by, v.y / by);
  return set(out, v.x / by.x, v.y / by.y);
}

/** Whether all components are exactly equal. */
export function equals(a: Vector2, b: Vector2): boolean {
  return a.x === b.x && a.y === b.y;
}

/** Whether all components are approximately equal. */
export function isEqualApprox(a: Vector2, b: Vector2): boolean {
  return scalar.isEqualApprox(a.x, b.x) && scalar.isEqualApprox(a.y, b.y);
}

/** Whether all components are approximately zero. */
export function isZeroApprox(v: Vector2): boolean {
  return scalar.isZeroApprox(v.x) && scalar.isZeroApprox(v.y);
}

/** Godot's `a < b`: x decides, then y. */
export function lessThan(a: Vector2, b: Vector2): boolean {
  return a.x === b.x ? a.y < b.y : a.x < b.x;
}

/** Each component without its sign. */
export function abs(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, Math.abs(v.x), Math.abs(v.y));
}

/** The sign of each component: -1, 0 or 1. */
export function sign(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, Math.sign(v.x), Math.sign(v.y));
}

/** Each component rounded down. */
export function floor(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, Math.floor(v.x), Math.floor(v.y));
}

/** Each component rounded up. */
export function ceil(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, Math.ceil(v.x), Math.ceil(v.y));
}

/** Each component rounded, halves away from zero. */
export function round(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, scalar.round(v.x), scalar.round(v.y));
}

/** Each component limited to those of `min` and `max`. */
export function clamp(v: Vector2, min: Vector2, max: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, scalar.clamp(v.x, min.x, max.x), scalar.clamp(v.y, min.y, max.y));
}

/** Each component snapped to a multiple of that of `step`. */
export function snapped(v: Vector2, step: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, snapping.snapped(v.x, step.x), snapping.snapped(v.y, step.y));
}

/** The remainder of each component, with the divisor's sign. */
export function posmod(v: Vector2, divisor: number, out: Vector2 = create()): Vector2 {
  return set(out, scalar.fposmod(v.x, divisor), scalar.fposmod(v.y, divisor));
}

/** {@link posmod} with a divisor for each component. */
export function posmodv(v: Vector2, divisors: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, scalar.fposmod(v.x, divisors.x), scalar.fposmod(v.y, divisors.y));
}

/** x over y. */
export function aspect(v: Vector2): number {
  return v.x / v.y;
}

/** The length. */
export function length(v: Vector2): number {
  return Math.sqrt(dot(v, v));
}

/** The squared length. */
export function lengthSquared(v: Vector2): number {
  return dot(v, v);
}

/** The vector at length 1. Zero stays zero. */
export function normalized(v: Vector2, out: Vector2 = create()): Vector2 {
  return divide(v, length(v) || 1, out);
}

/** Whether the length is approximately 1. */
export function isNormalized(v: Vector2): boolean {
  return Math.abs(dot(v, v) - 1) < scalar.UNIT_EPSILON;
}

/** The vector, shortened to `limit` if it is longer. */
export function limitLength(v: Vector2, limit = 1, out: Vector2 = create()): Vector2 {
  const size = length(v);
  return multiply(v, size > 0 && size > limit ? limit / size : 1, out);
}

/** The distance between two points. */
export function distanceTo(from: Vector2, to: Vector2): number {
  return Math.sqrt(distanceSquaredTo(from, to));
}

/** The squared distance between two points. */
export function distanceSquaredTo(from: Vector2, to: Vector2): number {
  const x = to.x - from.x;
  const y = to.y - from.y;
  return x * x + y * y;
}

/** The unit vector from one point toward another, or zero if they are the same. */
export function directionTo(from: Vector2, to: Vector2, out: Vector2 = create()): Vector2 {
  return normalized(subtract(to, from, out), out);
}

/** The dot product. */
export function dot(a: Vector2, b: Vector2): number {
  return a.x * b.x + a.y * b.y;
}

/** The signed area of the parallelogram on two vectors. */
export function cross(a: Vector2, b: Vector2): number {
  return a.x * b.y - a.y * b.x;
}

/** The angle from +X, positive toward +Y. */
export function angle(v: Vector2): number {
  return atan2(v.y, v.x);
}

/** The unit vector at an angle from +X. */
export function fromAngle(radians: number, out: Vector2 = create()): Vector2 {
  return set(out, cos(radians), sin(radians));
}

/** The signed angle from one vector to another. */
export function angleTo(from: Vector2, to: Vector2): number {
  return atan2(cross(from, to), dot(from, to));
}

/** The angle of the line from one point to another. */
export function angleToPoint(from: Vector2, to: Vector2): number {
  return atan2(to.y - from.y, to.x - from.x);
}

/** The vector turned a quarter, from +Y toward +X. */
export function orthogonal(v: Vector2, out: Vector2 = create()): Vector2 {
  return set(out, v.y, -v.x);
}

/** The vector turned from +X toward +Y. */
export function rotated(v: Vector2, radians: number, out: Vector2 = create()): Vector2 {
  const sine = sin(radians);
  const cosine = cos(radians);
  return set(out, v.x * cosine - v.y * sine, v.x * sine + v.y * cosine);
}

/** The part of the vector that lies along `onto`. */
export function project(v: Vector2, onto: Vector2, out: Vector2 = create()): Vector2 {
  return multiply(onto, dot(v, onto) / dot(onto, onto), out);
}

/** The vector without its part along a unit normal. */
export function slide(v: Vector2, normal: Vector2, out: Vector2 = create()): Vector2 {
  return addScaled(v, normal, -dot(v, normal), out);
}

/** The vector as it rebounds from a surface with this unit normal. Most libraries call this reflect. */
export function bounce(v: Vector2, normal: Vector2, out: Vector2 = create()): Vector2 {
  return addScaled(v, normal, -2 * dot(v, normal), out);
}

/** The vector mirrored about the line along a unit vector: the opposite of {@link bounce}. */
export function reflect(v: Vector2, line: Vector2, out: Vector2 = create()): Vector2 {
  return negate(bounce(v, line, out), out);
}

/** `from` at weight 0 and `to` at weight 1. */
export function lerp(from: Vector2, to: Vector2, weight: number, out: Vector2 = create()): Vector2 {
  return set(out, interpolation.lerp(from.x, to.x, weight), interpolation.lerp(from.y, to.y, weight));
}

/** Interpolates direction and length separately. With a zero vector it is {@link lerp}. */
export function slerp(from: Vector2, to: Vector2, weight: number, out: Vector2 = create()): Vector2 {
  const fromLength = length(from);
  const toLength = length(to);
  if (fromLength === 0 || toLength === 0) return lerp(from, to, weight, out);
  rotated(from, angleTo(from, to) * weight, out);
  return multiply(out, interpolation.lerp(fromLength, toLength, weight) / fromLength, out);
}

/** `from`, moved by `delta` toward `to` and never past it. */
export function moveToward(from: Vector2, to: Vector2, delta: number, out: Vector2 = create()): Vector2 {
  const distance = distanceTo(from, to);
  return distance <= delta || distance < scalar.CMP_EPSILON ? copy(to, out) : lerp(from, to, delta / distance, out);
}

/** The uniform Catmull-Rom spline between `from` and `to`, which `pre` comes before and `post` after. */
export function cubicInterpolate(
  from: Vector2,
  to: Vector2,
  pre: Vector2,
  post: Vector2,
  weight: number,
  out: Vector2 = create(),
): Vector2 {
  return set(
    out,
    interpolation.cubicInterpolate(from.x, to.x, pre.x, post.x, weight),
    interpolation.cubicInterpolate(from.y, to.y, pre.y, post.y, weight),
  );
}

/** {@link cubicInterpolate} for keys at uneven times, counted from that of `from`. */
export function cubicInterpolateInTime(
  from: Vector2,
  to: Vector2,
  pre: Vector2,
  post: Vector2,
  weight: number,
  toTime: number,
  preTime: number,
  postTime: number,
  out: Vector2 = create(),
): Vector2 {
  return set(
    out,
    interpolation.cubicInterpolateInTime(from.x, to.x, pre.x, post.x, weight, toTime, preTime, postTime),
    interpolation.cubicInterpolateInTime(from.y, to.y, pre.y, post.y, weight, toTime, preTime, postTime),
  );
}

/** The cubic Bézier curve at `t`. */
export function bezierInterpolate(
  start: Vector2,
  control1: Vector2,
  control2: Vector2,
  end: Vector2,
  t: number,
  out: Vector2 = create(),
): Vector2 {
  return set(
    out,
    interpolation.bezierInterpolate(start.x, control1.x, control2.x, end.x, t),
    interpolation.bezierInterpolate(start.y, control1.y, control2.y, end.y, t),
  );
}

/** The derivative of the cubic Bézier curve at `t`. */
export function bezierDerivative(
  start: Vector2,
  control1: Vector2,
  control2: Vector2,
  end: Vector2,
  t: number,
  out: Vector2 = create(),
): Vector2 {
  return set(
    out,
    interpolation.bezierDerivative(start.x, control1.x, control2.x, end.x, t),
    interpolation.bezierDerivative(start.y, control1.y, control2.y, end.y, t),
  );
}
