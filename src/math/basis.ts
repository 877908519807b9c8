import { invalidArgument } from '../errors.ts';
import { lerp } from './interpolation.ts';
import { perAxis } from './matrix-shapes.ts';
import { cos, sin } from './portable.ts';
import * as quat from './quat.ts';
import {
  type Axis,
  basisToQuaternion,
  type EulerOrder,
  eulerAxis,
  NEXT_AXIS,
  quaternionToBasis,
  slerpFactor,
  toEuler,
} from './rotation.ts';
import { tripleProduct } from './triple-product.ts';
import type { Basis, Quaternion, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';

/** Below this sine, a direction counts as parallel to `up`. */
const PARALLEL_SINE = 1e-9;

/** No rotation and no scale. */
export const IDENTITY: Readonly<Basis> = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ perAxis(vec3.RIGHT, vec3.UP, vec3.BACK));

/** A new basis with copies of three axes, by default the identity. */
export function create(x: Vector3 = vec3.RIGHT, y: Vector3 = vec3.UP, z: Vector3 = vec3.BACK): Basis {
  return perAxis(vec3.copy(x), vec3.copy(y), vec3.copy(z));
}

/** A copy. */
export function copy(basis: Basis, out: Basis = create()): Basis {
  vec3.copy(basis.x, out.x);
  vec3.copy(basis.y, out.y);
  vec3.copy(basis.z, out.z);
  return out;
}

/** The right-handed turn about a unit axis. */
export function fromAxisAngle(axis: Vector3, angle: number, out: Basis = create()): Basis {
  const sine = sin(angle / 2);
  return quaternionToBasis(axis.x * sine, axis.y * sine, axis.z * sine, cos(angle / 2), out);
}

/** The rotation by Euler angles. */
export function fromEuler(angles: Vector3, order: EulerOrder = 'yxz', out: Basis = create()): Basis {
  for (let place = 0; place < 3; place++) {
    const axis = eulerAxis(order, place);
    turnAboutOwnAxis(place === 0 ? copy(IDENTITY, out) : out, axis, angles[axis]);
  }
  return out;
}

function turnAboutOwnAxis(basis: Basis, axis: Axis, angle: number): void {
  const second = basis[NEXT_AXIS[axis]];
  const third = basis[NEXT_AXIS[NEXT_AXIS[axis]]];
  const { x, y, z } = second;
  const sine = sin(angle);
  const cosine = cos(angle);
  vec3.addScaled(vec3.multiply(second, cosine, second), third, sine, second);
  vec3.set(third, third.x * cosine - x * sine, third.y * cosine - y * sine, third.z * cosine - z * sine);
}

/** The matrix of a rotation. */
export function fromQuaternion(q: Quaternion, out: Basis = create()): Basis {
  return quaternionToBasis(q.x, q.y, q.z, q.w, out);
}

/** The basis that scales each axis and does nothing else. */
export function fromScale(scale: Vector3, out: Basis = create()): Basis {
  return scaled(IDENTITY, scale, out);
}

/**
 * The rotation that points -Z along a direction, or +Z with `useModelFront`, and +Y as near to `up` as it can.
 * Looking straight along `up`, any roll is as good, and one is chosen.
 */
export function lookingAt(direction: Vector3, up: Vector3 = vec3.UP, useModelFront = false, out: Basis = create()): Basis {
  const distance = vec3.length(direction);
  if (!(distance > 0)) throw invalidArgument('direction', 'a vector other than zero', direction);
  const { x, y, z } = up;
  const upLength = vec3.length(up);
  if (!(upLength > 0)) throw invalidArgument('up', 'a vector other than zero', up);
  vec3.divide(direction, useModelFront ? distance : -distance, out.z);
  vec3.cross(vec3.set(out.y, x, y, z), out.z, out.x);
  if (vec3.length(out.x) < PARALLEL_SINE * upLength) {
    vec3.slide(Math.abs(out.z.x) < Math.SQRT1_2 ? vec3.RIGHT : vec3.UP, out.z, out.x);
  }
  vec3.cross(out.z, vec3.normalized(out.x, out.x), out.y);
  return out;
}

/** The Euler angles of a basis that is a pure rotation. */
export function getEuler(basis: Basis, order: EulerOrder = 'yxz', out: Vector3 = vec3.create()): Vector3 {
  return toEuler(basis, matrixEntry, order, out);
}

function matrixEntry(basis: Basis, row: Axis, column: Axis): number {
  return basis[column][row];
}

/** The rotation that is left once scale, shear and mirroring are taken out. */
export function getRotationQuaternion(basis: Basis, out: Quaternion = quat.create()): Quaternion {
  out.w = basisToQuaternion(basis, out);
  return out;
}

/** The lengths of the axes. All three are negative if the basis mirrors. */
export function getScale(basis: Basis, out: Vector3 = vec3.create()): Vector3 {
  return vec3.set(out, scaleAlong(basis, 'x'), scaleAlong(basis, 'y'), scaleAlong(basis, 'z'));
}

function scaleAlong(basis: Basis, axis: Axis): number {
  return determinant(basis) < 0 ? -vec3.length(basis[axis]) : vec3.length(basis[axis]);
}

/** The factor by which volumes grow: negative if the basis mirrors, 0 if it flattens. */
export function determinant(basis: Basis): number {
  return tripleProduct(basis.x, basis.y, basis.z);
}

/** Rows for columns. For a pure rotation this is the inverse. */
export function transposed(basis: Basis, out: Basis = create()): Basis {
  const { x, y, z } = basis;
  return setColumns(out, x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z);
}

