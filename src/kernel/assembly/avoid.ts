// Chooses safe velocities, a batch of four slots at a time.
import { Batch } from './batch.ts';
import { Column } from './columns.ts';
import { meet } from './contact.ts';
import { beginCourtesy, berthFor, briskness, chooseGoal, followWalls, noteObstruction, shunWalls, skirt } from './courtesy.ts';
import { fly } from './flight.ts';
import { frame, VARIETY_RULES } from './frame.ts';
import { HalfPlanes } from './half-planes.ts';
import {
  add,
  anyLane,
  both,
  choose,
  countFrom,
  div,
  dot,
  either,
  LANES,
  less,
  loadBytes,
  most,
  mul,
  scale,
  shortening,
  splat,
  storeTransposed,
  sub,
  unless,
} from './lanes.ts';
import { solve, violateLeast } from './linear-program.ts';
import { addObstacles } from './obstacles.ts';
import { addOrcaPlane } from './orca.ts';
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
  neighborsOf,
  Outcome,
  outcomeAt,
  placeAt,
  UNYIELDING,
} from './records.ts';
import { ELBOW_ROOM } from './right-of-way.ts';
import { addWalls } from './walls.ts';

/** @inline */
function loadBatch(batch: Batch, first: i32): void {
  const own = batch.own;
  own.loadPositions(first, first + 1, first + 2, first + 3);
  own.loadMotions(offsetof<Motion>('velocityX'), first, first + 1, first + 2, first + 3);
  own.loadMotions(offsetof<Motion>('intentX'), first, first + 1, first + 2, first + 3);
  own.loadMotions(offsetof<Motion>('wantedX'), first, first + 1, first + 2, first + 3);
  own.loadMotions(offsetof<Motion>('rank'), first, first + 1, first + 2, first + 3);
  if (frame().variety & VARIETY_RULES) own.loadRules(first, first + 1, first + 2, first + 3);
  batch.firstSlot = first;
  batch.slots = countFrom(first);
  batch.isSolved = unless(batch.are(KIND_FLYING), batch.are(KIND_AWAKE));
  batch.isPlain = both(batch.isSolved, batch.are(KIND_PLAIN));
  batch.isCourteous = unless(batch.isPlain, batch.isSolved);
  batch.inverseHorizon = div(briskness(batch), own.horizon);
}

/** Starts both lists with the obstacles and walls, and counts those. @inline */
function addBarriers(batch: Batch): i32 {
  const planes = batch.foresight;
  const hasObstacles = (frame().stillEdges | frame().movingEdges) !== 0;
  const nearWall = i32x4.bitmask(batch.are(KIND_NEAR_WALL));
  planes.count = 0;
  for (let lanes = hasObstacles ? i32x4.bitmask(batch.isSolved) : nearWall; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const agent = batch.agentIn(lane);
    const count = hasObstacles ? addObstacles(agent, motionAt(batch.firstSlot + lane), lane, planes, batch.spare) : 0;
    if ((nearWall >> lane) & 1) addWalls(agent, lane, planes, count, changetype<Column<i32>>(batch.spare));
  }
  batch.contacts.startAs(planes, planes.count);
  return planes.count;
}

/** Loads one neighbour of each lane, and gives the lanes in which it will not give way. @inline */
function loadNeighbors(batch: Batch, row: Column<i32>): v128 {
  const others = batch.others;
  others.loadPositions(row[0], row[1], row[2], row[3]);
  others.loadMotions(offsetof<Motion>('velocityX'), row[0], row[1], row[2], row[3]);
  others.loadMotions(offsetof<Motion>('intentX'), row[0], row[1], row[2], row[3]);
  const isUnyielding = f32x4.eq(others.urgency, splat(UNYIELDING));
  if ((frame().variety & VARIETY_RULES) === 0) return isUnyielding;
  others.loadRules(row[0], row[1], row[2], row[3]);
  return either(isUnyielding, others.ignore(batch.own));
}

/** Takes in `count` rows of the batch's neighbour lists. Bulky bodies may not have seen the agent, so it takes the whole effort. */
function addNeighbors(batch: Batch, firstRow: i32, count: i32, areBulky: v128): void {
  const own = batch.own;
  const others = batch.others;
  const list = neighborsOf(batch.firstSlot);
  const stride = scale(own.maxSpeed, 2 * frame().dt);
  for (let at = list.at(firstRow * LANES), end = list.at((firstRow + count) * LANES); at < end; at += sizeof<v128>()) {
    const applies = unless(i32x4.eq(v128.load(at), batch.slots), batch.isSolved);
    if (!anyLane(applies)) return;
    const isOneSided = either(areBulky, loadNeighbors(batch, changetype<Column<i32>>(at)));
    const x = add(sub(others.x, own.x), sub(others.xLow, own.xLow));
    const y = add(sub(others.y, own.y), sub(others.yLow, own.yLow));
    const reach = add(own.radius, others.radius);
    const distance = f32x4.sqrt(dot(x, y, x, y));
    const seenReach = choose(batch.isPlain, reach, berthFor(batch, reach, distance));
    addOrcaPlane(batch, applies, x, y, seenReach, choose(isOneSided, splat(1), splat(0.5)));

    const isHeeded = both(applies, batch.isCourteous);
    noteObstruction(batch, isHeeded, x, y, reach);
    if (anyLane(both(isHeeded, isOneSided))) skirt(batch, both(isHeeded, isOneSided), x, y, distance, reach);
    const isClose = both(isHeeded, less(sub(distance, reach), most(stride, scale(reach, ELBOW_ROOM))));
    if (anyLane(isClose)) meet(batch, isClose, x, y, distance, reach, isOneSided);
  }
}

