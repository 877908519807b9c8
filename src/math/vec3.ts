import * as interpolation from './interpolation.ts';
import { perAxis } from './matrix-shapes.ts';
import { atan2, cos, sin } from './portable.ts';
import * as scalar from './scalar.ts';
import * as snapping from './snapping.ts';
import { tripleProduct } from './triple-product.ts';
import type { Basis, Vector3 } from './types.ts';

/** Below this sine, rounding decides which plane two vectors span. */
const PARALLEL_SINE = 1e-10;

/** The number of the X axis, as `minAxisIndex` gives it and the plane builders take it. */
export const AXIS_X = 0;
/** The number of the Y axis. */
export const AXIS_Y = 1;
/** The number of the Z axis. */
export const AXIS_Z = 2;

/** Every component 0. */
export const ZERO: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0, z: 0 });
/** Every component 1. */
export const ONE: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 1, y: 1, z: 1 });
/** Every component infinite. */
export const INF: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: Infinity, y: Infinity, z: Infinity });
/** -X. */
export const LEFT: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: -1, y: 0, z: 0 });
/** +X. */
export const RIGHT: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 1, y: 0, z: 0 });
/** +Y. */
export const UP: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: 1, z: 0 });
/** -Y. */
export const DOWN: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: -1, z: 0 });
/** -Z, the way a camera or a follower faces. */
export const FORWARD: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0, z: -1 });
/** +Z. */
export const BACK: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0, z: 1 });
/** +Z, the way an imported model faces. */
export const MODEL_FRONT: Readonly<Vector3> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0, z: 1 });

/** A new vector. */
export function create(x = 0, y = 0, z = 0): Vector3 {
  return { x, y, z };
}

/** Overwrites the components of a vector and returns it. */
export function set(v: Vector3, x: number, y: number, z: number): Vector3 {
  v.x = x;
  v.y = y;
  v.z = z;
  return v;
}

/** A copy. */
export function copy(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, v.x, v.y, v.z);
}

/** `a + b`. */
export function add(a: Vector3, b: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, a.x + b.x, a.y + b.y, a.z + b.z);
}

/** `a - b`. */
export function subtract(a: Vector3, b: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, a.x - b.x, a.y - b.y, a.z - b.z);
}

/** `a + b * factor`. */
export function addScaled(a: Vector3, b: Vector3, factor: number, out: Vector3 = create()): Vector3 {
  return set(out, a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor);
}

/** `-v`. */
export function negate(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, -v.x, -v.y, -v.z);
}

/** `v * by`, for a number or component by component. */
export function multiply(v: Vector3, by: number | Vector3, out: Vector3 = create()): Vector3 {
  if (typeof by === 'number') return set(out, v.x * by, v.y * by, v.z * by);
  return set(out, v.x * by.x, v.y * by.y, v.z * by.z);
}

/** `v / by`, for a number or component by component. */
export function divide(v: Vector3, by: number | Vector3, out: Vector3 = create()): Vector3 {
  if (typeof by === 'number') return set(out, v.x / by, v.y / by, v.z / by);
  return set(out, v.x / by.x, v.y / by.y, v.z / by.z);
}

/** Whether all components are exactly equal. */
export function equals(a: Vector3, b: Vector3): boolean {
  return a.x === b.x && a.y === b.y && a.z === b.z;
}

/** Whether all components are approximately equal. */
export function isEqualApprox(a: Vector3, b: Vector3): boolean {
  return scalar.isEqualApprox(a.x, b.x) && scalar.isEqualApprox(a.y, b.y) && scalar.isEqualApprox(a.z, b.z);
}

/** Whether all components are approximately zero. */
export function isZeroApprox(v: Vector3): boolean {
  return scalar.isZeroApprox(v.x) && scalar.isZeroApprox(v.y) && scalar.isZeroApprox(v.z);
}

/** Godot's `a < b`: x decides, then y, then z. */
export function lessThan(a: Vector3, b: Vector3): boolean {
  if (a.x !== b.x) return a.x < b.x;
  return a.y === b.y ? a.z < b.z : a.y < b.y;
}

/** Each component without its sign. */
export function abs(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, Math.abs(v.x), Math.abs(v.y), Math.abs(v.z));
}

/** The sign of each component: -1, 0 or 1. */
export function sign(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, Math.sign(v.x), Math.sign(v.y), Math.sign(v.z));
}

/** Each component rounded down. */
export function floor(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, Math.floor(v.x), Math.floor(v.y), Math.floor(v.z));
}

/** Each component rounded up. */
export function ceil(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, Math.ceil(v.x), Math.ceil(v.y), Math.ceil(v.z));
}

/** Each component rounded, halves away from zero. */
export function round(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, scalar.round(v.x), scalar.round(v.y), scalar.round(v.z));
}

