import { invalidArgument } from '../errors.ts';
import { type Point, type Ring, readGroundPoint } from '../math/point.ts';
import { signedArea } from '../math/ring.ts';
import type { Transform2D, Vector2 } from '../math/types.ts';

/** Checks a point from a user and keeps its first two coordinates. */
export function readVector2(name: string, point: Point): Vector2 {
  const { x, y } = readGroundPoint(name, point, 'z');
  return { x, y };
}

/** Checks a list of points from a user. */
export function readVectors(name: string, points: Ring, least: number): Vector2[] {
  if (!Array.isArray(points) || points.length < least) throw invalidArgument(name, `a list of ${least} or more points`, points);
  return Array.from(points, (point, index) => readVector2(`${name}[${index}]`, point));
}

export function toParent({ x, y, origin }: Transform2D, point: Vector2): Vector2 {
  return { x: x.x * point.x + y.x * point.y + origin.x, y: x.y * point.x + y.y * point.y + origin.y };
}

export function toLocal({ x, y, origin }: Transform2D, point: Vector2): Vector2 {
  const [dx, dy] = [point.x - origin.x, point.y - origin.y];
  const determinant = x.x * y.y - x.y * y.x;
  return { x: (dx * y.y - dy * y.x) / determinant, y: (dy * x.x - dx * x.y) / determinant };
}

/** The ring itself if its signed area is positive, and otherwise a reversed copy. */
export function windPositive(ring: Vector2[]): Vector2[] {
  return signedArea(ring) < 0 ? ring.toReversed() : ring;
}
