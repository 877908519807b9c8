import { invalidArgument } from '../errors.ts';
import * as bases from './basis.ts';
import type { Basis, Transform3D, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';

/** The transform that changes nothing. */
export const IDENTITY: Readonly<Transform3D> = /* @__PURE__ */ Object.freeze({ basis: bases.IDENTITY, origin: vec3.ZERO });

/** A new transform with copies of a basis and an origin, by default the identity. */
export function create(basis: Basis = bases.IDENTITY, origin: Vector3 = vec3.ZERO): Transform3D {
  return { basis: bases.copy(basis), origin: vec3.copy(origin) };
}

/** A copy. */
export function copy(transform: Transform3D, out: Transform3D = create()): Transform3D {
  bases.copy(transform.basis, out.basis);
  vec3.copy(transform.origin, out.origin);
  return out;
}

/** `a * b`: the transform `b`, then `a`. */
export function multiply(a: Transform3D, b: Transform3D, out: Transform3D = create()): Transform3D {
  xform(a, b.origin, out.origin);
  bases.multiply(a.basis, b.basis, out.basis);
  return out;
}

/** The inverse of a transform that only rotates and moves. For any other, use {@link affineInverse}. */
export function inverse(transform: Transform3D, out: Transform3D = create()): Transform3D {
  bases.xform(bases.transposed(transform.basis, out.basis), vec3.negate(transform.origin, out.origin), out.origin);
  return out;
}

/** The true inverse. A transform that flattens has none, and is refused. */
export function affineInverse(transform: Transform3D, out: Transform3D = create()): Transform3D {
  bases.xform(bases.inverse(transform.basis, out.basis), vec3.negate(transform.origin, out.origin), out.origin);
  return out;
}

/** The transform with perpendicular unit axes. */
export function orthonormalized(transform: Transform3D, out: Transform3D = create()): Transform3D {
  bases.orthonormalized(copy(transform, out).basis, out.basis);
  return out;
}

/** `transform * point`. */
export function xform(transform: Transform3D, point: Vector3, out: Vector3 = vec3.create()): Vector3 {
  const { x, y, z } = transform.origin;
  bases.xform(transform.basis, point, out);
  return vec3.set(out, out.x + x, out.y + y, out.z + z);
}

/** `point * transform`. It undoes {@link xform} for a transform that only rotates and moves. */
export function xformInv(transform: Transform3D, point: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return bases.xformInv(transform.basis, vec3.subtract(point, transform.origin, out), out);
}

/** The transform turned about a unit axis through its parent's origin. */
export function rotated(transform: Transform3D, axis: Vector3, angle: number, out: Transform3D = create()): Transform3D {
  bases.rotated(transform.basis, axis, angle, out.basis);
  vec3.rotated(transform.origin, axis, angle, out.origin);
  return out;
}

/** The transform turned about a unit axis of its own space. The origin stays. */
export function rotatedLocal(transform: Transform3D, axis: Vector3, angle: number, out: Transform3D = create()): Transform3D {
  // B · R is the transpose of R⁻¹ · Bᵀ, which needs no second matrix.
  const { basis } = copy(transform, out);
  bases.transposed(bases.rotated(bases.transposed(basis, basis), axis, -angle, basis), basis);
  return out;
}

/** The transform scaled in its parent's space, origin included. */
export function scaled(transform: Transform3D, scale: Vector3, out: Transform3D = create()): Transform3D {
  bases.scaled(transform.basis, scale, out.basis);
  vec3.multiply(transform.origin, scale, out.origin);
  return out;
}

/** The transform scaled along its own axes. The origin stays. */
export function scaledLocal(transform: Transform3D, scale: Vector3, out: Transform3D = create()): Transform3D {
  const { basis } = copy(transform, out);
  vec3.multiply(basis.x, scale.x, basis.x);
  vec3.multiply(basis.y, scale.y, basis.y);
  vec3.multiply(basis.z, scale.z, basis.z);
  return out;
}

/** The transform moved in its parent's space. */
export function translated(transform: Transform3D, offset: Vector3, out: Transform3D = create()): Transform3D {
  vec3.add(transform.origin, offset, out.origin);
  bases.copy(transform.basis, out.basis);
  return out;
}

/** The transform moved along its own axes. */
export function translatedLocal(transform: Transform3D, offset: Vector3, out: Transform3D = create()): Transform3D {
  xform(transform, offset, out.origin);
  bases.copy(transform.basis, out.basis);
  return out;
}

/** The transform at the same origin, with -Z pointing at the target (+Z with `useModelFront`) and no scale. */
export function lookingAt(
  transform: Transform3D,
  target: Vector3,
  up: Vector3 = vec3.UP,
  useModelFront = false,
  out: Transform3D = create(),
): Transform3D {
  if (vec3.equals(target, transform.origin)) throw invalidArgument('target', "a point other than the transform's origin", target);
  if (vec3.equals(up, vec3.ZERO)) throw invalidArgument('up', 'a vector other than zero', up);
  bases.lookingAt(vec3.subtract(target, transform.origin, out.basis.z), up, useModelFront, out.basis);
  vec3.copy(transform.origin, out.origin);
  return out;
}

/** Blends rotation, scale and origin separately. */
export function interpolateWith(from: Transform3D, to: Transform3D, weight: number, out: Transform3D = create()): Transform3D {
  bases.slerp(from.basis, to.basis, weight, out.basis);
  vec3.lerp(from.origin, to.origin, weight, out.origin);
  return out;
}

/** Whether all components are approximately equal. */
export function isEqualApprox(a: Transform3D, b: Transform3D): boolean {
  return bases.isEqualApprox(a.basis, b.basis) && vec3.isEqualApprox(a.origin, b.origin);
}
