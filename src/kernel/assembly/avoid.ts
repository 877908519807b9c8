// Chooses safe velocities, a batch of four slots at a time.
import { Batch } from './batch.ts';
import { Column } from './columns.ts';
import { meet } from './contact.ts';
import { beginCourtesy, chooseGoal, followWalls, lookAround, shunWalls, skirt, steady } from './courtesy.ts';
import { gatherEncounters, noteWhoWillNotYield } from './encounters.ts';
import { fly } from './flight.ts';
import { frame, VARIETY_RULES } from './frame.ts';
import { HalfPlanes } from './half-planes.ts';
import {
  add,
  anyLane,
  both,
  choose,
  countFrom,
  dot,
  either,
  LANES,
  laneBits,
  less,
  most,
  mul,
  scale,
  shortening,
  splat,
  sub,
  unless,
  where,
} from './lanes.ts';
import { solve, violateLeast } from './linear-program.ts';
import { addObstacles } from './obstacles.ts';
import { addOrcaPlanes } from './orca.ts';
import { walkAsPedestrian } from './pedestrian.ts';
import {
  BULKY_ROWS,
  KIND_AWAKE,
  KIND_FLYING,
  KIND_NEAR_WALL,
  KIND_PEDESTRIAN,
  KIND_PLAIN,
  Motion,
  motionAt,
  Outcome,
  outcomesAt,
  placeAt,
  UNYIELDING,
} from './records.ts';
import { ELBOW_ROOM } from './right-of-way.ts';
import { disturbNeighbors } from './sleep.ts';
import { addWalls } from './walls.ts';

/** @inline */
function loadBatch(batch: Batch, first: i32): void {
  const own = batch.own;
  batch.firstSlot = first;
  batch.slots = countFrom(first);
  own.select(batch.slots);
  own.loadMotions(offsetof<Motion>('velocityX'));
  own.loadMotions(offsetof<Motion>('intentX'));
  own.loadMotions(offsetof<Motion>('wantedX'));
  own.loadMotions(offsetof<Motion>('rank'));
  if (frame().variety & VARIETY_RULES) own.loadRules(batch.slots);
  batch.isSolved = unless(batch.are(KIND_FLYING), batch.are(KIND_AWAKE));
  batch.isPlain = both(batch.isSolved, batch.are(KIND_PLAIN));
  batch.isCourteous = unless(batch.isPlain, batch.isSolved);
  batch.encounterCount = 0;
}

/** Starts both lists with the obstacles and walls, and counts those. @inline */
function addBarriers(batch: Batch): i32 {
  const planes = batch.foresight;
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
  return planes.count;
}

/** Deals with the neighbours who are close or will not give way. Past the bulky ones they come nearest first. @inline */
function mindNeighbors(batch: Batch, bulkyCount: i32): void {
  const step = frame();
  // Nobody is close beyond the farthest that the widest body could be, unless bodies that do not give way are about.
  const widest = add(batch.own.radius, splat(min(step.bulkyRadius, reinterpret<f32>(step.largestRadiusBits))));
  const farthest =
    (step.variety & VARIETY_RULES) !== 0 ? splat(Infinity) : add(widest, most(batch.stride, scale(widest, ELBOW_ROOM)));
  for (let index = 0; index < batch.encounterCount; index++) {
    const other = batch.encounter(index);
    const applies = unless(i32x4.eq(other.slots, batch.slots), batch.isCourteous);
    const squaredDistance = dot(other.x, other.y, other.x, other.y);
    if (index >= bulkyCount && !anyLane(both(applies, less(squaredDistance, mul(farthest, farthest))))) break;
    const isUnyielding = both(applies, f32x4.eq(other.insistence, splat(UNYIELDING)));
    if (anyLane(isUnyielding)) skirt(batch, other, isUnyielding);
    const close = add(other.reach, most(batch.stride, where(less(splat(0), other.insistence), scale(other.reach, ELBOW_ROOM))));
    const isClose = both(applies, less(squaredDistance, mul(close, close)));
    if (anyLane(either(isClose, isUnyielding))) meet(batch, other, either(isClose, isUnyielding), isUnyielding);
  }
}

