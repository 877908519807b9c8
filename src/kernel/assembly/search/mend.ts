// Mends routes after an edit, between the bends on either side of the stretch that it has broken.
//
// An edit retires whole polygons, so most of the routes through them only pass it by. Rays are cast along such a route's old
// string, which list the new portals. Only if a ray meets a wall is the stretch searched, and only while the searcher's
// allowance lasts.
import { norm } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { Edge, isNone, none, Place, Polygon } from '../mesh/records.ts';
import { castRay, MAX_LISTED, Walk } from '../mesh/walk.ts';
import { capacityOf, LARGEST_FAN, loadCorridor, portalsOf } from '../steering/corridor.ts';
import { connect, writeRoute } from './plan.ts';
import { Leg, NO_BEND, nextBend, smooth, vertexOf } from './route.ts';
import { Searcher } from './searcher.ts';

/** Room that a corridor keeps for the portals that lead back to it when the agent is pushed aside. */
const LEAST_SPARE = 3;

/** Whether a portal is still a way from one polygon into another. */
function isPassable(portal: Edge, layers: u32): bool {
  return !portal.polygon.isRetired && portal.isOpenTo(layers);
}

/** The edge of a polygon that starts at a point, or 0. */
function edgeFrom(polygon: Polygon, x: f64, y: f64): Edge {
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following)
    if (edge.x === x && edge.y === y) return edge;
  return none<Edge>();
}

/** Casts a ray from the end of the route under way. Gives 0 if it meets a wall, or if the route has no room for its portals. */
function castOnward(searcher: Searcher, x: f64, y: f64): Walk {
  const leg = searcher.route.last;
  const ray = castRay(leg.endPolygon, leg.endX, leg.endY, x, y, searcher.filter.layers, searcher.ownField.work.start);
  return isNone(ray.edge) && ray.count <= MAX_LISTED && searcher.route.hasRoomFor(ray.count / 8) ? ray : none<Walk>();
}

/** Carries a leg on along a ray, and gives the ray's length. */
function extend(leg: Leg, ray: Walk): f64 {
  const length = norm(ray.x - leg.endX, ray.y - leg.endY);
  for (let index = 0; index < ray.count; index++) leg.append(changetype<Column<Edge>>(ray.portals)[index]);
  leg.endAt(ray.x, ray.y, ray.polygon);
  return length;
}

/** Leads a leg that ends at a vertex round that, one way or the other, into some polygon. Says whether it could. */
function turnInto(leg: Leg, polygon: Polygon, layers: u32): bool {
  const first = edgeFrom(leg.endPolygon, leg.endX, leg.endY);
  for (let side = 0; side < 2 && !isNone(first); side++) {
    let last = first;
    let turns = 0;
    for (; last.polygon !== polygon && turns < LARGEST_FAN; turns++) {
      const portal = side === 0 ? last : last.previous;
      if (!portal.isOpenTo(layers)) break;
      last = side === 0 ? portal.twin.next : portal.twin;
    }
    if (last.polygon !== polygon) continue;
    for (let edge = first; turns > 0; turns--) {
      const portal = side === 0 ? edge : edge.previous;
      leg.append(portal);
      edge = side === 0 ? portal.twin.next : portal.twin;
    }
    return true;
  }
  return leg.endPolygon === polygon;
}

/** Begins the searcher's route with a leg's first portals, which lead to a place. */
function beginWith(searcher: Searcher, leg: Leg, count: i32, end: Place): Leg {
  searcher.route.begin(leg.startX, leg.startY, leg.startPolygon);
  const mended = searcher.route.last;
  memory.copy(mended.portals.at(0), leg.portals.at(0), usize(count) * sizeof<usize>());
  mended.count = count;
  mended.endAt(end.x, end.y, end.polygon);
  return mended;
}

/**
 * Mends a leg some of whose portals have been retired, between the last bend before those and the first after them. `leg` has the
 * ends on the mesh as it is now. Gives how much longer it has become, as the searcher's route; or Infinity if that is over
 * `slack`.
 */
