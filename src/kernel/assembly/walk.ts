// Moves over the surface, from polygon to polygon.
import { greater, lesser, norm } from './agent.ts';
import { Column, NavAgent } from './columns.ts';
import { patchCorridor } from './corridor.ts';
import { NONE } from './frame.ts';
import { surfaceOf, toleranceAt } from './surface.ts';

export const MOST_CROSSINGS = 256;
/** A move that meets a third wall is wedged in a corner. */
const MOST_SLIDES = 2;

/** The share of a move that comes before an edge's line, from how far inside the move starts and ends. @inline */
function shareBefore(startInside: f64, endInside: f64): f64 {
  const start = greater<f64>(0, startInside);
  return start / (start - endInside);
}

/** The edge through which a move leaves a polygon, or NONE if it ends inside. */
function findWayOut(agent: i32, polygonIndex: i32, x: f64, y: f64, toX: f64, toY: f64): i32 {
  const surface = surfaceOf(agent);
  const polygon = surface.polygon(polygonIndex);
  const tolerance = toleranceAt(x, y);
  let wayOut = NONE;
  let best: f64 = Infinity;
  for (let index = polygon.firstEdge; index < polygon.endEdge; index++) {
    const edge = surface.edge(index);
    const endInside = edge.insideBy(toX, toY);
    if (endInside >= -tolerance) continue;
    const share = shareBefore(edge.insideBy(x, y), endInside);
    // Edges in one line are met at the same point, which lies on only one of them. At a vertex, a portal wins over a wall.
    const miss = greater<f64>(0, edge.overshoot(x + share * (toX - x), y + share * (toY - y)));
    const score = share * norm(toX - x, toY - y) + miss + (edge.isOpenTo(agent) ? 0 : 2 * tolerance);
    if (score < best) {
      best = score;
      wayOut = index;
    }
  }
  return wayOut;
}

/** How far a point lies inside a polygon; negative outside. */
function roomInside(agent: i32, polygonIndex: i32, x: f64, y: f64): f64 {
  const surface = surfaceOf(agent);
  const polygon = surface.polygon(polygonIndex);
  let room: f64 = Infinity;
  for (let index = polygon.firstEdge; index < polygon.endEdge; index++) room = lesser(room, surface.edge(index).insideBy(x, y));
  return room;
}

/** Moves an agent's foothold toward a point, sliding along the walls in its way. */
export function walkToward(agent: i32, targetX: f64, targetY: f64): void {
  let polygon = NavAgent.polygon[agent];
  let x = NavAgent.footX[agent];
  let y = NavAgent.footY[agent];
  let toX = targetX;
  let toY = targetY;
  let room: f64 = 0;
  for (let crossings = 0, slides = 0; crossings < MOST_CROSSINGS && slides <= MOST_SLIDES; crossings++) {
    room = roomInside(agent, polygon, toX, toY);
    const wayOut = room >= 0 ? NONE : findWayOut(agent, polygon, x, y, toX, toY);
    if (wayOut === NONE) {
      x = toX;
      y = toY;
      break;
    }
    const edge = surfaceOf(agent).edge(wayOut);
    const endInside = edge.insideBy(toX, toY);
    const share = shareBefore(edge.insideBy(x, y), endInside);
    x += share * (toX - x);
    y += share * (toY - y);
    if (edge.isOpenTo(agent)) {
      polygon = edge.neighbor;
      patchCorridor(agent, edge);
    } else {
      toX += endInside * edge.directionY;
      toY -= endInside * edge.directionX;
      slides++;
    }
  }
  NavAgent.polygon[agent] = polygon;
  NavAgent.footX[agent] = x;
  NavAgent.footY[agent] = y;
  NavAgent.edgeRoom[agent] = f32(room);
}

/** Lists the portals on the straight way from an agent's foothold to a point, and counts them; NONE if a wall is in the way. */
export function castRay(agent: i32, toX: f64, toY: f64, portals: Column<i32>): i32 {
  let polygon = NavAgent.polygon[agent];
  for (let count = 0; count < MOST_CROSSINGS; count++) {
    const wayOut = findWayOut(agent, polygon, NavAgent.footX[agent], NavAgent.footY[agent], toX, toY);
    if (wayOut === NONE) return count;
    const edge = surfaceOf(agent).edge(wayOut);
    if (!edge.isOpenTo(agent)) break;
    portals[count] = wayOut;
    polygon = edge.neighbor;
  }
  return NONE;
}
