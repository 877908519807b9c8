// An agent's corridor: a stack of the portals that it has yet to pass, which is patched as the agent is pushed about.
//
// It always leads from the agent's polygon to `legPolygon`. Its block also holds a box that touches every polygon that it has led
// through, so that a change to the map is held against the portals of only a few agents.

import { norm, signal, topSpeed } from '../data/agent.ts';
import { Column, NavAgent, Velocity } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { Edge, isNone, none, toleranceAt } from '../mesh/records.ts';
import { CORRIDOR_HEADER_WORDS, LEG_NONE, SIGNAL_STRAYED } from '../protocol.ts';

/** How many portals ahead an agent may come back into its corridor. */
const REJOIN_DEPTH = 8;
/** The most polygons round one vertex that a corridor is led through. */
export const LARGEST_FAN = 16;
/** How near an agent is at a vertex, in radii, and has just passed it, in radii or strides. */
const AT_VERTEX: f64 = 0.1;
const JUST_PAST: f64 = 3;
/** What single precision may lose of a coordinate. */
const SINGLE_NOISE: f64 = 2e-7;
/** How many corridors are fetched at a time, and the words in a cache line. */
const PREFETCHED = 128;
const LINE_WORDS = 16;

/** The portals, with the last to be passed at index 0. @inline */
export function portalsOf(agent: i32): Column<Edge> {
  return changetype<Column<Edge>>(usize(NavAgent.corridor[agent]) + CORRIDOR_HEADER_WORDS * sizeof<i32>());
}

export function capacityOf(agent: i32): i32 {
  return NavAgent.corridor[agent] === 0 ? 0 : load<i32>(usize(NavAgent.corridor[agent]));
}

/** A box as its least x and y and, negated, its greatest: one comparison or minimum then serves all four sides. @inline */
function boxOf(minX: f64, minY: f64, maxX: f64, maxY: f64): v128 {
  return f32x4(f32(minX), f32(minY), f32(-maxX), f32(-maxY));
}

/** @inline */
function boxAddress(agent: i32): usize {
  return usize(NavAgent.corridor[agent]) + sizeof<i32>();
}

function setPortal(agent: i32, index: i32, portal: Edge): void {
  portalsOf(agent)[index] = portal;
  v128.store(boxAddress(agent), f32x4.pmin(v128.load(boxAddress(agent)), boxOf(portal.x, portal.y, portal.x, portal.y)));
}

/** Fills an agent's corridor, which has the room, with portals given in walking order. */
export function loadCorridor(agent: i32, list: usize, count: i32): void {
  const portals = portalsOf(agent);
  let box = f32x4.splat(Infinity);
  for (let index = 0; index < count; index++) {
    const portal = changetype<Column<Edge>>(list)[index];
    portals[count - 1 - index] = portal;
    box = f32x4.pmin(box, boxOf(portal.x, portal.y, portal.x, portal.y));
  }
  v128.store(boxAddress(agent), box);
  NavAgent.corridorLength[agent] = count;
}

/** Keeps the corridor leading from the agent's polygon after it has crossed an edge. */
export function patchCorridor(agent: i32, crossed: Edge): void {
  if (NavAgent.legKind[agent] === LEG_NONE) return;
  const portals = portalsOf(agent);
  const count = NavAgent.corridorLength[agent];
  for (let index = count - 1; index >= max(0, count - REJOIN_DEPTH); index--) {
    if (portals[index].neighbor !== crossed.neighbor) continue;
    NavAgent.corridorLength[agent] = index;
    return;
  }

  NavAgent.aimRoom[agent] = 0;
  if (count < capacityOf(agent)) {
    setPortal(agent, count, crossed.twin);
    NavAgent.corridorLength[agent] = count + 1;
    if (abs(NavAgent.drift[agent]) > NavAgent.pathMaxDistance[agent]) signal(agent, SIGNAL_STRAYED);
  } else {
    NavAgent.corridorLength[agent] = 0;
    NavAgent.legKind[agent] = u8(LEG_NONE);
    signal(agent, SIGNAL_STRAYED);
  }
}

/**
 * Takes an agent through the next portals while it stands on them. A move along a portal, or on from its end, crosses nothing.
 */
export function crossPortalsUnderfoot(agent: i32): void {
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  const tolerance = 4 * toleranceAt(x, y);
  for (let index = NavAgent.corridorLength[agent] - 1; index >= 0; index--) {
    const portal = portalsOf(agent)[index];
    if (portal.insideBy(x, y) > tolerance || portal.overshoot(x, y) > tolerance) return;
    NavAgent.polygon[agent] = portal.neighbor;
    NavAgent.corridorLength[agent] = index;
    NavAgent.edgeRoom[agent] = 0;
  }
}

/** Replaces the portals from `low` up to `high` with others, given in walking order, if there is room. */
export function spliceCorridor(agent: i32, low: i32, high: i32, others: Column<Edge>, otherCount: i32): bool {
  const portals = portalsOf(agent);
  const above = NavAgent.corridorLength[agent] - high;
  if (low + otherCount + above > capacityOf(agent)) return false;
  if (above > 0) memory.copy(portals.at(low + otherCount), portals.at(high), usize(above) * sizeof<i32>());
  for (let i = 0; i < otherCount; i++) setPortal(agent, low + otherCount - 1 - i, others[i]);
  NavAgent.corridorLength[agent] = low + otherCount + above;
  return true;
}

/** The edge that starts at a portal's left or right end, as seen when walking through it. @inline */
export function cornerOf(portal: Edge, isLeft: bool): Edge {
  return isLeft ? portal.next : portal;
}

/** @inline */
export function isSameCorner(first: Edge, second: Edge): bool {
  if (isNone(first) || isNone(second)) return first === second;
  return first.x === second.x && first.y === second.y;
}

