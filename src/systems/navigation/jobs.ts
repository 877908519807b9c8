// Sorts the requests of a round into jobs, so that as few searches as possible answer them.
//
// Those with one goal form a group, which shares a field. A crowd with scattered goals is left to labelling.ts, unless the mesh
// is too large for hub labels. Then those whose goals lie in one polygon form a group, and neighbouring groups are clustered: one
// field over the whole map brings a cluster's agents near, and each group's field need only cover the last of the way. For G
// groups that is about √G fields' worth of work in place of G.
import { OUTCOME_REACHABLE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { LEG_EXIT, LEG_LAST, STATUS_FINISHED } from '../../kernel/assembly/protocol.ts';
import { longestAxis } from '../../kernel/navmesh/dissection.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { distanceBetween, norm } from '../../navigation/mesh/ring.ts';
import { Hash } from '../../navigation/tiling/hash.ts';
import { groundOf } from './agent-meshes.ts';
import { announceRoute, finish } from './agent-state.ts';
import { queueWeightOf } from './congestion.ts';
import { type Destination, filterFor, filterOf, findDestination, findOpenEnd, hasLimits, QuerySearcher } from './destinations.ts';
import { type Batch, cancelRequest, type Job, type KeyedPlace, type Planner } from './planner.ts';
import { dropRoute, legEndOf, NO_PORTALS, nearestPointOf, setLeg } from './routes.ts';

/** Finding a goal on the mesh takes about as long as this many search steps, and finding the nearest reachable place. */
const LOCATE_STEPS = 1.75;
const DETOUR_STEPS = 30;
/** Fewer agents than this are quicker served by a search each, which is exact too. */
const MIN_SHARERS = 10;
/** A group's field covers about this many times the ground of its cluster, which sets the best size for clusters. */
const GROUP_FIELD_AREA = 12;
/** In a batch of more agents than this, those with different goals share searches. */
export const CROWD = 1000;
/** Those who search alone are handed out so many at a time. */
const LONERS_PER_JOB = 16;
/** Shared fields space the points of portals by this share of the mean distance to go, on uniform ground and among costs. */
const SPACING = 1 / 8;
const PRICED_SPACING = 1 / 16;

function batchFor(world: World, planner: Planner, agent: number, exitSet: number): Batch {
  const { columns, hidden } = world.stores.NavAgent;
  const mesh = hidden.mesh[agent];
  const layers = columns.navigationLayers[agent];
  const costSet = hidden.costSet[agent];
  const queueWeight = queueWeightOf(world, agent);
  for (const batch of planner.batches) {
    const isAlike = batch.mesh === mesh && batch.layers === layers && batch.costSet === costSet;
    if (isAlike && batch.exitSet === exitSet && batch.queueWeight === queueWeight) return batch;
  }
  const batch = { mesh, layers, costSet, exitSet, queueWeight, rows: [] };
  planner.batches.push(batch);
  return batch;
}

function file(world: World, planner: Planner, agent: number, { goal, isReachable }: Destination): void {
  const { hidden } = world.stores.NavAgent;
  planner.lastTicket = (planner.lastTicket % 2 ** 30) + 1;
  hidden.ticket[agent] = planner.lastTicket;
  hidden.goalX[agent] = goal?.x ?? 0;
  hidden.goalY[agent] = goal?.y ?? 0;
  hidden.goalPolygon[agent] = goal?.polygon ?? NONE;
  hidden.reachesGoal[agent] = Number(isReachable);
  batchFor(world, planner, agent, goal ? 0 : hidden.exitSet[agent]).rows.push(agent, planner.lastTicket);
}

/** Whether the agent has stopped at the nearest place to a goal that it still cannot reach. */
function isNoNearer(world: World, agent: number, { goal, isReachable }: Destination): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  if (isReachable || !goal || columns.status[agent] !== STATUS_FINISHED || hidden.outcome[agent] !== OUTCOME_UNREACHABLE)
    return false;
  return distanceBetween(goal, legEndOf(world, agent)) <= columns.radius[agent];
}

function headStraight(world: World, agent: number): void {
  const { hidden } = world.stores.NavAgent;
  const end = findOpenEnd(world, agent);
  hidden.outcome[agent] = OUTCOME_REACHABLE;
  hidden.exitIndex[agent] = end.exit;
  setLeg(world, agent, hidden.exitSet[agent] ? LEG_EXIT : LEG_LAST, NO_PORTALS, end);
  announceRoute(world, agent);
}

/** For an agent whose map has no ground on its layers. */
function giveUp(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  dropRoute(world, agent);
  hidden.outcome[agent] = OUTCOME_UNREACHABLE;
  if (columns.status[agent] !== STATUS_FINISHED) finish(world, agent, false);
}

/** Finds a queued agent's goal, and files its request with others that can share a search. Returns the work done. */
export function sortRequest(world: World, planner: Planner, agent: number): number {
  const { hidden } = world.stores.NavAgent;
  if (!hidden.isQueued[agent]) return 0;
  cancelRequest(world, agent);
  const mesh = groundOf(world, agent);
  if (!mesh || hidden.polygon[agent] === NONE) {
    if (mesh) giveUp(world, agent);
    else headStraight(world, agent);
    return 0;
  }
  const destination = findDestination(world, agent, filterOf(world, agent, mesh), nearestPointOf(world, agent));
  if (!isNoNearer(world, agent, destination)) file(world, planner, agent, destination);
  return (
    (destination.isReachable ? LOCATE_STEPS : DETOUR_STEPS) + (hasLimits(world, agent) ? 2 * use(world, QuerySearcher).spent : 0)
  );
}