/** Each component limited to those of `min` and `max`. */
export function clamp(v: Vector3, min: Vector3, max: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, scalar.clamp(v.x, min.x, max.x), scalar.clamp(v.y, min.y, max.y), scalar.clamp(v.z, min.z, max.z));
}

/** Each component snapped to a multiple of that of `step`. */
export function snapped(v: Vector3, step: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, snapping.snapped(v.x, step.x), snapping.snapped(v.y, step.y), snapping.snapped(v.z, step.z));
}

/** The remainder of each component, with the divisor's sign. */
export function posmod(v: Vector3, divisor: number, out: Vector3 = create()): Vector3 {
  return set(out, scalar.fposmod(v.x, divisor), scalar.fposmod(v.y, divisor), scalar.fposmod(v.z, divisor));
}

/** {@link posmod} with a divisor for each component. */
export function posmodv(v: Vector3, divisors: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, scalar.fposmod(v.x, divisors.x), scalar.fposmod(v.y, divisors.y), scalar.fposmod(v.z, divisors.z));
}

/** One over each component. */
export function inverse(v: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, 1 / v.x, 1 / v.y, 1 / v.z);
}

/** The axis of the smallest component: 0 for x, 1 for y, 2 for z. The last wins a tie. */
export function minAxisIndex(v: Vector3): number {
  if (v.x < v.y && v.x < v.z) return 0;
  return v.y < v.z ? 1 : 2;
}

/** The axis of the largest component: 0 for x, 1 for y, 2 for z. The first wins a tie. */
export function maxAxisIndex(v: Vector3): number {
  if (v.x >= v.y && v.x >= v.z) return 0;
  return v.y >= v.z ? 1 : 2;
}

/** The length. */
export function length(v: Vector3): number {
  return Math.sqrt(dot(v, v));
}

/** The squared length. */
export function lengthSquared(v: Vector3): number {
  return dot(v, v);
}

/** The vector at length 1. Zero stays zero. */
export function normalized(v: Vector3, out: Vector3 = create()): Vector3 {
  return divide(v, length(v) || 1, out);
}

/** Whether the length is approximately 1. */
export function isNormalized(v: Vector3): boolean {
  return Math.abs(dot(v, v) - 1) < scalar.UNIT_EPSILON;
}

/** The vector, shortened to `limit` if it is longer. */
export function limitLength(v: Vector3, limit = 1, out: Vector3 = create()): Vector3 {
  const size = length(v);
  return multiply(v, size > 0 && size > limit ? limit / size : 1, out);
}

/** The distance between two points. */
export function distanceTo(from: Vector3, to: Vector3): number {
  return Math.sqrt(distanceSquaredTo(from, to));
}

/** The squared distance between two points. */
export function distanceSquaredTo(from: Vector3, to: Vector3): number {
  const x = to.x - from.x;
  const y = to.y - from.y;
  const z = to.z - from.z;
  return x * x + y * y + z * z;
}

/** The unit vector from one point toward another, or zero if they are the same. */
export function directionTo(from: Vector3, to: Vector3, out: Vector3 = create()): Vector3 {
  return normalized(subtract(to, from, out), out);
}

