// Moves over the mesh in straight lines, from polygon to polygon.
//
// The edge by which a line leaves a polygon is the one whose ends lie on its two sides. Neighbours share their vertices exactly,
// so they agree on that, and the walk can neither circle nor fall between them. The line starts a hair inside the first polygon,
// which makes a start on a vertex or an edge like any other. Only a wall at a vertex needs more: the way on may lie round its
// other side.
import { greater, lesser, norm } from '../data/agent.ts';
import { NavAgent } from '../data/columns.ts';
import { patchCorridor } from '../steering/corridor.ts';
import { Edge, isNone, none, Place, Polygon, toleranceAt } from './records.ts';

/** In tolerances: how far inside its polygon a line starts, and how near it must pass a vertex to count as touching it. */
const NUDGE: f64 = 8;
const TOUCH: f64 = 64;
/** A ray that passes within this share of a wall's length of it grazes it. Rounding bends a wall by less where tiles cut it. */
const GRAZE: f64 = 1e-6;
/** A move that meets more walls than this is wedged in a corner. */
const MAX_SLIDES = 4;
/** Only a mesh that is folded over itself could lead a straight line through this many polygons. */
const MAX_CROSSINGS = 1 << 20;
/** How many portals a ray can list. */
export const MAX_LISTED = 256;

/** A walk under way: where it has got to, and the wall that stopped it. The portals that it has crossed may follow. @unmanaged */
export class Walk extends Place {
  layers: u32;
  /** The agent whose corridor is kept up, or 0 for a ray, whose portals are listed instead. */
  agent: i32;
  count: i32;

  /** @inline */
  get portals(): usize {
    return changetype<usize>(this) + 64;
  }

  cross(edge: Edge): void {
    this.polygon = edge.neighbor;
    if (this.agent !== 0) patchCorridor(this.agent, edge);
    else if (this.count++ < MAX_LISTED) store<Edge>(this.portals + usize(this.count - 1) * sizeof<usize>(), edge);
  }
}

/** The edge by which the line from (x, y) along (dx, dy) leaves a polygon, or 0 if it misses the polygon. */
function findWayOut(polygon: Polygon, x: f64, y: f64, dx: f64, dy: f64): Edge {
  let wayOut = none<Edge>();
  let isLeft = dx * (polygon.firstEdge.y - y) > dy * (polygon.firstEdge.x - x);
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    const endsLeft = dx * (edge.next.y - y) > dy * (edge.next.x - x);
    // A line along a dented row of vertices leaves several times, and for good at the farthest.
    if (endsLeft && !isLeft && (isNone(wayOut) || dx * (edge.x - wayOut.x) + dy * (edge.y - wayOut.y) > 0)) wayOut = edge;
    isLeft = endsLeft;
  }
  return wayOut;
}

/** Whether both ends of an edge lie behind (x, y), for one who faces along (dx, dy). */
function liesBehind(edge: Edge, x: f64, y: f64, dx: f64, dy: f64): bool {
  return dx * (edge.x - x) + dy * (edge.y - y) < 0 && dx * (edge.next.x - x) + dy * (edge.next.y - y) < 0;
}

/** Goes straight for a point, until it is there or at a wall. */
function goStraight(walk: Walk, toX: f64, toY: f64, graze: f64): void {
  const tolerance = toleranceAt(walk.x, walk.y);
  const inwardX = walk.polygon.firstEdge.x + f64(walk.polygon.middleX) - walk.x;
  const inwardY = walk.polygon.firstEdge.y + f64(walk.polygon.middleY) - walk.y;
  let share = lesser<f64>(1, (NUDGE * tolerance) / norm(inwardX, inwardY));
  let x = walk.x + share * inwardX;
  let y = walk.y + share * inwardY;
  let edge = findWayOut(walk.polygon, x, y, toX - x, toY - y);
  // In a sliver, or from just outside, a hair may not be enough.
  while ((isNone(edge) || liesBehind(edge, x, y, toX - x, toY - y)) && share < 1) {
    share = lesser<f64>(1, 16 * share);
    x = walk.x + share * inwardX;
    y = walk.y + share * inwardY;
    edge = findWayOut(walk.polygon, x, y, toX - x, toY - y);
  }
  walk.edge = none<Edge>();
  for (let crossings = 0; !isNone(edge) && crossings < MAX_CROSSINGS; crossings++) {
    const inside = edge.insideBy(toX, toY);
    const isOpen = edge.isOpenTo(walk.layers);
    const slack = isOpen ? tolerance : tolerance + graze * edge.length;
    // A point on the edge's line may yet lie far past its end.
    if (inside >= 0 ? !liesBehind(edge, toX, toY, toX - x, toY - y) : inside >= -slack && edge.overshoot(toX, toY) <= slack)
      break;
    if (!isOpen) {
      const before = greater<f64>(0, edge.insideBy(walk.x, walk.y));
      // A line along the wall gets as far as the wall's end, on whichever side of it rounding has put the point.
      const part = inside < -slack ? before / (before - inside) : 1;
      const along = edge.nearest(walk.x + part * (toX - walk.x), walk.y + part * (toY - walk.y));
      walk.set(edge.xAt(along), edge.yAt(along), walk.polygon);
      walk.edge = edge;
      return;
    }
    walk.cross(edge);
    edge = findWayOut(walk.polygon, x, y, toX - x, toY - y);
  }
  walk.set(toX, toY, walk.polygon);
}

