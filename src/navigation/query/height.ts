import type { GroundPoint } from '../../math/point.ts';
import { NONE, type Surface } from '../surface.ts';

/** Numbers per entry of `Surface.triangles`. */
export const TRIANGLE_STRIDE = 9;

/** Where in `surface.triangles` the detail triangle that holds the point best starts, or NONE if the polygon is level. */
function triangleAt({ firstTriangle, triangles }: Surface, polygon: number, x: number, y: number): number {
  let best = NONE;
  let deepest = -Infinity;
  for (let triangle = firstTriangle[polygon]; triangle < firstTriangle[polygon + 1] && deepest < 0; triangle++) {
    const at = triangle * TRIANGLE_STRIDE;
    const ax = triangles[at] - x;
    const ay = triangles[at + 1] - y;
    const bx = triangles[at + 3] - x;
    const by = triangles[at + 4] - y;
    const cx = triangles[at + 6] - x;
    const cy = triangles[at + 7] - y;
    const weightA = bx * cy - by * cx;
    const weightB = cx * ay - cy * ax;
    const weightC = ax * by - ay * bx;
    const area = weightA + weightB + weightC;
    const depth = Math.min(weightA / area, weightB / area, weightC / area);
    if (area === 0 || depth <= deepest) continue;
    deepest = depth;
    best = at;
  }
  return best;
}

/** The rise of a triangle per unit along one ground axis: 0 for x, 1 for y. */
function slopeOf(triangles: Float64Array, at: number, axis: 0 | 1): number {
  const other = 1 - axis;
  const alongB = triangles[at + 3 + axis] - triangles[at + axis];
  const alongC = triangles[at + 6 + axis] - triangles[at + axis];
  const acrossB = triangles[at + 3 + other] - triangles[at + other];
  const acrossC = triangles[at + 6 + other] - triangles[at + other];
  const riseB = triangles[at + 5] - triangles[at + 2];
  const riseC = triangles[at + 8] - triangles[at + 2];
  return (riseB * acrossC - riseC * acrossB) / (alongB * acrossC - alongC * acrossB);
}

/** The detailed height of a polygon at a point in it. */
export function heightAt(surface: Surface, polygon: number, x: number, y: number): number {
  const at = triangleAt(surface, polygon, x, y);
  if (at === NONE) return surface.edgeHeight[surface.firstEdge[polygon]];
  const { triangles } = surface;
  return (
    triangles[at + 2] + slopeOf(triangles, at, 0) * (x - triangles[at]) + slopeOf(triangles, at, 1) * (y - triangles[at + 1])
  );
}

/** The upward unit normal of a polygon at a point in it. */
export function normalAt(surface: Surface, polygon: number, x: number, y: number): GroundPoint {
  const at = triangleAt(surface, polygon, x, y);
  if (at === NONE) return { x: 0, y: 0, height: 1 };
  const slopeX = slopeOf(surface.triangles, at, 0);
  const slopeY = slopeOf(surface.triangles, at, 1);
  const height = 1 / Math.sqrt(slopeX * slopeX + slopeY * slopeY + 1);
  return { x: 0 - slopeX * height, y: 0 - slopeY * height, height };
}
