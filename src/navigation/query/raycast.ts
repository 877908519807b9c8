import { type Location, NONE, type Surface } from '../surface.ts';
import { isOnLayers, locationIn } from './polygon.ts';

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

/** The edges by which a ray leaves a polygon: several where it leaves through a corner. Returns the fraction at which it does. */
function findExits(surface: Surface, polygon: number, from: Location, dx: number, dy: number, exits: number[]): number {
  const { firstEdge, edgeNext, edgeX, edgeY } = surface;
  let leavesAt = Infinity;
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    const alongX = edgeX[edgeNext[edge]] - edgeX[edge];
    const alongY = edgeY[edgeNext[edge]] - edgeY[edge];
    const outward = dx * alongY - dy * alongX;
    const inside = alongX * (from.y - edgeY[edge]) - alongY * (from.x - edgeX[edge]);
    const slack = GRAZE * (alongX * alongX + alongY * alongY);
    if (outward > slack && outward - inside > slack) leavesAt = Math.min(leavesAt, Math.max(0, inside / outward));
  }
  if (leavesAt === Infinity) return leavesAt;
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    if (touchesEdge(surface, edge, from.x + dx * leavesAt, from.y + dy * leavesAt)) exits.push(edge);
  }
  return leavesAt;
}

/** Whether the point lies on the edge, give or take rounding. */
export function touchesEdge({ edgeNext, edgeX, edgeY }: Surface, edge: number, x: number, y: number): boolean {
  const alongX = edgeX[edgeNext[edge]] - edgeX[edge];
  const alongY = edgeY[edgeNext[edge]] - edgeY[edge];
  const squared = alongX * alongX + alongY * alongY;
  const rounding = 4 * Number.EPSILON * (Math.abs(x) + Math.abs(y)) * (Math.abs(alongX) + Math.abs(alongY));
  const slack = GRAZE * squared + rounding;
  if (Math.abs(alongX * (y - edgeY[edge]) - alongY * (x - edgeX[edge])) > slack) return false;
  const along = alongX * (x - edgeX[edge]) + alongY * (y - edgeY[edge]);
  return along >= -slack && along <= squared + slack;
}

/** Walks over the surface in a straight line, as seen from above, until a wall or a region on other layers stops it. */
export function castRay(surface: Surface, from: Location, x: number, y: number, layers: number): RayEnd {
  const dx = x - from.x;
  const dy = y - from.y;
  // Through a corner the way on may be any polygon round it, so all those that the ray touches are tried.
  const touched = new Set([from.polygon]);
  const exits: number[] = [];
  let farthest = { fraction: -1, wall: surface.firstEdge[from.polygon] };
  for (const polygon of touched) {
    exits.length = 0;
    const fraction = findExits(surface, polygon, from, dx, dy, exits);
    if (fraction >= 1) return { end: locationIn(surface, polygon, x, y), fraction: 1, wall: NONE };
    for (const edge of exits) {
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