/**
 * Whether an agent is at a vertex, or has just passed it. One that follows a boundary strays across it by rounding. One that
 * walks away from a distant vertex has only not turned yet.
 */
function hasPassed(agent: i32, vertex: Edge): bool {
  const x = vertex.x - NavAgent.footX[agent];
  const y = vertex.y - NavAgent.footY[agent];
  const radii = norm(x, y) / NavAgent.radius[agent];
  const strides = norm(x, y) / (topSpeed(agent) * frame().dt);
  const isLeaving = x * Velocity.x[agent] + y * Velocity.y[agent] < 0;
  return radii < AT_VERTEX || (isLeaving && min(radii, strides) < JUST_PAST);
}

/**
 * Leads the corridor round the other side of a vertex that lies in the open, at one end of the portal at `index`. Without this,
 * an agent that is pushed off its line would bend its way round corners where there is no wall. The planner has weighed
 * going round dear ground, so a cost boundary is only traded for another, and only at a vertex that the agent has passed.
 */
export function passOnOtherSide(agent: i32, index: i32, isLeft: bool, fan: Column<Edge>): bool {
  const portals = portalsOf(agent);
  const corner = cornerOf(portals[index], isLeft);
  const count = NavAgent.corridorLength[agent];
  let low = index;
  let high = index + 1;
  while (low > 0 && isSameCorner(corner, cornerOf(portals[low - 1], isLeft))) low--;
  while (high < count && isSameCorner(corner, cornerOf(portals[high], isLeft))) high++;

  let boundaries = 0;
  for (let place = low; place < high && hasPassed(agent, corner); place++) boundaries += i32(portals[place].mayChangeCost);
  const last = portals[low].neighbor;
  let behind = portals[high - 1];
  for (let fanCount = 0; fanCount < LARGEST_FAN; fanCount++) {
    if (behind.polygon === last) return spliceCorridor(agent, low, high, fan, fanCount);
    const portal = isLeft ? behind.next : behind.previous;
    if (!portal.isOpenTo(NavAgent.navigationLayers[agent])) return false;
    if (portal.mayChangeCost && --boundaries < 0) return false;
    fan[fanCount] = portal;
    behind = portal.twin;
  }
  return false;
}

/** Whether an agent's corridor still leads to the end of its leg, over ground whose costs and layers are as they were. */
function isWhole(agent: i32, hasRepriced: bool): bool {
  const portals = portalsOf(agent);
  let polygon = NavAgent.polygon[agent];
  for (let index = NavAgent.corridorLength[agent] - 1; index >= 0; index--) {
    const portal = portals[index];
    if (portal.polygon !== polygon || portal.isWall || (hasRepriced && portal.neighbor.area.isRepriced)) return false;
    polygon = portal.neighbor;
  }
  return polygon === NavAgent.legPolygon[agent];
}

/** @inline */
function unlessRetired(edge: Edge): Edge {
  return !isNone(edge) && edge.polygon.isRetired ? none<Edge>() : edge;
}

/** Reads the start of some agents' corridors, so that the processor waits for all at once: see ../data/prefetch.ts. */
function prefetchCorridors(start: i32, end: i32, sink: usize): void {
  let bits = 0;
  for (let agent = start; agent < end; agent++) {
    const corridor = usize(NavAgent.corridor[agent]);
    bits |= load<i32>(corridor) | load<i32>(corridor + usize(min(NavAgent.corridorLength[agent], LINE_WORDS)) * sizeof<i32>());
  }
  store<i32>(sink, bits);
}

/**
 * Lists the agents before `end`, of those on one mesh, whose polygon or corridor a change within a box has broken, and counts
 * them. All forget what they knew of retired edges, and of the walls round them if they are near.
 */
export function listStaleCorridors(
  end: i32,
  mesh: i32,
  hasRepriced: bool,
  minX: f64,
  minY: f64,
  maxX: f64,
  maxY: f64,
  list: usize,
): i32 {
  const stale = changetype<Column<i32>>(list);
  const noise = SINGLE_NOISE * max(max(-minX, -minY), max(maxX, maxY));
  const farSides = boxOf(maxX + noise, maxY + noise, minX - noise, minY - noise);
  let count = 0;
  for (let agent = 0; agent < end; agent++) {
    if (agent % PREFETCHED === 0) prefetchCorridors(agent, min(end, agent + PREFETCHED), stale.at(count));
    if (NavAgent.mesh[agent] !== mesh || !NavAgent.present[agent]) continue;
    NavAgent.cornerEdge[agent] = unlessRetired(NavAgent.cornerEdge[agent]);
    NavAgent.passedEdge[agent] = unlessRetired(NavAgent.passedEdge[agent]);
    const x = NavAgent.footX[agent];
    const y = NavAgent.footY[agent];
    const reach = f64(NavAgent.wallRoom[agent] + NavAgent.radius[agent]);
    const margin = select<f64>(reach, 0, reach > 0);
    if (i32(minX - x <= margin) & i32(x - maxX <= margin) & i32(minY - y <= margin) & i32(y - maxY <= margin)) {
      NavAgent.wallRoom[agent] = 0;
      NavAgent.isAsleep[agent] = 0;
    }
    const polygon = NavAgent.polygon[agent];
    const hasLostGround = isNone(polygon) || polygon.isRetired !== 0 || (hasRepriced && polygon.area.isRepriced !== 0);
    const passesNear = NavAgent.legKind[agent] !== LEG_NONE && i32x4.all_true(f32x4.le(v128.load(boxAddress(agent)), farSides));
    if (hasLostGround || (passesNear && !isWhole(agent, hasRepriced))) stale[count++] = agent;
  }
  return count;
}
