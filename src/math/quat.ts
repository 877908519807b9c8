import { acos, cos, sin } from './portable.ts';
import { type Axis, type EulerOrder, NEXT_AXIS, slerpFactor, toEuler } from './rotation.ts';
import * as scalar from './scalar.ts';
import type { Quaternion, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';

/** Directions whose cosine is within this of -1 count as opposite. */
const OPPOSITE = 1e-14;

/** No rotation. */
export const IDENTITY: Readonly<Quaternion> = /* @__PURE__ */ Object.freeze({ x: 0, y: 0, z: 0, w: 1 });

/** A new quaternion, by default the identity. */
export function create(x = 0, y = 0, z = 0, w = 1): Quaternion {
  return { x, y, z, w };
}

/** Overwrites the components of a quaternion and returns it. */
export function set(q: Quaternion, x: number, y: number, z: number, w: number): Quaternion {
  q.x = x;
  q.y = y;
  q.z = z;
  q.w = w;
  return q;
}

/** A copy. */
export function copy(q: Quaternion, out: Quaternion = create()): Quaternion {
  return set(out, q.x, q.y, q.z, q.w);
}

/** The right-handed turn about a unit axis. */
export function fromAxisAngle(axis: Vector3, angle: number, out: Quaternion = create()): Quaternion {
  const sine = sin(angle / 2);
  return set(out, axis.x * sine, axis.y * sine, axis.z * sine, cos(angle / 2));
}

/** The rotation by Euler angles in YXZ order. */
export function fromEuler(angles: Vector3, out: Quaternion = create()): Quaternion {
  const sx = sin(angles.x / 2);
  const cx = cos(angles.x / 2);
  const sy = sin(angles.y / 2);
  const cy = cos(angles.y / 2);
  const { x, y, z, w } = set(out, cy * sx, sy * cx, -sy * sx, cy * cx);
  const sz = sin(angles.z / 2);
  const cz = cos(angles.z / 2);
  return set(out, x * cz + y * sz, y * cz - x * sz, z * cz + w * sz, w * cz - z * sz);
}

/** The smallest rotation that turns one direction into another: Godot's `Quaternion(arc_from, arc_to)`. */
export function fromArc(from: Vector3, to: Vector3, out: Quaternion = create()): Quaternion {
  const lengths = Math.sqrt(vec3.lengthSquared(from) * vec3.lengthSquared(to));
  if (lengths === 0) return copy(IDENTITY, out);
  out.w = lengths + vec3.dot(from, to);
  if (out.w > OPPOSITE * lengths) vec3.cross(from, to, out);
  else if (Math.abs(from.x) > Math.abs(from.z)) set(out, -from.y, from.x, 0, 0);
  else set(out, 0, -from.z, from.y, 0);
  return normalized(out, out);
}

/** The Euler angles of a unit quaternion. */
export function getEuler(q: Quaternion, order: EulerOrder = 'yxz', out: Vector3 = vec3.create()): Vector3 {
  return toEuler(q, matrixEntry, order, out);
}

function matrixEntry(q: Quaternion, row: Axis, column: Axis): number {
  if (row === column) return q.w * q.w + 2 * q[row] * q[row] - vec3.lengthSquared(q);
  const skew = NEXT_AXIS[column] === row ? q[NEXT_AXIS[row]] : -q[NEXT_AXIS[column]];
  return 2 * (q[row] * q[column] + skew * q.w);
}

/** The angle of the turn, from 0 to 2π. */
export function getAngle(q: Quaternion): number {
  return 2 * acos(q.w);
}

/** The unit axis of the turn, or zero for no turn. */
export function getAxis(q: Quaternion, out: Vector3 = vec3.create()): Vector3 {
  return vec3.normalized(q, out);
}

/** The angle of the smallest turn from one rotation to another. */
export function angleTo(from: Quaternion, to: Quaternion): number {
  return 2 * acos(Math.abs(dot(from, to)));
}

/** `a * b`: the rotation `b`, then `a`. */
export function multiply(a: Quaternion, b: Quaternion, out: Quaternion = create()): Quaternion {
  return set(
    out,
    a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z,
    a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x,
    a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
  );
}

/** The rotation that undoes a unit quaternion. */
export function inverse(q: Quaternion, out: Quaternion = create()): Quaternion {
  return set(out, 0 - q.x, 0 - q.y, 0 - q.z, q.w);
}

/** The dot product. */
export function dot(a: Quaternion, b: Quaternion): number {
  return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

/** The length, which is 1 for a rotation. */
export function length(q: Quaternion): number {
  return Math.sqrt(dot(q, q));
}

/** The quaternion at length 1. Zero becomes the identity. */
export function normalized(q: Quaternion, out: Quaternion = create()): Quaternion {
  const size = length(q);
  return size === 0 ? copy(IDENTITY, out) : set(out, q.x / size, q.y / size, q.z / size, q.w / size);
}

/** Whether the length is approximately 1. */
export function isNormalized(q: Quaternion): boolean {
  return Math.abs(dot(q, q) - 1) < scalar.UNIT_EPSILON;
}

/** Whether all components are approximately equal. `q` and `-q` are not, although they are the same rotation. */
export function isEqualApprox(a: Quaternion, b: Quaternion): boolean {
  return vec3.isEqualApprox(a, b) && scalar.isEqualApprox(a.w, b.w);
}

/** `q * v`: the vector, rotated. */
export function xform(q: Quaternion, v: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return rotate(q, q.w, v, out);
}

/** `v * q`: the vector, rotated back. */
export function xformInv(q: Quaternion, v: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return rotate(q, -q.w, v, out);
}

function rotate(axis: Vector3, w: number, v: Vector3, out: Vector3): Vector3 {
  const x = 2 * (axis.y * v.z - axis.z * v.y);
  const y = 2 * (axis.z * v.x - axis.x * v.z);
  const z = 2 * (axis.x * v.y - axis.y * v.x);
  return vec3.set(
    out,
    v.x + w * x + axis.y * z - axis.z * y,
    v.y + w * y + axis.z * x - axis.x * z,
    v.z + w * z + axis.x * y - axis.y * x,
  );
}

/** Turns from one rotation to another at an even rate, the short way round, and so may end on `-to`. */
export function slerp(from: Quaternion, to: Quaternion, weight: number, out: Quaternion = create()): Quaternion {
  const cosine = dot(from, to);
  const a = slerpFactor(cosine, 1 - weight);
  const b = slerpFactor(cosine, weight) * (cosine < 0 ? -1 : 1);
  return set(out, a * from.x + b * to.x, a * from.y + b * to.y, a * from.z + b * to.z, a * from.w + b * to.w);
}
