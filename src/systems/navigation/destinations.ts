import { readGround } from '../../components/ground.ts';
import { GOAL_GROUND_POINT } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import type { GroundPoint } from '../../math/point.ts';
import { locate } from '../../navigation/query/locate.ts';
import { norm } from '../../navigation/query/polygon.ts';
import { type ExitGoal, nearestInRing, stepInside } from '../../navigation/search/exit-goals.ts';
import type { Navigator } from '../../navigation/search/navigator.ts';
import { canReach, reachableParts } from '../../navigation/search/terrain.ts';
import { type Location, NONE } from '../../navigation/surface.ts';
import { exitsOf } from './exit-sets.ts';
import { feetOf } from './placement.ts';

/** Where a route is to end. */
export interface Destination {
  /** Undefined for the best of the agent's exits. */
  readonly goal: Location | undefined;
  /** False if it only leads as near as can be. */
  readonly isReachable: boolean;
}

/** A body touches an exit that lies within this many radii of where its centre may stand. Size classes round radii up. */
const EXIT_REACH = 1.5;

/** The place for an agent's target, or the nearest that can be reached from a polygon. Labels tell which, without a search. */
export function findTarget(world: World, agent: number, navigator: Navigator, from: number): Destination {
  const { columns, hidden } = world.stores.NavAgent;
  const { terrain, surface } = navigator;
  const target = readGround(world.ground.target, agent);
  const anyHeight = hidden.goal[agent] === GOAL_GROUND_POINT;
  let goal = locate(surface, target, (polygon) => terrain.polygonPart[polygon] !== NONE, anyHeight) as Location;
  if (!canReach(terrain, from, goal.polygon)) goal = navigator.nearestReachable(from, target, anyHeight) as Location;
  const near = columns.targetDesiredDistance[agent] + ROUNDING * columns.radius[agent];
  const isOnFloor = anyHeight || Math.abs(goal.height - target.height) <= near + columns.height[agent];
  return { goal, isReachable: isOnFloor && norm(goal.x - target.x, goal.y - target.y) <= near };
}

/** What comparisons with `targetDesiredDistance` allow for the kernel's single precision, in radii. */
export const ROUNDING = 1e-3;

/** Whether a body of this radius that stands at the goal is in the exit or touches it. */
export function opensExit(goal: ExitGoal, radius: number): boolean {
  return goal.gap <= EXIT_REACH * radius;
}

/** The best exit if any can be reached from the start; otherwise the nearest place to the nearest. */
export function findExit(navigator: Navigator, start: Location, goals: readonly ExitGoal[], radius: number): Destination {
  const { terrain } = navigator;
  const parts = reachableParts(terrain, start.polygon);
  const isOpen = (goal: ExitGoal): boolean => parts.has(terrain.polygonPart[goal.polygon]) && opensExit(goal, radius);
  if (goals.some(isOpen)) return { goal: undefined, isReachable: true };
  const away = ({ x, y }: Location): number => norm(x - start.x, y - start.y);
  const nearest = goals.reduce<Location>((best, goal) => (away(goal) < away(best) ? goal : best), goals[0] ?? start);
  return { goal: navigator.nearestReachable(start.polygon, nearest, false), isReachable: false };
}

/** In free space: the agent's target, or a point in its nearest exit. */
export function findOpenEnd(world: World, agent: number): GroundPoint & { exit: number } {
  const set = world.stores.NavAgent.hidden.exitSet[agent];
  if (set === 0) {
    const { x, y, height } = readGround(world.ground.target, agent);
    return { x, y, height, exit: 0 };
  }
  const feet = feetOf(world, agent);
  const away = ({ x, y }: GroundPoint): number => norm(x - feet.x, y - feet.y);
  return exitsOf(world, set)
    .map(({ ring }, exit) => ({ ...stepInside(ring, nearestInRing(ring, feet)), height: feet.height, exit }))
    .reduce((nearest, end) => (away(end) < away(nearest) ? end : nearest));
}
