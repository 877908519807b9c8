// What an agent knows of its way. While it waits for the planner these work the answer out on the spot, and change nothing.
import { readGround } from '../../components/ground.ts';
import {
  GOAL_GROUND_POINT,
  GOAL_NONE,
  LinkTraversals,
  OUTCOME_REACHED,
  OUTCOME_UNREACHABLE,
} from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { checkOptions } from '../../errors.ts';
import { LEG_NONE, STATUS_FINISHED, STATUS_INVALID, STATUS_ON_LINK, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import { type PathPostprocessing, type Route, traceRoute, type Waypoint } from '../../kernel/navmesh/route.ts';
import { ALGORITHMS } from '../../kernel/navmesh/searcher.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { meshOf } from '../../systems/maps/meshes.ts';
import { groundOf } from '../../systems/navigation/agent-meshes.ts';
import { filterOf, findDestination, findOpenEnd, openExitGoals, QuerySearcher } from '../../systems/navigation/destinations.ts';
import { isWaiting } from '../../systems/navigation/planner.ts';
import { feetOf, findNearestPoint, isWhole, legEndOf, remainingRoute } from '../../systems/navigation/routes.ts';
import { FORMAT_OPTIONS, type NavPath, type PathFormat, readFormat, toPath } from './path.ts';
import { checkAgent } from './targets.ts';

interface Way {
  readonly status: NavPath['status'];
  readonly points: Waypoint[];
}

export function isAwaitingRoute(world: World, agent: number): boolean {
  return world.components.NavAgent.status[agent] === STATUS_PLANNING || isWaiting(world, agent);
}

/** The mesh that an agent's map has for it now. */
function currentMesh(world: World, agent: number): TiledMesh | undefined {
  const { use3DAvoidance, map, radius } = world.components.NavAgent;
  return use3DAvoidance[agent] ? undefined : meshOf(world, map[agent], radius[agent]);
}

/** What is left of the route that an agent is walking, unless an edit since the last step has broken it. */
export function wholeRoute(world: World, agent: number): { mesh: TiledMesh; route: Route } | undefined {
  const { status, navigationLayers } = world.components.NavAgent;
  const mesh = groundOf(world, agent);
  const route =
    mesh && status[agent] !== STATUS_PLANNING && currentMesh(world, agent) === mesh ? remainingRoute(world, agent) : undefined;
  const holds = (leg: Route[number]): boolean =>
    !!mesh && isWhole(mesh, leg, navigationLayers[agent]) && (!leg.link || !!mesh.links.get(leg.link));
  return mesh && route?.every(holds) ? { mesh, route } : undefined;
}

function straightWay(from: GroundPoint, to: GroundPoint, link = 0, rate = 1): Waypoint[] {
  return [from, to].map(({ x, y, height }, place) => ({
    x,
    y,
    height,
    owner: link,
    isLink: link !== 0,
    cost: place * rate * distanceInSpace(from, to),
  }));
}

function wayOf(world: World, agent: number, mode: PathPostprocessing = 'corridorFunnel'): Way {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const known = hidden.outcome[agent] === OUTCOME_UNREACHABLE ? 'partial' : 'complete';
  const traversal = recordsOf(world, LinkTraversals).get(agent);
  if (traversal) {
    const mesh = currentMesh(world, agent);
    const link = mesh?.links.get(traversal.link);
    const rate = mesh && link ? filterOf(world, agent, mesh).rateOf(link) : 1;
    const onLink = straightWay(feetOf(world, agent), traversal.exit, traversal.link, rate);
    const rest = hidden.goal[agent] === GOAL_NONE ? undefined : planWay(world, agent, traversal.exit, mode);
    const beyond = rest?.points.slice(1).map((point) => ({ ...point, cost: point.cost + onLink[1].cost })) ?? [];
    return { status: rest?.status ?? 'complete', points: [...onLink, ...beyond] };
  }
  if (hidden.goal[agent] === GOAL_NONE) return { status: 'complete', points: [] };
  if (status === STATUS_FINISHED || status === STATUS_INVALID) return { status: known, points: [] };
  const walked = wholeRoute(world, agent);
  if (!walked) return planWay(world, agent, feetOf(world, agent), mode);
  const filter = filterOf(world, agent, walked.mesh);
  // Steering frees a corridor from a vertex in open ground only when that is the next corner.
  const route = filter.isUniform ? walked.route.map((leg) => use(world, QuerySearcher).straighten(filter, leg)) : walked.route;
  return { status: known, points: traceRoute(filter, route, mode) };
}

function planWay(world: World, agent: number, from: GroundPoint, mode: PathPostprocessing): Way {
  const mesh = currentMesh(world, agent);
  if (!mesh) return { status: 'complete', points: straightWay(from, findOpenEnd(world, agent)) };
  const start = findNearestPoint(world, agent, mesh, from);
  if (!start) return { status: 'no-mesh', points: [] };
  const filter = filterOf(world, agent, mesh);
  const { goal, isReachable } = findDestination(world, agent, filter, start);
  const algorithm = ALGORITHMS[world.components.NavAgent.pathfindingAlgorithm[agent]];
  const route = use(world, QuerySearcher).findRoute(filter, start, goal ?? openExitGoals(world, agent, filter), algorithm);
  return { status: isReachable ? 'complete' : 'partial', points: traceRoute(filter, route ?? [], mode) };
}

/** A point of the ground, raised to where the agent's origin would be. */
function raised<Place extends GroundPoint>(world: World, agent: number, point: Place): Place {
  return { ...point, height: point.height + world.components.NavAgent.pathHeightOffset[agent] };
}

/**
 * What is left of an agent's path, from where it is, raised by its `pathHeightOffset`. It has no points if the agent has no goal
 * or has finished.
 */
export function getCurrentNavigationPath(world: World, agent: number, options: PathFormat = {}): NavPath {
  checkAgent(world, agent);
  checkOptions('getCurrentNavigationPath', options, FORMAT_OPTIONS);
  const format = readFormat(options);
  const { status, points } = wayOf(world, agent, format.postprocessing);
  return toPath(
    world,
    status,
    format,
    points.map((point) => raised(world, agent, point)),
  );
}

/** The next point of an agent's path, or its own position if there is none. */
export function getNextPathPosition(world: World, agent: number): Vector3 {
  checkAgent(world, agent);
  const { points } = wayOf(world, agent);
  return toWorldPoint(raised(world, agent, points[1] ?? points[0] ?? feetOf(world, agent)), world.up);
}

/** Where an agent's path ends, which is not its target if that cannot be reached. Its own position if it has no goal. */
export function getFinalPosition(world: World, agent: number): Vector3 {
  checkAgent(world, agent);
  const { columns, hidden } = world.stores.NavAgent;
  const hasEnd = columns.status[agent] === STATUS_FINISHED && hidden.legKind[agent] !== LEG_NONE;
  const end = hasEnd ? legEndOf(world, agent) : wayOf(world, agent).points.at(-1);
  return toWorldPoint(raised(world, agent, end ?? feetOf(world, agent)), world.up);
}

/** The straight distance from an agent to its target, or to where it will enter its exit. 0 if it has no goal. */
export function distanceToTarget(world: World, agent: number): number {
  checkAgent(world, agent);
  const { goal, exitSet } = world.stores.NavAgent.hidden;
  if (goal[agent] === GOAL_NONE) return 0;
  const feet = feetOf(world, agent);
  const target = exitSet[agent] ? (wayOf(world, agent).points.at(-1) ?? feet) : readGround(world.ground.target, agent);
  return distanceInSpace(feet, goal[agent] === GOAL_GROUND_POINT ? { ...target, height: feet.height } : target);
}

/** Whether a route leads to within `targetDesiredDistance` of an agent's target, or into one of its exits. */
export function isTargetReachable(world: World, agent: number): boolean {
  checkAgent(world, agent);
  const { columns, hidden } = world.stores.NavAgent;
  const isOpen = columns.status[agent] === STATUS_PLANNING || columns.status[agent] === STATUS_ON_LINK;
  return isOpen && hidden.goal[agent] !== GOAL_NONE
    ? wayOf(world, agent).status === 'complete'
    : hidden.outcome[agent] !== OUTCOME_UNREACHABLE;
}

/** Whether an agent has come to its present target, or into an exit. */
export function isTargetReached(world: World, agent: number): boolean {
  checkAgent(world, agent);
  return world.stores.NavAgent.hidden.outcome[agent] === OUTCOME_REACHED;
}

/** Whether an agent has nowhere left to go: it has no goal, or is as near to it as the map and the crowd allow. */
export function isNavigationFinished(world: World, agent: number): boolean {
  checkAgent(world, agent);
  const { columns, hidden } = world.stores.NavAgent;
  return (
    columns.status[agent] === STATUS_FINISHED || (hidden.goal[agent] === GOAL_NONE && columns.status[agent] !== STATUS_ON_LINK)
  );
}