/** Requests whose goals lie in one polygon, at the middle of those goals. */
interface Group extends GroundPoint {
  readonly key: number;
  /** Agents and their tickets in turn. */
  readonly rows: readonly number[];
  /** The sum of the straight distances that they have to go. */
  readonly distance: number;
}

function groupOf(world: World, mesh: TiledMesh, all: readonly number[]): Group[] {
  const { ticket, goalX, goalY, goalPolygon, footX, footY } = world.stores.NavAgent.hidden;
  const rows: number[] = [];
  let [x, y, distance] = [0, 0, 0];
  for (let at = 0; at < all.length; at += 2) {
    const agent = all[at];
    if (ticket[agent] !== all[at + 1]) continue;
    rows.push(agent, ticket[agent]);
    // A running mean is exact where all the goals are one.
    x += (2 * (goalX[agent] - x)) / rows.length;
    y += (2 * (goalY[agent] - y)) / rows.length;
    distance += norm(goalX[agent] - footX[agent], goalY[agent] - footY[agent]);
  }
  if (rows.length === 0) return [];
  const polygon = goalPolygon[rows[0]];
  if (polygon === NONE) return [{ x, y, height: 0, key: 0, rows, distance: (rows.length * mesh.extent) / 8 }];
  return [{ x, y, height: mesh.heightAt(polygon, x, y), key: mesh.keyOf(polygon), rows, distance }];
}

/** Halves some groups across their longest extent until each half has no more than `size`. */
function cluster(groups: Group[], size: number): Group[][] {
  if (groups.length <= size) return [groups];
  const axis = longestAxis(groups);
  groups.sort((a, b) => a[axis] - b[axis]);
  const count = Math.ceil(groups.length / size);
  const half = Math.round((groups.length * (count >> 1)) / count);
  return [...cluster(groups.slice(0, half), size), ...cluster(groups.slice(half), size)];
}

/** The place of the group that lies nearest to the middle of all their goals. */
function centerOf(groups: readonly Group[]): KeyedPlace {
  const weight = groups.reduce((sum, { rows }) => sum + rows.length, 0);
  const mean = (axis: keyof GroundPoint): number =>
    groups.reduce((sum, group) => sum + group.rows.length * group[axis], 0) / weight;
  const middle = { x: mean('x'), y: mean('y'), height: mean('height') };
  const { x, y, key } = groups.reduce((best, group) =>
    distanceInSpace(group, middle) < distanceInSpace(best, middle) ? group : best,
  );
  return { x, y, key };
}

/** The valid requests of a batch, by their goals, or only by their goals' polygons. */
function groupsOf(world: World, mesh: TiledMesh, all: readonly number[], isByPolygon: boolean): Group[] {
  const { goalX, goalY, goalPolygon } = world.stores.NavAgent.hidden;
  const byGoal = new Map<number, number[]>();
  for (let at = 0; at < all.length; at += 2) {
    const agent = all[at];
    const polygon = goalPolygon[agent] && mesh.keyOf(goalPolygon[agent]);
    const key = isByPolygon ? polygon : new Hash().add(polygon).add(goalX[agent]).add(goalY[agent]).value;
    if (!byGoal.get(key)?.push(agent, all[at + 1])) byGoal.set(key, [agent, all[at + 1]]);
  }
  return [...byGoal.values()].flatMap((rows) => groupOf(world, mesh, rows));
}

/** The jobs that answer a batch by shared fields, or by a search each. */
export function jobsByFields(world: World, { rows: all, ...terms }: Batch): Job[] {
  const { mesh, isUniform } = filterFor(world, terms);
  const isCrowded = all.length > 2 * CROWD;
  const groups = groupsOf(world, mesh, all, isCrowded);
  const job = (members: readonly Group[], center: KeyedPlace | undefined, minSharers: number): Job => {
    const [rows, roots]: number[][] = [[], []];
    let distance = 0;
    for (const group of members) {
      const number = group.rows.length >= 2 * minSharers ? roots.push(group.x, group.y) / 2 : 0;
      for (let at = 0; at < group.rows.length; at += 2) rows.push(group.rows[at], group.rows[at + 1], number);
      distance += group.distance;
    }
    const spacing = ((isUniform ? SPACING : PRICED_SPACING) * 3 * distance) / rows.length || Infinity;
    return { ...terms, center, rows, roots, spacing };
  };
  if (terms.exitSet) return groups.map((group) => job([group], undefined, Infinity));
  const size = isCrowded && terms.queueWeight === 0 ? Math.floor(Math.sqrt(groups.length / GROUP_FIELD_AREA)) : 0;
  if (size > 2) return cluster(groups, size).map((members) => job(members, centerOf(members), MIN_SHARERS));
  const jobs = groups.flatMap((group) => (group.rows.length < 2 * MIN_SHARERS ? [] : job([group], undefined, MIN_SHARERS)));
  const few = groups.filter(({ rows }) => rows.length < 2 * MIN_SHARERS);
  for (let first = 0; first < few.length; first += LONERS_PER_JOB)
    jobs.push(job(few.slice(first, first + LONERS_PER_JOB), undefined, Infinity));
  return jobs;
}
