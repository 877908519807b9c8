// Local avoidance: turns each agent's wanted velocity into a safe one.
//
// 1. Walls, obstacles and neighbours each allow a half-plane of velocities. Those of neighbours are ORCA's (orca.ts), which keep
//    two bodies apart for the time horizon if each does its share.
// 2. Yielding bends the wanted velocity into an intent: to one side of oncomers (yielding.ts), and away from whoever has priority
//    in a jam (right-of-way.ts). Without it ORCA deadlocks. Agents that are steered by hand skip steps 2 and 4.
// 3. A linear program finds the allowed velocity nearest to the intent (linear-program.ts). Pedestrians (../pedestrian) and
//    flying agents (flight.ts) choose theirs by models of their own.
// 4. In a dense crowd ORCA's half-planes cannot all be met. So a second program limits how fast each agent closes the gap to the
//    neighbours that it could touch in this step (contact.ts). Standing still always meets those limits, and that is why bodies
//    that see each other do not come to overlap.
//
// An agent reads only what its neighbours did in the last step, so the order of slots and threads changes nothing. Four slots
// make a batch (batch.ts), and a group of batches goes through each pass before the next. The model's constants are in tuning.ts.

import { lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { frame, VARIETY_RULES } from '../data/frame.ts';
import { prefetchAhead } from '../data/prefetch.ts';
import {
  Course,
  KIND_AWAKE,
  KIND_FLYING,
  KIND_MANUAL,
  KIND_NEAR_WALL,
  KIND_PEDESTRIAN,
  LARGE_ROWS,
  Motion,
  motionAt,
  Outcome,
  outcomesAt,
  Place,
  placeAt,
  Traits,
} from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  choose,
  countFrom,
  dot,
  GROUP_SIZE,
  LANES,
  laneBits,
  less,
  max4,
  mul,
  scale,
  shortening,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { disturbNeighbors } from '../neighbors/sleep.ts';
import { walkAsPedestrian } from '../pedestrian/pedestrian.ts';
import { Batch, spareIn } from './batch.ts';
import { addContact, touchingRange } from './contact.ts';
import { gatherEncounters, noteWhoWillNotYield } from './encounters.ts';
import { fly } from './flight.ts';
import { HalfPlanes } from './half-planes.ts';
import { Program, solveAll, violateLeast } from './linear-program.ts';
import { addObstacles } from './obstacles.ts';
import { addOrcaPlanes } from './orca.ts';
import { ELBOW_ROOM } from './tuning.ts';
import { addWalls } from './walls.ts';
import { beginYielding, chooseIntent, lookAround, shunWalls, skirt, smoothVelocity } from './yielding.ts';

/** @inline */
function loadBatch(batch: Batch, first: i32, spare: usize): void {
  const own = batch.own;
  batch.spare = spare;
  batch.firstSlot = first;
  batch.slots = countFrom(first);
  own.select(batch.slots);
  own.loadMotions(offsetof<Motion>('velocityX'));
  own.loadMotions(offsetof<Motion>('intentX'));
  own.loadMotions(offsetof<Motion>('wantedX'));
  own.loadMotions(offsetof<Motion>('basePriority'));
  own.loadCourses(batch.slots);
  if (frame().variety & VARIETY_RULES) own.loadRules(batch.slots);
  batch.isSolved = andNot(batch.are(KIND_AWAKE), batch.are(KIND_FLYING));
  batch.isManual = and(batch.isSolved, batch.are(KIND_MANUAL));
  batch.canYield = andNot(batch.isSolved, batch.isManual);
  batch.encounterCount = 0;
  beginYielding(batch);
}

/** Starts both lists with the obstacles and walls. @inline */
function addBarriers(batch: Batch): void {
  const planes = batch.constraints;
  const hasObstacles = (frame().stillEdges | frame().movingEdges) !== 0;
  const nearWall = laneBits(batch.are(KIND_NEAR_WALL));
  planes.count = 0;
  for (let lanes = hasObstacles ? laneBits(batch.isSolved) : nearWall; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const agent = batch.agentIn(lane);
    const count = hasObstacles ? addObstacles(agent, motionAt(batch.firstSlot + lane), lane, planes, batch.spare) : 0;
    if ((nearWall >> lane) & 1) addWalls(agent, lane, planes, count, changetype<Column<i32>>(batch.spare));
  }
  batch.contacts.startAs(planes, planes.count);
  batch.barrierCount = planes.count;
  if (batch.barrierCount > 0) shunWalls(batch);
}

/** Deals with the neighbours who are close or will not give way. Past the large ones they come nearest first. @inline */
function mindNeighbors(batch: Batch): void {
  const step = frame();
  for (let rest = batch.blockers; rest !== 0; rest &= rest - 1) skirt(batch, batch.encounter(i32(ctz(rest))));
  // Nobody is close beyond the farthest that the widest body could be.
  const widest = add(batch.own.radius, splat(lesser(step.largeRadius, reinterpret<f32>(step.largestRadiusBits))));
  const farthest = max4(add(widest, max4(batch.stride, scale(widest, ELBOW_ROOM))), batch.unyieldingRange);
  const hasUnyielding = v128.any_true(batch.unyieldingRange);
  for (let index = 0; index < batch.encounterCount; index++) {
    const other = batch.encounter(index);
    const applies = andNot(batch.canYield, i32x4.eq(other.slots, batch.slots));
    const squaredDistance = dot(other.x, other.y, other.x, other.y);
    if (index >= batch.largeCount && !anyLane(and(applies, less(squaredDistance, mul(farthest, farthest))))) break;
    let close = add(
      other.combinedRadius,
      max4(batch.stride, where(less(splat(0), other.insistence), scale(other.combinedRadius, ELBOW_ROOM))),
    );
    if (hasUnyielding) close = max4(close, where(other.isUnyielding, touchingRange(batch, other)));
    const isClose = and(applies, less(squaredDistance, mul(close, close)));
    if (anyLane(isClose)) addContact(batch, other, isClose);
  }
}

/** @inline */
function gatherNeighbors(batch: Batch): void {
  const step = frame();
  if (step.hasLargeBodies) gatherEncounters(batch, step.listLength, LARGE_ROWS);
  batch.largeCount = batch.encounterCount;
  gatherEncounters(batch, 0, step.listLength);
  batch.unyieldingRange = splat(0);
  batch.blockers = 0;
  if ((step.variety & VARIETY_RULES) | i32(step.hasEntering) | batch.largeCount) noteWhoWillNotYield(batch);
  if (batch.encounterCount === 0) batch.obstruction = splat(0);
}

/** Asks for the velocity nearest to the intent that is safe for the time horizon. @inline */
function poseOrca(batch: Batch): void {
  const own = batch.own;
  let intentX = batch.intentX;
  let intentY = batch.intentY;
  if (anyLane(and(batch.isSolved, less(own.maxChange, splat(Infinity))))) {
    const changeX = sub(intentX, own.velocityX);
    const changeY = sub(intentY, own.velocityY);
    const shortfall = sub(splat(1), shortening(changeX, changeY, own.maxChange));
    intentX = sub(intentX, mul(shortfall, changeX));
    intentY = sub(intentY, mul(shortfall, changeY));
  }
  const lanes = andNot(batch.isSolved, batch.are(KIND_PEDESTRIAN));
  batch.solution.pose(batch.constraints, lanes, batch.isManual, intentX, intentY, own.maxSpeed);
}

/** Handles infeasible programs, jams and pedestrians. @inline */
function amendOrca(batch: Batch): void {
  const isCornered = andNot(batch.isManual, batch.solution.isSolving);
  const spare = changetype<HalfPlanes>(batch.spare);
  if (anyLane(isCornered)) violateLeast(batch.solution, batch.barrierCount, isCornered, spare, batch.trial);
  smoothVelocity(batch);
  for (let lanes = laneBits(batch.are(KIND_PEDESTRIAN)); lanes !== 0; lanes &= lanes - 1) {
    walkAsPedestrian(batch, ctz(lanes));
  }
}

/** Finds the velocities that are safe for the time horizon, or as safe as can be. @inline */
function solveOrca(first: Batch, end: Batch): void {
  const programs = changetype<Column<Program>>(first.spare);
  let count = 0;
  for (let batch = first; batch !== end; batch = batch.next) {
    poseOrca(batch);
    programs[count++] = batch.solution;
  }
  solveAll(programs, count);
  for (let batch = first; batch !== end; batch = batch.next) amendOrca(batch);
}

/** Corrects yielding agents' velocities so that they touch nobody in this step. @inline */
function solveContacts(first: Batch, end: Batch): void {
  const programs = changetype<Column<Program>>(first.spare);
  let count = 0;
  for (let batch = first; batch !== end; batch = batch.next) {
    batch.trial.pose(batch.contacts, batch.canYield, splat(0), batch.solution.x, batch.solution.y, batch.own.maxSpeed);
    programs[count] = batch.trial;
    count += i32(batch.contacts.count > 0);
  }
  solveAll(programs, count);
  for (let batch = first; batch !== end; batch = batch.next) {
    batch.solution.x = choose(batch.canYield, batch.trial.x, batch.solution.x);
    batch.solution.y = choose(batch.canYield, batch.trial.y, batch.solution.y);
  }
}

/** @inline */
function storeOutcomes(batch: Batch): void {
  const first = batch.firstSlot;
  const reach = f32x4(placeAt(first).reach, placeAt(first + 1).reach, placeAt(first + 2).reach, placeAt(first + 3).reach);
  const outcomes = batch.others.records;
  outcomes.set(outcomesAt(batch.slots));
  outcomes.scatter(offsetof<Outcome>('velocityX'), batch.solution.x, batch.solution.y, reach, batch.insistence);
  outcomes.scatter(offsetof<Outcome>('intentX'), batch.intentX, batch.intentY, batch.priority, batch.obstruction);
}

/** @inline */
function finishBatch(batch: Batch): void {
  const areFlying = batch.are(KIND_FLYING);
  for (let lanes = laneBits(areFlying); lanes !== 0; lanes &= lanes - 1) fly(batch, ctz(lanes));
  if (!frame().isRestless) disturbNeighbors(batch, areFlying);
  storeOutcomes(batch);
}

/** Takes the batches from `first` up to `end` through the passes. @inline */
function avoidInGroup(first: Batch, end: Batch): void {
  for (let batch = first; batch !== end; batch = batch.next) addBarriers(batch);
  for (let batch = first; batch !== end; batch = batch.next) gatherNeighbors(batch);
  for (let batch = first; batch !== end; batch = batch.next) if (batch.needsOrca()) addOrcaPlanes(batch);
  for (let batch = first; batch !== end; batch = batch.next) if (batch.needsYielding()) lookAround(batch);
  for (let batch = first; batch !== end; batch = batch.next) if (batch.needsYielding()) mindNeighbors(batch);
  for (let batch = first; batch !== end; batch = batch.next) chooseIntent(batch);
  solveOrca(first, end);
  solveContacts(first, end);
  for (let batch = first; batch !== end; batch = batch.next) finishBatch(batch);
}

export function avoid(start: i32, end: i32, scratch: usize): void {
  const first = changetype<Batch>(scratch);
  for (let slot = start; slot < end; ) {
    prefetchAhead<Place>(frame().places, slot, scratch);
    prefetchAhead<Motion>(frame().motions, slot, scratch);
    prefetchAhead<Course>(frame().courses, slot, scratch);
    if (frame().variety & VARIETY_RULES) prefetchAhead<Traits>(frame().traits, slot, scratch);
    let batch = first;
    for (let count = 0; count < GROUP_SIZE && slot < end; slot += LANES) {
      batch.kinds = frame().kinds.bytes(slot);
      if (!anyLane(batch.are(KIND_AWAKE))) continue;
      loadBatch(batch, slot, spareIn(scratch));
      batch = batch.next;
      count++;
    }
    if (batch !== first) avoidInGroup(first, batch);
  }
}