/** The dot product. */
export function dot(a: Vector3, b: Vector3): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/** The cross product. */
export function cross(a: Vector3, b: Vector3, out: Vector3 = create()): Vector3 {
  return set(out, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/** The outer product: `a` as a column times `b` as a row. */
export function outer(a: Vector3, b: Vector3, out: Basis = perAxis(create(), create(), create())): Basis {
  multiply(a, b.x, out.x);
  multiply(a, b.y, out.y);
  multiply(a, b.z, out.z);
  return out;
}

/** The angle between two vectors, from 0 to π. */
export function angleTo(from: Vector3, to: Vector3): number {
  const x = from.y * to.z - from.z * to.y;
  const y = from.z * to.x - from.x * to.z;
  const z = from.x * to.y - from.y * to.x;
  return atan2(Math.sqrt(x * x + y * y + z * z), dot(from, to));
}

/** {@link angleTo}, negative if the turn is clockwise as seen from the tip of `axis`. */
export function signedAngleTo(from: Vector3, to: Vector3, axis: Vector3): number {
  return tripleProduct(axis, from, to) < 0 ? -angleTo(from, to) : angleTo(from, to);
}

/** The vector turned right-handedly about a unit axis (Rodrigues' formula). */
export function rotated(v: Vector3, axis: Vector3, radians: number, out: Vector3 = create()): Vector3 {
  const sine = sin(radians);
  const cosine = cos(radians);
  const along = dot(v, axis) * (1 - cosine);
  return set(
    out,
    v.x * cosine + (axis.y * v.z - axis.z * v.y) * sine + axis.x * along,
    v.y * cosine + (axis.z * v.x - axis.x * v.z) * sine + axis.y * along,
    v.z * cosine + (axis.x * v.y - axis.y * v.x) * sine + axis.z * along,
  );
}

/** The part of the vector that lies along `onto`. */
export function project(v: Vector3, onto: Vector3, out: Vector3 = create()): Vector3 {
  return multiply(onto, dot(v, onto) / dot(onto, onto), out);
}

/** The vector without its part along a unit normal. */
export function slide(v: Vector3, normal: Vector3, out: Vector3 = create()): Vector3 {
  return addScaled(v, normal, -dot(v, normal), out);
}

/** The vector as it rebounds from a surface with this unit normal. Most libraries call this reflect. */
export function bounce(v: Vector3, normal: Vector3, out: Vector3 = create()): Vector3 {
  return addScaled(v, normal, -2 * dot(v, normal), out);
}

/** The vector mirrored about the line along a unit vector: the opposite of {@link bounce}. */
export function reflect(v: Vector3, line: Vector3, out: Vector3 = create()): Vector3 {
  return negate(bounce(v, line, out), out);
}

/** `from` at weight 0 and `to` at weight 1. */
export function lerp(from: Vector3, to: Vector3, weight: number, out: Vector3 = create()): Vector3 {
  return set(
    out,
    interpolation.lerp(from.x, to.x, weight),
    interpolation.lerp(from.y, to.y, weight),
    interpolation.lerp(from.z, to.z, weight),
  );
}

/** Interpolates direction and length separately. With parallel, opposite or zero vectors it is {@link lerp}. */
export function slerp(from: Vector3, to: Vector3, weight: number, out: Vector3 = create()): Vector3 {
  const angle = angleTo(from, to);
  const fromLength = length(from);
  const toLength = length(to);
  if (sin(angle) < PARALLEL_SINE || fromLength === 0 || toLength === 0) return lerp(from, to, weight, out);
  const size = interpolation.lerp(fromLength, toLength, weight) / sin(angle);
  const ofFrom = (size * sin(angle * (1 - weight))) / fromLength;
  const ofTo = (size * sin(angle * weight)) / toLength;
  return set(out, from.x * ofFrom + to.x * ofTo, from.y * ofFrom + to.y * ofTo, from.z * ofFrom + to.z * ofTo);
}

/** `from`, moved by `delta` toward `to` and never past it. */
export function moveToward(from: Vector3, to: Vector3, delta: number, out: Vector3 = create()): Vector3 {
  const distance = distanceTo(from, to);
  return distance <= delta || distance < scalar.CMP_EPSILON ? copy(to, out) : lerp(from, to, delta / distance, out);
}

/** The uniform Catmull-Rom spline between `from` and `to`, which `pre` comes before and `post` after. */
export function cubicInterpolate(
  from: Vector3,
  to: Vector3,
  pre: Vector3,
  post: Vector3,
  weight: number,
  out: Vector3 = create(),
): Vector3 {
  return set(
    out,
    interpolation.cubicInterpolate(from.x, to.x, pre.x, post.x, weight),
    interpolation.cubicInterpolate(from.y, to.y, pre.y, post.y, weight),
    interpolation.cubicInterpolate(from.z, to.z, pre.z, post.z, weight),
  );
}

/** {@link cubicInterpolate} for keys at uneven times, counted from that of `from`. */
export function cubicInterpolateInTime(
  from: Vector3,
  to: Vector3,
  pre: Vector3,
  post: Vector3,
  weight: number,
  toTime: number,
  preTime: number,
  postTime: number,
  out: Vector3 = create(),
): Vector3 {
  return set(
    out,
    interpolation.cubicInterpolateInTime(from.x, to.x, pre.x, post.x, weight, toTime, preTime, postTime),
    interpolation.cubicInterpolateInTime(from.y, to.y, pre.y, post.y, weight, toTime, preTime, postTime),
    interpolation.cubicInterpolateInTime(from.z, to.z, pre.z, post.z, weight, toTime, preTime, postTime),
  );
}

/** The cubic Bézier curve at `t`. */
export function bezierInterpolate(
  start: Vector3,
  control1: Vector3,
  control2: Vector3,
  end: Vector3,
  t: number,
  out: Vector3 = create(),
): Vector3 {
  return set(
    out,
    interpolation.bezierInterpolate(start.x, control1.x, control2.x, end.x, t),
    interpolation.bezierInterpolate(start.y, control1.y, control2.y, end.y, t),
    interpolation.bezierInterpolate(start.z, control1.z, control2.z, end.z, t),
  );
}

/** The derivative of the cubic Bézier curve at `t`. */
export function bezierDerivative(
  start: Vector3,
  control1: Vector3,
  control2: Vector3,
  end: Vector3,
  t: number,
  out: Vector3 = create(),
): Vector3 {
  return set(
    out,
    interpolation.bezierDerivative(start.x, control1.x, control2.x, end.x, t),
    interpolation.bezierDerivative(start.y, control1.y, control2.y, end.y, t),
    interpolation.bezierDerivative(start.z, control1.z, control2.z, end.z, t),
  );
}
