import * as scalar from './scalar.ts';
import { tripleProduct } from './triple-product.ts';
import type { Plane, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';

/** Below this sine, a line counts as parallel to a plane. */
const PARALLEL_SINE = 1e-12;

/** A new plane with a copy of a unit normal, at distance `d` from the origin. */
export function create(normal: Vector3 = vec3.UP, d = 0): Plane {
  return { normal: vec3.copy(normal), d };
}

/** The plane through three points, which run clockwise as seen from above it. Points in a line give a zero normal. */
export function fromPoints(a: Vector3, b: Vector3, c: Vector3, out: Plane = create()): Plane {
  const { x, y, z } = vec3.subtract(c, a, out.normal);
  const toB = vec3.subtract(b, a, out.normal);
  vec3.set(out.normal, y * toB.z - z * toB.y, z * toB.x - x * toB.z, x * toB.y - y * toB.x);
  out.d = vec3.dot(vec3.normalized(out.normal, out.normal), a);
  return out;
}

/** The same plane with a unit normal. */
export function normalized(plane: Plane, out: Plane = create()): Plane {
  const size = vec3.length(plane.normal);
  out.d = size === 0 ? 0 : plane.d / size;
  vec3.normalized(plane.normal, out.normal);
  return out;
}

/** The distance to a point: positive on the side that the normal points to. */
export function distanceTo(plane: Plane, point: Vector3): number {
  return vec3.dot(plane.normal, point) - plane.d;
}

/** Whether the point is on the side that the normal points to. */
export function isPointOver(plane: Plane, point: Vector3): boolean {
  return distanceTo(plane, point) > 0;
}

/** Whether the point is within `tolerance` of the plane. */
export function hasPoint(plane: Plane, point: Vector3, tolerance: number = scalar.CMP_EPSILON): boolean {
  return Math.abs(distanceTo(plane, point)) <= tolerance;
}

/** The point of the plane that is nearest to `point`. */
export function project(plane: Plane, point: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return vec3.addScaled(point, plane.normal, -distanceTo(plane, point), out);
}

/** The one point that three planes share, or null. */
export function intersect3(a: Plane, b: Plane, c: Plane, out: Vector3 = vec3.create()): Vector3 | null {
  const volume = tripleProduct(a.normal, b.normal, c.normal);
  if (scalar.isZeroApprox(volume)) return null;
  return vec3.divide(
    vec3.set(out, cramer(a, b, c, vec3.RIGHT), cramer(a, b, c, vec3.UP), cramer(a, b, c, vec3.BACK)),
    volume,
    out,
  );
}

/** The numerator of Cramer's rule for the coordinate along one axis. */
function cramer(a: Plane, b: Plane, c: Plane, axis: Vector3): number {
  return (
    a.d * tripleProduct(axis, b.normal, c.normal) +
    b.d * tripleProduct(axis, c.normal, a.normal) +
    c.d * tripleProduct(axis, a.normal, b.normal)
  );
}

/** Where a ray meets the plane, from either side, or null. */
export function intersectsRay(plane: Plane, from: Vector3, direction: Vector3, out: Vector3 = vec3.create()): Vector3 | null {
  const approach = vec3.dot(plane.normal, direction);
  if (Math.abs(approach) <= PARALLEL_SINE * vec3.length(direction)) return null;
  const along = -distanceTo(plane, from) / approach;
  return along < -scalar.CMP_EPSILON ? null : vec3.addScaled(from, direction, along, out);
}

/** Where a segment meets the plane, from either side, or null. */
export function intersectsSegment(plane: Plane, from: Vector3, to: Vector3, out: Vector3 = vec3.create()): Vector3 | null {
  const height = distanceTo(plane, from);
  const descent = height - distanceTo(plane, to);
  if (Math.abs(descent) <= PARALLEL_SINE * vec3.distanceTo(from, to)) return null;
  const along = height / descent;
  return along < -scalar.CMP_EPSILON || along > 1 + scalar.CMP_EPSILON ? null : vec3.lerp(from, to, along, out);
}

/** Whether the normals and distances are approximately equal. */
export function isEqualApprox(a: Plane, b: Plane): boolean {
  return vec3.isEqualApprox(a.normal, b.normal) && scalar.isEqualApprox(a.d, b.d);
}
