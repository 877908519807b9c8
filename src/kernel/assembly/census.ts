// Counts the bodies, which are agents that take part in avoidance and obstacles that are discs, and gives each its row.
import { greater, HUGE, isResting, isWalking, lesser } from './agent.ts';
import { NavAgent, Obstacle, Position } from './columns.ts';
import { Frame, frame, frameField, NONE, VARIETY_PLACES, VARIETY_RULES } from './frame.ts';
import { MAX_NEIGHBORS } from './protocol.ts';
import { rowIndexAt } from './rows.ts';

/** The search of an agent that has not searched before reaches this many radii, and no search fewer than that. */
const FIRST_REACH: f32 = 8;
const SHORTEST_REACH: f32 = 1.0 / 16;

/** @inline */
export function isAgentBody(entity: i32): bool {
  return isWalking(entity) && NavAgent.avoidanceEnabled[entity] !== 0;
}

/** @inline */
export function expectedReach(agent: i32): f32 {
  const reach = NavAgent.searchReach[agent];
  const radius = NavAgent.radius[agent];
  return reach > 0 ? greater(reach, SHORTEST_REACH * radius) : FIRST_REACH * radius;
}

/** @inline */
function varietyOf(agent: i32): i32 {
  const isElsewhere = NavAgent.map[agent] !== frame().defaultMap || Position.height[agent] !== NavAgent.pathHeightOffset[agent];
  const isOnFirstLayer = (NavAgent.avoidanceLayers[agent] & NavAgent.avoidanceMask[agent] & 1) !== 0;
  const isOrdinary = isOnFirstLayer && NavAgent.avoidancePriority[agent] === 1 && NavAgent.maxNeighbors[agent] !== 0;
  return (isElsewhere || NavAgent.use3DAvoidance[agent] !== 0 ? VARIETY_PLACES : 0) | (isOrdinary ? 0 : VARIETY_RULES);
}

function raiseTo(address: usize, value: i32): void {
  for (let seen = atomic.load<i32>(address); seen < value; ) seen = atomic.cmpxchg<i32>(address, seen, value);
}

export function takeCensus(start: i32, end: i32, _scratch: usize): void {
  const slotOf = frame().slotOf;
  let agentCount = 0;
  let awakeCount = 0;
  let restingCount = 0;
  let variety = 0;
  let mostNeighbors = 0;
  let largestRadiusBits = 0;
  let radiusBitsSum: i64 = 0;
  let reachBitsSum: i64 = 0;
  for (let entity = start; entity < end; entity++) {
    const isAgent = isAgentBody(entity);
    const radius = isAgent ? NavAgent.radius[entity] : Obstacle.seenRadius[entity];
    const y = Position.y[entity];
    if (!(radius > 0 && radius <= HUGE && abs(Position.x[entity]) + abs(y) < f32.MAX_VALUE)) {
      slotOf[entity] = NONE;
      continue;
    }
    slotOf[entity] = rowIndexAt(y);
    largestRadiusBits = greater(largestRadiusBits, reinterpret<i32>(radius));
    if (!isAgent) {
      variety |= VARIETY_RULES;
      continue;
    }
    agentCount++;
    awakeCount += 1 - i32(NavAgent.calm[entity]);
    restingCount += i32(isResting(entity));
    variety |= varietyOf(entity);
    mostNeighbors = greater<i32>(mostNeighbors, NavAgent.maxNeighbors[entity]);
    radiusBitsSum += reinterpret<i32>(radius);
    reachBitsSum += reinterpret<i32>(expectedReach(entity));
  }
  atomic.add<i32>(frameField(offsetof<Frame>('agentCount')), agentCount);
  atomic.add<i32>(frameField(offsetof<Frame>('awakeCount')), awakeCount);
  atomic.add<i32>(frameField(offsetof<Frame>('restingCount')), restingCount);
  atomic.or<i32>(frameField(offsetof<Frame>('variety')), variety);
  atomic.add<i64>(frameField(offsetof<Frame>('radiusBitsSum')), radiusBitsSum);
  atomic.add<i64>(frameField(offsetof<Frame>('reachBitsSum')), reachBitsSum);
  raiseTo(frameField(offsetof<Frame>('listLength')), lesser(mostNeighbors, MAX_NEIGHBORS));
  raiseTo(frameField(offsetof<Frame>('largestRadiusBits')), largestRadiusBits);
}

/** A body this many times as wide as the typical agent may be touching one without being among its nearest. */
const BULKY: f32 = 2;

/** Draws conclusions from the census, and tells whether anyone has to choose a velocity. */
export function closeCensus(haveObstaclesChanged: bool): bool {
  const step = frame();
  if (step.agentCount === 0) return false;
  step.bulkyRadius = BULKY * reinterpret<f32>(i32(step.radiusBitsSum / step.agentCount));
  step.hasBulky = reinterpret<f32>(step.largestRadiusBits) > step.bulkyRadius;
  // A sleeper is woken by whoever has it as a neighbour, which fails where that is not mutual.
  step.isRestless = haveObstaclesChanged || (step.awakeCount > 0 && (step.hasBulky || (step.variety & VARIETY_RULES) !== 0));
  return step.isRestless || step.awakeCount > 0;
}

/** How far the typical agent searches, or 0 if there is none. */
export function typicalReach(): f32 {
  return frame().agentCount === 0 ? 0 : reinterpret<f32>(i32(frame().reachBitsSum / frame().agentCount));
}
