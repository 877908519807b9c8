// The borders of the mesh as half-planes. They bound where a centre may be, so the agent's radius plays no part.
import { greater, isOnMesh, lesser, topSpeed, wallReach } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { Polygon, toleranceAt } from '../mesh/records.ts';
import { HalfPlanes, MAX_BARRIERS } from './half-planes.ts';

/** Radii beyond its reach for which an agent looks for walls, so that it need not look again for some steps. */
const LOOKOUT: f32 = 3;
const MAX_POLYGONS = 48;

export function includes(list: Column<Polygon>, count: i32, value: Polygon): bool {
  let index = 0;
  while (index < count && list[index] !== value) index++;
  return index < count;
}

/**
 * Adds the walls within an agent's reach to its lane, from index `first` on, and gives the next free index. It spreads over the
 * navmesh, so it never meets a wall of another floor, or one behind a wall.
 */
export function addWalls(agent: i32, lane: i32, planes: HalfPlanes, first: i32, list: Column<i32>): i32 {
  const polygons = changetype<Column<Polygon>>(list);
  const layers = NavAgent.navigationLayers[agent];
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  const reach = f64(wallReach(agent));
  const rate = topSpeed(agent) / f32(reach);
  const tolerance = 4 * toleranceAt(x, y);
  let room = reach + LOOKOUT * NavAgent.radius[agent];
  let next = first;
  let polygonCount = 1;
  polygons[0] = NavAgent.polygon[agent];
  for (let visited = 0; visited < polygonCount; visited++) {
    const polygon = polygons[visited];
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      const inside = edge.insideBy(x, y);
      const horizon = greater(room, reach);
      if (abs(inside) >= horizon) continue;
      const overshoot = edge.overshoot(x, y);
      if (overshoot >= horizon) continue;
      if (edge.isOpenTo(layers) && polygonCount < MAX_POLYGONS) {
        if (!includes(polygons, polygonCount, edge.neighbor)) polygons[polygonCount++] = edge.neighbor;
        continue;
      }
      room = lesser(room, greater(abs(inside), overshoot));
      // From its end on a wall's line bars nothing, but an agent beside the end may still be heading for the wall.
      const isFaced = inside > -tolerance && inside < reach && overshoot + tolerance < inside;
      if (isFaced && !edge.isOpenTo(layers) && next < MAX_BARRIERS) {
        planes.setLane(next++, lane, f32(-edge.directionY), f32(edge.directionX), -rate * greater<f32>(0, f32(inside)));
      }
    }
  }
  NavAgent.wallRoom[agent] = f32(room);
  return next;
}

/**
 * How much nearer the walls within `range` are on an agent's right than on its left, from -1 to 1, given the way that it faces. A
 * wall counts the more the nearer it is, and the more squarely beside.
 */
export function wallBias(agent: i32, forwardX: f64, forwardY: f64, range: f64, polygons: Column<Polygon>): f32 {
  if (!isOnMesh(agent) || NavAgent.wallRoom[agent] >= range) return 0;
  const layers = NavAgent.navigationLayers[agent];
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  let left: f64 = 0;
  let right: f64 = 0;
  let count = 1;
  polygons[0] = NavAgent.polygon[agent];
  for (let visited = 0; visited < count; visited++) {
    const polygon = polygons[visited];
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      const distance = abs(edge.insideBy(x, y)) < range ? edge.distanceTo(x, y) : range;
      if (distance >= range) continue;
      if (edge.isOpenTo(layers)) {
        if (count < MAX_POLYGONS && !includes(polygons, count, edge.neighbor)) polygons[count++] = edge.neighbor;
        continue;
      }
      const along = edge.nearest(x, y);
      const isBeside = edge.overshoot(x, y) <= 0;
      const awayX = isBeside ? -edge.directionY : (x - edge.xAt(along)) / distance;
      const awayY = isBeside ? edge.directionX : (y - edge.yAt(along)) / distance;
      const leftward = (forwardX * awayY - forwardY * awayX) * (1 - distance / range);
      right = greater(right, leftward);
      left = greater(left, -leftward);
    }
  }
  return f32(right - left);
}
