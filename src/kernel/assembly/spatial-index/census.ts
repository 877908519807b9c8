// Counts the bodies, which are agents that take part in avoidance and obstacles that are discs, and gives each its row.

import { HUGE } from '../data/agent.ts';
import { areAgentBodies, areResting } from '../data/agents.ts';
import { NavAgent, Obstacle, Position } from '../data/columns.ts';
import { Frame, frame, frameField, VARIETY_FLIGHT, VARIETY_PLACES, VARIETY_RULES } from '../data/frame.ts';
import {
  and,
  andNot,
  anyLane,
  atMost,
  choose,
  equals,
  hasBit,
  LANES,
  laneBits,
  less,
  max4,
  narrow,
  or,
  scale,
  splat,
  where,
} from '../data/simd.ts';
import { MAX_NEIGHBORS } from '../protocol.ts';
import { rowIndicesOf } from './rows.ts';

/** The search of an agent that has not searched before reaches this many radii, and no search fewer than that. */
const FIRST_REACH: f32 = 8;
const SHORTEST_REACH: f32 = 1.0 / 16;
/** A float's bits without these last ones are its logarithm, to a sixteenth of an octave. */
const FINE_BITS = 19;
/** A body this many times as wide as the typical agent may be touching one without being among its nearest. */
const LARGE: f32 = 2;
/** Nobody sleeps unless one in so many rests. */
const MIN_SLEEPERS = 8;

/** @inline */
export function expectedReaches(first: i32): v128 {
  const reach = NavAgent.searchReach.vector(first);
  const radius = NavAgent.radius.vector(first);
  return choose(less(splat(0), reach), max4(reach, scale(radius, SHORTEST_REACH)), scale(radius, FIRST_REACH));
}

/** The agents and discs on the default map's ground floor. @inline */
function areInOnePlace(first: i32, agents: v128): v128 {
  const heights = narrow(Position.height.vector(first), Position.height.vector(first + 2));
  const areAtZero = f32x4.eq(heights, where(agents, NavAgent.pathHeightOffset.vector(first)));
  return and(areAtZero, equals(choose(agents, NavAgent.map.vector(first), Obstacle.map.vector(first)), frame().defaultMap));
}

/** The agents that fly, and the discs that are spheres. @inline */
export function areInSpace(first: i32, agents: v128): v128 {
  return choose(agents, NavAgent.use3DAvoidance.flags(first), Obstacle.use3DAvoidance.flags(first));
}

/** The agents that avoid, and are avoided by, all others like them. @inline */
function followDefaultRules(first: i32): v128 {
  const areOnFirstLayer = hasBit(and(NavAgent.avoidanceLayers.vector(first), NavAgent.avoidanceMask.vector(first)), 1);
  return and(
    and(areOnFirstLayer, NavAgent.maxNeighbors.flags(first)),
    f32x4.eq(NavAgent.avoidancePriority.vector(first), splat(1)),
  );
}

/** @inline */
function haveFinitePositions(first: i32): v128 {
  const front = f64x2.add(f64x2.abs(Position.x.vector(first)), f64x2.abs(Position.y.vector(first)));
  const back = f64x2.add(f64x2.abs(Position.x.vector(first + 2)), f64x2.abs(Position.y.vector(first + 2)));
  return less(narrow(front, back), splat(Infinity));
}

function addLanes(offset: usize, sums: v128): void {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(sums), i64x2.extend_high_i32x4_u(sums));
  atomic.add<i64>(frameField(offset), i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

function raiseToLargest(offset: usize, values: v128): void {
  const pairs = i32x4.max_s(values, v128.shuffle<i32>(values, values, 2, 3, 0, 1));
  const value = max(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
  for (let seen = atomic.load<i32>(frameField(offset)); seen < value; )
    seen = atomic.cmpxchg<i32>(frameField(offset), seen, value);
}

export function takeCensus(start: i32, end: i32, _scratch: usize): void {
  let agentCount = 0;
  let awakeCount = 0;
  let restingCount = 0;
  let variety = 0;
  let maxNeighbors = splat(0);
  let largestRadius = splat(0);
  let radiusLogs = splat(0);
  let reachLogs = splat(0);
  for (let first = start; first < end; first += LANES) {
    const areAgents = areAgentBodies(first);
    const radius = choose(areAgents, NavAgent.radius.vector(first), Obstacle.seenRadius.vector(first));
    const bodies = and(and(less(splat(0), radius), atMost(radius, splat(HUGE))), haveFinitePositions(first));
    const agents = and(areAgents, bodies);
    frame().slotOf.setVector(first, or(rowIndicesOf(first), v128.not(bodies)));
    agentCount += popcnt(laneBits(agents));
    awakeCount += popcnt(laneBits(andNot(agents, NavAgent.isAsleep.flags(first))));
    restingCount += popcnt(laneBits(and(agents, areResting(first))));
    if (anyLane(andNot(bodies, areInOnePlace(first, agents)))) variety |= VARIETY_PLACES;
    if (anyLane(and(bodies, areInSpace(first, agents)))) variety |= VARIETY_PLACES | VARIETY_FLIGHT;
    if (anyLane(andNot(bodies, and(agents, followDefaultRules(first))))) variety |= VARIETY_RULES;
    maxNeighbors = i32x4.max_s(maxNeighbors, where(agents, NavAgent.maxNeighbors.bytes(first)));
    largestRadius = max4(largestRadius, where(bodies, radius));
    radiusLogs = i32x4.add(radiusLogs, i32x4.shr_u(where(agents, radius), FINE_BITS));
    reachLogs = i32x4.add(reachLogs, i32x4.shr_u(where(agents, expectedReaches(first)), FINE_BITS));
  }
  atomic.add<i32>(frameField(offsetof<Frame>('agentCount')), agentCount);
  atomic.add<i32>(frameField(offsetof<Frame>('awakeCount')), awakeCount);
  atomic.add<i32>(frameField(offsetof<Frame>('restingCount')), restingCount);
  atomic.or<i32>(frameField(offsetof<Frame>('variety')), variety);
  addLanes(offsetof<Frame>('radiusLogSum'), radiusLogs);
  addLanes(offsetof<Frame>('reachLogSum'), reachLogs);
  raiseToLargest(offsetof<Frame>('listLength'), i32x4.min_s(maxNeighbors, i32x4.splat(MAX_NEIGHBORS)));
  raiseToLargest(offsetof<Frame>('largestRadiusBits'), largestRadius);
}

function geometricMean(logSum: i64): f32 {
  return frame().agentCount === 0 ? 0 : reinterpret<f32>(i32((logSum << FINE_BITS) / frame().agentCount));
}

/** Draws conclusions from the census, and tells whether anyone has to choose a velocity. */
export function closeCensus(haveObstaclesChanged: bool): bool {
  const step = frame();
  if (step.agentCount === 0) return false;
  step.largeRadius = LARGE * geometricMean(step.radiusLogSum);
  step.hasLargeBodies = reinterpret<f32>(step.largestRadiusBits) > step.largeRadius;
  // A sleeper is woken by whoever has it as a neighbour, which fails where that is not mutual, and does not pay for a few.
  const isMutual = !step.hasLargeBodies && (step.variety & VARIETY_RULES) === 0;
  const areFewResting = step.restingCount * MIN_SLEEPERS < step.agentCount;
  step.isRestless = haveObstaclesChanged || (step.awakeCount > 0 && (areFewResting || !isMutual));
  return step.isRestless || step.awakeCount > 0;
}

/** How far the typical agent searches, or 0 if there is none. */
export function typicalReach(): f32 {
  return geometricMean(frame().reachLogSum);
}
