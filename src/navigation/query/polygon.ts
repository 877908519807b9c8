import type { Vector2 } from '../../math/types.ts';
import type { Location, Surface } from '../surface.ts';
import { heightAt } from './height.ts';

/** The mask that lets a query use every region. */
export const ALL_LAYERS = 0xffffffff;

/** Whether the polygon's region is on any of the layers. */
export function isOnLayers(surface: Surface, polygon: number, layers: number): boolean {
  return (surface.regions[surface.polygonRegion[polygon]].layers & layers) !== 0;
}

export function cornersOf({ firstEdge, edgeX, edgeY }: Surface, polygon: number): Vector2[] {
  const first = firstEdge[polygon];
  return Array.from({ length: firstEdge[polygon + 1] - first }, (_, index) => ({
    x: edgeX[first + index],
    y: edgeY[first + index],
  }));
}

/** Whether the point lies in the polygon or on its outline, seen from above. */
export function containsPoint({ firstEdge, edgeNext, edgeX, edgeY }: Surface, polygon: number, x: number, y: number): boolean {
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    const next = edgeNext[edge];
    if ((edgeX[next] - edgeX[edge]) * (y - edgeY[edge]) < (edgeY[next] - edgeY[edge]) * (x - edgeX[edge])) return false;
  }
  return true;
}

/** How far along the segment from a to b its nearest point to (x, y) lies, from 0 to 1. */
export function nearestFraction(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  const along = (x - ax) * dx + (y - ay) * dy;
  if (along <= 0) return 0;
  const squaredLength = dx * dx + dy * dy;
  return along >= squaredLength ? 1 : along / squaredLength;
}

/** `nearestFraction` for an edge of the surface. */
export function nearestOnEdge({ edgeNext, edgeX, edgeY }: Surface, edge: number, x: number, y: number): number {
  return nearestFraction(edgeX[edge], edgeY[edge], edgeX[edgeNext[edge]], edgeY[edgeNext[edge]], x, y);
}

/** The point of a polygon that has the given ground coordinates. */
export function locationIn(surface: Surface, polygon: number, x: number, y: number): Location {
  return { x, y, height: heightAt(surface, polygon, x, y), polygon };
}

/** The point a fraction of the way along an edge, in the polygon that owns the edge. */
export function locationOnEdge(surface: Surface, edge: number, fraction: number): Location {
  const { edgeNext, edgeX, edgeY } = surface;
  const x = edgeX[edge] * (1 - fraction) + edgeX[edgeNext[edge]] * fraction;
  const y = edgeY[edge] * (1 - fraction) + edgeY[edgeNext[edge]] * fraction;
  return locationIn(surface, surface.edgePolygon[edge], x, y);
}

/** The point of the polygon that is nearest to (x, y), seen from above. */
export function clampToPolygon(surface: Surface, polygon: number, x: number, y: number): Location {
  if (containsPoint(surface, polygon, x, y)) return locationIn(surface, polygon, x, y);
  const { firstEdge, edgeNext, edgeX, edgeY } = surface;
  let least = Infinity;
  let nearestX = x;
  let nearestY = y;
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    const fraction = nearestOnEdge(surface, edge, x, y);
    const onX = edgeX[edge] + (edgeX[edgeNext[edge]] - edgeX[edge]) * fraction;
    const onY = edgeY[edge] + (edgeY[edgeNext[edge]] - edgeY[edge]) * fraction;
    const squared = (onX - x) * (onX - x) + (onY - y) * (onY - y);
    if (squared >= least) continue;
    least = squared;
    nearestX = onX;
    nearestY = onY;
  }
  return locationIn(surface, polygon, nearestX, nearestY);
}

/** The length of the vector (x, y). */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/** The length of an edge on the ground. */
export function edgeLength({ edgeNext, edgeX, edgeY }: Surface, edge: number): number {
  return norm(edgeX[edgeNext[edge]] - edgeX[edge], edgeY[edgeNext[edge]] - edgeY[edge]);
}

/** The diagonal of the box round the surface. */
export function extentOf({ index: { bounds } }: Surface): number {
  return norm(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY);
}
