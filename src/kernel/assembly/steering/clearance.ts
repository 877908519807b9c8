// How wide of a corner an agent keeps. A crowd rounds a bend in concentric arcs because each of its members leaves room for those
// who walk beside it on the inside. So each agent keeps its flanks: how far its crowd reaches to its left and to its right. It
// learns them from its neighbours, who add their own. A lone agent has none, and takes the short way. Where the crowd is wider
// than the way past a corner, everybody's place is scaled down alike, which centres a queue on its door.

import { includes } from '../avoidance/walls.ts';
import { greater, isOnMesh, isUnderWay, lesser, norm } from '../data/agent.ts';
import { Column, NavAgent, Wanted } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { KIND_AWAKE, Motion, motionAt, neighborsOf, offsetTo, placeAt } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  atMost,
  countFrom,
  cross,
  div,
  dot,
  equals,
  firsts,
  LANES,
  largestLane,
  length,
  less,
  magnitude,
  max4,
  or,
  Quartet,
  saturate,
  scale,
  seconds,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { Edge, Polygon } from '../mesh/records.ts';
import { PEDESTRIAN_CLEARANCE, PEDESTRIAN_CLEARANCE_SHARE } from '../pedestrian/tuning.ts';
import { MODEL_PEDESTRIAN, STATUS_MOVING, STATUS_STUCK } from '../protocol.ts';
import {
  CLEARANCE,
  CLOSE,
  FILE_WIDTH,
  FLANK_HANDED_ON,
  FLANK_MEMORY,
  MAX_SHARE,
  SAME_WAY,
  SINGLE_FILE,
  WIDEST_FLANK,
} from './tuning.ts';

const MAX_POLYGONS = 48;

/** Takes four of the agent's neighbours at a time, a lane each. */
function measureFlanksOf(agent: i32, slot: i32, scratch: usize): void {
  const radius = NavAgent.radius[agent];
  const speed = norm(Wanted.x[agent], Wanted.y[agent]);
  const forwardX = splat(Wanted.x[agent] / speed);
  const forwardY = splat(Wanted.y[agent] / speed);
  const list = neighborsOf(slot);
  const last = frame().listLength - 1;
  const slots = changetype<Quartet>(scratch);
  const others = changetype<Quartet>(scratch + offsetof<Quartet>());
  let left = splat(FLANK_MEMORY * NavAgent.leftFlank[agent]);
  let right = splat(FLANK_MEMORY * NavAgent.rightFlank[agent]);
  for (let place = 0; place <= last && list[place * LANES] !== slot; place += LANES) {
    const row = list.gather(slots.set(i32x4.mul(i32x4.min_s(countFrom(place), i32x4.splat(last)), i32x4.splat(LANES))));
    others.set(frame().entityOf.gather(slots.set(row)));
    const a = v128.load(changetype<usize>(motionAt(i32(slots.a))), offsetof<Motion>('intentX'));
    const b = v128.load(changetype<usize>(motionAt(i32(slots.b))), offsetof<Motion>('intentX'));
    const c = v128.load(changetype<usize>(motionAt(i32(slots.c))), offsetof<Motion>('intentX'));
    const d = v128.load(changetype<usize>(motionAt(i32(slots.d))), offsetof<Motion>('intentX'));
    const areOpposed = atMost(dot(forwardX, forwardY, firsts(a, b, c, d), seconds(a, b, c, d)), splat(0));
    const wantedX = Wanted.x.gather(others);
    const wantedY = Wanted.y.gather(others);
    const areAlong = less(scale(length(wantedX, wantedY), SAME_WAY), dot(forwardX, forwardY, wantedX, wantedY));
    const status = NavAgent.status.gather(others);
    const areUnderWay = andNot(
      or(equals(status, STATUS_MOVING), equals(status, STATUS_STUCK)),
      equals(NavAgent.present.gather(others), 0),
    );
    const areCrowd = andNot(and(areAlong, areUnderWay), or(areOpposed, equals(row, slot)));
    const own = changetype<usize>(placeAt(slot));
    const e = offsetTo(own, changetype<usize>(placeAt(i32(slots.a))));
    const f = offsetTo(own, changetype<usize>(placeAt(i32(slots.b))));
    const g = offsetTo(own, changetype<usize>(placeAt(i32(slots.c))));
    const h = offsetTo(own, changetype<usize>(placeAt(i32(slots.d))));
    const x = firsts(e, f, g, h);
    const y = seconds(e, f, g, h);
    const aside = cross(forwardX, forwardY, x, y);
    const nearness = saturate(sub(splat(2), div(scale(length(x, y), 2), splat(CLOSE * radius))));
    const room = max4(magnitude(aside), scale(scale(nearness, FILE_WIDTH), radius));
    const areLeft = less(splat(0), aside);
    left = max4(left, where(and(areCrowd, areLeft), add(room, scale(NavAgent.leftFlank.gather(others), FLANK_HANDED_ON))));
    right = max4(right, where(andNot(areCrowd, areLeft), add(room, scale(NavAgent.rightFlank.gather(others), FLANK_HANDED_ON))));
  }
  NavAgent.leftFlank[agent] = largestLane(left) < 0.1 * radius ? 0 : lesser(largestLane(left), WIDEST_FLANK * radius);
  NavAgent.rightFlank[agent] = largestLane(right) < 0.1 * radius ? 0 : lesser(largestLane(right), WIDEST_FLANK * radius);
}

/** Measures the flanks of one stretch of the slots in `period`. It runs on one thread, as each reads what others write. */
export function measureFlanks(period: i32, scratch: usize): void {
  const step = frame();
  const count = step.slotCount / period + 1;
  const start = count * (step.stepCount % period);
  for (let slot = start; slot < min(start + count, step.slotCount); slot++) {
    if ((step.kinds[slot] & KIND_AWAKE) === 0) continue;
    const agent = step.entityOf[slot];
    if (isUnderWay(agent) && isOnMesh(agent)) measureFlanksOf(agent, slot, scratch);
  }
}

/**
 * The distance from a corner to the nearest wall that faces it: the width of the street or the door there. It is 0 for an agent
 * with no use for it.
 */
export function widthAt(agent: i32, corner: Edge, polygons: Column<Polygon>): f32 {
  const radius = NavAgent.radius[agent];
  const crowd = NavAgent.leftFlank[agent] + NavAgent.rightFlank[agent];
  if (crowd === 0 && NavAgent.model[agent] !== MODEL_PEDESTRIAN) return 0;
  const layers = NavAgent.navigationLayers[agent];
  let width = f64(WIDEST_FLANK * radius);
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

/** The room that an agent leaves at a corner for its own sake, where the way is so wide. @inline */
export function ownClearance(agent: i32, width: f32): f32 {
  const radius = NavAgent.radius[agent];
  const tightest = lesser(CLEARANCE * radius, MAX_SHARE * width);
  if (NavAgent.model[agent] !== MODEL_PEDESTRIAN) return tightest;
  return greater(tightest, lesser(PEDESTRIAN_CLEARANCE * radius, PEDESTRIAN_CLEARANCE_SHARE * width));
}

/** The share of its flank toward the corner that it adds to that. @inline */
export function crowdShare(agent: i32, width: f32, own: f32): f32 {
  const left = NavAgent.leftFlank[agent];
  const right = NavAgent.rightFlank[agent];
  const radius = NavAgent.radius[agent];
  const use = greater<f32>(0, lesser<f32>(1, width / (SINGLE_FILE * radius) - 1));
  return lesser<f32>(1, (use * greater<f32>(0, width - 2 * own)) / (left + right + 1e-6 * radius));
}
