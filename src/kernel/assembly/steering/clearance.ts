// How wide of a corner an agent keeps. A crowd rounds a bend in concentric arcs because each of its members leaves room for those who
// walk beside it on the inside. So each agent keeps its flanks: how far its crowd reaches to its left and to its right. It learns
// them from its neighbours, who add their own. A lone agent has none, and takes the short way. Where the crowd is wider than the way
// past a corner, everybody's place is scaled down alike, which centres a queue on its door.

import { includes } from '../avoidance/walls.ts';
import { greater, isOnMesh, isUnderWay, lesser, norm } from '../data/agent.ts';
import { Column, NavAgent, Wanted } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { KIND_AWAKE, motionAt, neighborsOf, offsetX, offsetY, placeAt } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { Edge, Polygon } from '../mesh/records.ts';
import { MODEL_PEDESTRIAN } from '../protocol.ts';

/** Radii that an agent likes to leave between its body and a corner, and the largest share of the way's width that it spends on it. */
export const CLEARANCE: f32 = 0.6;
const PEDESTRIAN_CLEARANCE: f32 = 2;
const CLEARANCE_SHARE: f32 = 0.12;
/** No corner claims more than this share of the width. */
const MAX_SHARE: f32 = 0.42;
/** The cosine from which a neighbour goes the same way. */
const SAME_WAY: f32 = 0.7;
/** The room that an agent leaves for one who is close by, however nearly in line, and how close that is. Both are in radii. */
const LANE_WIDTH: f32 = 3.5;
const CLOSE: f32 = 9;
/** How much of a neighbour's flank is taken over, and of the agent's own is kept from one look to the next. */
const HANDED_ON: f32 = 0.97;
const KEPT: f32 = 0.8;
/** In a way no wider than so many radii nobody keeps a place, and from twice that on everybody does. */
const SINGLE_FILE: f32 = 8;
const PEDESTRIAN_SINGLE_FILE: f32 = 4;
/** The widest flank, in radii. */
const WIDEST_FLANK: f32 = 80;
const MAX_POLYGONS = 48;

function measureFlanksOf(agent: i32, slot: i32): void {
  const radius = NavAgent.radius[agent];
  const speed = norm(Wanted.x[agent], Wanted.y[agent]);
  const forwardX = Wanted.x[agent] / speed;
  const forwardY = Wanted.y[agent] / speed;
  const list = neighborsOf(slot);
  let left = KEPT * NavAgent.leftFlank[agent];
  let right = KEPT * NavAgent.rightFlank[agent];
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    // Motions lie close together, so they rule most out before any column is read.
    const motion = motionAt(list[place * LANES]);
    if (forwardX * motion.intentX + forwardY * motion.intentY <= 0) continue;
    const other = frame().entityOf[list[place * LANES]];
    const agreement = forwardX * Wanted.x[other] + forwardY * Wanted.y[other];
    if (!(agreement > SAME_WAY * norm(Wanted.x[other], Wanted.y[other])) || !isUnderWay(other)) continue;
    const x = offsetX(placeAt(slot), placeAt(list[place * LANES]));
    const y = offsetY(placeAt(slot), placeAt(list[place * LANES]));
    const aside = forwardX * y - forwardY * x;
    const nearness = greater<f32>(0, lesser<f32>(1, 2 - (2 * norm(x, y)) / (CLOSE * radius)));
    const room = greater(abs(aside), nearness * LANE_WIDTH * radius);
    if (aside > 0) left = greater(left, room + HANDED_ON * NavAgent.leftFlank[other]);
    else right = greater(right, room + HANDED_ON * NavAgent.rightFlank[other]);
  }
  NavAgent.leftFlank[agent] = left < 0.1 * radius ? 0 : lesser(left, WIDEST_FLANK * radius);
  NavAgent.rightFlank[agent] = right < 0.1 * radius ? 0 : lesser(right, WIDEST_FLANK * radius);
}

/** Measures the flanks of one stretch of the slots in `period`. It runs on one thread, as each reads what others write. */
export function measureFlanks(period: i32): void {
  const step = frame();
  const length = step.slotCount / period + 1;
  const start = length * (step.stepCount % period);
  for (let slot = start; slot < min(start + length, step.slotCount); slot++) {
    if ((step.kinds[slot] & KIND_AWAKE) === 0) continue;
    const agent = step.entityOf[slot];
    if (isUnderWay(agent) && isOnMesh(agent)) measureFlanksOf(agent, slot);
  }
}

/** The distance from a corner to the nearest wall that faces it: the width of the street or the door there. It is 0 for an agent with no use for it. */
export function widthAt(agent: i32, corner: Edge, polygons: Column<Polygon>): f32 {
  const radius = NavAgent.radius[agent];
  const crowd = NavAgent.leftFlank[agent] + NavAgent.rightFlank[agent];
  if (crowd === 0 && NavAgent.model[agent] !== MODEL_PEDESTRIAN) return 0;
  const layers = NavAgent.navigationLayers[agent];
  // A way that has room for the whole crowd, and for it to grow, is wide enough.
  let width = f64(lesser(WIDEST_FLANK * radius, 3 * crowd + (PEDESTRIAN_CLEARANCE / CLEARANCE_SHARE) * radius));
  let count = 1;
  polygons[0] = corner.polygon;
  for (let visited = 0; visited < count; visited++) {
    const polygon = polygons[visited];
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      const inside = edge.insideBy(corner.x, corner.y);
      if (abs(inside) >= width) continue;
      const overshoot = greater<f64>(0, edge.overshoot(corner.x, corner.y));
      if (inside * inside + overshoot * overshoot >= width * width) continue;
      if (!edge.isOpenTo(layers)) {
        if (inside > 0.5 * overshoot + 1e-3 * radius) width = norm(inside, overshoot);
      } else if (count < MAX_POLYGONS && !includes(polygons, count, edge.neighbor)) polygons[count++] = edge.neighbor;
    }
  }
  return f32(width);
}

/** The room that an agent leaves at a corner for its own sake, where the way is so wide. */
export function ownClearance(agent: i32, width: f32): f32 {
  const radius = NavAgent.radius[agent];
  const least = lesser(CLEARANCE * radius, MAX_SHARE * width);
  if (NavAgent.model[agent] !== MODEL_PEDESTRIAN) return least;
  return greater(least, lesser(PEDESTRIAN_CLEARANCE * radius, CLEARANCE_SHARE * width));
}

/** What it adds to that for the crowd on one side of it. */
export function crowdClearance(agent: i32, isLeft: bool, width: f32, own: f32): f32 {
  const left = NavAgent.leftFlank[agent];
  const right = NavAgent.rightFlank[agent];
  const radius = NavAgent.radius[agent];
  const singleFile = NavAgent.model[agent] === MODEL_PEDESTRIAN ? PEDESTRIAN_SINGLE_FILE : SINGLE_FILE;
  const use = greater<f32>(0, lesser<f32>(1, width / (singleFile * radius) - 1));
  return (isLeft ? left : right) * lesser<f32>(1, (use * greater<f32>(0, width - 2 * own)) / (left + right + 1e-6 * radius));
}
