import { orient2d } from 'robust-predicates';
import type { Point, Ring } from '../point.ts';
import { isPointInRing, signedArea } from '../ring.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';
import { isVector2, readList, readVector2 } from '../vector-input.ts';

/** The polygon as vectors, without a copy if it is made of them already. */
function asVectors(polygon: Ring): readonly Vector2[] {
  return Array.isArray(polygon) && polygon.every(isVector2) ? polygon : readList('polygon', polygon, readVector2);
}

/** Whether the point is inside the polygon by the even-odd rule, or on its outline. Fewer than three corners hold nothing. */
export function isPointInPolygon(point: Point, polygon: Ring): boolean {
  const corners = asVectors(polygon);
  return isPointInRing(isVector2(point) ? point : readVector2('point', point), corners) && corners.length >= 3;
}

/** Whether the polygon's signed area is negative: it runs clockwise if Y points up. The booleans return holes like that. */
export function isPolygonClockwise(polygon: Ring): boolean {
  return signedArea(asVectors(polygon)) < 0;
}

/** The area of a polygon, positive for (0,0) (1,0) (1,1). Summed over the result of a boolean, it leaves out the holes. */
export function getSignedArea(polygon: Ring): number {
  return signedArea(asVectors(polygon));
}

/**
 * The smallest convex polygon round the points (Andrew, 1979). It has positive area, starts at the lowest x, and ends
 * there again.
 */
export function convexHull(points: readonly Point[]): Vector2[] {
  const sorted = readList('points', points, readVector2).sort((a, b) => a.x - b.x || a.y - b.y);
  const distinct = sorted.filter((point, index) => index === 0 || !vec2.equals(point, sorted[index - 1]));
  return [...convexChain(distinct), ...convexChain(distinct.reverse()).slice(1)].map((point) => vec2.copy(point));
}

function convexChain(sorted: readonly Vector2[]): Vector2[] {
  const chain: Vector2[] = [];
  for (const point of sorted) {
    while (chain.length >= 2 && !turnsPositively(chain[chain.length - 2], chain[chain.length - 1], point)) chain.pop();
    chain.push(point);
  }
  return chain;
}

/** Exact. The library's Y axis points down, hence the sign. */
function turnsPositively(a: Vector2, b: Vector2, c: Vector2): boolean {
  return orient2d(a.x, a.y, b.x, b.y, c.x, c.y) < 0;
}
