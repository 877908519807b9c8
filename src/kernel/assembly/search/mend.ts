// Mends routes after an edit, by searching only the stretch that it has broken.
import { norm } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { Edge } from '../mesh/records.ts';
import { capacityOf, loadCorridor, portalsOf } from '../steering/corridor.ts';
import { connect, writeRoute } from './plan.ts';
import { Leg, NO_BEND, nextBend, smooth, vertexOf } from './route.ts';
import { Searcher } from './searcher.ts';

/** Room that a corridor keeps for the portals that lead back to it when the agent is pushed aside. */
const LEAST_SPARE = 3;

/** Whether a portal is still a way from one polygon into another. */
function isPassable(portal: Edge, layers: u32): bool {
  return !portal.polygon.isRetired && portal.isOpenTo(layers);
}

/**
 * Mends a leg some of whose portals have been retired, between the last bend before those and the first after them. `leg` has the
 * ends on the mesh as it is now. Gives how much longer it has become, as the searcher's route; or Infinity if that is over `slack`.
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
  let resumed = leg.count;
  let length: f64 = 0;
  let x = leg.startX;
  let y = leg.startY;
  from.set(x, y, leg.startPolygon);
  to.set(leg.endX, leg.endY, leg.endPolygon);
  for (let bend = nextBend(leg, NO_BEND); bend !== NO_BEND; bend = nextBend(leg, bend)) {
    const vertex = vertexOf(leg, bend);
    if (bend >> 1 >= tail) {
      resumed = bend >> 1;
      to.set(vertex.x, vertex.y, portals[resumed].polygon);
      break;
    }
    length = bend >> 1 < head ? 0 : length + norm(vertex.x - x, vertex.y - y);
    x = vertex.x;
    y = vertex.y;
    if (bend >> 1 >= head) continue;
    kept = (bend >> 1) + 1;
    from.set(x, y, portals[kept - 1].neighbor);
  }
  length += norm(to.x - x, to.y - y);

  const route = searcher.route;
  if (!route.fits(usize(leg.count) * 16 + 1024)) return Infinity;
  route.begin(leg.startX, leg.startY, leg.startPolygon);
  const mended = route.last;
  for (let index = 0; index < kept; index++) mended.append(portals[index]);
  if (!connect(searcher, length + slack) || !route.hasRoomFor(leg.count / 8)) return Infinity;
  const change = searcher.polyanya.length - length;
  for (let index = resumed; index < leg.count; index++) mended.append(portals[index]);
  mended.endAt(leg.endX, leg.endY, leg.endPolygon);
  return change;
}

/** Mends a leg, and leaves it in the output. */
export function mendLeg(searcher: Searcher, leg: Leg, slack: f64): f64 {
  const change = mend(searcher, leg, slack);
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
