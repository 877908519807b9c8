// What an agent knows of its way. While it waits for the planner these work the answer out on the spot, and change nothing.
import { readGround } from '../../components/ground.ts';
import {
  GOAL_GROUND_POINT,
  GOAL_NONE,
  OUTCOME_REACHED,
  OUTCOME_UNREACHABLE,
  Passages,
} from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkOptions } from '../../errors.ts';
import { LEG_NONE, STATUS_FINISHED, STATUS_INVALID, STATUS_ON_LINK, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import { distanceBetween } from '../../navigation/query/locate.ts';
import { findExitGoals } from '../../navigation/search/exit-goals.ts';
import { ALGORITHMS, type Navigator } from '../../navigation/search/navigator.ts';
import type { Route } from '../../navigation/search/route.ts';
import { smooth } from '../../navigation/search/smooth.ts';
import { type PathPostprocessing, traceRoute, type Waypoint } from '../../navigation/search/waypoints.ts';
import type { Location } from '../../navigation/surface.ts';
import { sizeClassOf, surfaceOf } from '../../systems/maps/surfaces.ts';
import { findExit, findOpenEnd, findTarget, opensExit } from '../../systems/navigation/destinations.ts';
import { exitsOf } from '../../systems/navigation/exit-sets.ts';
import { feetOf, findFoothold } from '../../systems/navigation/placement.ts';
import { isWaiting } from '../../systems/navigation/requests.ts';
import { legEndOf, remainingRoute } from '../../systems/navigation/routes.ts';
import { stageOf } from '../../systems/navigation/stages.ts';
import { queryNavigator } from '../../systems/navigation/terrains.ts';
import { FORMAT_OPTIONS, type NavPath, type PathFormat, readFormat, toPath } from './path.ts';
import { checkAgent } from './targets.ts';

interface Way {
  readonly status: NavPath['status'];
  readonly points: Waypoint[];
  readonly cost: number;
}

export function isAwaitingRoute(world: World, agent: number): boolean {
  return world.components.NavAgent.status[agent] === STATUS_PLANNING || isWaiting(world, agent);
}

function wayOf(world: World, agent: number, mode: PathPostprocessing = 'corridorFunnel'): Way {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const known = hidden.outcome[agent] === OUTCOME_UNREACHABLE ? 'partial' : 'complete';
  const passage = recordsOf(world, Passages).get(agent);
  if (passage) {
    const onLink = [feetOf(world, agent), passage.exit].map((point) => ({ ...point, owner: passage.link, isLink: true }));
    const rest = hidden.goal[agent] === GOAL_NONE ? undefined : planWay(world, agent, passage.exit, mode);
    const cost = distanceBetween(onLink[0], onLink[1]) + (rest?.cost ?? 0);
    return { status: rest?.status ?? 'complete', points: [...onLink, ...(rest?.points.slice(1) ?? [])], cost };
  }
  if (hidden.goal[agent] === GOAL_NONE) return { status: 'complete', points: [], cost: 0 };
  if (status === STATUS_FINISHED || status === STATUS_INVALID) return { status: known, points: [], cost: 0 };
  const surface = stageOf(world, agent)?.surface;
  const route = surface && status !== STATUS_PLANNING ? remainingRoute(world, agent, surface) : undefined;
  return surface && route
    ? { status: known, ...traceRoute(surface, route, mode) }
    : planWay(world, agent, feetOf(world, agent), mode);
}

function planWay(world: World, agent: number, from: GroundPoint, mode: PathPostprocessing): Way {
  const { use3DAvoidance, map, radius, navigationLayers } = world.components.NavAgent;
  const surface = use3DAvoidance[agent] ? undefined : surfaceOf(world, map[agent], radius[agent]);
  if (!surface) {
    const points = [from, findOpenEnd(world, agent)].map((point) => ({ ...point, owner: 0, isLink: false }));
    return { status: 'complete', points, cost: distanceBetween(points[0], points[1]) };
  }
  const start = findFoothold(world, agent, surface, from);
  if (!start) return { status: 'no-mesh', points: [], cost: 0 };
  const { route, isReachable } = planRoute(world, agent, queryNavigator(world, surface, navigationLayers[agent]), start);
  return { status: isReachable ? 'complete' : 'partial', ...traceRoute(surface, route ?? [], mode) };
}

function planRoute(world: World, agent: number, navigator: Navigator, start: Location): { route?: Route; isReachable: boolean } {
  const { columns, hidden } = world.stores.NavAgent;
  const radius = sizeClassOf(world, columns.map[agent], columns.radius[agent]);
  const exits = hidden.exitSet[agent] ? findExitGoals(navigator.surface, exitsOf(world, hidden.exitSet[agent])) : undefined;
  const { goal, isReachable } = exits
    ? findExit(navigator, start, exits, radius)
    : findTarget(world, agent, navigator, start.polygon);
  if (goal) return { route: navigator.findRoute(start, goal, ALGORITHMS[columns.pathfindingAlgorithm[agent]]), isReachable };
  navigator.corridors.begin(start, exits?.filter((exit) => opensExit(exit, radius)) ?? []);
  navigator.corridors.advance(Infinity);
  const route = navigator.corridors.route();
  if (route) smooth(navigator.terrain, route);
  return { route, isReachable };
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
  const { status, points, cost } = wayOf(world, agent, format.postprocessing);
  return toPath(world, status, format, { points: points.map((point) => raised(world, agent, point)), cost });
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
  return distanceBetween(feet, goal[agent] === GOAL_GROUND_POINT ? { ...target, height: feet.height } : target);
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
