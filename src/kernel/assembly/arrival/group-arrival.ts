// Group arrival: an agent finishes where no free place is usefully nearer to its goal, by the walk.
//
// Those who have finished at one goal are a group, and so are those whose goals are too close for their bodies. A group needs a
// certain area, and reaches as far as it takes to find that much floor round the goal: a disc in the open, and far down the
// streets of a town. Whoever else is bound there finishes within that reach. Only those who have finished count, so a jam
// finishes nobody.

import { greater, isOnMesh, isUnderWay, norm } from '../data/agent.ts';
import { NavAgent, Obstacle } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { LANES } from '../data/simd.ts';
import { isNone } from '../mesh/records.ts';
import { castRay } from '../mesh/walk.ts';
import { PEDESTRIAN_LOOSENESS } from '../pedestrian/tuning.ts';
import { LEG_LAST, MODEL_PEDESTRIAN, STATUS_FINISHED } from '../protocol.ts';
import { LOOSENESS, NEWCOMER, RIM, SAME_GOAL, SAME_GOAL_SHARE, SPREADING_PATIENCE } from './tuning.ts';
import { reachOfArea } from './walkable-area.ts';

/** Odd, and with no pattern in their bits. */
const HASH_X: u64 = 0x15f4914f6cdd1d;
const HASH_Y: u64 = 0x1b873593cc9e2d;
/** Goals are hashed by their cells in grids whose sides are powers of two. A group lies in the grid that suits its size. */
const LEVELS = 64;
const LOWEST_LEVEL = -24;

/** An entry of the hash table. @unmanaged */
class Group {
  /** Its first member, or 0 for a free entry. */
  founder: i32;
  /** How near to the founder's goal another must be. */
  range: f32;
  squaredRadii: f32;
  /** How many times as far as in the open it reaches, or 0 before that is worked out. */
  stretch: f32;
  /** Whether someone who is bound for it is held up. */
  isAwaited: i32;
  /** Not the group's own: 32 bits of a Bloom filter over the cells that some group's range reaches into. */
  filter: u32;
}

/** @unmanaged */
class Table {
  /** A bit for each grid in use. */
  levels: u64;
  size: i32;
  scratch: usize;

  /** @inline */
  at(index: i32): Group {
    return changetype<Group>(changetype<usize>(this) + offsetof<Table>() + usize(index & (this.size - 1)) * offsetof<Group>());
  }

  noteCell(hash: i32): void {
    this.at(hash >> 5).filter |= 1 << hash;
  }

  /** @inline */
  mayHaveCell(hash: i32): bool {
    return (this.at(hash >> 5).filter & (1 << hash)) !== 0;
  }
}

function rangeOf(agent: i32): f32 {
  return greater(SAME_GOAL * NavAgent.radius[agent], SAME_GOAL_SHARE * NavAgent.groupReach[agent]);
}

/** The entity round which an agent's group forms, or 0. Those who make for a polygon each have a point of their own on it. */
function centerOf(agent: i32): i32 {
  const entity = NavAgent.targetEntity[agent];
  return entity !== 0 && Obstacle.present[entity] && Obstacle.seenRadius[entity] === 0 ? 0 : entity;
}

function isBoundFor(agent: i32, founder: i32, range: f32): bool {
  const canMeet =
    NavAgent.map[agent] === NavAgent.map[founder] && (NavAgent.avoidanceMask[agent] & NavAgent.avoidanceLayers[founder]) !== 0;
  if (!canMeet || NavAgent.targetEntity[agent] !== NavAgent.targetEntity[founder]) return false;
  if (centerOf(agent) !== 0) return true;
  const isSameFloor = abs(NavAgent.legHeight[agent] - NavAgent.legHeight[founder]) <= NavAgent.height[agent];
  return (
    isSameFloor && norm(NavAgent.legX[agent] - NavAgent.legX[founder], NavAgent.legY[agent] - NavAgent.legY[founder]) <= range
  );
}

/** Whether one agent is bound for where another has finished. */
export function sharesGoal(agent: i32, finished: i32): bool {
  return hasJoined(finished) && isBoundFor(agent, finished, rangeOf(finished));
}