/** The velocity nearest to the goal that is safe for the time horizon, or as safe as can be. @inline */
function lookAhead(batch: Batch, barrierCount: i32): void {
  const own = batch.own;
  const changeX = sub(batch.goalX, own.velocityX);
  const changeY = sub(batch.goalY, own.velocityY);
  const shortfall = sub(splat(1), shortening(changeX, changeY, own.maxChange));
  const goalX = sub(batch.goalX, mul(shortfall, changeX));
  const goalY = sub(batch.goalY, mul(shortfall, changeY));
  const isWalker = batch.are(KIND_PEDESTRIAN);
  solve(batch.foresight, unless(isWalker, batch.isSolved), batch.isPlain, goalX, goalY, own.maxSpeed, batch.solution);
  const isCornered = both(batch.isPlain, batch.solution.hasFailed);
  if (anyLane(isCornered)) {
    const spare = changetype<HalfPlanes>(batch.spare);
    violateLeast(batch.foresight, barrierCount, isCornered, own.maxSpeed, spare, batch.trial, batch.solution);
  }
  for (let lanes = i32x4.bitmask(isWalker); lanes !== 0; lanes &= lanes - 1) walkAsPedestrian(batch, ctz(lanes), barrierCount);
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
  const address = changetype<usize>(outcomeAt(first));
  const reach = f32x4(placeAt(first).reach, placeAt(first + 1).reach, placeAt(first + 2).reach, placeAt(first + 3).reach);
  storeTransposed(address, offsetof<Outcome>(), batch.solution.x, batch.solution.y, batch.obstruction, reach);
  storeTransposed(
    address + offsetof<Outcome>('intentX'),
    offsetof<Outcome>(),
    batch.goalX,
    batch.goalY,
    batch.urgency,
    batch.insistence,
  );
}

/** Marks the neighbours of everyone who moves or means to. Threads may mark the same one, but all write the same value. */
function disturbNeighbors(batch: Batch): void {
  const solution = batch.solution;
  const stir = add(dot(batch.goalX, batch.goalY, batch.goalX, batch.goalY), dot(solution.x, solution.y, solution.x, solution.y));
  const isStirring = either(both(batch.isSolved, less(splat(0), stir)), batch.are(KIND_FLYING));
  const disturbed = frame().disturbed;
  for (let lanes = i32x4.bitmask(isStirring); lanes !== 0; lanes &= lanes - 1) {
    const slot = batch.firstSlot + ctz(lanes);
    const outcome = outcomeAt(slot);
    if (frame().kinds[slot] & KIND_FLYING && abs(outcome.velocityX) + abs(outcome.velocityY) + abs(frame().climbs[slot]) === 0)
      continue;
    const list = neighborsOf(slot);
    for (let place = 0, length = frame().listLength; place < length; place++) disturbed[list[place * LANES]] = 1;
  }
}

export function avoid(start: i32, end: i32, scratch: usize): void {
  const batch = changetype<Batch>(scratch);
  const step = frame();
  for (let first = start; first < end; first += LANES) {
    batch.kinds = loadBytes(step.kinds.at(first));
    if (!anyLane(batch.are(KIND_AWAKE))) continue;
    loadBatch(batch, first);
    const barrierCount = addBarriers(batch);
    beginCourtesy(batch);
    if (barrierCount > 0) shunWalls(batch, barrierCount);
    if (step.hasBulky) addNeighbors(batch, step.listLength, BULKY_ROWS, batch.isSolved);
    addNeighbors(batch, 0, step.listLength, splat(0));
    chooseGoal(batch);
    if (barrierCount > 0) followWalls(batch, barrierCount);
    lookAhead(batch, barrierCount);
    keepApart(batch);
    storeOutcomes(batch);
    for (let lanes = i32x4.bitmask(batch.are(KIND_FLYING)); lanes !== 0; lanes &= lanes - 1) fly(first + ctz(lanes), batch.spare);
    if (step.restingCount > 0) disturbNeighbors(batch);
  }
}

export function clearDisturbances(): void {
  memory.fill(frame().disturbed.at(0), 0, usize(frame().slotCount));
}