/** @inline */
function addNeighbors(batch: Batch): void {
  const step = frame();
  const hasRules = (step.variety & VARIETY_RULES) !== 0;
  if (step.hasBulky) gatherEncounters(batch, step.listLength, BULKY_ROWS);
  const bulkyCount = batch.encounterCount;
  gatherEncounters(batch, 0, step.listLength);
  if (batch.encounterCount === 0) {
    batch.obstruction = splat(0);
    return;
  }
  if (hasRules || bulkyCount > 0) noteWhoWillNotYield(batch, bulkyCount, hasRules);
  if (anyLane(unless(batch.are(KIND_PEDESTRIAN), batch.isSolved))) addOrcaPlanes(batch);
  if (!anyLane(batch.isCourteous)) return;
  lookAround(batch, bulkyCount);
  mindNeighbors(batch, bulkyCount);
}

/** The velocity nearest to the goal that is safe for the time horizon, or as safe as can be. @inline */
function lookAhead(batch: Batch, barrierCount: i32): void {
  const own = batch.own;
  let goalX = batch.goalX;
  let goalY = batch.goalY;
  if (anyLane(both(batch.isSolved, less(own.maxChange, splat(Infinity))))) {
    const changeX = sub(goalX, own.velocityX);
    const changeY = sub(goalY, own.velocityY);
    const shortfall = sub(splat(1), shortening(changeX, changeY, own.maxChange));
    goalX = sub(goalX, mul(shortfall, changeX));
    goalY = sub(goalY, mul(shortfall, changeY));
  }
  const isWalker = batch.are(KIND_PEDESTRIAN);
  solve(batch.foresight, unless(isWalker, batch.isSolved), batch.isPlain, goalX, goalY, own.maxSpeed, batch.solution);
  const isCornered = batch.solution.hasFailed;
  if (anyLane(isCornered)) {
    const spare = changetype<HalfPlanes>(batch.spare);
    violateLeast(batch.foresight, barrierCount, isCornered, own.maxSpeed, spare, batch.trial, batch.solution);
  }
  steady(batch);
  for (let lanes = laneBits(isWalker); lanes !== 0; lanes &= lanes - 1) walkAsPedestrian(batch, ctz(lanes), barrierCount);
}

/** Corrects courteous agents' velocities so that they touch nobody in this step. @inline */
function keepApart(batch: Batch): void {
  if (batch.contacts.count === 0) return;
  const solution = batch.solution;
  solve(batch.contacts, batch.isCourteous, splat(0), solution.x, solution.y, batch.own.maxSpeed, batch.trial);
  solution.x = choose(batch.isCourteous, batch.trial.x, solution.x);
  solution.y = choose(batch.isCourteous, batch.trial.y, solution.y);
}

/** @inline */
function storeOutcomes(batch: Batch): void {
  const first = batch.firstSlot;
  const reach = f32x4(placeAt(first).reach, placeAt(first + 1).reach, placeAt(first + 2).reach, placeAt(first + 3).reach);
  const outcomes = batch.others.records;
  outcomes.set(outcomesAt(batch.slots));
  outcomes.scatter(offsetof<Outcome>('velocityX'), batch.solution.x, batch.solution.y, reach, batch.insistence);
  outcomes.scatter(offsetof<Outcome>('intentX'), batch.goalX, batch.goalY, batch.urgency, batch.obstruction);
}

export function avoid(start: i32, end: i32, scratch: usize): void {
  const batch = changetype<Batch>(scratch);
  const step = frame();
  for (let first = start; first < end; first += LANES) {
    batch.kinds = step.kinds.bytes(first);
    if (!anyLane(batch.are(KIND_AWAKE))) continue;
    loadBatch(batch, first);
    const barrierCount = addBarriers(batch);
    beginCourtesy(batch);
    if (barrierCount > 0) shunWalls(batch, barrierCount);
    addNeighbors(batch);
    chooseGoal(batch);
    if (barrierCount > 0) followWalls(batch, barrierCount);
    lookAhead(batch, barrierCount);
    keepApart(batch);
    const areFlying = batch.are(KIND_FLYING);
    for (let lanes = laneBits(areFlying); lanes !== 0; lanes &= lanes - 1) fly(batch, ctz(lanes));
    if (!step.isRestless) disturbNeighbors(batch, areFlying);
    storeOutcomes(batch);
  }
}
