import { type Location, NONE, type Surface } from '../surface.ts';
import { edgeLength, isOnLayers, locationIn, locationOnEdge, norm } from './polygon.ts';

/** How far a walk in a straight line got. */
export interface RayEnd {
  readonly end: Location;
  /** The share of the way that was covered. */
  readonly fraction: number;
  /** The edge that stopped it, or NONE if it got there. */
  readonly wall: number;
}

/** A ray that is within this share of an edge's length of a corner, or of the edge itself, counts as touching it. */
const GRAZE = 1e-9;

/** Where a ray leaves a polygon: a point exactly on its outline, and the share of the ray up to there. */
interface Departure {
  x: number;
  y: number;
  fraction: number;
}

/** Asks only on which side of the ray each corner lies, which holds up where rounding has dented a straight row of corners. */
function findDeparture(surface: Surface, polygon: number, from: Location, dx: number, dy: number): Departure {
  const { firstEdge, edgeNext, edgeX, edgeY } = surface;
  const length = norm(dx, dy);
  const last = { x: from.x, y: from.y, fraction: -Infinity };
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    const next = edgeNext[edge];
    const right = dx * (edgeY[edge] - from.y) - dy * (edgeX[edge] - from.x);
    const left = dx * (edgeY[next] - from.y) - dy * (edgeX[next] - from.x);
    const slack = length * (GRAZE * edgeLength(surface, edge) + roundingAt(from.x, from.y));
    if (right > slack || left < -slack) continue;
    const isForward = dx * (edgeX[next] - edgeX[edge]) + dy * (edgeY[next] - edgeY[edge]) > 0;
    const share =
      left <= slack && right >= -slack ? +isForward : left <= slack ? 1 : right >= -slack ? 0 : right / (right - left);
    const { x, y } = locationOnEdge(surface, edge, share);
    const fraction = (dx * (x - from.x) + dy * (y - from.y)) / (length * length);
    if (fraction > last.fraction) Object.assign(last, { x, y, fraction });
  }
  return last;
}

/** How far off a point with these coordinates may be, after a few operations. */
function roundingAt(x: number, y: number): number {
  return 4 * Number.EPSILON * (Math.abs(x) + Math.abs(y));
}

/** Whether the point lies on the edge, give or take rounding. */
export function touchesEdge({ edgeNext, edgeX, edgeY }: Surface, edge: number, x: number, y: number): boolean {
  const alongX = edgeX[edgeNext[edge]] - edgeX[edge];
  const alongY = edgeY[edgeNext[edge]] - edgeY[edge];
  const squared = alongX * alongX + alongY * alongY;
  const rounding = roundingAt(x, y) * (Math.abs(alongX) + Math.abs(alongY));
  const slack = GRAZE * squared + rounding;
  if (Math.abs(alongX * (y - edgeY[edge]) - alongY * (x - edgeX[edge])) > slack) return false;
  const along = alongX * (x - edgeX[edge]) + alongY * (y - edgeY[edge]);
  return along >= -slack && along <= squared + slack;
}

/** Walks over the surface in a straight line, as seen from above, until a wall or a region on other layers stops it. */
export function castRay(surface: Surface, from: Location, x: number, y: number, layers: number): RayEnd {
  const dx = x - from.x;
  const dy = y - from.y;
  if (dx === 0 && dy === 0) return { end: from, fraction: 1, wall: NONE };
  const enough = 1 - GRAZE - roundingAt(x, y) / norm(dx, dy);
  // Through a corner the way on may be any polygon round it, so all those that the ray touches are tried.
  const touched = new Set([from.polygon]);
  let farthest = { fraction: -1, wall: surface.firstEdge[from.polygon] };
  for (const polygon of touched) {
    const { fraction, ...at } = findDeparture(surface, polygon, from, dx, dy);
    if (fraction >= enough) return { end: locationIn(surface, polygon, x, y), fraction: 1, wall: NONE };
    for (let edge = surface.firstEdge[polygon]; edge < surface.firstEdge[polygon + 1]; edge++) {
      if (!touchesEdge(surface, edge, at.x, at.y)) continue;
      const twin = surface.edgeTwin[edge];
      if (twin !== NONE && isOnLayers(surface, surface.edgePolygon[twin], layers)) touched.add(surface.edgePolygon[twin]);
      else if (fraction >= farthest.fraction - GRAZE && facesRay(surface, edge, dx, dy)) farthest = { fraction, wall: edge };
    }
  }
  const fraction = Math.max(0, farthest.fraction);
  const end = locationIn(surface, surface.edgePolygon[farthest.wall], from.x + dx * fraction, from.y + dy * fraction);
  return { end, fraction, wall: farthest.wall };
}

function facesRay({ edgeNext, edgeX, edgeY }: Surface, edge: number, dx: number, dy: number): boolean {
  return dx * (edgeY[edgeNext[edge]] - edgeY[edge]) > dy * (edgeX[edgeNext[edge]] - edgeX[edge]);
}