/** Whether the way from a vertex to a point starts in the polygon of an edge that starts at that vertex. */
function leadsInto(edge: Edge, toX: f64, toY: f64, slack: f64): bool {
  return edge.insideBy(toX, toY) >= -slack && edge.previous.insideBy(toX, toY) >= -slack;
}

/** Turns round one end of the wall that stopped the walk, to the polygon in which the way goes on, if there is one. */
function turnRound(walk: Walk, isAtStart: bool, toX: f64, toY: f64, slack: f64): bool {
  const first = isAtStart ? walk.edge : walk.edge.next;
  let last = first;
  do {
    const portal = isAtStart ? last.previous : last;
    if (!portal.isOpenTo(walk.layers)) return false;
    last = isAtStart ? portal.twin : portal.twin.next;
  } while (!leadsInto(last, toX, toY, slack));
  for (let edge = first; edge !== last; ) {
    const portal = isAtStart ? edge.previous : edge;
    walk.cross(portal);
    edge = isAtStart ? portal.twin : portal.twin.next;
  }
  walk.set(first.x, first.y, last.polygon);
  return true;
}

/** If the line from (x, y) only touches an end of the wall that stopped it, takes the walk past there and says so. */
function passVertex(walk: Walk, x: f64, y: f64, toX: f64, toY: f64, graze: f64): bool {
  const wall = walk.edge;
  const length = norm(toX - x, toY - y);
  const dx = (toX - x) / length;
  const dy = (toY - y) / length;
  const touch = TOUCH * toleranceAt(x, y);
  const isForward = dx * wall.directionX + dy * wall.directionY > 0;
  for (let turn = 0; turn < 2; turn++) {
    const isAtStart = isForward === (turn === 1);
    const vertex = isAtStart ? wall : wall.next;
    const ahead = dx * (vertex.x - x) + dy * (vertex.y - y);
    const slack = touch + graze * wall.length;
    if (abs(dx * (vertex.y - y) - dy * (vertex.x - x)) > slack || ahead < -slack || ahead > length) continue;
    if (turnRound(walk, isAtStart, toX, toY, touch + graze * length)) return true;
  }
  return false;
}

/**
 * Walks in a straight line, as seen from above, until a wall or ground on other layers stops it. The walk's `edge` is then that
 * wall. `out` has room for `MAX_LISTED` portals.
 */
export function castRay(polygon: Polygon, x: f64, y: f64, toX: f64, toY: f64, layers: u32, out: usize): Walk {
  const walk = changetype<Walk>(out);
  walk.set(x, y, polygon);
  walk.layers = layers;
  walk.agent = 0;
  walk.count = 0;
  for (let stalls = 0; stalls <= MAX_SLIDES; ) {
    const fromX = walk.x;
    const fromY = walk.y;
    goStraight(walk, toX, toY, GRAZE);
    if (isNone(walk.edge) || stalls === MAX_SLIDES || !passVertex(walk, fromX, fromY, toX, toY, GRAZE)) break;
    if (norm(toX - walk.x, toY - walk.y) >= norm(toX - fromX, toY - fromY)) stalls++;
  }
  walk.value = walk.polygon.heightAt(walk.x, walk.y);
  return walk;
}

/** How far a point lies inside a polygon at the least; negative if it may be outside. */
function roomInside(polygon: Polygon, x: f64, y: f64): f64 {
  let room: f64 = Infinity;
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) room = lesser(room, edge.insideBy(x, y));
  return room;
}

/** Moves an agent's place on the mesh toward a point, sliding along the walls in its way. */
export function walkToward(agent: i32, targetX: f64, targetY: f64, scratch: usize): void {
  const walk = changetype<Walk>(scratch);
  let room = roomInside(NavAgent.polygon[agent], targetX, targetY);
  walk.set(targetX, targetY, NavAgent.polygon[agent]);
  if (room < 0) {
    walk.set(NavAgent.footX[agent], NavAgent.footY[agent], walk.polygon);
    walk.layers = NavAgent.navigationLayers[agent];
    walk.agent = agent;
    let toX = targetX;
    let toY = targetY;
    for (let slides = 0; slides <= MAX_SLIDES; slides++) {
      const fromX = walk.x;
      const fromY = walk.y;
      goStraight(walk, toX, toY, 0);
      const wall = walk.edge;
      if (isNone(wall)) break;
      if (passVertex(walk, fromX, fromY, toX, toY, 0)) continue;
      const inside = wall.insideBy(toX, toY);
      toX += inside * wall.directionY;
      toY -= inside * wall.directionX;
    }
    room = roomInside(walk.polygon, walk.x, walk.y);
  }
  NavAgent.polygon[agent] = walk.polygon;
  NavAgent.footX[agent] = walk.x;
  NavAgent.footY[agent] = walk.y;
  NavAgent.edgeRoom[agent] = f32(room);
}
