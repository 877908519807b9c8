// An agent's corridor: a stack of the portals that it has yet to pass, which is patched as the agent is pushed about.
import { signal } from './agent.ts';
import { Column, NavAgent } from './columns.ts';
import { NONE } from './frame.ts';
import { LEG_NONE, SIGNAL_STRAYED } from './protocol.ts';
import { Edge, surfaceOf, toleranceAt } from './surface.ts';

/** How many portals ahead an agent may come back into its corridor. */
const REJOIN_DEPTH = 8;
/** The most polygons round one vertex that a corridor is led through. */
const LARGEST_FAN = 16;

/** The portals, with the last to be passed at index 0 and the capacity before it. @inline */
export function portalsOf(agent: i32): Column<i32> {
  return changetype<Column<i32>>(usize(NavAgent.corridor[agent]) + sizeof<i32>());
}

export function capacityOf(agent: i32): i32 {
  return NavAgent.corridor[agent] === 0 ? 0 : portalsOf(agent)[-1];
}

/** Keeps the corridor leading from the agent's polygon after it has crossed an edge. */
export function patchCorridor(agent: i32, crossed: Edge): void {
  if (NavAgent.legKind[agent] === LEG_NONE) return;
  const surface = surfaceOf(agent);
  const portals = portalsOf(agent);
  const count = NavAgent.corridorLength[agent];
  for (let index = count - 1; index >= max(0, count - REJOIN_DEPTH); index--) {
    if (surface.edge(portals[index]).neighbor !== crossed.neighbor) continue;
    NavAgent.corridorLength[agent] = index;
    return;
  }

  NavAgent.aimRoom[agent] = 0;
  if (count < capacityOf(agent)) {
    portals[count] = crossed.twin;
    NavAgent.corridorLength[agent] = count + 1;
    if (abs(NavAgent.drift[agent]) > NavAgent.pathMaxDistance[agent]) signal(agent, SIGNAL_STRAYED);
  } else {
    NavAgent.corridorLength[agent] = 0;
    NavAgent.legKind[agent] = u8(LEG_NONE);
    signal(agent, SIGNAL_STRAYED);
  }
}

/** Takes an agent through the next portals while it stands on them. A move along a portal, or on from its end, crosses nothing. */
export function crossPortalsUnderfoot(agent: i32): void {
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  const tolerance = 4 * toleranceAt(x, y);
  for (let index = NavAgent.corridorLength[agent] - 1; index >= 0; index--) {
    const portal = surfaceOf(agent).edge(portalsOf(agent)[index]);
    if (portal.insideBy(x, y) > tolerance || portal.overshoot(x, y) > tolerance) return;
    NavAgent.polygon[agent] = portal.neighbor;
    NavAgent.corridorLength[agent] = index;
    NavAgent.edgeRoom[agent] = 0;
  }
}

/** Replaces the portals from `low` up to `high` with others, given in walking order, if there is room. */
export function spliceCorridor(agent: i32, low: i32, high: i32, others: Column<i32>, otherCount: i32): bool {
  const portals = portalsOf(agent);
  const above = NavAgent.corridorLength[agent] - high;
  if (low + otherCount + above > capacityOf(agent)) return false;
  if (above > 0) memory.copy(portals.at(low + otherCount), portals.at(high), usize(above) * sizeof<i32>());
  for (let i = 0; i < otherCount; i++) portals[low + otherCount - 1 - i] = others[i];
  NavAgent.corridorLength[agent] = low + otherCount + above;
  return true;
}

/** The edge that starts at a portal's left or right end, as seen when walking through it. @inline */
export function cornerOf(agent: i32, portal: i32, isLeft: bool): i32 {
  return isLeft ? surfaceOf(agent).edge(portal).next : portal;
}

export function isSameCorner(agent: i32, first: i32, second: i32): bool {
  if (first === NONE || second === NONE) return first === second;
  const surface = surfaceOf(agent);
  return surface.edge(first).x === surface.edge(second).x && surface.edge(first).y === surface.edge(second).y;
}

/**
 * Leads the corridor round the other side of a vertex that lies in the open, at one end of the portal at `index`. Without this,
 * an agent that is pushed off its line would bend its way round corners where there is no wall.
 */
export function passOnOtherSide(agent: i32, index: i32, isLeft: bool, fan: Column<i32>): bool {
  const surface = surfaceOf(agent);
  const portals = portalsOf(agent);
  const corner = cornerOf(agent, portals[index], isLeft);
  const count = NavAgent.corridorLength[agent];
  let low = index;
  let high = index + 1;
  while (low > 0 && isSameCorner(agent, corner, cornerOf(agent, portals[low - 1], isLeft))) low--;
  while (high < count && isSameCorner(agent, corner, cornerOf(agent, portals[high], isLeft))) high++;

  const last = surface.edge(portals[low]).neighbor;
  let behind = surface.edge(portals[high - 1]);
  for (let fanCount = 0; fanCount < LARGEST_FAN; fanCount++) {
    if (surface.edge(behind.twin).neighbor === last) return spliceCorridor(agent, low, high, fan, fanCount);
    fan[fanCount] = isLeft ? behind.next : behind.previous;
    const portal = surface.edge(fan[fanCount]);
    if (!portal.isOpenTo(agent)) return false;
    behind = surface.edge(portal.twin);
  }
  return false;
}
