// Conversions between the forms of a rotation, shared by `quat` and `basis`. They work in locals and allocate nothing.

import { checkChoice } from '../errors.ts';
import { perAxis } from './matrix-shapes.ts';
import { acos, atan2, hypot, sin } from './portable.ts';
import { tripleProduct } from './triple-product.ts';
import type { Basis, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';

/** The name of a coordinate axis. */
export type Axis = 'x' | 'y' | 'z';

/** The order in which Euler angles multiply: `'yxz'`, Godot's default, is `Ry * Rx * Rz`. */
export type EulerOrder = 'xyz' | 'xzy' | 'yxz' | 'yzx' | 'zxy' | 'zyx';

const EULER_ORDERS: readonly EulerOrder[] = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'];
/** With the cosine of the middle angle below this, the first and last axes coincide. */
const GIMBAL_LOCK_COSINE = 1e-7;
/** Rotations closer than this, in 1 - cosine, are blended along a straight line. */
const SAME_ROTATION = 1e-12;

/** The axis that follows each in right-handed order. */
export const NEXT_AXIS: Readonly<Record<Axis, Axis>> = /* @__PURE__ */ perAxis<Axis>('y', 'z', 'x');

/** The first, second or third axis of an order. */
export function eulerAxis(order: EulerOrder, place: number): Axis {
  return checkChoice('order', order, EULER_ORDERS)[place] as Axis;
}

/** The Euler angles of any rotation whose matrix entries can be read. */
export function toEuler<Rotation>(
  rotation: Rotation,
  entry: (rotation: Rotation, row: Axis, column: Axis) => number,
  order: EulerOrder,
  out: Vector3,
): Vector3 {
  const i = eulerAxis(order, 0);
  const j = eulerAxis(order, 1);
  const k = eulerAxis(order, 2);
  const parity = NEXT_AXIS[i] === j ? 1 : -1;
  const middleSine = parity * entry(rotation, i, k);
  const middleCosine = hypot(entry(rotation, i, i), entry(rotation, i, j));
  vec3.set(out, 0, 0, 0);
  if (entry(rotation, i, j) === 0 && entry(rotation, k, j) === 0 && entry(rotation, j, j) > 0) {
    // A turn about the middle axis alone is given as such, also beyond a right angle.
    out[j] = atan2(middleSine, entry(rotation, i, i));
    return out;
  }
  out[j] = atan2(middleSine, middleCosine);
  if (middleCosine < GIMBAL_LOCK_COSINE) {
    out[i] = atan2(parity * entry(rotation, k, j), entry(rotation, j, j));
    return out;
  }
  out[i] = atan2(-parity * entry(rotation, j, k), entry(rotation, k, k));
  out[k] = atan2(-parity * entry(rotation, i, j), entry(rotation, i, i));
  return out;
}

/** Makes `out` the matrix of the quaternion (x, y, z, w), which need not be of unit length. */
export function quaternionToBasis(x: number, y: number, z: number, w: number, out: Basis): Basis {
  const twice = 2 / (x * x + y * y + z * z + w * w);
  vec3.set(out.x, 1 - twice * (y * y + z * z), twice * (x * y + z * w), twice * (x * z - y * w));
  vec3.set(out.y, twice * (x * y - z * w), 1 - twice * (x * x + z * z), twice * (y * z + x * w));
  vec3.set(out.z, twice * (x * z + y * w), twice * (y * z - x * w), 1 - twice * (x * x + y * y));
  return out;
}

/**
 * The rotation of a basis that may be scaled, sheared or mirrored. Writes the quaternion's x, y and z to `out`, which may be
 * one of the basis's own axes, and returns its w, which is never negative. Without an X or Y axis to go by, it is the
 * identity.
 */
export function basisToQuaternion(basis: Basis, out: Vector3): number {
  const { x, y } = basis;
  const handedness = tripleProduct(x, y, basis.z) < 0 ? -1 : 1;
  const perX = handedness / vec3.length(x);
  const xx = x.x * perX;
  const xy = x.y * perX;
  const xz = x.z * perX;
  vec3.normalized(vec3.cross(x, y, out), out);
  if (vec3.lengthSquared(out) === 0) return 1;
  const { x: zx, y: zy, z: zz } = out;
  const yx = zy * xz - zz * xy;
  const yy = zz * xx - zx * xz;
  const yz = zx * xy - zy * xx;

  // Each row is the quaternion times one of its own components. The largest keeps the most digits (Shepperd, 1978).
  const trace = xx + yy + zz;
  const largest = Math.max(trace, xx, yy, zz);
  if (largest === trace) return unitQuaternion(yz - zy, zx - xz, xy - yx, 1 + trace, out);
  if (largest === xx) return unitQuaternion(1 + 2 * xx - trace, xy + yx, zx + xz, yz - zy, out);
  if (largest === yy) return unitQuaternion(xy + yx, 1 + 2 * yy - trace, yz + zy, zx - xz, out);
  return unitQuaternion(zx + xz, yz + zy, 1 + 2 * zz - trace, xy - yx, out);
}

function unitQuaternion(x: number, y: number, z: number, w: number, out: Vector3): number {
  const size = (w < 0 ? -1 : 1) * Math.sqrt(x * x + y * y + z * z + w * w);
  vec3.set(out, x / size, y / size, z / size);
  return w / size;
}

/** The factor of one end in a spherical blend, given the dot product of the ends and that end's weight (Shoemake, 1985). */
export function slerpFactor(dot: number, weight: number): number {
  if (1 - Math.abs(dot) < SAME_ROTATION) return weight;
  const angle = acos(Math.abs(dot));
  return sin(angle * weight) / sin(angle);
}
