// Where on its mesh an agent's route is to end. Islands tell what can be reached, without a search.
import { readGround } from '../../components/ground.ts';
import { GOAL_GROUND_POINT, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { type Exit, type ExitGoal, findExitGoals, nearestInRing, stepInside } from '../../kernel/navmesh/exit-goals.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import type { Location } from '../../kernel/navmesh/records.ts';
import { clipPath, traceRoute } from '../../kernel/navmesh/route.ts';
import { ALGORITHMS, Searcher } from '../../kernel/navmesh/searcher.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { sizeClassOf } from '../maps/meshes.ts';
import { AgentMeshes } from './agent-meshes.ts';
import { exitsOf, layerCostsOf } from './goals.ts';
import type { Terms } from './planner.ts';
import { feetOf } from './routes.ts';

export interface Destination {
  /** Undefined for the best of the agent's exits. */
  readonly goal: Location | undefined;
  /** False if it only leads as near as can be. */
  readonly isReachable: boolean;
}

/** A body touches an exit that lies within this many radii of where its centre may stand. Size classes round radii up. */
const EXIT_REACH = 1.5;
/** What comparisons with `targetDesiredDistance` allow for the kernel's single precision, in radii. */
export const ROUNDING = 1e-3;

/** The searcher of queries, and of whatever else is worked out on the spot. The planner's own are never disturbed. */
export const QuerySearcher: Resource<Searcher, World> = {
  name: 'querySearcher',
  role: 'cache',
  create: (world) => new Searcher(world.kernel),
  restored() {},
};

export function filterOf(world: World, agent: number, mesh: TiledMesh): QueryFilter {
  const { columns, hidden } = world.stores.NavAgent;
  return mesh.filters.get(columns.navigationLayers[agent], layerCostsOf(world, hidden.costSet[agent]));
}

/** The filter of those who share a search. */
export function filterFor(world: World, { mesh, layers, costSet }: Terms): QueryFilter {
  const ground = use(world, AgentMeshes).get(mesh)?.mesh as TiledMesh;
  return ground.filters.get(layers, layerCostsOf(world, costSet));
}

/** Whether a body of this radius that stands at the goal is in the exit or touches it. */
export function opensExit(goal: ExitGoal, radius: number): boolean {
  return goal.gap <= EXIT_REACH * radius;
}

/** They last as long as the filter, which is until the mesh changes. */
const ExitGoals: Resource<WeakMap<QueryFilter, WeakMap<readonly Exit[], ExitGoal[]>>> = {
  name: 'exitGoals',
  role: 'cache',
  create: () => new WeakMap(),
};

/** The places that stand for a set of exits, on the ground that a filter allows. */
export function exitGoalsOf(world: World, filter: QueryFilter, set: number): ExitGoal[] {
  const [byFilter, exits] = [use(world, ExitGoals), exitsOf(world, set)];
  const bySet = byFilter.get(filter) ?? new WeakMap<readonly Exit[], ExitGoal[]>();
  const goals = bySet.get(exits) ?? findExitGoals(filter.mesh, exits);
  byFilter.set(filter, bySet.set(exits, goals));
  return goals;
}

/** Those of them at which an agent can leave. */
export function openExitGoals(world: World, agent: number, filter: QueryFilter): ExitGoal[] {
  const { columns, hidden } = world.stores.NavAgent;
  const radius = sizeClassOf(world, columns.map[agent], columns.radius[agent]);
  return exitGoalsOf(world, filter, hidden.exitSet[agent]).filter(
    (goal) => opensExit(goal, radius) && filter.accepts(goal.polygon),
  );
}

/** The place for an agent's target, or the nearest that can be reached from a polygon. */
function findTarget(world: World, agent: number, filter: QueryFilter, from: number): Destination {
  const { columns, hidden } = world.stores.NavAgent;
  const target = readGround(world.ground.target, agent);
  const anyHeight = hidden.goal[agent] === GOAL_GROUND_POINT;
  let goal = filter.mesh.locate(target, filter.layers, anyHeight) as Location;
  if (!filter.canReach(from, goal.polygon)) goal = filter.nearestReachable(from, target, anyHeight) as Location;
  const near = columns.targetDesiredDistance[agent] + ROUNDING * columns.radius[agent];
  // A target may be given at the height of the floor, or at that of the agent's origin.
  const rise = target.height - goal.height;
  const gap = Math.min(Math.abs(rise), Math.abs(rise - columns.pathHeightOffset[agent]));
  const isOnFloor = anyHeight || gap <= near + columns.height[agent];
  return { goal, isReachable: isOnFloor && distanceBetween(goal, target) <= near };
}

/** The best exit if any can be reached from the start; otherwise the nearest place to the nearest. */
function findExit(world: World, agent: number, filter: QueryFilter, start: Location): Destination {
  const { columns, hidden } = world.stores.NavAgent;
  const goals = exitGoalsOf(world, filter, hidden.exitSet[agent]);
  const radius = sizeClassOf(world, columns.map[agent], columns.radius[agent]);
  if (goals.some((goal) => opensExit(goal, radius) && filter.canReach(start.polygon, goal.polygon)))
    return { goal: undefined, isReachable: true };
  const isNearer = (a: Location, b: Location): boolean => distanceBetween(a, start) < distanceBetween(b, start);
  const nearest = goals.reduce<Location>((best, goal) => (isNearer(goal, best) ? goal : best), goals[0] ?? start);
  return { goal: filter.nearestReachable(start.polygon, nearest, false), isReachable: false };
}

/** Whether an agent's route ends short of its goal, and may do so for its limits. */
export function isCutShort(world: World, agent: number): boolean {
  return world.stores.NavAgent.hidden.outcome[agent] === OUTCOME_UNREACHABLE && hasLimits(world, agent);
}

/** Whether any of Godot's limits on a search, or on what it returns, is set for an agent. */
export function hasLimits(world: World, agent: number): boolean {
  const { pathSearchMaxPolygons, pathSearchMaxDistance, pathReturnMaxLength, pathReturnMaxRadius } = world.components.NavAgent;
  return (
    pathSearchMaxPolygons[agent] + pathSearchMaxDistance[agent] + pathReturnMaxLength[agent] + pathReturnMaxRadius[agent] > 0
  );
}

/** A destination moved back to where an agent's limits end its path, if they do. It takes a search on the spot. */
function withinLimits(world: World, agent: number, filter: QueryFilter, start: Location, whole: Destination): Destination {
  const { NavAgent } = world.components;
  const searcher = use(world, QuerySearcher);
  const algorithm = ALGORITHMS[NavAgent.pathfindingAlgorithm[agent]];
  const [maxPolygons, maxDistance] = [
    NavAgent.pathSearchMaxPolygons[agent] || Infinity,
    NavAgent.pathSearchMaxDistance[agent] || Infinity,
  ];
  const wanted =
    whole.goal ?? searcher.findRoute(filter, start, openExitGoals(world, agent, filter), algorithm)?.at(-1)?.end ?? start;
  const found =
    Math.min(maxPolygons, maxDistance) < Infinity
      ? searcher.searchWithin(filter, start, wanted, maxPolygons, maxDistance)
      : wanted;
  const points = traceRoute(filter, searcher.findRoute(filter, start, found, algorithm) ?? [], 'corridorFunnel');
  const kept = clipPath(points, NavAgent.pathReturnMaxLength[agent] || Infinity, NavAgent.pathReturnMaxRadius[agent] || Infinity);
  if (kept === points) return found.polygon === wanted.polygon ? whole : { goal: found, isReachable: false };
  return { goal: filter.nearestReachable(start.polygon, kept[kept.length - 1], false), isReachable: false };
}

export function findDestination(world: World, agent: number, filter: QueryFilter, start: Location): Destination {
  const hasExits = world.stores.NavAgent.hidden.exitSet[agent] !== 0;
  const whole = hasExits ? findExit(world, agent, filter, start) : findTarget(world, agent, filter, start.polygon);
  return hasLimits(world, agent) ? withinLimits(world, agent, filter, start, whole) : whole;
}

/** In free space: the agent's target, or a point in its nearest exit. */
export function findOpenEnd(world: World, agent: number): GroundPoint & { exit: number } {
  const set = world.stores.NavAgent.hidden.exitSet[agent];
  if (set === 0) {
    const { x, y, height } = readGround(world.ground.target, agent);
    return { x, y, height, exit: 0 };
  }
  const feet = feetOf(world, agent);
  return exitsOf(world, set)
    .map(({ ring }, exit) => ({ ...stepInside(ring, nearestInRing(ring, feet)), height: feet.height, exit }))
    .reduce((nearest, end) => (distanceBetween(end, feet) < distanceBetween(nearest, feet) ? end : nearest));
}
