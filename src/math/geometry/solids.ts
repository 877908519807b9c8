// Where a segment enters a solid. Each solid limits the segment to a range of fractions, and the hit is where that range begins.
import * as planes from '../plane.ts';
import type { Plane, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { dotOf } from './lines3d.ts';

/** Where a segment enters a solid, and the unit normal of the surface there. */
export type SurfaceHit = [point: Vector3, normal: Vector3];

function createHit(): SurfaceHit {
  return [vec3.create(), vec3.create()];
}

/** Where a segment enters a sphere, or null. One that starts inside, or only grazes it, misses. */
export function segmentIntersectsSphere(
  from: Vector3,
  to: Vector3,
  center: Vector3,
  radius: number,
  out: SurfaceHit = createHit(),
): SurfaceHit | null {
  const lengthSquared = vec3.distanceSquaredTo(from, to);
  const nearest = dotOf(from, to, from, center);
  const depth = nearest * nearest - lengthSquared * (vec3.distanceSquaredTo(from, center) - radius * radius);
  const entry = (nearest - Math.sqrt(depth)) / lengthSquared;
  if (!(depth > 0 && entry >= 0 && entry <= 1)) return null;
  vec3.directionTo(center, vec3.lerp(from, to, entry, out[0]), out[1]);
  return out;
}

/**
 * Where a segment enters a cylinder that is centred on the origin and stands along Z, or null. From inside, it hits at its
 * start.
 */
export function segmentIntersectsCylinder(
  from: Vector3,
  to: Vector3,
  height: number,
  radius: number,
  out: SurfaceHit = createHit(),
): SurfaceHit | null {
  if (vec3.equals(from, to)) return null;
  const sideEntry = crossSide(from, to, radius, -1);
  const capEntry = crossCap(from.z, to.z, height / 2, -1);
  const entry = Math.max(0, sideEntry, capEntry);
  if (!(entry <= Math.min(1, crossSide(from, to, radius, 1), crossCap(from.z, to.z, height / 2, 1)))) return null;
  const { x, y, z } = vec3.lerp(from, to, entry, out[0]);
  const isOnSide = sideEntry >= 0 && sideEntry >= capEntry;
  vec3.normalized(isOnSide ? vec3.set(out[1], x, y, 0) : vec3.set(out[1], 0, 0, z), out[1]);
  return out;
}

/** The fraction at which a line enters (`way` -1) or leaves (1) an endless tube about Z. NaN if it is never inside. */
function crossSide(from: Vector3, to: Vector3, radius: number, way: number): number {
  const x = to.x - from.x;
  const y = to.y - from.y;
  const lengthSquared = x * x + y * y;
  if (lengthSquared === 0) return from.x * from.x + from.y * from.y < radius * radius ? way * Infinity : Number.NaN;
  const aside = x * from.y - y * from.x;
  const depth = radius * radius * lengthSquared - aside * aside;
  return depth > 0 ? (way * Math.sqrt(depth) - x * from.x - y * from.y) / lengthSquared : Number.NaN;
}

/** The same for the slab between the two caps. */
function crossCap(from: number, to: number, halfHeight: number, way: number): number {
  if (from === to) return Math.abs(from) <= halfHeight ? way * Infinity : Number.NaN;
  return (way * Math.sign(to - from) * halfHeight - from) / (to - from);
}

/** Where a segment enters the convex solid behind some planes, or null. One that starts inside misses. */
export function segmentIntersectsConvex(
  from: Vector3,
  to: Vector3,
  faces: readonly Plane[],
  out: SurfaceHit = createHit(),
): SurfaceHit | null {
  let entry = -Infinity;
  let exit = Infinity;
  let entered: Plane | undefined;
  for (const face of faces) {
    const height = planes.distanceTo(face, from);
    const descent = height - planes.distanceTo(face, to);
    if (descent === 0 && height > 0) return null;
    if (descent < 0) exit = Math.min(exit, height / descent);
    if (descent > 0 && height / descent > entry) {
      entry = height / descent;
      entered = face;
    }
  }
  if (!entered || entry < 0 || entry > 1 || exit <= entry) return null;
  vec3.lerp(from, to, entry, out[0]);
  vec3.copy(entered.normal, out[1]);
  return out;
}
