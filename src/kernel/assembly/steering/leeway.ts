// How far an agent turns off the straight way to its aim, to keep its corner clearance. Each corner along the way limits the
// slope toward its own side: once for the agent's body, and once for that and the crowd beside it. The two ends of a portal are
// taken together, in the two lanes of a vector of doubles: first the right end, then the left.

import { greater, lesser, norm, topSpeed } from '../data/agent.ts';
import { NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { add, and, anyLane, choose, scale, splat } from '../data/simd.ts';
import { Edge, isNone } from '../mesh/records.ts';
import { crowdShare, ownClearance } from './clearance.ts';
import { isSameCorner, portalsOf } from './corridor.ts';
import { CLEARANCE, DOOR_TANGENT, SHARPEST_ARC, SHARPEST_SWERVE, STEEPEST_TANGENT, WIDE_WAY } from './tuning.ts';

/** @unmanaged */
export class Leeway {
  /** The slope to take, positive to the left. */
  slope: f64;
  /** The distance to the nearest corner that the straight way passes too closely. */
  nearest: f64;
}

/** Whether a vertex is a wall's corner, or the corner of dear ground that the agent is to go round next. @inline */
function isTurningPoint(agent: i32, vertex: Edge): bool {
  return vertex.startsAtCorner || (!vertex.startsAtWall && isSameCorner(vertex, NavAgent.cornerEdge[agent]));
}

/** The slope nearest to another within the limits to either side. If those overlap, the nearer corner has more say. */
function clampSlope(slope: f64, limits: v128, distances: v128): f64 {
  const lowest = -f64x2.extract_lane(limits, 0);
  const highest = f64x2.extract_lane(limits, 1);
  if (lowest <= highest) return lesser(highest, greater(lowest, slope));
  const squares = f64x2.mul(distances, distances);
  const toLowest = f64x2.extract_lane(squares, 0);
  return lowest + ((highest - lowest) * toLowest) / (toLowest + f64x2.extract_lane(squares, 1));
}

/** The distance to the nearer corner that rules out a slope, or else `otherwise`. */
function distanceAgainst(slope: f64, limits: v128, distances: v128, otherwise: f64): f64 {
  const found = choose(f64x2.gt(f64x2(-slope, slope), limits), distances, f64x2.splat(otherwise));
  return lesser(f64x2.extract_lane(found, 0), f64x2.extract_lane(found, 1));
}

/** Whether an agent in a crowd is not yet abreast of its last corner. Its arc round that goes on beyond the corner's portals. */
export function isRounding(agent: i32): bool {
  const corner = NavAgent.passedEdge[agent];
  if (isNone(corner) || NavAgent.leftFlank[agent] + NavAgent.rightFlank[agent] === 0) return false;
  const x = corner.x - NavAgent.footX[agent];
  const y = corner.y - NavAgent.footY[agent];
  const isAhead = x * (NavAgent.aimX[agent] - NavAgent.footX[agent]) + y * (NavAgent.aimY[agent] - NavAgent.footY[agent]) > 0;
  return isAhead && norm(x, y) < NavAgent.cornerWidth[agent];
}

/** Finds the leeway on the way to the aim, which is so far away, through the portals down to `lastIndex`. */
export function findLeeway(agent: i32, lastIndex: i32, distance: f64, out: Leeway): void {
  const portals = portalsOf(agent);
  const radius = NavAgent.radius[agent];
  const forwardX = f64x2.splat((NavAgent.aimX[agent] - NavAgent.footX[agent]) / distance);
  const forwardY = f64x2.splat((NavAgent.aimY[agent] - NavAgent.footY[agent]) / distance);
  const known = NavAgent.cornerWidth[agent] > 0 ? NavAgent.cornerWidth[agent] : f32(Infinity);
  const flanks = f32x4(NavAgent.rightFlank[agent], NavAgent.leftFlank[agent], 0, 0);
  const zero = f64x2.splat(0);
  let nearest = f64x2.splat(distance);
  let ownLimits = f64x2.splat(SHARPEST_ARC);
  let ownDistances = nearest;
  let crowdLimits = ownLimits;
  let crowdDistances = nearest;
  const stride = f64(topSpeed(agent) * frame().dt);
  const count = NavAgent.corridorLength[agent];
  // The corner that is still being rounded comes first, as both ends of a portal. It counts on the side where it lies.
  for (let index = isRounding(agent) ? count : count - 1; index >= lastIndex; index--) {
    const isPortal = index < count;
    const right = isPortal ? portals[index] : NavAgent.passedEdge[agent];
    const left = isPortal ? right.next : right;
    const x = f64x2.sub(f64x2(right.x, left.x), f64x2.splat(NavAgent.footX[agent]));
    const y = f64x2.sub(f64x2(right.y, left.y), f64x2.splat(NavAgent.footY[agent]));
    const ahead = f64x2.add(f64x2.mul(x, forwardX), f64x2.mul(y, forwardY));
    const areOnTheWay = and(f64x2.gt(ahead, zero), f64x2.le(ahead, f64x2.splat(1.001 * distance)));
    const aside = f64x2.mul(f64x2(-1, 1), f64x2.sub(f64x2.mul(y, forwardX), f64x2.mul(x, forwardY)));
    const areTurns = i64x2(-i64(isTurningPoint(agent, right)), -i64(isTurningPoint(agent, left)));
    const corners = and(areOnTheWay, isPortal ? areTurns : f64x2.gt(aside, zero));
    if (!anyLane(corners)) continue;
    // A portal that ends in open ground, as where tiles meet, says nothing of how wide the way is.
    const width = isPortal && right.startsAtWall && left.startsAtWall ? lesser(known, f32(right.length)) : known;
    const own = ownClearance(agent, width);

    // The body passes the corner at its clearance. A long step must not carry it farther aside than that.
    const run = f64x2.pmax(ahead, f64x2.splat(greater(stride, f64(own) / SHARPEST_SWERVE)));
    const ownSlopes = f64x2.div(f64x2.sub(aside, f64x2.splat(own)), run);
    const areOwnNarrower = and(corners, f64x2.lt(ownSlopes, ownLimits));
    ownLimits = choose(areOwnNarrower, ownSlopes, ownLimits);
    ownDistances = choose(areOwnNarrower, ahead, ownDistances);
    nearest = choose(and(corners, f64x2.lt(ownSlopes, zero)), f64x2.pmin(nearest, ahead), nearest);

    // A wide clearance is kept by the tangent to the circle round the corner, or along that circle from within it.
    const crowd = scale(flanks, crowdShare(agent, width, own));
    const areWide = own > CLEARANCE * radius ? corners : and(corners, f64x2.gt(f64x2.promote_low_f32x4(crowd), zero));
    if (!anyLane(areWide)) continue;
    const steepest = greater(DOOR_TANGENT, lesser(STEEPEST_TANGENT, f64(width / radius) / WIDE_WAY));
    const distances = f64x2.sqrt(f64x2.add(f64x2.mul(ahead, ahead), f64x2.mul(aside, aside)));
    const sine = f64x2.pmin(f64x2.splat(steepest), f64x2.div(f64x2.promote_low_f32x4(add(splat(own), crowd)), distances));
    const cosine = f64x2.sqrt(f64x2.sub(f64x2.splat(1), f64x2.mul(sine, sine)));
    const forward = f64x2.add(f64x2.mul(ahead, cosine), f64x2.mul(aside, sine));
    const slopes = f64x2.div(f64x2.sub(f64x2.mul(aside, cosine), f64x2.mul(ahead, sine)), forward);
    const areRounded = and(areWide, f64x2.gt(forward, zero));
    const areNarrower = and(areRounded, f64x2.lt(slopes, crowdLimits));
    crowdLimits = choose(areNarrower, slopes, crowdLimits);
    crowdDistances = choose(areNarrower, distances, crowdDistances);
    nearest = choose(and(areRounded, f64x2.lt(slopes, zero)), f64x2.pmin(nearest, distances), nearest);
  }
  // The body's clearance has the last word, but not at a corner far beyond the one that the crowd is rounding.
  const slope = clampSlope(0, crowdLimits, crowdDistances);
  const say =
    (2 * distanceAgainst(0, crowdLimits, crowdDistances, distance)) / distanceAgainst(slope, ownLimits, ownDistances, distance);
  out.slope = slope + lesser<f64>(1, say * say) * (clampSlope(slope, ownLimits, ownDistances) - slope);
  out.nearest = lesser(f64x2.extract_lane(nearest, 0), f64x2.extract_lane(nearest, 1));
}