/** The true inverse. A basis that flattens has none, and is refused. */
export function inverse(basis: Basis, out: Basis = create()): Basis {
  const volume = determinant(basis);
  if (volume === 0) throw invalidArgument('basis', 'invertible (its determinant is 0)', basis);
  const { x, y, z } = basis;
  return setColumns(
    out,
    (y.y * z.z - y.z * z.y) / volume,
    (z.y * x.z - z.z * x.y) / volume,
    (x.y * y.z - x.z * y.y) / volume,
    (y.z * z.x - y.x * z.z) / volume,
    (z.z * x.x - z.x * x.z) / volume,
    (x.z * y.x - x.x * y.z) / volume,
    (y.x * z.y - y.y * z.x) / volume,
    (z.x * x.y - z.y * x.x) / volume,
    (x.x * y.y - x.y * y.x) / volume,
  );
}

/** The basis with perpendicular unit axes, by Gram-Schmidt starting from X. */
export function orthonormalized(basis: Basis, out: Basis = create()): Basis {
  vec3.normalized(basis.x, out.x);
  vec3.normalized(vec3.slide(basis.y, out.x, out.y), out.y);
  vec3.normalized(vec3.slide(vec3.slide(basis.z, out.x, out.z), out.y, out.z), out.z);
  return out;
}

/** `a * b`: the map `b`, then `a`. */
export function multiply(a: Basis, b: Basis, out: Basis = create()): Basis {
  const { x, y, z } = b;
  return setColumns(
    out,
    mapX(a, x),
    mapY(a, x),
    mapZ(a, x),
    mapX(a, y),
    mapY(a, y),
    mapZ(a, y),
    mapX(a, z),
    mapY(a, z),
    mapZ(a, z),
  );
}

/** `basis * v`. */
export function xform(basis: Basis, v: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return vec3.set(out, mapX(basis, v), mapY(basis, v), mapZ(basis, v));
}

/** `v * basis`. It transposes, so it undoes {@link xform} for a pure rotation only. */
export function xformInv(basis: Basis, v: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return vec3.set(out, vec3.dot(basis.x, v), vec3.dot(basis.y, v), vec3.dot(basis.z, v));
}

/** The basis turned about a unit axis of its parent's space. */
export function rotated(basis: Basis, axis: Vector3, angle: number, out: Basis = create()): Basis {
  // The axis may be one of the columns of `out`, which a turn about itself leaves as it is.
  vec3.rotated(basis.x, axis, angle, out.x);
  vec3.rotated(basis.y, axis, angle, out.y);
  vec3.rotated(basis.z, axis, angle, out.z);
  return out;
}

/** The basis scaled along the axes of its parent's space. */
export function scaled(basis: Basis, scale: Vector3, out: Basis = create()): Basis {
  vec3.multiply(basis.x, scale, out.x);
  vec3.multiply(basis.y, scale, out.y);
  vec3.multiply(basis.z, scale, out.z);
  return out;
}

/** Interpolates rotation at an even rate, the short way round, and scale linearly. */
export function slerp(from: Basis, to: Basis, weight: number, out: Basis = create()): Basis {
  if (from === to) return copy(from, out);
  // `out.x` is working space below, so the basis that it belongs to must be read first.
  if (out === to) return slerp(to, from, 1 - weight, out);
  const scaleX = lerp(scaleAlong(from, 'x'), scaleAlong(to, 'x'), weight);
  const scaleY = lerp(scaleAlong(from, 'y'), scaleAlong(to, 'y'), weight);
  const scaleZ = lerp(scaleAlong(from, 'z'), scaleAlong(to, 'z'), weight);
  const fromW = basisToQuaternion(from, out.x);
  const toW = basisToQuaternion(to, out.y);
  const cosine = vec3.dot(out.x, out.y) + fromW * toW;
  const ofFrom = slerpFactor(cosine, 1 - weight);
  const ofTo = slerpFactor(cosine, weight) * (cosine < 0 ? -1 : 1);
  const { x, y, z } = vec3.addScaled(vec3.multiply(out.x, ofFrom, out.x), out.y, ofTo, out.x);
  quaternionToBasis(x, y, z, fromW * ofFrom + toW * ofTo, out);
  vec3.multiply(out.x, scaleX, out.x);
  vec3.multiply(out.y, scaleY, out.y);
  vec3.multiply(out.z, scaleZ, out.z);
  return out;
}

/** Whether all components are approximately equal. */
export function isEqualApprox(a: Basis, b: Basis): boolean {
  return vec3.isEqualApprox(a.x, b.x) && vec3.isEqualApprox(a.y, b.y) && vec3.isEqualApprox(a.z, b.z);
}

function mapX(basis: Basis, v: Vector3): number {
  return basis.x.x * v.x + basis.y.x * v.y + basis.z.x * v.z;
}

function mapY(basis: Basis, v: Vector3): number {
  return basis.x.y * v.x + basis.y.y * v.y + basis.z.y * v.z;
}

function mapZ(basis: Basis, v: Vector3): number {
  return basis.x.z * v.x + basis.y.z * v.y + basis.z.z * v.z;
}

/** Takes all nine numbers before it writes any, so `out` may be what they were computed from. */
function setColumns(
  out: Basis,
  xx: number,
  xy: number,
  xz: number,
  yx: number,
  yy: number,
  yz: number,
  zx: number,
  zy: number,
  zz: number,
): Basis {
  vec3.set(out.x, xx, xy, xz);
  vec3.set(out.y, yx, yy, yz);
  vec3.set(out.z, zx, zy, zz);
  return out;
}
