// Chooses the point that an agent heads for: beside the next corner of its route, or the end of its leg.

import { isOnMesh, lesser, norm, signal } from '../data/agent.ts';
import { Column, NavAgent, Position } from '../data/columns.ts';
import { NONE } from '../data/frame.ts';
import { Edge, isNone, none, Polygon } from '../mesh/records.ts';
import { castRay, MAX_LISTED } from '../mesh/walk.ts';
import { Areas, Point } from '../movement/areas.ts';
import { LEG_EXIT, SIGNAL_WAYPOINT } from '../protocol.ts';
import { widthAt } from './clearance.ts';
import { cornerOf, crossPortalsUnderfoot, isSameCorner, passOnOtherSide, portalsOf, spliceCorridor } from './corridor.ts';
import { Corner, findCorner } from './funnel.ts';
import { findLeeway, isRounding, Leeway } from './leeway.ts';
import { AIM_RADII, AIM_SHARE, CLEARANCE } from './tuning.ts';

/** How many vertices in the open are stepped round each time. */
const MAX_REPAIRS = 4;

/** @unmanaged */
class Workspace {
  /** @inline */
  get corner(): Corner {
    return changetype<Corner>(this);
  }

  /** @inline */
  get point(): Point {
    return changetype<Point>(changetype<usize>(this) + 16);
  }

  /** @inline */
  get leeway(): Leeway {
    return changetype<Leeway>(changetype<usize>(this) + 32);
  }

  /** @inline */
  get portals(): Column<Edge> {
    return changetype<Column<Edge>>(changetype<usize>(this) + 64);
  }
}

/** Whether a row of portals leads onto ground that may cost otherwise. The planner has weighed that, and a shortcut has not. */
function crossesCosts(portals: Column<Edge>, count: i32): bool {
  for (let index = 0; index < count; index++) if (portals[index].mayChangeCost) return true;
  return false;
}

/**
 * Moves the end of the leg to just inside the nearest side of the exit, if that is in sight, so that a crowd uses its whole
 * width.
 */
function headIntoExit(agent: i32, work: Workspace): void {
  const exits = changetype<Areas>(usize(NavAgent.exits[agent]));
  if (u32(NavAgent.exitIndex[agent]) >= u32(exits.count)) return;
  const exit = exits.at(NavAgent.exitIndex[agent]);
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  const radius = f64(NavAgent.radius[agent]);
  const point = work.point;
  const inset = (1 + f64(CLEARANCE)) * radius;
  exit.findNearest(x, y, inset, point);
  // The middle of a crowd makes for its nearest point, and each keeps their place beside that. Else all would meet at one corner.
  const leftward = f64(NavAgent.rightFlank[agent] - NavAgent.leftFlank[agent]) / (2 * norm(point.x - x, point.y - y));
  if (leftward !== 0 && abs(leftward) < Infinity) {
    const asideX = leftward * (y - point.y);
    const asideY = leftward * (point.x - x);
    exit.findNearest(x - asideX, y - asideY, inset, point);
    exit.findNearest(point.x + asideX, point.y + asideY, inset, point);
  }
  const stretch = 1 + (0.1 * radius) / norm(point.x - x, point.y - y);
  const endX = x + stretch * (point.x - x);
  const endY = y + stretch * (point.y - y);
  if (!isOnMesh(agent)) {
    if (!exit.holds(endX, endY, Position.height[agent] - NavAgent.pathHeightOffset[agent])) return;
  } else {
    const ray = castRay(NavAgent.polygon[agent], x, y, endX, endY, NavAgent.navigationLayers[agent], work.portals.at(0));
    const portals = changetype<Column<Edge>>(ray.portals);
    if (!isNone(ray.edge) || ray.count > MAX_LISTED || !exit.holds(endX, endY, ray.value) || crossesCosts(portals, ray.count))
      return;
    if (!spliceCorridor(agent, 0, NavAgent.corridorLength[agent], portals, ray.count)) return;
    NavAgent.legPolygon[agent] = ray.polygon;
  }
  NavAgent.legX[agent] = endX;
  NavAgent.legY[agent] = endY;
}