/** Whether no wall lies between two agents' goals. Goals that are nearer than a diameter can have none between them. */
function areGoalsInSight(agent: i32, founder: i32, scratch: usize): bool {
  const x = NavAgent.legX[agent];
  const y = NavAgent.legY[agent];
  const toX = NavAgent.legX[founder];
  const toY = NavAgent.legY[founder];
  if (centerOf(agent) !== 0 || isNone(NavAgent.legPolygon[agent]) || norm(toX - x, toY - y) < 2 * NavAgent.radius[agent])
    return true;
  return isNone(castRay(NavAgent.legPolygon[agent], x, y, toX, toY, NavAgent.navigationLayers[agent], scratch).edge);
}

/** @inline */
function hashOf(column: f64, row: f64, level: i32): i32 {
  return i32(((u64(i64(column)) + u64(level)) * HASH_X + u64(i64(row)) * HASH_Y) >> 32);
}

/** One over the side of a grid's cells. @inline */
function cellsPerUnit(level: i32): f64 {
  return reinterpret<f64>(u64(1023 - level - LOWEST_LEVEL) << 52);
}

/** The first entry from `index` on that is free, or is a group that the agent belongs with. */
function probe(table: Table, index: i32, agent: i32): Group {
  let group = table.at(index);
  while (
    group.founder !== 0 &&
    !(isBoundFor(agent, group.founder, group.range) && areGoalsInSight(agent, group.founder, table.scratch))
  )
    group = table.at(++index);
  return group;
}

/**
 * The widest group that an agent belongs with, or else a free entry. Cells are twice as wide as ranges, so four of them are
 * enough.
 */
function lookUp(table: Table, agent: i32): Group {
  const entity = centerOf(agent);
  if (entity !== 0) return probe(table, hashOf(f64(entity), 0, 0), agent);
  for (let levels = table.levels; levels !== 0; ) {
    const level = LEVELS - 1 - i32(clz(levels));
    levels ^= u64(1) << level;
    const x = NavAgent.legX[agent] * cellsPerUnit(level);
    const y = NavAgent.legY[agent] * cellsPerUnit(level);
    // Most goals are near no group.
    if (!table.mayHaveCell(hashOf(floor(x), floor(y), level))) continue;
    const column = floor(x - 0.5);
    const row = floor(y - 0.5);
    for (let cell = 0; cell < 4; cell++) {
      const group = probe(table, hashOf(column + f64(cell & 1), row + f64(cell >> 1), level), agent);
      if (group.founder !== 0) return group;
    }
  }
  return table.at(freeIndex(table, 0));
}

function freeIndex(table: Table, start: i32): i32 {
  let index = start;
  while (table.at(index).founder !== 0) index++;
  return index;
}

/** The radius of the body that an agent follows, which takes up a place too. */
function bodyAtGoal(agent: i32): f32 {
  const entity = NavAgent.targetEntity[agent];
  return entity === 0 ? 0 : NavAgent.present[entity] ? NavAgent.radius[entity] : Obstacle.seenRadius[entity];
}

/** The square of the radius of the disc of floor that an agent needs in a group. */
function roomOf(agent: i32): f32 {
  const radius = NavAgent.radius[agent] * (NavAgent.model[agent] === MODEL_PEDESTRIAN ? PEDESTRIAN_LOOSENESS : LOOSENESS);
  return radius * radius;
}

function found(table: Table, agent: i32, free: Group): Group {
  let group = free;
  const range = rangeOf(agent);
  if (centerOf(agent) === 0) {
    const exponent = i32(reinterpret<u32>(range) >> 23) - 127;
    const level = max(0, min(LEVELS - 1, exponent + 2 - LOWEST_LEVEL));
    const x = NavAgent.legX[agent] * cellsPerUnit(level);
    const y = NavAgent.legY[agent] * cellsPerUnit(level);
    group = table.at(freeIndex(table, hashOf(floor(x), floor(y), level)));
    for (let cell = 0; cell < 4; cell++)
      table.noteCell(hashOf(floor(x - 0.5) + f64(cell & 1), floor(y - 0.5) + f64(cell >> 1), level));
    table.levels |= u64(1) << level;
  }
  group.founder = agent;
  group.range = range;
  group.squaredRadii = bodyAtGoal(agent) * bodyAtGoal(agent);
  return group;
}