function mend(searcher: Searcher, leg: Leg, slack: f64): f64 {
  const layers = searcher.filter.layers;
  const portals = leg.portals;
  let head = 0;
  for (let at = leg.startPolygon; head < leg.count && portals[head].polygon === at && isPassable(portals[head], layers); )
    at = portals[head++].neighbor;
  let tail = leg.count;
  for (let at = leg.endPolygon; tail > head && isPassable(portals[tail - 1], layers) && portals[tail - 1].neighbor === at; )
    at = portals[--tail].polygon;

  const from = searcher.to;
  const to = searcher.from;
  let kept = 0;
  let bend = nextBend(leg, NO_BEND);
  from.set(leg.startX, leg.startY, leg.startPolygon);
  for (; bend !== NO_BEND && bend >> 1 < head; bend = nextBend(leg, bend)) {
    kept = (bend >> 1) + 1;
    from.set(vertexOf(leg, bend).x, vertexOf(leg, bend).y, portals[kept - 1].neighbor);
  }

  if (!searcher.route.fits(usize(leg.count) * 16 + 1024)) return Infinity;
  let mended = beginWith(searcher, leg, kept, from);
  // A ray knows nothing of costs.
  let isClear = searcher.filter.isUniform;
  let oldLength: f64 = 0;
  let length: f64 = 0;
  to.set(from.x, from.y, from.polygon);
  for (; bend !== NO_BEND && bend >> 1 < tail; bend = nextBend(leg, bend)) {
    const vertex = vertexOf(leg, bend);
    oldLength += norm(vertex.x - to.x, vertex.y - to.y);
    to.set(vertex.x, vertex.y, from.polygon);
    const ray = isClear ? castOnward(searcher, vertex.x, vertex.y) : none<Walk>();
    isClear = !isNone(ray);
    // The string no longer bends where a corner has gone.
    const corner = isClear ? edgeFrom(ray.polygon, vertex.x, vertex.y) : none<Edge>();
    if (!isNone(corner) && corner.startsAtCorner) length += extend(mended, ray);
  }
  const resumed = bend === NO_BEND ? leg.count : bend >> 1;
  const endX = bend === NO_BEND ? leg.endX : vertexOf(leg, bend).x;
  const endY = bend === NO_BEND ? leg.endY : vertexOf(leg, bend).y;
  oldLength += norm(endX - to.x, endY - to.y);
  to.set(endX, endY, bend === NO_BEND ? leg.endPolygon : portals[resumed].polygon);
  const ray = isClear ? castOnward(searcher, endX, endY) : none<Walk>();
  if (!isNone(ray)) length += extend(mended, ray);
  if (isNone(ray) || !turnInto(mended, to.polygon, layers)) {
    mended = beginWith(searcher, leg, kept, from);
    if (searcher.allowance <= 0) return Infinity;
    const isFound = connect(searcher, oldLength + slack);
    searcher.spent = searcher.polyanya.work.steps;
    if (!isFound) return Infinity;
    length = searcher.polyanya.length;
  }
  if (!searcher.route.hasRoomFor(leg.count / 8)) return Infinity;
  for (let index = resumed; index < leg.count; index++) mended.append(portals[index]);
  mended.endAt(leg.endX, leg.endY, leg.endPolygon);
  return length - oldLength;
}

/** Mends a leg, and leaves it in the output. */
export function mendLeg(searcher: Searcher, leg: Leg, slack: f64): f64 {
  const change = mend(searcher, leg, slack);
  searcher.output.top = searcher.output.start;
  return change < Infinity && writeRoute(searcher, true, 0) ? change : Infinity;
}

/** Frees a leg from the vertices in open ground that it is caught on, and leaves it in the output. */
export function straightenLeg(searcher: Searcher, leg: Leg): void {
  const route = searcher.route;
  if (!route.fits(usize(leg.count) * sizeof<usize>() + 2 * offsetof<Leg>())) return;
  route.begin(leg.startX, leg.startY, leg.startPolygon);
  for (let index = 0; index < leg.count; index++) route.last.append(leg.portals[index]);
  route.last.endAt(leg.endX, leg.endY, leg.endPolygon);
  route.closeLeg();
  route.isSlack = true;
  smooth(route, searcher.filter);
  writeRoute(searcher, true, 0);
}

/** Mends an agent's corridor where it lies. Gives NaN, and changes nothing, if the corridor has no room for the result. */
export function mendCorridor(searcher: Searcher, agent: i32, slack: f64): f64 {
  const output = searcher.output;
  const count = NavAgent.corridorLength[agent];
  output.top = output.start;
  if (!output.fits(offsetof<Leg>() + usize(count + 2) * sizeof<usize>())) return Infinity;
  const leg = output.take<Leg>();
  leg.startX = NavAgent.footX[agent];
  leg.startY = NavAgent.footY[agent];
  leg.startPolygon = NavAgent.polygon[agent];
  leg.endAt(NavAgent.legX[agent], NavAgent.legY[agent], NavAgent.legPolygon[agent]);
  leg.count = count;
  leg.portals = changetype<Column<Edge>>(output.top);
  for (let index = 0; index < count; index++) leg.portals[index] = portalsOf(agent)[count - 1 - index];
  const change = mend(searcher, leg, slack);
  if (change > slack) return Infinity;
  const mended = searcher.route.last;
  if (mended.count + LEAST_SPARE > capacityOf(agent)) return NaN;
  loadCorridor(agent, mended.portals.at(0), mended.count);
  NavAgent.aimRoom[agent] = 0;
  return change;
}