/** The edge that starts at the next corner of the route, or 0. The corridor is straightened where that corner is no wall's. */
function findWallCorner(agent: i32, work: Workspace): Edge {
  const corner = work.corner;
  let edge = none<Edge>();
  for (let repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
    crossPortalsUnderfoot(agent);
    findCorner(agent, corner);
    if (corner.index === NONE) return none<Edge>();
    edge = cornerOf(portalsOf(agent)[corner.index], corner.isLeft);
    if (edge.startsAtWall || repairs === MAX_REPAIRS) break;
    if (!passOnOtherSide(agent, corner.index, corner.isLeft, work.portals)) break;
  }
  return edge;
}

/** Roughly the length of the route from a corner on: from each portal to the nearest point of the next. */
function measureBeyond(agent: i32, corner: Edge, portalIndex: i32): f32 {
  let x = corner.x;
  let y = corner.y;
  let total: f64 = 0;
  for (let index = portalIndex - 1; index >= 0; index--) {
    const portal = portalsOf(agent)[index];
    const along = portal.nearest(x, y);
    const nextX = portal.x + along * portal.directionX;
    const nextY = portal.y + along * portal.directionY;
    total += norm(nextX - x, nextY - y);
    x = nextX;
    y = nextY;
  }
  return f32(total + norm(NavAgent.legX[agent] - x, NavAgent.legY[agent] - y));
}

function turnToCorner(agent: i32, edge: Edge, work: Workspace): void {
  const old = NavAgent.cornerEdge[agent];
  if (isSameCorner(edge, old)) return;
  const beyond: f32 = isNone(edge) ? 0 : measureBeyond(agent, edge, work.corner.index);
  const hasPassed = !isNone(old) && old.startsAtCorner && beyond < NavAgent.beyondAim[agent];
  if (hasPassed && !isSameCorner(old, NavAgent.passedEdge[agent])) {
    NavAgent.passedEdge[agent] = old;
    signal(agent, SIGNAL_WAYPOINT);
  }
  NavAgent.cornerEdge[agent] = edge;
  NavAgent.beyondAim[agent] = beyond;
  // The vertices of a rounded corner share one width.
  const isNew = !isNone(edge) && (isNone(old) || norm(edge.x - old.x, edge.y - old.y) > 2 * NavAgent.radius[agent]);
  if (isNew) NavAgent.cornerWidth[agent] = 0;
}

/** Moves the aim sideways, so that the way to it keeps clear of corners. Gives the distance to whatever decided it. */
function swingWide(agent: i32, lastIndex: i32, work: Workspace): f64 {
  const toAimX = NavAgent.aimX[agent] - NavAgent.footX[agent];
  const toAimY = NavAgent.aimY[agent] - NavAgent.footY[agent];
  const distance = norm(toAimX, toAimY);
  if (distance === 0) return 0;
  findLeeway(agent, lastIndex, distance, work.leeway);
  const slope = work.leeway.slope;
  const shrink = 1 / norm<f64>(1, slope);
  if (slope !== 0) {
    NavAgent.aimX[agent] = NavAgent.footX[agent] + shrink * (toAimX - slope * toAimY);
    NavAgent.aimY[agent] = NavAgent.footY[agent] + shrink * (toAimY + slope * toAimX);
  }
  return work.leeway.nearest;
}

export function chooseAim(agent: i32, scratch: usize): void {
  const work = changetype<Workspace>(scratch);
  const isLeaving = NavAgent.legKind[agent] === LEG_EXIT && NavAgent.exits[agent] !== 0;
  if (isLeaving) headIntoExit(agent, work);
  const hasPortals = NavAgent.corridorLength[agent] > 0;
  const edge = hasPortals ? findWallCorner(agent, work) : none<Edge>();
  turnToCorner(agent, edge, work);
  NavAgent.aimX[agent] = isNone(edge) ? NavAgent.legX[agent] : edge.x;
  NavAgent.aimY[agent] = isNone(edge) ? NavAgent.legY[agent] : edge.y;
  if (isNone(edge)) NavAgent.beyondAim[agent] = 0;
  else if (NavAgent.cornerWidth[agent] === 0)
    NavAgent.cornerWidth[agent] = widthAt(agent, edge, changetype<Column<Polygon>>(work.portals));

  let room = AIM_RADII * NavAgent.radius[agent];
  if (hasPortals || isRounding(agent))
    room = lesser(room, f32(AIM_SHARE * swingWide(agent, isNone(edge) ? 0 : work.corner.index, work)));
  else if (!isLeaving) room = Infinity;
  NavAgent.aimRoom[agent] = room;
}
