import type { Vector2 } from './types.ts';

/** An axis-aligned box, in the shape that rbush indexes. */
export interface Bounds {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Twice the signed area of a triangle: positive if `c` lies on the side of a→b to which +X turns toward +Y. */
export function orientation(a: Vector2, b: Vector2, c: Vector2): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/** The shoelace area, positive for (0,0) (1,0) (1,1). Summed about the first point, so map coordinates cost no digits. */
export function signedArea(ring: readonly Vector2[]): number {
  let doubled = 0;
  for (let i = 2; i < ring.length; i++) doubled += orientation(ring[0], ring[i - 1], ring[i]);
  return doubled / 2;
}

/** Whether the point is inside the ring by the even-odd rule, or exactly on its outline. The ring may wind either way. */
export function isPointInRing(point: Vector2, ring: readonly Vector2[]): boolean {
  let inside = false;
  for (let i = 0, previous = ring.length - 1; i < ring.length; previous = i++) {
    const a = ring[previous];
    const b = ring[i];
    if ((a.y < point.y && b.y < point.y) || (a.y > point.y && b.y > point.y)) continue;
    const side = orientation(a, b, point);
    if (side === 0 && point.x >= Math.min(a.x, b.x) && point.x <= Math.max(a.x, b.x)) return true;
    if (a.y <= point.y ? b.y > point.y && side > 0 : side < 0) inside = !inside;
  }
  return inside;
}

/** The smallest box around the points. Without points, its minima are +∞ and its maxima -∞. */
export function boundsOf(points: Iterable<Vector2>): Bounds {
  const bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const { x, y } of points) {
    bounds.minX = Math.min(bounds.minX, x);
    bounds.minY = Math.min(bounds.minY, y);
    bounds.maxX = Math.max(bounds.maxX, x);
    bounds.maxY = Math.max(bounds.maxY, y);
  }
  return bounds;
}

/** How far along the line from `a` to `b` the point lies: 0 at `a`, 1 at `b`. */
export function fractionAlong(a: Vector2, b: Vector2, point: Vector2): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy);
}