/** One that has reached an entity has no leg any more. @inline */
function canJoin(agent: i32): bool {
  const hasGoal =
    NavAgent.legKind[agent] === LEG_LAST || (NavAgent.targetEntity[agent] !== 0 && NavAgent.status[agent] === STATUS_FINISHED);
  return hasGoal && NavAgent.active[agent] !== 0 && NavAgent.avoidanceEnabled[agent] !== 0;
}

/** @inline */
function hasJoined(agent: i32): bool {
  return NavAgent.status[agent] === STATUS_FINISHED && canJoin(agent);
}

/** The bytes that `measureGroups` needs. It is 0 while nobody has finished. */
export function groupTableBytes(): usize {
  let memberCount = 0;
  for (let agent = 0; agent < frame().entityEnd; agent++) memberCount += i32(hasJoined(agent));
  return memberCount === 0 ? 0 : offsetof<Table>() + usize(8 << (31 - clz(memberCount))) * offsetof<Group>();
}

/** How far a group reaches for an agent, whose own body does not count. The mesh is that of the first to ask. */
function reachOf(group: Group, agent: i32, scratch: usize): f32 {
  const radius = NavAgent.radius[agent];
  const others = group.squaredRadii - (hasJoined(agent) ? roomOf(agent) : 0);
  if (others <= 0) return 0;
  const open = sqrt(others);
  if (group.stretch === 0 && isOnMesh(agent) && NavAgent.legKind[agent] === LEG_LAST) {
    // The floor is measured only while someone is on the way.
    if (!isUnderWay(agent)) return greater(NavAgent.groupReach[agent], open + NEWCOMER * radius);
    const polygon = NavAgent.legPolygon[agent];
    const layers = NavAgent.navigationLayers[agent];
    group.stretch = f32(reachOfArea(polygon, NavAgent.legX[agent], NavAgent.legY[agent], layers, open, radius, scratch)) / open;
  }
  return greater<f32>(1, group.stretch) * open + NEWCOMER * radius;
}

function tellReach(table: Table, agent: i32): void {
  const group = lookUp(table, agent);
  const reach: f32 = group.founder === 0 ? 0 : reachOf(group, agent, table.scratch);
  NavAgent.groupReach[agent] = reach;
  if (reach > 0 && isUnderWay(agent) && NavAgent.stallTime[agent] > SPREADING_PATIENCE) group.isAwaited = 1;
  NavAgent.groupRim[agent] = isUnderWay(agent) || group.isAwaited ? RIM * reach : 0;
}

/** Marks the agents that a follower has reached, or is about to. */
function markFollowed(end: i32): void {
  memory.fill(NavAgent.isFollowed.at(0), 0, usize(end));
  for (let first = 0; first < end; first += LANES) {
    if (!v128.any_true(NavAgent.targetEntity.vector(first))) continue;
    for (let agent = first; agent < first + LANES; agent++) {
      const target = NavAgent.targetEntity[agent];
      if (target === 0 || !NavAgent.present[target] || !canJoin(agent)) continue;
      if (hasJoined(agent) || NavAgent.remaining[agent] < NavAgent.neighborDistance[target]) NavAgent.isFollowed[target] = 1;
    }
  }
}

export function measureGroups(address: usize, bytes: usize, scratch: usize): void {
  const end = frame().entityEnd;
  markFollowed(end);
  if (bytes === 0) {
    memory.fill(NavAgent.groupReach.at(0), 0, usize(end) * sizeof<f32>());
    memory.fill(NavAgent.groupRim.at(0), 0, usize(end) * sizeof<f32>());
    return;
  }
  const table = changetype<Table>(address);
  memory.fill(address, 0, bytes);
  table.size = i32((bytes - offsetof<Table>()) / offsetof<Group>());
  table.scratch = scratch;
  for (let agent = 0; agent < end; agent++) {
    if (!hasJoined(agent)) continue;
    let group = lookUp(table, agent);
    if (group.founder === 0) group = found(table, agent, group);
    group.squaredRadii += roomOf(agent);
  }
  for (let agent = 0; agent < end; agent++) if (isUnderWay(agent) && canJoin(agent)) tellReach(table, agent);
  for (let agent = 0; agent < end; agent++) if (hasJoined(agent)) tellReach(table, agent);
}
